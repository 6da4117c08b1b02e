//! Bind groups, kept from frame to frame. On DX12 each one with a sampler makes and maps a buffer.

use std::any::Any;
use std::num::NonZeroU64;
use std::sync::{Arc, Weak};

use koma_math::UVec2;
use rustc_hash::FxHashMap;
use wgpu::BindingResource;

use super::Gpu;
use super::gpu::texture_descriptor;
use super::lent::Borrowed;
use super::lone::Uploaded;
use super::pages::Pages;
use super::pipelines::Pipelines;
use super::target::Textures;
use crate::record::{Binding, EffectDraw, Frame, SEATS};
use crate::shader::ResourceKind;
use crate::state::SamplerKey;

/// Long enough that a blinking sprite or a muzzle flash keeps its group.
const IDLE_FRAMES: u64 = 120;

type Sampled = (wgpu::TextureView, SamplerKey);
type Holder = Weak<dyn Any + Send + Sync>;

struct Kept {
    group: wgpu::BindGroup,
    last_used: u64,
    /// Whatever it was made from. It goes with the first of them, or it would hold their memory.
    holders: Vec<Holder>,
}

impl Kept {
    fn is_wanted(&self, frame_number: u64) -> bool {
        frame_number - self.last_used < IDLE_FRAMES
            && self.holders.iter().all(|holder| holder.strong_count() > 0)
    }
}

pub(super) struct BindGroups {
    /// What fills the seats that a batch does not use.
    blank: wgpu::TextureView,
    /// The pages that all of `textures` hold.
    pages: wgpu::TextureView,
    samplers: FxHashMap<SamplerKey, wgpu::Sampler>,
    /// By what is in each seat, and how many of those the layout has.
    textures: FxHashMap<([Option<Sampled>; SEATS], usize), Kept>,
    /// By the program's address, and what each of its textures and samplers is given.
    effects: FxHashMap<(usize, Vec<Sampled>), Kept>,
    frame_number: u64,
}

impl BindGroups {
    pub(super) fn new(gpu: &Gpu, empty_pages: &Pages) -> Self {
        let blank = texture_descriptor("koma blank", UVec2::ONE, wgpu::TextureFormat::Rgba8Unorm);
        let blank = gpu.device.create_texture(&blank).create_view(&Default::default());
        Self {
            blank,
            pages: empty_pages.view().clone(),
            samplers: FxHashMap::default(),
            textures: FxHashMap::default(),
            effects: FxHashMap::default(),
            frame_number: 0,
        }
    }

    pub(super) fn end_frame(&mut self, pages: &Pages) {
        self.follow(pages);
        self.textures.retain(|_, kept| kept.is_wanted(self.frame_number));
        self.effects.retain(|_, kept| kept.is_wanted(self.frame_number));
        self.frame_number += 1;
    }

    /// Due when the buffer of uniforms is replaced.
    pub(super) fn forget_effects(&mut self) {
        self.effects.clear();
    }

    fn follow(&mut self, pages: &Pages) {
        if self.pages != *pages.view() {
            self.pages = pages.view().clone();
            self.textures.clear();
        }
    }

    /// The pages and these lone textures, for a layout with so many seats.
    pub(super) fn texture(
        &mut self,
        gpu: &Gpu,
        (layout, seats): (&wgpu::BindGroupLayout, usize),
        pages: &Pages,
        bindings: [Option<&Binding>; SEATS],
    ) -> &wgpu::BindGroup {
        self.follow(pages);
        let lones = bindings.map(|binding| sampled(binding?, &self.blank));
        let key = lones.map(|lone| lone.map(|(view, sampler)| (view.clone(), sampler)));
        let kept = self.textures.entry((key, seats)).or_insert_with(|| {
            let lones = lones.map(|lone| lone.unwrap_or((&self.blank, SamplerKey::LINEAR)));
            for sampler in lones.iter().map(|lone| lone.1).chain([SamplerKey::LINEAR]) {
                self.samplers.entry(sampler).or_insert_with(|| gpu.create_sampler(sampler));
            }
            let pair = |(view, sampler)| {
                [
                    BindingResource::TextureView(view),
                    BindingResource::Sampler(&self.samplers[&sampler]),
                ]
            };
            let resources = (pair((pages.view(), SamplerKey::LINEAR)).into_iter())
                .chain([pages.layers_buffer.as_entire_binding()])
                .chain(lones.into_iter().take(seats).flat_map(pair));
            let holders = bindings.into_iter().flatten().filter_map(holder).collect();
            Kept { group: gpu.bind(layout, resources), last_used: 0, holders }
        });
        kept.last_used = self.frame_number;
        &kept.group
    }

    /// The group, and the offset of each of its uniforms.
    pub(super) fn effect(
        &mut self,
        gpu: &Gpu,
        pipelines: &mut Pipelines,
        uniforms: &wgpu::Buffer,
        (frame, effect): (&Frame, &EffectDraw),
    ) -> (&wgpu::BindGroup, Vec<u32>) {
        let slots = effect.program.resources.iter().zip(&frame.effect_slots[effect.slots.clone()]);
        let is_uniform = |kind: ResourceKind| matches!(kind, ResourceKind::Uniform { .. });
        let bindings = (slots.clone().filter(|(resource, _)| !is_uniform(resource.kind)))
            .map(|(_, &slot)| &frame.bindings[slot as usize]);
        let blank = (&self.blank, SamplerKey::LINEAR);
        let views = bindings.clone().map(|binding| sampled(binding, blank.0).unwrap_or(blank));
        let key = views.clone().map(|(view, sampler)| (view.clone(), sampler)).collect();

        let entry = self.effects.entry((Arc::as_ptr(&effect.program).addr(), key));
        let kept = entry.or_insert_with(|| {
            for (_, sampler) in views {
                self.samplers.entry(sampler).or_insert_with(|| gpu.create_sampler(sampler));
            }
            let given =
                |slot: u32| sampled(&frame.bindings[slot as usize], blank.0).unwrap_or(blank);
            let entries = slots.clone().map(|(resource, &slot)| wgpu::BindGroupEntry {
                binding: resource.binding,
                resource: match resource.kind {
                    ResourceKind::Uniform { size } => uniform_slice(uniforms, size.into()),
                    ResourceKind::Texture => BindingResource::TextureView(given(slot).0),
                    ResourceKind::Sampler => {
                        BindingResource::Sampler(&self.samplers[&given(slot).1])
                    }
                },
            });
            let group = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some("koma effect"),
                layout: &pipelines.effect_layout(gpu, &effect.program),
                entries: &entries.collect::<Vec<_>>(),
            });
            let program = Arc::downgrade(&effect.program) as Holder;
            Kept {
                group,
                last_used: 0,
                holders: bindings.filter_map(holder).chain([program]).collect(),
            }
        });
        kept.last_used = self.frame_number;
        let offsets = slots.filter(|(resource, _)| is_uniform(resource.kind));
        (&kept.group, offsets.map(|(_, &offset)| offset).collect())
    }
}

/// `None` for the pages. What found no memory reads as `blank`.
fn sampled<'a>(
    binding: &'a Binding,
    blank: &'a wgpu::TextureView,
) -> Option<(&'a wgpu::TextureView, SamplerKey)> {
    let (view, sampler) = match binding {
        Binding::Pages => return None,
        Binding::Lone(lone, sampler) => {
            let uploaded = lone.backing.get().map(|Uploaded { view, .. }| view);
            (uploaded.or_else(|| lone.backing.get::<Borrowed>()?.view()), sampler)
        }
        Binding::Canvas(canvas, sampler) => (Textures::of(canvas).map(|own| &own.view), sampler),
    };
    Some((view.unwrap_or(blank), *sampler))
}

fn holder(binding: &Binding) -> Option<Holder> {
    match binding {
        Binding::Pages => None,
        Binding::Lone(lone, _) => Some(Arc::downgrade(lone) as Holder),
        Binding::Canvas(canvas, _) => Some(Arc::downgrade(canvas) as Holder),
    }
}

pub(super) fn uniform_slice(buffer: &wgpu::Buffer, size: u64) -> BindingResource<'_> {
    BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: 0, size: NonZeroU64::new(size) })
}

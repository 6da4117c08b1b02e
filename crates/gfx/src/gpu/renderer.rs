//! Turns a recorded frame into GPU commands.

use std::num::NonZeroU64;
use std::sync::atomic::Ordering;

use koma_assets::Warnings;
use koma_math::UVec2;
use rustc_hash::FxHashMap;
use wgpu::BindingResource;

use super::device::texture_descriptor;
use super::geometry::GrowingBuffer;
use super::pipelines::{Attachments, PipelineKey, Pipelines};
use super::{Features, GeometryBuffers, Gpu, Pages, SamplerKey, Stream};
use crate::effect::ResourceKind;
use crate::record::{Binding, EffectDraw, Frame, Geometry, Pass, Run, ViewUniform};
use crate::{GfxError, Stats};

pub(crate) struct Renderer {
    pipelines: Pipelines,
    geometry: GeometryBuffers,
    uniforms: GrowingBuffer,
    view_group: wgpu::BindGroup,
    /// What fills the texture slot that a batch does not use: an array, then a lone texture.
    blanks: [wgpu::TextureView; 2],
    samplers: FxHashMap<SamplerKey, wgpu::Sampler>,
    /// Each with the frame it was last used in.
    texture_groups: FxHashMap<(wgpu::TextureView, SamplerKey), (wgpu::BindGroup, u64)>,
    frame_number: u64,
    pub(crate) stats: Stats,
}

/// What every step of encoding needs.
#[derive(Clone, Copy)]
struct Scene<'a> {
    gpu: &'a Gpu,
    frame: &'a Frame,
    pages: &'a Pages,
}

impl Renderer {
    pub(crate) fn new(gpu: &Gpu, empty_pages: &Pages) -> Self {
        let pipelines = Pipelines::new(gpu);
        let uniforms = GrowingBuffer::new(gpu, wgpu::BufferUsages::UNIFORM, 4096);
        let blank = texture_descriptor("koma blank", UVec2::ONE, wgpu::TextureFormat::Rgba8Unorm);
        let blank = gpu.device.create_texture(&blank).create_view(&Default::default());
        Self {
            geometry: GeometryBuffers::new(gpu, &pipelines.layouts.styles),
            view_group: view_group(gpu, &pipelines, &uniforms),
            pipelines,
            uniforms,
            blanks: [empty_pages.view.clone(), blank],
            samplers: FxHashMap::default(),
            texture_groups: FxHashMap::default(),
            frame_number: 1,
            stats: Stats::default(),
        }
    }

    /// Uploads geometry to buffers of its own, for a retained batch.
    pub(crate) fn retain(
        &self,
        gpu: &Gpu,
        geometry: &mut Geometry,
    ) -> Result<GeometryBuffers, GfxError> {
        let mut buffers = GeometryBuffers::new(gpu, &self.pipelines.layouts.styles);
        buffers.write(gpu, &self.pipelines.layouts.styles, geometry)?;
        Ok(buffers)
    }

    pub(crate) fn encode(
        &mut self,
        gpu: &Gpu,
        frame: &mut Frame,
        pages: &Pages,
        warnings: &mut Warnings,
    ) -> Result<wgpu::CommandEncoder, GfxError> {
        frame.finish();
        self.geometry.write(gpu, &self.pipelines.layouts.styles, &mut frame.geometry)?;
        if self.uniforms.write(gpu, &frame.uniforms)? {
            self.view_group = view_group(gpu, &self.pipelines, &self.uniforms);
        }
        let mut encoder = gpu.encoder();
        let scene = Scene { gpu, frame, pages };
        for pass in frame.passes.closed.iter().filter(|p| p.clear.is_some() || !p.runs.is_empty()) {
            let depth = pass
                .runs
                .iter()
                .any(|run| frame.contexts[run.context as usize].raster.uses_depth());
            let mut commands = self.begin_pass(gpu, &mut encoder, pass, depth);
            let attachments = Attachments::of(&pass.targets, depth);
            let mut before = None;
            for run in &pass.runs {
                let calls = self.stats.draw_calls;
                self.draw(scene, &mut commands, run, attachments, warnings);
                if self.stats.draw_calls > calls {
                    let before = before.replace(run);
                    if calls > 0 {
                        run.count_break(before, &frame.contexts, &mut self.stats.breaks);
                    }
                }
            }
            self.stats.passes += 1;
        }
        Ok(encoder)
    }

    /// Lets go of what this frame did not use, and returns the frame's counts.
    pub(crate) fn end_frame(&mut self) -> Stats {
        self.texture_groups.retain(|_, (_, used)| *used == self.frame_number);
        self.pipelines.forget_dropped_effects();
        self.frame_number += 1;
        std::mem::take(&mut self.stats)
    }

    fn begin_pass<'a>(
        &self,
        gpu: &Gpu,
        encoder: &'a mut wgpu::CommandEncoder,
        pass: &Pass,
        depth: bool,
    ) -> wgpu::RenderPass<'a> {
        let clear = pass.clear.map(|color| {
            let [r, g, b, a] = color.to_rgba8().map(|channel| f64::from(channel) / 255.0);
            wgpu::Color { r: r * a, g: g * a, b: b * a, a }
        });
        let mut targets = pass.targets.iter();
        let colors: [_; 4] = std::array::from_fn(|_| targets.next().map(|t| t.attachment(clear)));

        let first = &pass.targets.first;
        if clear.is_some() {
            first.depth_cleared.store(0, Ordering::Relaxed);
        }
        let depth_stencil_attachment = depth.then(|| {
            let stale =
                first.depth_cleared.swap(self.frame_number, Ordering::Relaxed) != self.frame_number;
            fn operations<T>(stale: bool, value: T) -> Option<wgpu::Operations<T>> {
                let load = if stale { wgpu::LoadOp::Clear(value) } else { wgpu::LoadOp::Load };
                Some(wgpu::Operations { load, store: wgpu::StoreOp::Store })
            }
            wgpu::RenderPassDepthStencilAttachment {
                view: first.depth(gpu),
                depth_ops: operations(stale, 1.0),
                stencil_ops: operations(stale, 0),
            }
        });
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("koma"),
            color_attachments: &colors[..pass.targets.iter().count()],
            depth_stencil_attachment,
            ..Default::default()
        })
    }

    fn draw(
        &mut self,
        scene: Scene<'_>,
        commands: &mut wgpu::RenderPass<'_>,
        run: &Run,
        attachments: Attachments,
        warnings: &mut Warnings,
    ) {
        let Scene { gpu, frame, .. } = scene;
        let context = &frame.contexts[run.context as usize];
        let [x, y, width, height] = context.scissor;
        if width == 0 || height == 0 {
            return;
        }
        let effect = context.effect.map(|index| &frame.effects[index as usize]);
        let (blend, raster) = (run.key.blend, context.raster);
        let features = run.features | blend.features() | raster.features();
        let features = features | effect.map_or(Features::empty(), |e| e.program.features);
        let key = PipelineKey {
            stream: run.stream,
            features: features.completed(),
            blend,
            raster: raster.for_pipeline(),
            attachments,
        };
        match self.pipelines.get(gpu, key, effect.map(|effect| &effect.program)) {
            Ok(pipeline) => commands.set_pipeline(&pipeline),
            Err(error) => {
                let name = effect.map_or("the built-in shader", |effect| &effect.program.name);
                return warnings.add(format_args!("this GPU cannot run {name}: {error}"));
            }
        }

        commands.set_scissor_rect(x, y, width, height);
        commands.set_stencil_reference(raster.stencil_reference());
        commands.set_bind_group(0, &self.view_group, &[context.view_offset]);
        let binding = &frame.bindings[run.key.binding as usize];
        commands.set_bind_group(1, self.texture_group(scene, binding), &[]);
        if let Some(effect) = effect {
            self.bind_effect(scene, commands, effect);
        }
        let buffers =
            run.batch.map_or(&self.geometry, |index| &frame.batches[index as usize].buffers);
        commands.set_bind_group(2, &buffers.styles_group, &[]);
        let count = run.range.end - run.range.start;
        match run.stream {
            Stream::Quads => {
                commands.set_vertex_buffer(0, buffers.quads.buffer.slice(..));
                commands.draw(0..4, run.range.clone());
                self.stats.quads += count;
            }
            Stream::Mesh => {
                commands.set_vertex_buffer(0, buffers.vertices.buffer.slice(..));
                commands
                    .set_index_buffer(buffers.indices.buffer.slice(..), wgpu::IndexFormat::Uint32);
                commands.draw_indexed(run.range.clone(), 0, 0..1);
                self.stats.triangles += count / 3;
            }
        }
        self.stats.draw_calls += 1;
    }

    fn texture_group(&mut self, scene: Scene<'_>, binding: &Binding) -> &wgpu::BindGroup {
        let Scene { gpu, pages, .. } = scene;
        let (view, sampler) = binding.view().unwrap_or((&pages.view, SamplerKey::LINEAR));
        let (group, used) =
            self.texture_groups.entry((view.clone(), sampler)).or_insert_with(|| {
                let [blank_array, blank] = &self.blanks;
                let views =
                    if binding.view().is_some() { [blank_array, view] } else { [view, blank] };
                let [array, lone] = views.map(BindingResource::TextureView);
                let sampler =
                    self.samplers.entry(sampler).or_insert_with(|| gpu.create_sampler(sampler));
                let resources = [array, lone, BindingResource::Sampler(sampler)];
                (gpu.bind(&self.pipelines.layouts.texture, resources), 0)
            });
        *used = self.frame_number;
        group
    }

    fn bind_effect(
        &mut self,
        scene: Scene<'_>,
        commands: &mut wgpu::RenderPass<'_>,
        effect: &EffectDraw,
    ) {
        let Scene { gpu, frame, .. } = scene;
        let slots =
            || effect.program.resources.iter().zip(&frame.effect_slots[effect.slots.clone()]);
        let sampled = |slot: u32| {
            frame.bindings[slot as usize].view().unwrap_or((&self.blanks[1], SamplerKey::LINEAR))
        };
        for (_, &slot) in slots().filter(|(resource, _)| resource.kind == ResourceKind::Sampler) {
            let key = sampled(slot).1;
            self.samplers.entry(key).or_insert_with(|| gpu.create_sampler(key));
        }
        let mut offsets = Vec::new();
        let entries = slots().map(|(resource, &slot)| wgpu::BindGroupEntry {
            binding: resource.binding,
            resource: match resource.kind {
                ResourceKind::Uniform { size } => {
                    offsets.push(slot);
                    uniform_slice(&self.uniforms, size.into())
                }
                ResourceKind::Texture => BindingResource::TextureView(sampled(slot).0),
                ResourceKind::Sampler => BindingResource::Sampler(&self.samplers[&sampled(slot).1]),
            },
        });
        let group = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("koma effect"),
            layout: &self.pipelines.effect_layout(gpu, &effect.program),
            entries: &entries.collect::<Vec<_>>(),
        });
        commands.set_bind_group(3, &group, &offsets);
    }
}

fn uniform_slice(uniforms: &GrowingBuffer, size: u64) -> BindingResource<'_> {
    let (buffer, size) = (&uniforms.buffer, NonZeroU64::new(size));
    BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: 0, size })
}

fn view_group(gpu: &Gpu, pipelines: &Pipelines, uniforms: &GrowingBuffer) -> wgpu::BindGroup {
    gpu.bind(&pipelines.layouts.view, [uniform_slice(uniforms, size_of::<ViewUniform>() as u64)])
}

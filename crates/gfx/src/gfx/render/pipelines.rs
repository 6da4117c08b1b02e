//! Render pipelines, made ahead or when a kind of batch is first drawn.

use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;
use wgpu::{BindingType, ShaderStages};

use super::Gpu;
use super::target::{DEPTH_FORMAT, Textures};
use crate::record::{MeshVertex, Quad, SEATS, Targets};
use crate::shader::{Features, Program, ResourceKind, Stream, pad_uniforms, shader_source};
use crate::state::Raster;
use crate::{Blend, Channels};

/// What a pipeline must know of the pass it is used in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Attachments {
    colors: [Option<(wgpu::TextureFormat, Channels)>; 4],
    samples: u32,
    depth: bool,
}

impl Attachments {
    /// `None` if one of them has no textures.
    pub(super) fn of(targets: &Targets, depth: bool) -> Option<Self> {
        let mut colors = [None; 4];
        for (color, target) in colors.iter_mut().zip(targets.iter()) {
            *color = Some((Textures::of(target)?.texture.format(), target.channels));
        }
        Some(Self { colors, samples: Textures::of(&targets.first)?.samples, depth })
    }

    pub(super) const fn rgba(format: wgpu::TextureFormat, samples: u32) -> Self {
        Self { colors: [Some((format, Channels::Rgba)), None, None, None], samples, depth: false }
    }

    pub(super) fn with_depth(self, depth: bool) -> Self {
        Self { depth, ..self }
    }

    /// Those of a canvas with the default settings.
    pub(super) const CANVAS: Self = Self::rgba(wgpu::TextureFormat::Rgba8Unorm, 1);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PipelineKey {
    pub(super) stream: Stream,
    pub(super) features: Features,
    pub(super) blend: Blend,
    pub(super) raster: Raster,
    pub(super) attachments: Attachments,
}

impl PipelineKey {
    /// `features` are those of the draws themselves.
    pub(super) fn new(
        (stream, features): (Stream, Features),
        blend: Blend,
        raster: Raster,
        attachments: Attachments,
        program: Option<&Arc<Program>>,
    ) -> Self {
        let of_effect = program.map_or(Features::empty(), |program| program.features);
        let features = (features | blend.features() | raster.features() | of_effect).completed();
        Self { stream, features, blend, raster: raster.for_pipeline(), attachments }
    }

    /// The key of the pipeline that can draw this and any other batch with the same state.
    pub(super) fn general(self) -> Self {
        Self { features: self.features.general(self.stream), ..self }
    }
}

/// The pipelines of the built-in shader, or of one effect.
struct Family {
    /// An effect's own group.
    resources: Option<wgpu::BindGroupLayout>,
    modules: FxHashMap<(Stream, Features), wgpu::ShaderModule>,
    /// An error is kept too, so that a broken pipeline is not compiled again every frame.
    pipelines: FxHashMap<PipelineKey, Result<Pipeline, Arc<str>>>,
}

#[derive(Clone)]
pub(super) struct Pipeline {
    pub(super) inner: wgpu::RenderPipeline,
    /// For lone textures.
    pub(super) seats: usize,
}

struct EffectFamily {
    program: Weak<Program>,
    resources: wgpu::BindGroupLayout,
    family: Family,
}

pub(super) struct Layouts {
    pub(super) view: wgpu::BindGroupLayout,
    one_seat: wgpu::BindGroupLayout,
    bench: wgpu::BindGroupLayout,
    pub(super) table: wgpu::BindGroupLayout,
}

impl Layouts {
    pub(super) fn textures(&self, seats: usize) -> &wgpu::BindGroupLayout {
        if seats == 1 { &self.one_seat } else { &self.bench }
    }
}

pub(super) struct Pipelines {
    pub(super) layouts: Layouts,
    built_in: Family,
    effects: FxHashMap<usize, EffectFamily>,
    /// Whether only general pipelines are made.
    is_general: bool,
    pub(super) made: u32,
}

pub(super) const SAMPLER: BindingType = BindingType::Sampler(wgpu::SamplerBindingType::Filtering);

pub(super) fn uniform_binding(has_dynamic_offset: bool) -> BindingType {
    let ty = wgpu::BufferBindingType::Uniform;
    BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None }
}

pub(super) fn texture_binding(
    view_dimension: wgpu::TextureViewDimension,
    filterable: bool,
) -> BindingType {
    let sample_type = wgpu::TextureSampleType::Float { filterable };
    BindingType::Texture { sample_type, view_dimension, multisampled: false }
}

pub(super) fn group_layout(
    gpu: &Gpu,
    bindings: impl IntoIterator<Item = (u32, BindingType)>,
) -> wgpu::BindGroupLayout {
    let visibility = ShaderStages::VERTEX_FRAGMENT;
    let entry = |(binding, ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let entries: Vec<_> = bindings.into_iter().map(entry).collect();
    let descriptor = wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries };
    gpu.device.create_bind_group_layout(&descriptor)
}

impl Pipelines {
    pub(super) fn new(gpu: &Gpu, is_general: bool) -> Self {
        use wgpu::TextureViewDimension::{D2, D2Array};
        let textures = |seats: usize| {
            let pages = [texture_binding(D2Array, true), SAMPLER, uniform_binding(false)];
            let lones = std::iter::repeat_n([texture_binding(D2, true), SAMPLER], seats).flatten();
            group_layout(gpu, (0..).zip(pages.into_iter().chain(lones)))
        };
        let sample_type = wgpu::TextureSampleType::Uint;
        let table = BindingType::Texture { sample_type, view_dimension: D2, multisampled: false };
        let layouts = Layouts {
            view: group_layout(gpu, [(0, uniform_binding(true))]),
            one_seat: textures(1),
            bench: textures(SEATS),
            table: group_layout(gpu, [(0, table)]),
        };
        let built_in = Family::new(None);
        Self { layouts, built_in, effects: FxHashMap::default(), is_general, made: 0 }
    }

    fn effect(&mut self, gpu: &Gpu, program: &Arc<Program>) -> &mut EffectFamily {
        self.effects.entry(Arc::as_ptr(program).addr()).or_insert_with(|| {
            let bindings = program.resources.iter().map(|resource| {
                let ty = match resource.kind {
                    ResourceKind::Uniform { .. } => uniform_binding(true),
                    ResourceKind::Texture => texture_binding(wgpu::TextureViewDimension::D2, true),
                    ResourceKind::Sampler => SAMPLER,
                };
                (resource.binding, ty)
            });
            let resources = group_layout(gpu, bindings);
            let family = Family::new(Some(resources.clone()));
            EffectFamily { program: Arc::downgrade(program), resources, family }
        })
    }

    pub(super) fn effect_layout(
        &mut self,
        gpu: &Gpu,
        program: &Arc<Program>,
    ) -> wgpu::BindGroupLayout {
        self.effect(gpu, program).resources.clone()
    }

    /// A general pipeline that is there already is used in place of making a lean one.
    pub(super) fn get(
        &mut self,
        gpu: &Gpu,
        key: PipelineKey,
        program: Option<&Arc<Program>>,
    ) -> Result<Pipeline, Arc<str>> {
        let key = if self.is_general { key.general() } else { key };
        program.into_iter().for_each(|program| _ = self.effect(gpu, program));
        let effect = program.and_then(|program| self.effects.get_mut(&Arc::as_ptr(program).addr()));
        let family = effect.map_or(&mut self.built_in, |effect| &mut effect.family);
        if let Some(known) =
            family.pipelines.get(&key).or_else(|| family.pipelines.get(&key.general()))
        {
            return known.clone();
        }
        let filters = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::Internal];
        let (pipeline, [invalid, internal]) =
            gpu.catch(filters, || family.create(gpu, &self.layouts, key, program.map(Arc::as_ref)));
        let outcome =
            invalid.or(internal).map_or(Ok(pipeline), |error| Err(error.to_string().into()));
        family.pipelines.insert(key, outcome.clone());
        self.made += 1;
        outcome
    }

    /// One draw with depth or a stencil attaches that buffer to its whole pass, so that every other
    /// draw there needs a second pipeline.
    pub(super) fn add_twins_with_depth(&mut self, gpu: &Gpu) {
        let effects = self.effects.values();
        let families =
            effects.filter_map(|effect| Some((&effect.family, Some(effect.program.upgrade()?))));
        let known: Vec<_> = (families.chain([(&self.built_in, None)]))
            .flat_map(|(family, program)| {
                family.pipelines.keys().map(move |key| (*key, program.clone()))
            })
            .collect();
        for (mut key, program) in known {
            key.attachments.depth = true;
            // A failure is kept, and is a warning when something is drawn with it.
            let _ = self.get(gpu, key, program.as_ref());
        }
    }

    pub(super) fn forget_dropped_effects(&mut self) {
        self.effects.retain(|_, effect| effect.program.strong_count() > 0);
    }
}

impl Family {
    fn new(resources: Option<wgpu::BindGroupLayout>) -> Self {
        Self { resources, modules: FxHashMap::default(), pipelines: FxHashMap::default() }
    }

    fn create(
        &mut self,
        gpu: &Gpu,
        layouts: &Layouts,
        key: PipelineKey,
        program: Option<&Program>,
    ) -> Pipeline {
        let PipelineKey { stream, features, blend, raster, attachments } = key;
        let seats = if features.contains(Features::SEATS) { SEATS } else { 1 };
        let groups = [
            Some(&layouts.view),
            Some(layouts.textures(seats)),
            Some(&layouts.table),
            self.resources.as_ref(),
        ];
        let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some("koma"),
            bind_group_layouts: &groups[..3 + usize::from(self.resources.is_some())],
            immediate_size: 0,
        });
        let module = self.modules.entry((stream, features)).or_insert_with(|| {
            let mut source = shader_source(program.map_or("", |p| &p.source), stream, features);
            let any_size = wgpu::DownlevelFlags::BUFFER_BINDINGS_NOT_16_BYTE_ALIGNED;
            if program.is_some()
                && !gpu.adapter.get_downlevel_capabilities().flags.contains(any_size)
            {
                source = pad_uniforms(&source).unwrap_or(source);
            }
            if gpu.is_remote {
                // A browser cannot know that a branch on a record's kind is the same for all its pixels.
                source.insert_str(0, "diagnostic(off, derivative_uniformity);");
            }
            gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some(program.map_or("koma", |p| &p.name)),
                source: wgpu::ShaderSource::Wgsl(source.into()),
            })
        });

        let outputs = match program {
            Some(program) if !(raster.is_offscreen && blend.darkens()) => program.outputs,
            Some(program) => program.outputs & 1,
            None => 1,
        };
        let equation =
            if raster.is_offscreen { blend.offscreen_equation() } else { blend.equation() };
        let colors = attachments.colors.iter().flatten().zip(0..);
        let targets = colors.map(|(&(format, channels), location)| {
            let write_mask = match channels {
                _ if outputs & (1 << location) == 0 || !raster.writes_color() => {
                    wgpu::ColorWrites::empty()
                }
                Channels::Rgb => wgpu::ColorWrites::COLOR,
                Channels::Rgba | Channels::Red => wgpu::ColorWrites::ALL,
            };
            Some(wgpu::ColorTargetState { format, blend: equation, write_mask })
        });
        let (buffer, topology) = match stream {
            Stream::Quads => (Quad::LAYOUT, wgpu::PrimitiveTopology::TriangleStrip),
            Stream::Mesh => (MeshVertex::LAYOUT, wgpu::PrimitiveTopology::TriangleList),
        };
        let vertex_entry = program.and_then(|program| program.vertex_entry.as_deref());
        let fragment_entry = program.and_then(|program| program.fragment_entry.as_deref());
        let inner = gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("koma"),
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: vertex_entry.or(Some("koma_vertex")),
                compilation_options: Default::default(),
                buffers: &[Some(buffer)],
            },
            primitive: wgpu::PrimitiveState {
                topology,
                front_face: wgpu::FrontFace::Cw,
                cull_mode: raster.cull_mode(),
                ..Default::default()
            },
            depth_stencil: attachments.depth.then(|| raster.depth_stencil(DEPTH_FORMAT)),
            multisample: wgpu::MultisampleState {
                count: attachments.samples,
                ..Default::default()
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: fragment_entry.or(Some("koma_fragment")),
                compilation_options: Default::default(),
                targets: &targets.collect::<Vec<_>>(),
            }),
            multiview_mask: None,
            cache: None,
        });
        Pipeline { inner, seats }
    }
}

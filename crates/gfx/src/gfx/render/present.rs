//! Copies the finished screen into a window's texture.

use koma_math::{Rect, Vec2, uvec2};
use rustc_hash::FxHashMap;
use wgpu::BindingResource;

use super::Gpu;
use super::geometry::GrowingBuffer;
use super::pipelines::{SAMPLER, group_layout, texture_binding, uniform_binding};
use super::target::Textures;
use crate::Filter;
use crate::state::SamplerKey;

/// Where [`end_frame_to`](crate::raw::end_frame_to) shows the screen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output<'a> {
    /// Usually a surface's texture. An sRGB format gives the same picture as a plain one. With the
    /// screen's own size and format, a frame that starts with a clear is usually drawn straight into it.
    pub texture: &'a wgpu::Texture,
    /// Where the screen goes, in the texture's pixels. The rest is black.
    pub area: Rect,
    /// How the screen is scaled to `area`.
    pub filter: Filter,
    /// Multiplies all four channels.
    pub opacity: f32,
}

impl<'a> Output<'a> {
    /// Fills the whole texture.
    pub fn new(texture: &'a wgpu::Texture) -> Self {
        let size = uvec2(texture.width(), texture.height()).as_vec2();
        Self { texture, area: (Vec2::ZERO, size).into(), filter: Filter::Linear, opacity: 1.0 }
    }

    /// Whether it shows the screen's texels just as they are.
    pub(super) fn mirrors(&self, screen: &Textures) -> bool {
        (self.texture.format(), self.texture.size())
            == (screen.texture.format(), screen.texture.size())
            && self.area == Output::new(&screen.texture).area
            && self.opacity == 1.0
    }
}

pub(super) struct Presenter {
    module: wgpu::ShaderModule,
    layout: wgpu::BindGroupLayout,
    placement: wgpu::Buffer,
    pipelines: FxHashMap<wgpu::TextureFormat, wgpu::RenderPipeline>,
    /// The bind group of the last frame, and the screen and sampler that it holds.
    bound: Option<(wgpu::TextureView, SamplerKey, wgpu::BindGroup)>,
}

impl Presenter {
    pub(super) fn new(gpu: &Gpu) -> Self {
        let frame = texture_binding(wgpu::TextureViewDimension::D2, true);
        Self {
            module: gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some("koma present"),
                source: wgpu::ShaderSource::Wgsl(koma_shaders::PRESENT.into()),
            }),
            layout: group_layout(gpu, (0..).zip([uniform_binding(false), frame, SAMPLER])),
            placement: GrowingBuffer::new(gpu, wgpu::BufferUsages::UNIFORM, 32).buffer,
            pipelines: FxHashMap::default(),
            bound: None,
        }
    }

    pub(super) fn encode(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        screen: &Textures,
        output: &Output<'_>,
    ) {
        let (format, area) = (output.texture.format(), output.area);
        // A software rasteriser takes ten times as long to run a shader over the frame.
        if output.mirrors(screen) && output.texture.usage().contains(wgpu::TextureUsages::COPY_DST)
        {
            let (from, to) = (screen.texture.as_image_copy(), output.texture.as_image_copy());
            return encoder.copy_texture_to_texture(from, to, screen.texture.size());
        }
        let decode_srgb = f32::from(format.remove_srgb_suffix() != format);
        let placement = [
            area.x,
            area.y,
            area.width,
            area.height,
            output.opacity,
            decode_srgb,
            f32::from(output.filter == Filter::Crisp),
            0.0,
        ];
        gpu.write_buffer(&self.placement, bytemuck::bytes_of(&placement));

        let sampler = SamplerKey { filter: output.filter, ..SamplerKey::LINEAR };
        self.bound.take_if(|(view, key, _)| *view != screen.view || *key != sampler);
        let (_, _, group) = self.bound.get_or_insert_with(|| {
            let created = gpu.create_sampler(sampler);
            let resources = [
                self.placement.as_entire_binding(),
                BindingResource::TextureView(&screen.view),
                BindingResource::Sampler(&created),
            ];
            (screen.view.clone(), sampler, gpu.bind(&self.layout, resources))
        });
        let pipeline = (self.pipelines.entry(format))
            .or_insert_with(|| cover_pipeline(gpu, &self.module, &self.layout, format));

        let view = output.texture.create_view(&Default::default());
        begin_cover(encoder, &view, pipeline, group).draw(0..3, 0..1);
    }
}

/// A pass that is ready to replace all of `view` with one triangle.
pub(super) fn begin_cover<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    pipeline: &wgpu::RenderPipeline,
    group: &wgpu::BindGroup,
) -> wgpu::RenderPass<'a> {
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("koma cover"),
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations::default(),
        })],
        ..Default::default()
    });
    pass.set_pipeline(pipeline);
    pass.set_bind_group(0, group, &[]);
    pass
}

pub(super) fn cover_pipeline(
    gpu: &Gpu,
    module: &wgpu::ShaderModule,
    layout: &wgpu::BindGroupLayout,
    format: wgpu::TextureFormat,
) -> wgpu::RenderPipeline {
    let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        bind_group_layouts: &[Some(layout)],
        ..Default::default()
    });
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("koma cover"),
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        multiview_mask: None,
        cache: None,
    })
}

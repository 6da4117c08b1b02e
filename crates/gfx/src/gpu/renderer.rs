//! Turns a recorded frame into GPU commands.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use koma_assets::Warnings;

use super::bind_groups::{BindGroups, uniform_slice};
use super::geometry::GrowingBuffer;
use super::pipelines::{Attachments, PipelineKey, Pipelines};
use super::{Features, GeometryBuffers, Gpu, Pages, Stream, Target, Targets};
use crate::effect::Program;
use crate::record::{Frame, Geometry, Pass, Run, ViewUniform};
use crate::scope::Raster;
use crate::{Blend, GfxError, Stats};

pub(crate) struct Renderer {
    pipelines: Pipelines,
    geometry: GeometryBuffers,
    uniforms: GrowingBuffer,
    view_group: wgpu::BindGroup,
    groups: BindGroups,
    /// Whether depth or a stencil has been warmed up.
    expects_depth: bool,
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
    /// With `is_general`, it makes only pipelines that serve any batch.
    pub(crate) fn new(gpu: &Gpu, empty_pages: &Pages, is_general: bool) -> Self {
        let pipelines = Pipelines::new(gpu, is_general);
        let uniforms = GrowingBuffer::new(gpu, wgpu::BufferUsages::UNIFORM, 4096);
        Self {
            geometry: GeometryBuffers::new(gpu, &pipelines.layouts.styles),
            view_group: view_group(gpu, &pipelines, &uniforms),
            pipelines,
            uniforms,
            groups: BindGroups::new(gpu, empty_pages),
            expects_depth: false,
            frame_number: 1,
            stats: Stats::default(),
        }
    }

    pub(crate) fn pipelines_made(&self) -> u32 {
        self.pipelines.made
    }

    /// Makes the pipelines of ordinary drawing, to the screen and to canvases like it or plain. It
    /// fails if the driver cannot compile even the first.
    pub(crate) fn prebuild(&mut self, gpu: &Gpu, screen: &Arc<Target>) -> Result<(), GfxError> {
        let first = (Stream::Quads, Blend::Alpha, Raster::default());
        self.build(gpu, first, Attachments::CANVAS, None)
            .map_or(Ok(()), |error| Err(GfxError::Gpu(error.to_string())))?;
        self.build_ordinary(gpu, Attachments::CANVAS);
        self.build_ordinary(gpu, Attachments::of(&Targets::one(screen.clone()), false));
        Ok(())
    }

    fn build_ordinary(&mut self, gpu: &Gpu, attachments: Attachments) {
        let quads = Blend::ALL.map(|blend| (Stream::Quads, blend));
        let meshes = [Blend::Alpha, Blend::Add].map(|blend| (Stream::Mesh, blend));
        for (stream, blend) in quads.into_iter().chain(meshes) {
            self.build(gpu, (stream, blend, Raster::default()), attachments, None);
        }
    }

    /// Makes the pipelines for any draw in this state, and for post-processing with the program.
    pub(crate) fn warm_up(
        &mut self,
        gpu: &Gpu,
        targets: &Targets,
        (blend, raster): (Blend, Raster),
        program: Option<&Arc<Program>>,
    ) {
        let attachments = Attachments::of(targets, raster.uses_depth());
        for stream in [Stream::Quads, Stream::Mesh] {
            self.build(gpu, (stream, blend, raster), attachments, program);
        }
        if program.is_some() {
            let cover = (Stream::Quads, Blend::Opaque, Raster::default());
            self.build(gpu, cover, Attachments::of(targets, false), program);
            self.build(gpu, cover, Attachments::CANVAS, program);
            self.build(gpu, cover, Attachments::CANVAS, None);
        }
        self.expects_depth |= raster.uses_depth();
        if self.expects_depth {
            self.pipelines.add_twins_with_depth(gpu);
        }
    }

    /// A failure is kept too, and is a warning when something is drawn with it.
    fn build(
        &mut self,
        gpu: &Gpu,
        (stream, blend, raster): (Stream, Blend, Raster),
        attachments: Attachments,
        program: Option<&Arc<Program>>,
    ) -> Option<Arc<str>> {
        let key =
            PipelineKey::new((stream, Features::empty()), blend, raster, attachments, program);
        self.pipelines.get(gpu, key.general(), program).err()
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
        ends_frame: bool,
        warnings: &mut Warnings,
    ) -> Result<wgpu::CommandEncoder, GfxError> {
        frame.finish();
        self.geometry.write(gpu, &self.pipelines.layouts.styles, &mut frame.geometry)?;
        if self.uniforms.write(gpu, &frame.uniforms)? {
            self.view_group = view_group(gpu, &self.pipelines, &self.uniforms);
            self.groups.forget_effects();
        }
        let mut encoder = gpu.encoder();
        let scene = Scene { gpu, frame, pages };
        let uses_depth = |pass: &Pass| {
            pass.runs.iter().any(|run| frame.contexts[run.context as usize].raster.uses_depth())
        };
        let passes = &frame.passes.closed;
        // A tiled GPU need not write out a depth buffer that nothing will read again.
        let last_with_depth = passes.iter().rposition(uses_depth).filter(|_| ends_frame);
        for (index, pass) in passes.iter().enumerate() {
            if pass.clear.is_none() && pass.runs.is_empty() {
                continue;
            }
            let depth = uses_depth(pass);
            let store = if last_with_depth == Some(index) {
                wgpu::StoreOp::Discard
            } else {
                wgpu::StoreOp::Store
            };
            let mut commands = self.begin_pass(gpu, &mut encoder, pass, depth.then_some(store));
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

    /// Lets go of what is no longer used, and returns the frame's counts.
    pub(crate) fn end_frame(&mut self, pages: &Pages) -> Stats {
        self.groups.end_frame(pages);
        self.pipelines.forget_dropped_effects();
        self.frame_number += 1;
        std::mem::take(&mut self.stats)
    }

    fn begin_pass<'a>(
        &self,
        gpu: &Gpu,
        encoder: &'a mut wgpu::CommandEncoder,
        pass: &Pass,
        depth: Option<wgpu::StoreOp>,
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
        let depth_stencil_attachment = depth.map(|store| {
            let stale =
                first.depth_cleared.swap(self.frame_number, Ordering::Relaxed) != self.frame_number;
            fn load<T>(stale: bool, value: T) -> wgpu::LoadOp<T> {
                if stale { wgpu::LoadOp::Clear(value) } else { wgpu::LoadOp::Load }
            }
            wgpu::RenderPassDepthStencilAttachment {
                view: first.depth(gpu),
                depth_ops: Some(wgpu::Operations { load: load(stale, 1.0), store }),
                stencil_ops: Some(wgpu::Operations { load: load(stale, 0), store }),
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
        let Scene { gpu, frame, pages } = scene;
        let context = &frame.contexts[run.context as usize];
        let [x, y, width, height] = context.scissor;
        if width == 0 || height == 0 {
            return;
        }
        let effect = context.effect.map(|index| &frame.effects[index as usize]);
        let (raster, program) = (context.raster, effect.map(|effect| &effect.program));
        let key = PipelineKey::new(
            (run.stream, run.features),
            run.key.blend,
            raster,
            attachments,
            program,
        );
        match self.pipelines.get(gpu, key, program) {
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
        let layout = &self.pipelines.layouts.texture;
        commands.set_bind_group(1, self.groups.texture(gpu, layout, pages, binding), &[]);
        if let Some(effect) = effect {
            let (group, offsets) = self.groups.effect(
                gpu,
                &mut self.pipelines,
                &self.uniforms.buffer,
                (frame, effect),
            );
            commands.set_bind_group(3, group, &offsets);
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
}

fn view_group(gpu: &Gpu, pipelines: &Pipelines, uniforms: &GrowingBuffer) -> wgpu::BindGroup {
    gpu.bind(
        &pipelines.layouts.view,
        [uniform_slice(&uniforms.buffer, size_of::<ViewUniform>() as u64)],
    )
}

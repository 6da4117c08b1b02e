//! Turns a recorded frame into GPU commands.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use koma_assets::Warnings;

use super::Gpu;
use super::bind_groups::{BindGroups, uniform_slice};
use super::bound::Bound;
use super::geometry::{GeometryBuffers, GrowingBuffer};
use super::pages::Pages;
use super::pipelines::{Attachments, PipelineKey, Pipelines};
use super::target::Textures;
use crate::record::{Binding, Frame, Geometry, Pass, Quad, Run, SEATS, ViewUniform};
use crate::shader::{Features, Program, Stream};
use crate::state::Raster;
use crate::{Blend, GfxError, Stats};

pub(super) struct Encoder {
    pipelines: Pipelines,
    geometry: GeometryBuffers,
    uniforms: GrowingBuffer,
    /// What that holds.
    sent_uniforms: Vec<u8>,
    view_group: wgpu::BindGroup,
    groups: BindGroups,
    /// Whether depth or a stencil has been warmed up.
    expects_depth: bool,
}

/// Which frame is being encoded, and where to note what happens.
pub(super) struct Tally<'a> {
    /// No other frame on the device has it, and it is not 0.
    pub(super) frame_number: u64,
    pub(super) ends_frame: bool,
    pub(super) stats: &'a mut Stats,
    pub(super) warnings: Option<&'a mut Warnings>,
}

/// What every step of encoding needs.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub(super) gpu: &'a Gpu,
    pub(super) frame: &'a Frame,
    pub(super) pages: &'a Pages,
    /// What takes the place of the screen's own texture.
    pub(super) window: Option<&'a wgpu::TextureView>,
}

impl Encoder {
    /// With `is_general`, it makes only pipelines that serve any batch.
    pub(super) fn new(gpu: &Gpu, empty_pages: &Pages, is_general: bool) -> Self {
        let pipelines = Pipelines::new(gpu, is_general);
        let uniforms = GrowingBuffer::new(gpu, wgpu::BufferUsages::UNIFORM, 4096);
        Self {
            geometry: GeometryBuffers::new(gpu, &pipelines.layouts.table),
            view_group: view_group(gpu, &pipelines, &uniforms),
            pipelines,
            uniforms,
            sent_uniforms: Vec::new(),
            groups: BindGroups::new(gpu, empty_pages),
            expects_depth: false,
        }
    }

    pub(super) fn pipelines_made(&self) -> u32 {
        self.pipelines.made
    }

    /// Makes the pipelines of ordinary drawing, to the screen and to canvases like it or plain. It
    /// fails if the driver cannot compile even the first.
    pub(super) fn prebuild(&mut self, gpu: &Gpu, screen: Attachments) -> Result<(), GfxError> {
        let first = (Stream::Quads, Blend::Alpha, Raster::default());
        self.build(gpu, first, Attachments::CANVAS, None)
            .map_or(Ok(()), |error| Err(GfxError::Gpu(error.to_string())))?;
        self.build_ordinary(gpu, Attachments::CANVAS);
        self.build_ordinary(gpu, screen);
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
    pub(super) fn warm_up(
        &mut self,
        gpu: &Gpu,
        targets: Attachments,
        (blend, raster): (Blend, Raster),
        program: Option<&Arc<Program>>,
    ) {
        let attachments = targets.with_depth(raster.uses_depth());
        for stream in [Stream::Quads, Stream::Mesh] {
            self.build(gpu, (stream, blend, raster), attachments, program);
        }
        if program.is_some() {
            let cover = (Stream::Quads, Blend::Opaque, Raster::default());
            self.build(gpu, cover, targets, program);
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
    pub(super) fn retain(
        &self,
        gpu: &Gpu,
        geometry: &Geometry,
    ) -> Result<GeometryBuffers, GfxError> {
        let mut buffers = GeometryBuffers::new(gpu, &self.pipelines.layouts.table);
        buffers.write(gpu, &self.pipelines.layouts.table, geometry)?;
        Ok(buffers)
    }

    /// Sends a frame's geometry and uniforms, which stay until the next frame's are sent.
    pub(super) fn send(&mut self, gpu: &Gpu, frame: &Frame) -> Result<(), GfxError> {
        self.geometry.write(gpu, &self.pipelines.layouts.table, &frame.geometry)?;
        if self.sent_uniforms.starts_with(&frame.uniforms) {
            return Ok(());
        }
        if self.uniforms.write(gpu, &frame.uniforms)? {
            self.view_group = view_group(gpu, &self.pipelines, &self.uniforms);
            self.groups.forget_effects();
        }
        self.sent_uniforms.clone_from(&frame.uniforms);
        Ok(())
    }

    pub(super) fn encode(
        &mut self,
        scene: Scene<'_>,
        encoder: &mut wgpu::CommandEncoder,
        tally: &mut Tally<'_>,
    ) {
        let frame = scene.frame;
        let uses_depth = |pass: &Pass| {
            pass.runs.iter().any(|run| frame.contexts[run.context as usize].raster.uses_depth())
        };
        let passes = &frame.passes.closed;
        // A tiled GPU need not write out a depth buffer that nothing will read again.
        let last_with_depth = passes.iter().rposition(uses_depth).filter(|_| tally.ends_frame);
        for (index, pass) in passes.iter().enumerate() {
            if pass.clear.is_none() && pass.runs.is_empty() {
                continue;
            }
            let depth = uses_depth(pass);
            let Some(attachments) = Attachments::of(&pass.targets, depth) else { continue };
            let store = if last_with_depth == Some(index) {
                wgpu::StoreOp::Discard
            } else {
                wgpu::StoreOp::Store
            };
            let mut commands = Bound::new(begin_pass(
                scene,
                encoder,
                pass,
                depth.then_some(store),
                tally.frame_number,
            ));
            let mut before = None;
            for run in &pass.runs {
                let calls = tally.stats.draw_calls;
                self.draw(scene, &mut commands, (pass, run), attachments, tally);
                if tally.stats.draw_calls > calls {
                    let before = before.replace(run);
                    if calls > 0 {
                        run.count_break(before, &frame.contexts, &mut tally.stats.breaks);
                    }
                }
            }
            tally.stats.state_changes += commands.changes;
            tally.stats.passes += 1;
        }
    }

    /// Lets go of what is no longer used.
    pub(super) fn end_frame(&mut self, pages: &Pages) {
        self.groups.end_frame(pages);
        self.pipelines.forget_dropped_effects();
    }

    fn draw(
        &mut self,
        scene: Scene<'_>,
        commands: &mut Bound<'_>,
        (pass, run): (&Pass, &Run),
        attachments: Attachments,
        tally: &mut Tally<'_>,
    ) {
        let Scene { gpu, frame, pages, .. } = scene;
        let context = &frame.contexts[run.context as usize];
        let buffers = match run.batch {
            Some(index) => frame.batches[index as usize].backing.get(),
            None => Some(&self.geometry),
        };
        let is_hidden =
            run.scissor.is_empty() || (pages.is_short && run.features.contains(Features::PAGED));
        let Some(buffers) = buffers.filter(|_| !is_hidden) else { return };
        let effect = context.effect.map(|index| &frame.effects[index as usize]);
        let (raster, program) = (context.raster, effect.map(|effect| &effect.program));
        let key = PipelineKey::new(
            (run.stream, run.features),
            run.key.blend,
            raster,
            attachments,
            program,
        );
        let pipeline = match self.pipelines.get(gpu, key, program) {
            Ok(pipeline) => pipeline,
            Err(error) => {
                let name = effect.map_or("the built-in shader", |effect| &effect.program.name);
                let warning = format_args!("this GPU cannot run {name}: {error}");
                return tally.warnings.iter_mut().for_each(|warnings| warnings.add(warning));
            }
        };
        commands.set_pipeline(&pipeline.inner);
        commands.set_scissor(run.scissor.corner_and_size());
        commands.set_stencil(raster.stencil_reference());
        commands.set_group(0, &self.view_group, &[context.view_offset]);

        let seated = context
            .bench
            .map_or(std::slice::from_ref(&run.key.binding), |bench| frame.seating.bench(bench));
        // A bench may seat a canvas that this pass draws to, for the sake of another pass.
        let is_free = |binding: &&Binding| !matches!(binding, Binding::Canvas(canvas, _) if pass.targets.includes(canvas));
        let bindings: [_; SEATS] = std::array::from_fn(|seat| {
            Some(&frame.bindings[*seated.get(seat)? as usize]).filter(is_free)
        });
        let layout = (self.pipelines.layouts.textures(pipeline.seats), pipeline.seats);
        commands.set_group(1, self.groups.texture(gpu, layout, pages, bindings), &[]);
        commands.set_group(2, &buffers.table_group, &[]);
        if let Some(effect) = effect {
            let (group, offsets) = self.groups.effect(
                gpu,
                &mut self.pipelines,
                &self.uniforms.buffer,
                (frame, effect),
            );
            commands.set_group(3, group, &offsets);
        }

        let count = run.range.end - run.range.start;
        match (run.stream, context.carried) {
            (Stream::Quads, None) => {
                commands.set_vertices(&buffers.quads.buffer, 0);
                commands.pass.draw(0..4, run.range.clone());
            }
            // The shader finds what a record carries from the numbers of its vertex and its instance.
            (Stream::Quads, Some(place)) => {
                commands.set_vertices(
                    &buffers.quads.buffer,
                    u64::from(run.range.start) * size_of::<Quad>() as u64,
                );
                commands.pass.draw((place + 1) * 4..(place + 2) * 4, 0..count);
            }
            (Stream::Mesh, _) => {
                commands.set_vertices(&buffers.vertices.buffer, 0);
                commands.set_indices(&buffers.indices.buffer);
                commands.pass.draw_indexed(run.range.clone(), 0, 0..1);
            }
        }
        match run.stream {
            Stream::Quads => tally.stats.quads += count,
            Stream::Mesh => tally.stats.triangles += count / 3,
        }
        tally.stats.draw_calls += 1;
    }
}

fn begin_pass<'a>(
    Scene { gpu, window, .. }: Scene<'_>,
    encoder: &'a mut wgpu::CommandEncoder,
    pass: &Pass,
    depth: Option<wgpu::StoreOp>,
    frame_number: u64,
) -> wgpu::RenderPass<'a> {
    let clear = pass.clear.map(|color| {
        let [r, g, b, a] = color.to_rgba8().map(|channel| f64::from(channel) / 255.0);
        wgpu::Color { r: r * a, g: g * a, b: b * a, a }
    });
    let window = window.filter(|_| pass.targets.first.is_screen);
    let mut targets = pass.targets.iter().filter_map(|target| Textures::of(target));
    let colors: [_; 4] =
        std::array::from_fn(|_| targets.next().map(|textures| textures.attachment(window, clear)));

    let first = Textures::of(&pass.targets.first);
    if let Some(first) = first.filter(|_| clear.is_some()) {
        first.depth_cleared.store(0, Ordering::Relaxed);
    }
    let depth_stencil_attachment = first.zip(depth).map(|(first, store)| {
        let stale = first.depth_cleared.swap(frame_number, Ordering::Relaxed) != frame_number;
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

fn view_group(gpu: &Gpu, pipelines: &Pipelines, uniforms: &GrowingBuffer) -> wgpu::BindGroup {
    gpu.bind(
        &pipelines.layouts.view,
        [uniform_slice(&uniforms.buffer, size_of::<ViewUniform>() as u64)],
    )
}

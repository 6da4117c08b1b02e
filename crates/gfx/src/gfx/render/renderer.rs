//! Gives a recording all that it refers to on the GPU, and submits it.

use std::sync::{Arc, Mutex, Weak};

use koma_assets::Warnings;
use wgpu::TextureFormat;

use super::adapter::{Opened, is_software};
use super::direct::{Shown, starts_with_a_clear};
use super::encoder::{Encoder, Scene, Tally};
use super::geometry::GeometryBuffers;
use super::lent::{Borrowed, Converter};
use super::pages::Pages;
use super::pipelines::Attachments;
use super::present::Presenter;
use super::target::{Textures, supported_samples};
use super::{Gpu, Output, lone};
use crate::platform::Instant;
use crate::record::{Binding, Frame, Retained, Storage, Store, Target, TargetSpec, Targets, lock};
use crate::shader::Program;
use crate::state::Raster;
use crate::{Blend, Channels, GfxConfig, GfxError, Stats};

pub(crate) struct Renderer {
    pub(crate) gpu: Gpu,
    screen_format: TextureFormat,
    /// One window submits at a time. This is locked before the store, never after it.
    state: Mutex<State>,
}

struct State {
    encoder: Encoder,
    pages: Pages,
    converter: Option<Converter>,
    frames_begun: u64,
    /// The last submission, if it went straight to a window and so is missing from its screen.
    only_shown: Weak<Mutex<Shown>>,
}

impl State {
    fn begin_frame(&mut self) -> u64 {
        self.frames_begun += 1;
        self.frames_begun
    }
}

/// What the renderer keeps for one screen.
#[derive(Default)]
pub(crate) struct Progress {
    /// Of the frame under way, once any of it has been submitted.
    frame_number: Option<u64>,
    stats: Stats,
    presenter: Option<Presenter>,
    shown: Option<Arc<Mutex<Shown>>>,
}

impl Progress {
    /// Returns the frame's counts.
    pub(crate) fn end_frame(&mut self) -> Stats {
        self.frame_number = None;
        std::mem::take(&mut self.stats)
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Submission<'a> {
    /// More may be drawn in this frame.
    Partial,
    Last(Option<&'a Output<'a>>),
}

impl Renderer {
    pub(super) fn new(
        Opened { gpu, screen_format }: Opened,
        config: &GfxConfig,
    ) -> Result<Self, GfxError> {
        let prebuilds = config.prebuild.unwrap_or(!is_software(&gpu.adapter));
        let pages = Pages::new(&gpu);
        let mut encoder = Encoder::new(&gpu, &pages, prebuilds);
        if prebuilds {
            let samples = supported_samples(&gpu, screen_format, config.msaa);
            encoder.prebuild(&gpu, Attachments::rgba(screen_format, samples))?;
        }
        gpu.take_fault()?;
        let state = Mutex::new(State {
            encoder,
            pages,
            converter: None,
            frames_begun: 0,
            only_shown: Weak::new(),
        });
        Ok(Self { gpu, screen_format, state })
    }

    fn format(&self, channels: Channels, is_screen: bool) -> TextureFormat {
        match channels {
            _ if is_screen => self.screen_format,
            Channels::Rgba | Channels::Rgb => TextureFormat::Rgba8Unorm,
            Channels::Red => TextureFormat::R8Unorm,
        }
    }

    pub(super) fn supported_samples(&self, spec: TargetSpec, is_screen: bool) -> u32 {
        supported_samples(&self.gpu, self.format(spec.channels, is_screen), spec.samples)
    }

    /// The target's textures, which are made if it has none yet.
    pub(crate) fn back<'a>(&self, target: &'a Target) -> Result<&'a Textures, GfxError> {
        target.backing.get_or_try(|| {
            let what = match target.is_screen {
                true => "the screen".to_owned(),
                false => format!("a canvas of {}x{} pixels", target.size.x, target.size.y),
            };
            self.gpu.check_size(target.size, || what.clone())?;
            self.gpu.allocate(&what, || self.new_textures(target))
        })
    }

    /// The same, for a caller that cannot fail. If they are broken, the frame's end says so.
    pub(crate) fn back_regardless<'a>(&self, target: &'a Target) -> &'a Textures {
        target.backing.get_or_init(|| self.new_textures(target))
    }

    fn new_textures(&self, target: &Target) -> Textures {
        Textures::new(&self.gpu, target, self.format(target.channels, target.is_screen))
    }

    /// Backs a new target with a caller's own texture.
    pub(crate) fn adopt(&self, target: &Target, texture: &wgpu::Texture) {
        target.backing.get_or_init(|| Textures::around(&self.gpu, target, texture.clone()));
    }

    pub(crate) fn retain(&self, batch: &Retained) -> Result<(), GfxError> {
        self.retain_with(&lock(&self.state).encoder, batch)
    }

    fn retain_with(&self, encoder: &Encoder, batch: &Retained) -> Result<(), GfxError> {
        let upload = || -> Result<GeometryBuffers, GfxError> {
            let mut geometry = lock(&batch.geometry);
            encoder.retain(&self.gpu, &geometry).inspect(|_| *geometry = Default::default())
        };
        batch.backing.get_or_try(upload).map(drop)
    }

    /// Sends the texels behind a binding now.
    pub(crate) fn upload(&self, store: &Store, binding: &Binding) -> Result<(), GfxError> {
        match binding {
            Binding::Pages => lock(&self.state).pages.update(&self.gpu, store),
            Binding::Lone(lone, _) if lone.backing.get::<Borrowed>().is_some() => Ok(()),
            Binding::Lone(lone, _) => lone::send(&self.gpu, lone, None).map(drop),
            Binding::Canvas(canvas, _) => self.back(canvas).map(drop),
        }
    }

    /// Returns whether it is done with the texture. An error is met again if that is ever drawn.
    pub(crate) fn send_ahead(&self, storage: &Storage, deadline: Option<Instant>) -> bool {
        let send = || match storage {
            Storage::Packed(slot) => lock(&self.state).pages.send_ahead(&self.gpu, slot, deadline),
            Storage::Lone(lone) => lone::send(&self.gpu, lone, deadline),
        };
        self.gpu.is_lost() || send().unwrap_or(true)
    }

    pub(crate) fn warm_up(
        &self,
        targets: &Targets,
        state: (Blend, Raster),
        program: Option<&Arc<Program>>,
    ) {
        targets.iter().for_each(|target| _ = self.back(target));
        if let Some(attachments) = Attachments::of(targets, false) {
            lock(&self.state).encoder.warm_up(&self.gpu, attachments, state, program);
        }
    }

    /// Draws all of the frame that it can, and returns the first reason that it could not.
    pub(crate) fn submit(
        &self,
        (frame, warnings): (&mut Frame, &mut Warnings),
        screen: &Arc<Target>,
        progress: &mut Progress,
        submission: Submission<'_>,
    ) -> Result<(), GfxError> {
        if self.gpu.is_lost() {
            return Ok(());
        }
        frame.finish();
        let state = &mut *lock(&self.state);
        let shown = progress.shown.get_or_insert_with(Shown::new);
        if state.only_shown.as_ptr() == Arc::as_ptr(shown) && starts_with_a_clear(frame, screen) {
            state.only_shown = Weak::new();
            lock(shown).frame.reset();
        }
        self.restore_screen_with(state);

        let mut commands = self.gpu.encoder();
        let prepared = self.prepare(state, &mut commands, frame, &screen.store);
        state.encoder.send(&self.gpu, frame)?;
        let frame_number = *progress.frame_number.get_or_insert_with(|| state.begin_frame());
        let (ends_frame, output) = match submission {
            Submission::Partial => (false, None),
            Submission::Last(output) => (true, output),
        };
        let output = output
            .map(|output| self.back(screen).map(|textures| (output, textures)))
            .transpose()?;
        let window = (output.filter(|(output, textures)| {
            output.mirrors(textures) && lock(shown).admits(frame, screen)
        }))
        .map(|(output, _)| output.texture.create_view(&Default::default()));

        let scene = Scene { gpu: &self.gpu, frame, pages: &state.pages, window: window.as_ref() };
        let mut tally = Tally {
            frame_number,
            ends_frame,
            stats: &mut progress.stats,
            warnings: Some(warnings),
        };
        state.encoder.encode(scene, &mut commands, &mut tally);
        if window.is_some() {
            let kept = &mut lock(shown).frame;
            frame.hand_over(kept);
            kept.passes.closed.iter_mut().filter(|pass| !pass.targets.includes(screen)).for_each(
                |pass| {
                    pass.clear = None;
                    pass.runs.clear();
                },
            );
            state.only_shown = Arc::downgrade(shown);
        } else if let Some((output, textures)) = output {
            let presenter = progress.presenter.get_or_insert_with(|| Presenter::new(&self.gpu));
            presenter.encode(&self.gpu, &mut commands, textures, output);
            progress.stats.screen_copies += 1;
        }
        self.gpu.submit_throttled(commands);
        prepared
    }

    /// Brings up to date a screen whose last frame went straight to its window. Due before anything that
    /// could change what that frame read.
    pub(crate) fn restore_screen(&self) {
        self.restore_screen_with(&mut lock(&self.state));
    }

    fn restore_screen_with(&self, state: &mut State) {
        let Some(shown) = std::mem::take(&mut state.only_shown).upgrade() else { return };
        let (shown, mut commands) = (&mut *lock(&shown), self.gpu.encoder());
        // Its counts and warnings have been given once.
        let (stats, warnings) = (&mut Stats::default(), None);
        let mut tally =
            Tally { frame_number: state.begin_frame(), ends_frame: true, stats, warnings };
        let scene =
            Scene { gpu: &self.gpu, frame: &shown.frame, pages: &state.pages, window: None };
        state.encoder.encode(scene, &mut commands, &mut tally);
        self.gpu.submit_throttled(commands);
        shown.note_drawn_twice();
    }

    fn prepare(
        &self,
        state: &mut State,
        commands: &mut wgpu::CommandEncoder,
        frame: &Frame,
        store: &Store,
    ) -> Result<(), GfxError> {
        let mut outcome = state.pages.update(&self.gpu, store);
        for binding in &frame.bindings {
            outcome = outcome.and(match binding {
                Binding::Pages => Ok(()),
                Binding::Lone(lone, _) if let Some(borrowed) = lone.backing.get() => {
                    Converter::refresh(&mut state.converter, &self.gpu, commands, (lone, borrowed))
                }
                Binding::Lone(..) | Binding::Canvas(..) => self.upload(store, binding),
            });
        }
        for batch in &frame.batches {
            outcome = outcome.and(self.retain_with(&state.encoder, batch));
        }
        for target in frame.passes.closed.iter().flat_map(|pass| pass.targets.iter()) {
            outcome = outcome.and(self.back(target).map(drop));
        }
        outcome
    }

    /// Lets go of what is no longer used.
    pub(crate) fn end_frame(&self, store: &Store, is_drawing: bool) {
        let State { encoder, pages, .. } = &mut *lock(&self.state);
        pages.end_frame(&self.gpu, store, is_drawing);
        encoder.end_frame(pages);
    }

    pub(crate) fn pipelines_made(&self) -> u32 {
        lock(&self.state).encoder.pipelines_made()
    }
}

use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use koma_assets::{Image, Warnings, WeakHandle};
use koma_math::{Color, Rect, UVec2, Vec2, uvec2};

use crate::draw::Scratch;
use crate::effect::PostCanvases;
use crate::gpu::{self, Gpu, Images, Pages, Presenter, Renderer, Target, TargetSpec, Targets};
use crate::raw::Output;
use crate::record::{Frame, Textures};
use crate::scope::{Local, Scopes};
use crate::text::TextState;
use crate::{Blend, Camera, Channels, Filter, GfxConfig, GfxError, Stats, Texture};

/// The renderer. Draw calls record what to draw, and [`end_frame`](Self::end_frame) draws it.
///
/// The screen is a texture of its own that a window only shows, so it keeps its pixels from frame
/// to frame and behaves the same with no window.
///
/// ```
/// use koma_gfx::Gfx;
/// use koma_math::Color;
///
/// let mut gfx = Gfx::new(64, 64)?;
/// gfx.clear(Color::NAVY);
/// gfx.circle((32.0, 32.0), 20.0).color(Color::GOLD);
/// gfx.end_frame()?;
/// assert_eq!(gfx.screenshot()?.pixel(32, 32), Some(Color::GOLD));
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
pub struct Gfx {
    pub(crate) frame: Frame,
    pub(crate) textures: Textures,
    pub(crate) scopes: Scopes,
    pub(crate) scratch: Scratch,
    pub(crate) screen: Arc<Target>,
    pub(crate) images: Images,
    pub(crate) preloads: VecDeque<WeakHandle<Image>>,
    pub(crate) pages: Pages,
    pub(crate) text: TextState,
    pub(crate) post_canvases: PostCanvases,
    pub(crate) renderer: Renderer,
    pub(crate) placeholder: Texture,
    pub(crate) white: Texture,
    pub(crate) default_filter: Filter,
    pub(crate) time: f64,
    pub(crate) warnings: Warnings,
    pub(crate) gpu: Gpu,
    presenter: Option<Presenter>,
    /// The first mistake in this frame's draw calls.
    error: Option<GfxError>,
    last_frame: Stats,
}

#[derive(Clone, Copy)]
enum Submission<'a> {
    /// More may be drawn in this frame.
    Partial,
    Last(Option<&'a Output<'a>>),
}

impl Gfx {
    /// A renderer with no window, on the best GPU or else in software.
    ///
    /// # Errors
    /// If there is no adapter, or a side is zero or past the GPU's limit.
    pub fn new(width: u32, height: u32) -> Result<Self, GfxError> {
        Self::with_config(width, height, &GfxConfig::new())
    }

    /// A renderer with no window, and with chosen settings.
    ///
    /// # Errors
    /// If there is no adapter, or a side is zero or past the GPU's limit.
    pub fn with_config(width: u32, height: u32, config: &GfxConfig) -> Result<Self, GfxError> {
        gpu::open(config, None, |opened| {
            Self::on(opened.gpu, uvec2(width, height), opened.screen_format, config)
        })
    }

    pub(crate) fn on(
        gpu: Gpu,
        size: UVec2,
        format: wgpu::TextureFormat,
        config: &GfxConfig,
    ) -> Result<Self, GfxError> {
        gpu.check_size(size, || "the screen".to_owned())?;
        let (channels, samples) = (Channels::Rgba, config.msaa);
        let spec = TargetSpec { size, logical_size: size.as_vec2(), channels, samples };
        let screen = gpu.allocate("the screen", || Target::with_format(&gpu, spec, format))?;
        let prebuilds = config.prebuild.unwrap_or(!gpu::is_software(&gpu.adapter));
        let checker = |x, y| if (x / 8 + y / 8) % 2 == 0 { Color::MAGENTA } else { Color::BLACK };
        let pages = Pages::new(&gpu);
        let mut gfx = Self {
            frame: Frame::new(),
            textures: Textures::new(),
            scopes: Scopes::new(screen.clone()),
            scratch: Scratch::default(),
            screen,
            images: Images::default(),
            preloads: VecDeque::new(),
            renderer: Renderer::new(&gpu, &pages, prebuilds),
            pages,
            text: TextState::default(),
            post_canvases: PostCanvases::default(),
            placeholder: Texture::new(Image::from_fn(32, 32, checker)?),
            white: Texture::white(),
            default_filter: Filter::default(),
            time: 0.0,
            warnings: Warnings::new("koma::gfx"),
            gpu,
            presenter: None,
            error: None,
            last_frame: Stats::default(),
        };
        if prebuilds {
            gfx.renderer.prebuild(&gfx.gpu, &gfx.screen)?;
        }
        gfx.blank_screen();
        gfx.renderer.stats = Stats::default();
        gfx.gpu.take_fault().map(|()| gfx)
    }

    fn blank_screen(&mut self) {
        self.frame.interrupt();
        self.frame.passes.clear(&Targets::one(self.screen.clone()), Color::BLACK);
        self.flush();
    }

    /// The size of what is being drawn to, in logical pixels: the screen, or the scope's canvas.
    pub fn size(&self) -> Vec2 {
        self.scopes.setup().targets.first.logical_size
    }

    /// The size of what is being drawn to, in the pixels that it is stored with.
    pub fn pixel_size(&self) -> UVec2 {
        self.scopes.setup().targets.first.size
    }

    /// The whole of what is being drawn to, in logical pixels.
    pub fn bounds(&self) -> Rect {
        (Vec2::ZERO, self.size()).into()
    }

    /// Gives the screen a new size in stored pixels and in the logical pixels that draw calls use.
    /// It is black after a change. `Koma` calls this for you.
    ///
    /// # Errors
    /// If a side is zero or past the GPU's limit, or the GPU has no memory for it.
    pub fn resize(
        &mut self,
        pixel_size: impl Into<UVec2>,
        size: impl Into<Vec2>,
    ) -> Result<(), GfxError> {
        let (pixel_size, size) = (pixel_size.into(), size.into());
        self.gpu.check_size(pixel_size, || "the screen".to_owned())?;
        if !size.is_finite() || size.min_element() <= 0.0 {
            return Err(GfxError::BadTarget("the screen's logical size must be above zero"));
        }
        let spec = TargetSpec { size: pixel_size, logical_size: size, ..self.screen.spec() };
        if spec != self.screen.spec() && !self.refuse_in_batch("a resize") {
            let create = || Target::with_format(&self.gpu, spec, self.screen.texture.format());
            self.screen = self.gpu.allocate("the screen", create)?;
            self.scopes.replace_screen(&self.screen);
            self.blank_screen();
        }
        Ok(())
    }

    /// The longest side that a texture or canvas may have on this GPU.
    pub fn max_texture_size(&self) -> u32 {
        self.gpu.limits.max_texture_dimension_2d
    }

    /// Sets the filter of textures that have not chosen one. It starts as [`Filter::Nearest`].
    pub fn set_default_filter(&mut self, filter: Filter) {
        self.default_filter = filter;
        self.textures.clear();
    }

    /// The seconds that effects and animated tiles go by.
    pub fn time(&self) -> f32 {
        self.time as f32
    }

    /// The same, at full precision.
    pub fn time_exact(&self) -> Duration {
        Duration::try_from_secs_f64(self.time.max(0.0)).unwrap_or(Duration::MAX)
    }

    /// Sets the seconds that animated tiles go by, and that effects read as `koma.time`. For effects it
    /// starts again from 0 every 7,100 s, so that it stays fine enough for smooth motion.
    pub fn set_time(&mut self, seconds: f32) {
        self.frame.interrupt();
        self.time = seconds.into();
    }

    /// The same, at full precision. `Koma` sets it to the game's time.
    pub fn set_time_exact(&mut self, time: Duration) {
        self.frame.interrupt();
        self.time = time.as_secs_f64();
    }

    /// Replaces every pixel that can be drawn to, which a [`Clip`](crate::Clip) or a camera's
    /// viewport may limit. A frame that does not clear draws over the last one.
    pub fn clear(&mut self, color: Color) {
        if self.refuse_in_batch("a clear") {
            return;
        }
        let (area, layer) = (self.scopes.setup().drawable_area(), self.scopes.local.layer);
        if area == self.bounds() {
            self.frame.interrupt();
            self.frame.passes.clear(&self.scopes.setup().targets, color);
            return;
        }
        self.with(&Camera::new(), |gfx| {
            gfx.scopes.local = Local { layer, ..Local::DEFAULT };
            gfx.change_setup("a clear", |setup| {
                (setup.clip, setup.effect, setup.raster) = (Some(area), None, Default::default());
            });
            gfx.rect(area.grow(2.0)).color(color).blend(Blend::Opaque);
        });
    }

    /// Forgets the draws and clears that have not been sent to the GPU yet.
    pub fn discard(&mut self) {
        self.frame.reset();
        self.textures.clear();
    }

    /// Draws everything recorded. `Koma::end_frame` calls this for you.
    ///
    /// # Errors
    /// The first mistake in this frame's draw calls, such as a canvas drawn onto itself (the rest
    /// of the frame is still drawn), or the loss of the device.
    pub fn end_frame(&mut self) -> Result<(), GfxError> {
        self.end_frame_to(None)
    }

    pub(crate) fn end_frame_to(&mut self, output: Option<&Output<'_>>) -> Result<(), GfxError> {
        if self.refuse_in_batch("the end of a frame") {
            return Ok(());
        }
        self.run_preloads();
        self.submit(Submission::Last(output));
        self.last_frame = self.renderer.end_frame(&self.pages);
        self.post_canvases.end_frame();
        self.text.end_frame();
        self.images.end_frame();
        self.pages.reclaim(&self.gpu);
        self.gpu.take_fault()?;
        self.error.take().map_or(Ok(()), Err)
    }

    /// Sends what is recorded so far. Layers do not sort across this point.
    pub(crate) fn flush(&mut self) {
        if !self.refuse_in_batch("a read of pixels or a raw pass") {
            self.submit(Submission::Partial);
        }
    }

    fn submit(&mut self, submission: Submission<'_>) {
        self.text.glyphs.take_failure().into_iter().for_each(|error| self.fail(error));
        if !self.gpu.is_lost() {
            let Self { gpu, frame, pages, warnings, .. } = self;
            let is_last = matches!(submission, Submission::Last(_));
            match self.renderer.encode(gpu, frame, pages, is_last, warnings) {
                Ok(mut encoder) => {
                    if let Submission::Last(Some(output)) = submission {
                        let presenter =
                            self.presenter.get_or_insert_with(|| Presenter::new(&self.gpu));
                        presenter.encode(&self.gpu, &mut encoder, &self.screen, output);
                    }
                    self.gpu.submit_throttled(encoder);
                }
                Err(error) => self.fail(error),
            }
        }
        self.discard();
    }

    /// The screen's pixels with everything drawn so far, in straight alpha. It waits for the GPU,
    /// so it is too slow to call every frame.
    ///
    /// # Errors
    /// If the device is lost or out of memory.
    pub fn screenshot(&mut self) -> Result<Image, GfxError> {
        self.read(&self.screen.clone())
    }

    pub(crate) fn read(&mut self, target: &Target) -> Result<Image, GfxError> {
        self.flush();
        // Draws that found no room were not made, so the pixels would be wrong.
        let unmade = self.error.take_if(|error| matches!(error, GfxError::OutOfMemory { .. }));
        let image = target.read(&self.gpu)?;
        unmade.map_or(Ok(image), Err)
    }

    /// What the last finished frame cost, and what is on the GPU now.
    pub fn stats(&self) -> Stats {
        let other_canvases = self.gpu.owner.canvases.load(Ordering::Relaxed) - 1;
        Stats {
            textures: self.images.count() + other_canvases,
            pages: self.pages.count(),
            pipelines: self.renderer.pipelines_made(),
            pending_uploads: self.preloads.len() as u32,
            glyphs: self.text.glyphs.count(),
            glyph_bytes: self.text.glyphs.bytes(),
            texture_bytes: self.gpu.owner.bytes.load(Ordering::Relaxed),
            ..self.last_frame
        }
    }

    /// The problems that drawing went on despite, such as a texture too large for the GPU.
    pub fn warnings(&self) -> &[String] {
        self.warnings.messages()
    }

    /// Keeps a draw call's error for whoever can return it: the batch being recorded, or the frame.
    #[cold]
    pub(crate) fn fail(&mut self, error: GfxError) {
        let first = self.frame.retaining.as_mut().map_or(&mut self.error, |batch| &mut batch.error);
        first.get_or_insert(error);
    }

    pub(crate) fn refuse_in_batch(&mut self, what: &'static str) -> bool {
        let recording = self.frame.retaining.is_some();
        if recording {
            self.fail(GfxError::NotRecordable(what));
        }
        recording
    }
}

impl fmt::Debug for Gfx {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let adapter = self.gpu.adapter.get_info();
        (f.debug_struct("Gfx").field("adapter", &adapter.name).field("backend", &adapter.backend))
            .field("size", &self.screen.size)
            .finish_non_exhaustive()
    }
}

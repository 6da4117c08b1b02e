//! `Gfx`, which passes draw calls to a recorder and its recordings to the renderer.
//!
//! `render` is private to this module, so draw code cannot name the device. The recorder's fields are
//! private to `draw`, so nothing here or in `render` can reach its scopes.

mod batch;
mod canvas;
mod frame;
mod list;
pub mod raw;
mod render;
mod scope;
mod shapes;
mod skimming;
mod sprites;
mod text;
mod upload;

use std::fmt;
use std::time::Duration;

use koma_math::{Color, Rect, UVec2, Vec2, uvec2};

pub use self::list::DrawList;
use self::list::SpareLists;
use self::render::{Device, Progress};
use crate::draw::Recorder;
use crate::record::{TargetSpec, check_size};
use crate::{Channels, Filter, GfxConfig, GfxError, Stats};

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
    recorder: Recorder,
    device: Device,
    /// If so, the device is open.
    is_drawing: bool,
    skimming: Option<skimming::Skimming>,
    progress: Progress,
    last_frame: Stats,
    spare_lists: SpareLists,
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
        let size = uvec2(width, height);
        match config.drawing {
            true => render::open(config, None, |opened, _| {
                Self::on(Device::on(opened, config)?, size, config)
            }),
            false => Self::on(Device::unopened(config), size, config),
        }
    }

    fn on(device: Device, size: UVec2, config: &GfxConfig) -> Result<Self, GfxError> {
        let (channels, samples) = (Channels::Rgba, config.msaa);
        let screen =
            device.screen(TargetSpec { size, logical_size: size.as_vec2(), channels, samples })?;
        let mut gfx = Self::around(Recorder::new(screen)?, device);
        gfx.set_drawing(config.drawing)?;
        gfx.take_fault().map(|()| gfx)
    }

    fn around(recorder: Recorder, device: Device) -> Self {
        let (progress, last_frame, spare_lists) = Default::default();
        Self {
            recorder,
            device,
            is_drawing: false,
            skimming: None,
            progress,
            last_frame,
            spare_lists,
        }
    }

    /// The size of what is being drawn to, in logical pixels: the screen, or the scope's canvas.
    pub fn size(&self) -> Vec2 {
        self.recorder.setup().targets.first.logical_size
    }

    /// The size of what is being drawn to, in the pixels that it is stored with.
    pub fn pixel_size(&self) -> UVec2 {
        self.recorder.setup().targets.first.size
    }

    /// The whole of what is being drawn to, in logical pixels.
    pub fn bounds(&self) -> Rect {
        self.recorder.bounds()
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
        check_size(pixel_size, self.max_texture_size(), || "the screen".to_owned())?;
        if !size.is_finite() || size.min_element() <= 0.0 {
            return Err(GfxError::BadTarget("the screen's logical size must be above zero"));
        }
        let before = self.recorder.screen().spec();
        let spec = TargetSpec { size: pixel_size, logical_size: size, ..before };
        if spec != before && !self.refuse_while_deferred("a resize") {
            self.recorder.set_screen(self.device.screen(spec)?);
            self.flush();
        }
        Ok(())
    }

    /// The longest side that a texture or canvas may have on this GPU.
    pub fn max_texture_size(&self) -> u32 {
        self.device.store().size_limit()
    }

    /// Sets the filter of textures that have not chosen one. It starts as [`Filter::Nearest`].
    pub fn set_default_filter(&mut self, filter: Filter) {
        self.recorder.set_default_filter(filter);
    }

    /// The seconds that effects and animated tiles go by.
    pub fn time(&self) -> f32 {
        self.recorder.time() as f32
    }

    /// The same, at full precision.
    pub fn time_exact(&self) -> Duration {
        Duration::try_from_secs_f64(self.recorder.time().max(0.0)).unwrap_or(Duration::MAX)
    }

    /// Sets the seconds that animated tiles go by, and that effects read as `koma.time`. For effects it
    /// starts again from 0 every 7,100 s, so that it stays fine enough for smooth motion.
    pub fn set_time(&mut self, seconds: f32) {
        self.recorder.set_time(seconds.into());
    }

    /// The same, at full precision. `Koma` sets it to the game's time.
    pub fn set_time_exact(&mut self, time: Duration) {
        self.recorder.set_time(time.as_secs_f64());
    }

    /// Replaces every pixel that can be drawn to, which a [`Clip`](crate::Clip) or a camera's
    /// viewport may limit. A frame that does not clear draws over the last one.
    pub fn clear(&mut self, color: Color) {
        self.recorder.clear(color);
    }

    /// What the last finished frame cost, and what is on the GPU now.
    pub fn stats(&self) -> Stats {
        let renderer = self.device.opened();
        self.device.store().stats(Stats {
            pipelines: renderer.map_or(0, |renderer| renderer.pipelines_made()),
            texture_bytes: renderer.map_or(0, |renderer| renderer.gpu.charged()),
            ..self.last_frame
        })
    }

    /// The problems that drawing went on despite, such as a texture too large for the GPU.
    pub fn warnings(&self) -> &[String] {
        self.recorder.warnings()
    }
}

impl fmt::Debug for Gfx {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Gfx");
        if let Some(adapter) = self.device.opened().map(|renderer| renderer.gpu.adapter.get_info())
        {
            fields.field("adapter", &adapter.name).field("backend", &adapter.backend);
        }
        fields.field("size", &self.recorder.screen().size).finish_non_exhaustive()
    }
}

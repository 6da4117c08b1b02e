use std::ops::Deref;
use std::sync::Arc;

use koma_assets::Image;
use koma_math::{UVec2, uvec2};

use crate::gpu::{Target, TargetSpec};
use crate::texture::Pixels;
use crate::{Filter, Gfx, GfxError, Texture};

/// What a canvas stores for each pixel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channels {
    /// Colour and opacity. It starts transparent.
    #[default]
    Rgba,
    /// Colour alone. It is always opaque and starts black.
    Rgb,
    /// Red alone, in a quarter of the memory. It is drawn and read as opaque grey.
    Red,
}

/// The settings of a canvas, for [`Gfx::canvas_with`].
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct CanvasOptions {
    channels: Channels,
    msaa: u32,
    filter: Option<Filter>,
}

impl CanvasOptions {
    /// Four channels, no multisampling and the default filter.
    pub fn new() -> Self {
        Self::default()
    }

    /// What it stores for each pixel.
    pub fn channels(self, channels: Channels) -> Self {
        Self { channels, ..self }
    }

    /// Multisamples it, with the nearest lower count that the GPU has.
    pub fn msaa(self, samples: u32) -> Self {
        Self { msaa: samples, ..self }
    }

    /// The filter used when it is drawn.
    pub fn filter(self, filter: Filter) -> Self {
        Self { filter: Some(filter), ..self }
    }
}

/// A texture that can be drawn to. It keeps its pixels until they are drawn over.
///
/// Clones are cheap and share the pixels. It derefs to [`Texture`], so it is drawn like one.
///
/// ```
/// # use koma_gfx::Gfx;
/// # use koma_math::Color;
/// # let mut gfx = Gfx::new(64, 64)?;
/// let badge = gfx.canvas(32, 32)?;
/// gfx.with(&badge, |gfx| {
///     gfx.circle((16.0, 16.0), 12.0).color(Color::GOLD);
/// });
/// gfx.sprite(&badge, (32.0, 32.0)).rotation(0.5);
/// assert_eq!(gfx.read_canvas(&badge)?.pixel(16, 16), Some(Color::GOLD));
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Canvas {
    pub(crate) target: Arc<Target>,
    texture: Texture,
}

impl Canvas {
    pub(crate) fn of(target: Arc<Target>, filter: Option<Filter>) -> Self {
        let texture = Texture::of(Pixels::Canvas(target.clone()));
        Self { target, texture: filter.map(|filter| texture.filter(filter)).unwrap_or(texture) }
    }

    /// Its size in stored pixels, which on a HiDPI screen may be more than [`Texture::size`].
    pub fn pixel_size(&self) -> UVec2 {
        self.target.size
    }
}

impl Deref for Canvas {
    type Target = Texture;

    fn deref(&self) -> &Texture {
        &self.texture
    }
}

impl Gfx {
    /// Makes a transparent canvas.
    ///
    /// # Errors
    /// If a side is zero or past the GPU's limit, or the GPU has no memory for it.
    pub fn canvas(&self, width: u32, height: u32) -> Result<Canvas, GfxError> {
        self.canvas_with(width, height, CanvasOptions::new())
    }

    /// Makes a canvas with chosen settings.
    ///
    /// # Errors
    /// If a side is zero or past the GPU's limit, or the GPU has no memory for it.
    pub fn canvas_with(
        &self,
        width: u32,
        height: u32,
        options: CanvasOptions,
    ) -> Result<Canvas, GfxError> {
        let size = uvec2(width, height);
        self.gpu.check_size(size, || "a canvas".to_owned())?;
        let CanvasOptions { channels, msaa: samples, filter } = options;
        let spec = TargetSpec { size, logical_size: size.as_vec2(), channels, samples };
        let what = format_args!("a canvas of {width}x{height} pixels");
        Ok(Canvas::of(self.gpu.allocate(what, || Target::new(&self.gpu, spec))?, filter))
    }

    /// Makes a transparent canvas with the screen's size and pixel density, so that a scene drawn
    /// through it is as sharp as one drawn directly.
    pub fn screen_canvas(&self) -> Canvas {
        Canvas::of(Target::new(&self.gpu, self.screen.spec()), None)
    }

    /// Replaces the canvas with a blank one of the screen's size and pixel density, unless it has
    /// those already. Call it each frame to follow a window that can be resized.
    pub fn fit_to_screen(&self, canvas: &mut Canvas) {
        let TargetSpec { size, logical_size, .. } = self.screen.spec();
        let spec = TargetSpec { size, logical_size, ..canvas.target.spec() };
        if spec != canvas.target.spec() {
            *canvas = Canvas::of(Target::new(&self.gpu, spec), canvas.sampling.filter);
        }
    }

    /// The canvas's pixels with everything drawn so far, in straight alpha. It waits for the GPU,
    /// so it is too slow to call every frame.
    ///
    /// # Errors
    /// If the device is lost, or another `Gfx` made the canvas.
    pub fn read_canvas(&mut self, canvas: &Canvas) -> Result<Image, GfxError> {
        if !self.gpu.made(&canvas.target.owner) {
            return Err(GfxError::OtherDevice("canvas"));
        }
        self.read(&canvas.target)
    }
}

use std::ops::Deref;
use std::sync::Arc;

use koma_math::UVec2;

#[cfg(doc)]
use crate::Gfx;
use crate::record::Target;
use crate::texture::Pixels;
use crate::{Channels, Filter, Texture};

/// The settings of a canvas, for [`Gfx::canvas_with`].
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct CanvasOptions {
    pub(crate) channels: Channels,
    pub(crate) msaa: u32,
    pub(crate) filter: Option<Filter>,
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

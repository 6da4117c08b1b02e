//! Glyphs as pixels.

mod bitmap;
mod outline;

use std::sync::Arc;

use koma_assets::Image;
use koma_math::{Rect, Vec2};

pub use self::bitmap::Bitmap;
use crate::font::{Face, FaceKind, UsedFace};
use crate::layout::{Role, TextLayout};

/// Larger text is enlarged from this size.
const MAX_PIXELS: f32 = 1024.0;

/// The size to rasterise at for text that is `pixels` tall on the target, and whether it is close
/// enough to be shown unscaled.
///
/// Small text takes the nearest of a few dozen sizes, and is crisp. Large text of a fractional size
/// is shrunk from one of four sizes per doubling, so a zoom passes through few sizes in all.
#[inline]
pub fn raster_size(pixels: f32) -> (f32, bool) {
    // For small positive numbers, without a call into libm.
    let round = |value: f32| (value + 0.5) as u16 as f32;
    let whole = round(pixels);
    match pixels {
        ..4.0 => (4.0, false),
        ..24.0 => (round(pixels * 2.0) * 0.5, true),
        ..64.0 => (whole, true),
        ..MAX_PIXELS if (pixels - whole).abs() < 0.004 => (whole, true),
        _ => (((pixels.log2() * 4.0).ceil() * 0.25).exp2().round().min(MAX_PIXELS), false),
    }
}

/// How a face's glyphs are to be rasterised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct Strike {
    face: usize,
    half_pixels: u16,
    /// The outline's width in quarter pixels; 0 for the glyph itself.
    growth: u8,
    hard: bool,
}

impl Strike {
    #[inline]
    pub fn new(face: &Arc<Face>, pixels: f32, growth: f32, hard: bool) -> Self {
        let growth = if hard { growth.ceil() } else { growth };
        Self {
            face: Arc::as_ptr(face).addr(),
            half_pixels: (pixels * 2.0) as u16,
            growth: if growth > 0.0 { (growth * 4.0).ceil() as u8 } else { 0 },
            hard,
        }
    }

    #[inline]
    pub fn pixels(self) -> f32 {
        f32::from(self.half_pixels) * 0.5
    }

    /// The address of its face.
    pub fn face(self) -> usize {
        self.face
    }

    /// `None` for a glyph with no ink.
    pub fn rasterize(self, face: &Face, id: u16) -> Option<Bitmap> {
        let mut bitmap = match &face.kind {
            FaceKind::Outline(font) => outline::rasterize(font, id, self.pixels()),
            FaceKind::Bitmap(font) => Bitmap::from_page(font, id),
        }?;
        if self.hard && (self.growth > 0 || matches!(face.kind, FaceKind::Outline(_))) {
            bitmap.harden();
        }
        if self.growth > 0 {
            bitmap = bitmap.grown(f32::from(self.growth) * 0.25 / bitmap.enlargement, self.hard);
        }
        Some(bitmap)
    }
}

impl TextLayout {
    /// The pixels of one of its [`glyphs`](Self::glyphs) in straight alpha, and the rectangle that they
    /// cover; `None` if it has no ink. They are white, unless the font has colours of its own. Those of
    /// a bitmap font are as on its page.
    pub fn glyph_picture(&self, index: usize) -> Option<(Image, Rect)> {
        let glyph =
            self.glyphs.get(index).filter(|glyph| glyph.role == Role::Ink && glyph.size > 0.0)?;
        let UsedFace { face, pixel_size, .. } = &self.faces[usize::from(glyph.face)];
        let (image, offset, texel) = match &face.kind {
            FaceKind::Bitmap(font) => {
                let own = font.glyphs.get(usize::from(glyph.id))?;
                let (page, corner) = (font.pages[own.page].get()?, own.source.min().as_uvec2());
                let size = own.source.size().as_uvec2();
                let pixel = |x, y| page.pixel(corner.x + x, corner.y + y).unwrap_or_default();
                (Image::from_fn(size.x, size.y, pixel).ok()?, own.offset, glyph.size / font.size)
            }
            FaceKind::Outline(_) => {
                let pixels = pixel_size.unwrap_or(raster_size(glyph.size).0);
                let strike = Strike::new(face, pixels, 0.0, pixel_size.is_some());
                let bitmap = strike.rasterize(face, glyph.id)?;
                let texel = glyph.size / strike.pixels() * bitmap.enlargement;
                (bitmap.to_image()?, bitmap.offset, texel)
            }
        };
        let size: Vec2 = image.size().as_vec2() * texel;
        Some((image, (glyph.position + offset * texel, size).into()))
    }
}

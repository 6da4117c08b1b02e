//! The calls that draw textures.

use koma_math::{Rect, Vec2, Vec3};

use super::Gfx;
use crate::{SliceDraw, Sprite3dDraw, SpriteDraw, Texture};

impl Gfx {
    /// Draws a texture centred on `position`, at its own size. Options chain on the call.
    ///
    /// ```
    /// # use koma_assets::Image;
    /// # use koma_gfx::{Gfx, Texture};
    /// # use koma_math::Color;
    /// # let mut gfx = Gfx::new(64, 64)?;
    /// # let sheet = Texture::new(Image::new(64, 16, Color::WHITE)?);
    /// gfx.sprite(&sheet, (32.0, 48.0)).cell(2, (4, 1)).origin((0.5, 1.0)).scale(2.0).flip_x(true);
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    #[inline(always)]
    pub fn sprite(&mut self, texture: &Texture, position: impl Into<Vec2>) -> SpriteDraw<'_> {
        self.recorder.sprite(texture, position)
    }

    /// Draws a texture stretched over a rectangle. It scales, flips and turns about its origin,
    /// which is the centre unless set.
    #[inline]
    pub fn sprite_rect(&mut self, texture: &Texture, rect: impl Into<Rect>) -> SpriteDraw<'_> {
        self.recorder.sprite_rect(texture, rect)
    }

    /// Draws a panel over `rect`. `inner` is the middle of the texture, in its pixels: that and the
    /// four edges around it repeat, and the corners are drawn once.
    ///
    /// ```
    /// # use koma_assets::Image;
    /// # use koma_gfx::{Gfx, Texture};
    /// # use koma_math::Color;
    /// # let mut gfx = Gfx::new(64, 64)?;
    /// # let frame = Texture::new(Image::new(24, 24, Color::WHITE)?);
    /// gfx.nine_slice(&frame, (10.0, 10.0, 300.0, 120.0), (8.0, 8.0, 8.0, 8.0)).scale(2.0);
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    #[inline]
    pub fn nine_slice(
        &mut self,
        texture: &Texture,
        rect: impl Into<Rect>,
        inner: impl Into<Rect>,
    ) -> SliceDraw<'_> {
        self.recorder.nine_slice(texture, rect, inner)
    }

    /// Draws a beam from one point to another, as thick as the texture is tall. The texture runs
    /// left to right; its columns from `inner.start` to `inner.end` repeat between the two ends.
    #[inline]
    pub fn three_slice(
        &mut self,
        texture: &Texture,
        from: impl Into<Vec2>,
        to: impl Into<Vec2>,
        inner: std::ops::Range<f32>,
    ) -> SliceDraw<'_> {
        self.recorder.three_slice(texture, from, to, inner)
    }

    /// Draws a texture as a two-sided quad in 3D, under a [`Camera3d`](crate::Camera3d). By default
    /// it stands upright, faces +z, is centred on `position` and is one unit tall.
    ///
    /// Clear pixels are cut out, so opaque sprites can come in any order. Draw translucent ones
    /// last, far to near.
    #[inline]
    pub fn sprite_3d(&mut self, texture: &Texture, position: impl Into<Vec3>) -> Sprite3dDraw<'_> {
        self.recorder.sprite_3d(texture, position)
    }
}

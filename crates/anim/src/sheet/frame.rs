use koma_gfx::{Gfx, SpriteDraw, Texture};
use koma_math::{Rect, Transform, UVec2, Vec2};

/// A named rectangle from Aseprite, such as a hit box, measured from the sprite's origin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slice {
    /// The rectangle.
    pub bounds: Rect,
    /// Its pivot, if it has one.
    pub pivot: Option<Vec2>,
    /// The middle of its nine parts, if it has them.
    pub center: Option<Rect>,
}

impl Slice {
    /// Aseprite measures the pivot and the middle from the slice's corner.
    pub(crate) fn new(bounds: Rect, pivot: Option<Vec2>, center: Option<Rect>) -> Self {
        Self { bounds, ..Self { bounds, pivot, center }.translate(bounds.min()) }
    }

    pub(crate) fn translate(self, offset: Vec2) -> Self {
        Self {
            bounds: self.bounds.translate(offset),
            pivot: self.pivot.map(|pivot| pivot + offset),
            center: self.center.map(|center| center.translate(offset)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cut {
    /// The whole texture, which is the kept part of a larger picture.
    Trimmed { kept: Rect, full_size: Vec2 },
    /// A cell of a grid over a texture that may not have loaded yet.
    Cell(u32, UVec2),
}

#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) name: String,
    pub(crate) texture: Texture,
    pub(crate) cut: Cut,
    /// In pixels from its top left corner.
    pub(crate) pivot: Option<Vec2>,
}

impl Frame {
    pub(crate) fn whole(name: String, texture: Texture) -> Self {
        Self { name, texture, cut: Cut::Cell(0, UVec2::ONE), pivot: None }
    }

    pub(crate) fn size(&self) -> Vec2 {
        match self.cut {
            Cut::Trimmed { full_size, .. } => full_size,
            Cut::Cell(_, grid) => self.texture.size() / grid.as_vec2(),
        }
    }

    pub(crate) fn draw<'g>(
        &self,
        gfx: &'g mut Gfx,
        transform: Transform,
        origin: Vec2,
    ) -> SpriteDraw<'g> {
        let sprite = gfx.sprite(&self.texture, transform.position);
        let (sprite, kept) = match self.cut {
            Cut::Trimmed { kept, .. } => (sprite, kept),
            Cut::Cell(index, grid) => (sprite.cell(index, grid), (Vec2::ZERO, self.size()).into()),
        };
        sprite
            .size(kept.size() * transform.scale)
            .origin((origin - kept.min()) / kept.size().max(Vec2::splat(1e-6)))
            .rotation(transform.rotation)
    }
}

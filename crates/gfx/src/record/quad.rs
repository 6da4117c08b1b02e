//! The byte layouts that the shaders read.

use bytemuck::{Pod, Zeroable};
use koma_math::{Affine2, Color, Vec2, Vec4};

/// The bits of `Quad::flags`; `common.wgsl` has the same list.
pub(crate) mod flags {
    pub(crate) const KIND: u32 = 7;
    pub(crate) const SPRITE: u32 = 0;
    pub(crate) const BOX: u32 = 1;
    pub(crate) const ELLIPSE: u32 = 2;
    pub(crate) const ARC: u32 = 3;
    pub(crate) const FLAT: u32 = 4;
    pub(crate) const SNAP: u32 = 1 << 3;
    pub(crate) const STYLED: u32 = 1 << 4;
    pub(crate) const NEAREST: u32 = 1 << 5;
    pub(crate) const WRAP_X: u32 = 1 << 6;
    pub(crate) const WRAP_Y: u32 = 1 << 7;
    pub(crate) const GREY: u32 = 1 << 8;
    pub(crate) const HARD: u32 = 1 << 9;
    pub(crate) const LINEAR: u32 = 1 << 10;
    pub(crate) const RADIAL: u32 = 1 << 11;
    pub(crate) const ROUND_CAPS: u32 = 1 << 12;
    pub(crate) const FIELD: u32 = 1 << 13;
    /// The frame holds a centre, a size and an angle, which the vertex shader makes a frame of.
    pub(crate) const TURNED: u32 = 1 << 14;
    /// The upper half holds a sprite's page or the angle of a shape's gradient.
    pub(crate) const ARGUMENT_SHIFT: u32 = 16;
    /// The top byte of a distance-field glyph holds how far it is grown, in 512ths of the field.
    pub(crate) const GROWTH_SHIFT: u32 = 24;
}

/// One sprite, glyph, shape or flat triangle.
///
/// It has room for a whole affine frame, so that skew and the transform stack cost no extra bytes
/// and never end a batch.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Quad {
    /// The top-left corner. A flat triangle keeps its three corners in these three fields.
    pub(crate) origin: [f32; 2],
    pub(crate) across: [f32; 2],
    pub(crate) down: [f32; 2],
    /// Sprite: the source rectangle in texels, as floats.
    /// Shape: width and height as floats, then radius and thickness, then the second colour.
    /// Flat triangle: the colours of the second and third corners.
    pub(crate) data: [u32; 4],
    /// Straight RGBA bytes, or the index of a `Style` if the quad is styled.
    pub(crate) color: u32,
    pub(crate) flags: u32,
}

const _: () = assert!(size_of::<Quad>() == 48);

impl Quad {
    #[inline]
    pub(crate) fn new(
        [origin, across, down]: [Vec2; 3],
        data: [u32; 4],
        color: u32,
        flags: u32,
    ) -> Self {
        Self { origin: origin.into(), across: across.into(), down: down.into(), data, color, flags }
    }

    #[inline]
    pub(crate) fn frame(&self) -> [Vec2; 3] {
        [self.origin.into(), self.across.into(), self.down.into()]
    }

    #[inline]
    pub(crate) fn transform(&mut self, by: &Affine2) {
        self.origin = by.transform_point2(self.origin.into()).into();
        self.across = by.transform_vector2(self.across.into()).into();
        self.down = by.transform_vector2(self.down.into()).into();
    }
}

/// What few quads need, kept aside so that the common record stays small.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Style {
    /// Premultiplied and unclamped: top left, top right, bottom left, bottom right.
    pub(crate) corners: [[f32; 4]; 4],
    /// Added to the texel's colour; the last value is the amount of greyscale.
    pub(crate) boost: [f32; 4],
    /// The first and past-the-last texel that may be read.
    pub(crate) readable: [f32; 4],
    pub(crate) padding: [f32; 8],
}

impl Style {
    pub(crate) const PER_ROW: usize = 256;
    pub(crate) const ROW_TEXELS: u32 = (Self::PER_ROW * size_of::<Self>() / 16) as u32;

    pub(crate) fn with_corners(corners: [Color; 4], tint: Vec4) -> Self {
        let corners = corners.map(|corner| {
            let color = (Vec4::from(corner) * tint).max(Vec4::ZERO);
            (color.truncate().extend(1.0) * color.w.min(1.0)).to_array()
        });
        Self { corners, ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct MeshVertex {
    pub(crate) position: [f32; 3],
    pub(crate) uv: [f32; 2],
    /// The texels that `uv` spans: corner and size.
    pub(crate) source: [f32; 4],
    pub(crate) color: u32,
    pub(crate) flags: u32,
    pub(crate) normal: [i8; 4],
    pub(crate) tangent: [i8; 4],
}

#[inline]
pub(crate) fn pack_color(color: Vec4) -> u32 {
    u32::from_le_bytes(Color::from(color).to_rgba8())
}

/// A length from 0 to 131,040 in 16 bits, to one part in 4,096. Zero stays exactly zero.
#[inline]
pub(crate) fn pack_length(length: f32) -> u32 {
    if length > 0.0 {
        ((length.to_bits() + (1 << 11)) >> 12).saturating_sub(112 << 11).clamp(1, 0xffff)
    } else {
        0
    }
}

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
    /// A vertex of a mesh with no texture.
    pub(crate) const FLAT: u32 = 4;
    /// A rectangle of a path, with a list of the edges in it.
    pub(crate) const CELL: u32 = 5;
    /// A segment of a line.
    pub(crate) const STRIP: u32 = 6;
    /// A rectangle of a text, with a list of the glyphs in it.
    pub(crate) const STACK: u32 = 7;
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
    pub(crate) const CRISP: u32 = 1 << 15;

    // Of a sprite.
    pub(crate) const MIPMAPS: u32 = HARD;
    pub(crate) const BLENDS_LEVELS: u32 = LINEAR;
    // Of a cell.
    pub(crate) const EVEN_ODD: u32 = WRAP_X;
    pub(crate) const OVERLAPS: u32 = WRAP_Y;
    /// Its frame is in the target's own pixels, and the camera is not applied.
    pub(crate) const ON_PIXELS: u32 = GREY;
    /// It lists all of its path's edges, so the shader can grow it to hold a smooth edge at any scale.
    pub(crate) const WHOLE: u32 = ROUND_CAPS;
    // Of a strip: it starts or ends the line, and the caps reach past those points.
    pub(crate) const FIRST: u32 = WRAP_X;
    pub(crate) const LAST: u32 = WRAP_Y;
    pub(crate) const LONG_CAPS: u32 = GREY;

    /// The upper half holds a sprite's page, the angle of a shape's gradient, or the winding at a cell's left.
    pub(crate) const ARGUMENT_SHIFT: u32 = 16;
    pub(crate) const NO_PAGE: u32 = 128 << ARGUMENT_SHIFT;
    /// The top byte of a distance-field glyph holds how far it is grown, in 512ths of the field.
    pub(crate) const GROWTH_SHIFT: u32 = 24;
}

/// One sprite, glyph or shape, or one piece of a path.
///
/// It has room for a whole affine frame, so that skew and the transform stack cost no extra bytes
/// and never end a batch.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Quad {
    /// The top-left corner. A strip keeps its start, its end and the mitre at its start in these three fields.
    pub(crate) origin: [f32; 2],
    pub(crate) across: [f32; 2],
    pub(crate) down: [f32; 2],
    /// Sprite: the source rectangle in texels, as floats.
    /// Shape: width and height as floats, then outer radius and thickness, then the second colour.
    /// Cell: two corners in its list's coordinates, then where the list is in the table, and its length.
    /// Stack: its size as floats, then its list likewise.
    /// Strip: the mitre at its end, half its thickness, and a length past which no pixel of it lies.
    pub(crate) data: [u32; 4],
    /// Straight RGBA bytes, or the place of a `Style` in the table if the quad is styled.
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

    /// For a table that has moved this far into another.
    pub(super) fn shift_table(&mut self, by: u32) {
        if self.flags & flags::STYLED != 0 {
            self.color += by;
        } else if matches!(self.flags & flags::KIND, flags::CELL | flags::STACK) {
            self.data[2] += by;
        }
    }

    #[inline]
    pub(crate) fn transform(&mut self, by: &Affine2) {
        self.origin = by.transform_point2(self.origin.into()).into();
        self.across = by.transform_vector2(self.across.into()).into();
        self.down = by.transform_vector2(self.down.into()).into();
    }
}

/// For a vector that has room. A plain `push` may call the allocator, so all that a loop holds in
/// registers would be kept on the stack.
#[inline(always)]
pub(crate) fn push_reserved(quads: &mut Vec<Quad>, quad: Quad) {
    assert!(quads.len() != quads.capacity());
    quads.push(quad);
}

/// One entry of the table, which holds whatever records have no room for.
pub(crate) type Texel = [u32; 4];

/// What few quads need, kept aside so that the common record stays small.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Style {
    /// Straight and unclamped: top left, top right, bottom left, bottom right.
    pub(crate) corners: [[f32; 4]; 4],
    /// Added to the texel's colour; the last value is the amount of greyscale.
    pub(crate) boost: [f32; 4],
    /// The first and past-the-last texel that may be read.
    pub(crate) readable: [f32; 4],
}

impl Style {
    pub(crate) fn with_corners(corners: [Color; 4], tint: Vec4) -> Self {
        let corners = corners.map(|corner| (Vec4::from(corner) * tint).max(Vec4::ZERO).to_array());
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

/// The same for a colour with every channel from 0 to 1, which is quicker. `None` for any other.
#[inline(always)]
pub(crate) fn pack_unit_color(color: Vec4) -> Option<u32> {
    // Adding 2^23 rounds to a whole number and leaves it in the lowest byte.
    let lanes: [u64; 2] = bytemuck::cast((color * 255.0 + 8_388_608.0).to_array());
    let [red_green, blue_alpha] = lanes.map(|pair| pair & 0xff_0000_00ff);
    let spread = red_green | blue_alpha << 16;
    (color.cmpge(Vec4::ZERO) & color.cmple(Vec4::ONE))
        .all()
        .then_some((spread | spread >> 24) as u32)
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

#[cfg(test)]
mod tests {
    use koma_math::{Random, Vec4};

    #[test]
    fn the_quick_packing_of_a_colour_is_the_ordinary_one_or_is_refused() {
        let mut random = Random::new(1);
        for _ in 0..20_000 {
            // Steps of half a byte, so that ties are among them.
            let steps = [(); 4].map(|()| random.range(-20..=530));
            let color = Vec4::from(steps.map(|step: i32| step as f32 / 510.0));
            let fits = steps.iter().all(|step| (0..=510).contains(step));
            assert_eq!(super::pack_unit_color(color), fits.then(|| super::pack_color(color)));
        }
        assert_eq!(super::pack_unit_color(Vec4::ONE.with_y(f32::NAN)), None);
    }
}

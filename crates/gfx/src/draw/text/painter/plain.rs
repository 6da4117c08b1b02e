//! The loop for nearly all text: upright letters of one colour, with one texel to a pixel.

use koma_math::Vec4;
use koma_math::glam::Vec4Swizzles;
use koma_text::Glyph;
use koma_text::painting::Role;

use super::picture::Brush;
use super::{Coat, Painter, round};
use crate::draw::Recorder;
use crate::record::{Quad, flags, push_reserved};
use crate::shader::Features;

impl Painter<'_> {
    /// Returns how many of the glyphs it dealt with. It stops at one that needs more, such as an
    /// emoji.
    #[inline]
    pub(super) fn paint_plainly(&mut self, glyphs: &[Glyph], brush: &Brush, coat: Coat) -> usize {
        let Some(grid) = self.grid else { return 0 };
        if !brush.unscaled || !self.recorder.join_run(&self.paint, Some(0), Features::PAGED) {
            return 0;
        }
        let Recorder { text, store, frame, .. } = &mut *self.recorder;
        let face = &self.layout.faces[usize::from(glyphs[0].face)].face;
        let (space, shift, revealed) = (grid.world_from_pixels, coat.shift(), self.look.revealed);
        let axes = Vec4::from((space.x_axis, space.y_axis));
        let mut stamps = text.glyphs.stamps(brush.strike);
        let (quads, color) = (&mut frame.geometry.quads, brush.packed_color);
        quads.reserve(glyphs.len());
        for (index, glyph) in glyphs.iter().enumerate() {
            if glyph.role != Role::Ink || glyph.byte >= revealed {
                continue;
            }
            let Some(stamp) = stamps.plain((store, &mut frame.pins), face, glyph.id) else {
                return index;
            };
            let corner = round((glyph.position + shift) * grid.scale) + stamp.offset;
            let sides = axes * stamp.source.zzww();
            let quad = Quad::new(
                [space.transform_point2(corner), sides.xy(), sides.zw()],
                stamp.source.to_array().map(f32::to_bits),
                color,
                stamp.page << flags::ARGUMENT_SHIFT,
            );
            push_reserved(quads, quad);
        }
        glyphs.len()
    }
}

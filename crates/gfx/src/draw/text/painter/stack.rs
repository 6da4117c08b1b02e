//! Draws outlined text as one picture, where one coat would otherwise show through another.
//!
//! The text is covered with a grid of squares. Each lists the glyphs that touch it, coat by coat, and the
//! shader lets each replace those before it.

use koma_math::glam::Mat2;
use koma_math::{Color, UVec2, Vec2};

use super::{GlyphLook, Painter};
use crate::Blend;
use crate::record::{Geometry, Quad, Texel, flags};
use crate::shader::Features;

/// One glyph in one coat, as the shader reads it.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Coating {
    /// From a point of the square to texels of the picture.
    axes: [f32; 4],
    start: [f32; 2],
    flags: u32,
    field_range: f32,
    source: [u32; 4],
    corner_colors: [u32; 4],
}

#[derive(Default)]
pub(crate) struct Stack {
    /// Each with the top-left corner of its picture, and the corners of the box around that.
    coatings: Vec<(Coating, Vec2, [Vec2; 2])>,
    /// The row and column of a square, and the index of a coating in it.
    touches: Vec<(u32, u32, u32)>,
}

impl Stack {
    pub(super) fn add(&mut self, quad: Quad, corner_colors: [u32; 4], field_range: f32) {
        let [origin, across, down] = quad.frame();
        let [.., width, height] = quad.data.map(f32::from_bits);
        let axes = Mat2::from_cols(across / width, down / height).inverse();
        if axes.is_finite() && origin.is_finite() {
            let coating = Coating {
                axes: axes.to_cols_array(),
                start: [0.0; 2],
                flags: quad.flags,
                field_range,
                source: quad.data,
                corner_colors,
            };
            let bounds = [
                origin + across.min(Vec2::ZERO) + down.min(Vec2::ZERO),
                origin + across.max(Vec2::ZERO) + down.max(Vec2::ZERO),
            ];
            self.coatings.push((coating, origin, bounds));
        }
    }

    fn write(&mut self, geometry: &mut Geometry) {
        let (mut min, mut max, mut total, mut largest) = (Vec2::MAX, Vec2::MIN, 0.0, 0.0_f32);
        for (_, _, [first, last]) in &self.coatings {
            let side = (*last - *first).max_element();
            (min, max, total, largest) =
                (min.min(*first), max.max(*last), total + side, largest.max(side));
        }
        // A power of two, so that neighbours agree on their corners exactly.
        let side = (total / self.coatings.len() as f32 * 0.7)
            .max(largest / 16.0)
            .max((max - min).max_element() / 65_536.0)
            .log2()
            .round()
            .exp2();
        let grid_origin = (min / side).floor() * side;

        self.touches.clear();
        for ((_, _, bounds), index) in self.coatings.iter().zip(0..) {
            let [first, last] = bounds.map(|corner| ((corner - grid_origin) / side).as_uvec2());
            let last = last.min(first.saturating_add(UVec2::splat(64)));
            self.touches.extend(
                (first.y..=last.y)
                    .flat_map(|row| (first.x..=last.x).map(move |column| (row, column, index))),
            );
        }
        self.touches.sort_unstable();
        for square in self.touches.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let corner = grid_origin + UVec2::new(square[0].1, square[0].0).as_vec2() * side;
            let data =
                [side.to_bits(), side.to_bits(), geometry.table.len() as u32, square.len() as u32];
            for &(_, _, index) in square {
                let (coating, origin, _) = self.coatings[index as usize];
                let start = (Mat2::from_cols_array(&coating.axes) * (corner - origin)).into();
                geometry
                    .table
                    .extend(bytemuck::cast::<_, [Texel; 4]>(Coating { start, ..coating }));
            }
            geometry.quads.push(Quad::new(
                [corner, Vec2::X * side, Vec2::Y * side],
                data,
                u32::MAX,
                flags::STACK,
            ));
        }
    }
}

impl Painter<'_> {
    /// A batch may be faded later, so there it always might.
    pub(super) fn would_show_through(&self, looks: Option<&[GlyphLook]>) -> bool {
        let of_spans = self
            .layout
            .styles
            .iter()
            .flat_map(|style| [style.color, style.outline_color])
            .flatten();
        let shadow = self.look.shadow.map(|(_, color)| {
            color.with_alpha(color.a * (1.0 - color.r.max(color.g).max(color.b)))
        });
        let mut colors =
            [self.paint.color, self.look.outline_color].into_iter().chain(of_spans).chain(shadow);
        let is_faint = |color: Color| color.a * self.tint.w < 1.0;
        let is_edited_faint = |look: &GlyphLook| {
            look.alpha < 1.0
                || [look.color]
                    .into_iter()
                    .chain(look.corner_colors.into_iter().flatten())
                    .any(is_faint)
        };
        let shows = self.recorder.is_retaining
            || self.paint.blend != Blend::Alpha
            || colors.any(is_faint)
            || looks.is_some_and(|looks| looks.iter().any(is_edited_faint));
        shows && !self.paint.blend.needs_hard_edges()
    }

    #[inline]
    pub(super) fn finish_stack(&mut self) {
        let recorder = &mut *self.recorder;
        if !recorder.text.stack.coatings.is_empty() {
            if recorder.join_run(&self.paint, Some(0), Features::STACKS | Features::PAGED) {
                recorder.text.stack.write(&mut recorder.frame.geometry);
            }
            recorder.text.stack.coatings.clear();
        }
    }
}

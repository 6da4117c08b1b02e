use koma_math::{Color, Vec2, vec2};

use super::path::{Dash, Pen};
use super::shape::{Gradient, Shape};
use super::{Cap, Paint, Recorder, paint_options};
#[cfg(doc)]
use crate::Gfx;
use crate::record::flags;

impl Recorder {
    #[inline]
    pub(crate) fn line(&mut self, from: impl Into<Vec2>, to: impl Into<Vec2>) -> LineDraw<'_> {
        LineDraw {
            paint: Paint::new(self),
            recorder: self,
            finish,
            ends: [from.into(), to.into()],
            thickness: 1.0,
            cap: Cap::Butt,
            outline: None,
            gradient: None,
            dash: Dash::NONE,
        }
    }

    pub(crate) fn hairlines<P: Into<Vec2>>(
        &mut self,
        points: impl IntoIterator<Item = (P, Color)>,
    ) {
        let mut points = points.into_iter();
        while let (Some((from, start)), Some((to, end))) = (points.next(), points.next()) {
            self.line(from, to).hairline().gradient(start, end);
        }
    }

    pub(crate) fn hairline_strip<P: Into<Vec2>>(
        &mut self,
        points: impl IntoIterator<Item = (P, Color)>,
    ) {
        points.into_iter().map(|(point, color)| (point.into(), color)).reduce(|from, to| {
            self.hairlines([from, to]);
            to
        });
    }
}

/// The options of [`Gfx::line`]. The draw is made when this is dropped.
#[derive(Debug)]
pub struct LineDraw<'a> {
    recorder: &'a mut Recorder,
    finish: fn(&mut LineDraw<'_>),
    ends: [Vec2; 2],
    thickness: f32,
    cap: Cap,
    outline: Option<f32>,
    gradient: Option<Gradient>,
    dash: Dash,
    paint: Paint,
}

impl LineDraw<'_> {
    paint_options!();

    /// The width across the line.
    #[inline]
    #[doc(alias("width"))]
    pub fn thickness(mut self, thickness: f32) -> Self {
        self.thickness = thickness;
        self
    }

    /// Makes it one pixel of the target thick, whatever the 2D camera's zoom.
    pub fn hairline(mut self) -> Self {
        self.thickness = self.recorder.scopes.pixels_per_unit().recip();
        self
    }

    /// How it ends.
    #[inline]
    pub fn cap(mut self, cap: Cap) -> Self {
        self.cap = cap;
        self
    }

    /// Draws a line of this thickness around the thick line's edge, instead of filling it.
    #[inline]
    pub fn outline(mut self, thickness: f32) -> Self {
        self.outline = Some(thickness);
        self
    }

    /// Breaks it into dashes and gaps of these lengths. Each dash has its caps, so a length of 0 with
    /// [`Cap::Round`] gives dots. A dashed line has no outline.
    #[inline]
    pub fn dashed(mut self, dash: f32, gap: f32) -> Self {
        self.dash.lengths = Some([dash, gap]);
        self
    }

    /// How far into their pattern the dashes start. Raise it over time and they crawl backward.
    #[inline]
    pub fn dash_offset(mut self, offset: f32) -> Self {
        self.dash.offset = offset;
        self
    }

    /// Fades from its start to its end.
    #[inline]
    pub fn gradient(mut self, from: Color, to: Color) -> Self {
        self.gradient = Some(Gradient { from, to, angle: Some(0.0) });
        self
    }
}

impl Drop for LineDraw<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.finish)(self);
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn finish(draw: &mut LineDraw<'_>) {
    let LineDraw { ends: [from, to], thickness, outline, gradient, paint, .. } = *draw;
    if draw.dash.is_set() {
        let pen = Pen { thickness, cap: draw.cap, dash: draw.dash, ..Pen::THIN };
        return draw.recorder.push_dashed_line([from, to], pen, gradient, paint);
    }
    let length = from.distance(to);
    let along = if length > 0.0 { (to - from) / length } else { Vec2::X };
    let overhang = if draw.cap == Cap::Butt { 0.0 } else { thickness * 0.5 };
    let size = vec2(length + overhang * 2.0, thickness);
    let radius = if draw.cap == Cap::Round { f32::INFINITY } else { 0.0 };
    let down = along.perp() * thickness;
    let frame = [from - along * overhang - down * 0.5, along * size.x, down];
    let shape = Shape { outline, gradient, ..Shape::filled(flags::BOX, size, radius) };
    draw.recorder.push_shape(frame, shape, &paint, false);
}

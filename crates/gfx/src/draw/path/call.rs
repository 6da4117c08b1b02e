//! The calls that draw paths, and their options.

use koma_math::{Affine2, Color, Vec2};

use super::fill::{Figure, Job};
use super::{Cap, FillRule, Join, Path, Pen};
#[cfg(doc)]
use crate::Gfx;
use crate::draw::{Paint, Recorder, paint_options};

impl Recorder {
    pub(crate) fn path(&mut self, path: &Path) -> PathDraw<'_> {
        self.scratch.path.segments.clone_from(&path.segments);
        self.figure(Figure::Segments)
    }

    #[inline]
    pub(crate) fn polygon(
        &mut self,
        points: impl IntoIterator<Item = impl Into<Vec2>>,
    ) -> PathDraw<'_> {
        self.scratch.path.set_corners(points);
        self.figure(Figure::Corners { is_closed: true })
    }

    #[inline]
    pub(crate) fn triangle(
        &mut self,
        a: impl Into<Vec2>,
        b: impl Into<Vec2>,
        c: impl Into<Vec2>,
    ) -> PathDraw<'_> {
        self.polygon([a.into(), b.into(), c.into()])
    }

    #[inline]
    pub(crate) fn polyline(
        &mut self,
        points: impl IntoIterator<Item = impl Into<Vec2>>,
    ) -> PathDraw<'_> {
        self.scratch.path.set_corners(points);
        self.figure(Figure::Corners { is_closed: false }).thickness(1.0)
    }

    #[inline]
    fn figure(&mut self, figure: Figure) -> PathDraw<'_> {
        PathDraw {
            paint: Paint::new(self),
            recorder: self,
            figure,
            pen: Pen::THIN,
            is_stroked: false,
            fill_rule: FillRule::default(),
            gradient: None,
        }
    }
}

/// The options of [`Gfx::path`], [`Gfx::polygon`] and [`Gfx::polyline`]. The draw is made when this
/// is dropped. A path with NaN in it draws nothing.
#[derive(Debug)]
pub struct PathDraw<'a> {
    recorder: &'a mut Recorder,
    figure: Figure,
    pen: Pen,
    is_stroked: bool,
    fill_rule: FillRule,
    gradient: Option<(Color, Color, Vec2)>,
    paint: Paint,
}

impl PathDraw<'_> {
    paint_options!();

    /// Draws a line of this thickness centred on the edge, instead of filling.
    #[inline]
    pub fn outline(self, thickness: f32) -> Self {
        self.thickness(thickness)
    }

    /// The width across a polyline. On a polygon or path it is the same as `outline`.
    #[doc(alias("width"))]
    #[inline]
    pub fn thickness(mut self, thickness: f32) -> Self {
        (self.pen.thickness, self.is_stroked) = (thickness, true);
        self
    }

    /// How an open line ends.
    #[inline]
    pub fn cap(mut self, cap: Cap) -> Self {
        self.pen.cap = cap;
        self
    }

    /// How a line turns its corners.
    #[inline]
    pub fn join(mut self, join: Join) -> Self {
        self.pen.join = join;
        self
    }

    /// Breaks a line into dashes and gaps of these lengths. Each dash has its caps, so a length of 0 with
    /// [`Cap::Round`] gives dots.
    #[inline]
    pub fn dashed(mut self, dash: f32, gap: f32) -> Self {
        self.pen.dash.lengths = Some([dash, gap]);
        self
    }

    /// How far into their pattern the dashes start. Raise it over time and they crawl backward.
    #[inline]
    pub fn dash_offset(mut self, offset: f32) -> Self {
        self.pen.dash.offset = offset;
        self
    }

    /// What a fill counts as inside.
    #[inline]
    pub fn fill_rule(mut self, fill_rule: FillRule) -> Self {
        self.fill_rule = fill_rule;
        self
    }

    /// Fades from one side to the other along `direction`.
    #[inline]
    pub fn gradient(mut self, from: Color, to: Color, direction: impl Into<Vec2>) -> Self {
        self.gradient = Some((from, to, direction.into()));
        self
    }
}

impl Drop for PathDraw<'_> {
    fn drop(&mut self) {
        let Self { figure, fill_rule, gradient, paint, .. } = *self;
        let pen = self.is_stroked.then_some(self.pen);
        self.recorder.push_path(&Job {
            figure,
            pen,
            fill_rule,
            gradient,
            paint,
            placement: Affine2::IDENTITY,
        });
    }
}

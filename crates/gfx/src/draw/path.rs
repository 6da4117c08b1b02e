use koma_math::{Color, Vec2, Vec4};

use super::tessellate::{Job, Stroke};
use super::{Paint, Recorder, paint_options};
use crate::Blend;
#[cfg(doc)]
use crate::Gfx;

/// How a line ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cap {
    /// Cut off at the end point.
    #[default]
    Butt,
    /// Cut off half the thickness past the end point.
    Square,
    /// A half circle around the end point.
    Round,
}

/// How a line turns a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Join {
    /// A point, cut off where it would be very long.
    #[default]
    Miter,
    /// Cut off.
    Bevel,
    /// Rounded.
    Round,
}

/// What counts as inside where a path crosses or encloses itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FillRule {
    /// Whatever it winds around; a hole must run the other way.
    #[default]
    NonZero,
    /// Whatever an odd number of edges enclose.
    EvenOdd,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Segment {
    Move(Vec2),
    Line(Vec2),
    Quadratic([Vec2; 2]),
    Cubic([Vec2; 3]),
    Close,
}

impl Segment {
    pub(super) fn points(&self) -> &[Vec2] {
        match self {
            Self::Move(point) | Self::Line(point) => std::slice::from_ref(point),
            Self::Quadratic(points) => points,
            Self::Cubic(points) => points,
            Self::Close => &[],
        }
    }
}

/// An outline of straight lines and Bézier curves, drawn with [`Gfx::path`].
///
/// ```
/// # use koma_gfx::Path;
/// let leaf = Path::new()
///     .move_to((0.0, 0.0))
///     .quadratic_to((40.0, 0.0), (40.0, 40.0))
///     .quadratic_to((0.0, 40.0), (0.0, 0.0))
///     .close();
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Path {
    segments: Vec<Segment>,
}

impl Path {
    /// An empty path.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts a new part at a point.
    pub fn move_to(self, point: impl Into<Vec2>) -> Self {
        self.then(Segment::Move(point.into()))
    }

    /// Adds a straight line.
    pub fn line_to(self, point: impl Into<Vec2>) -> Self {
        self.then(Segment::Line(point.into()))
    }

    /// Adds a curve with one control point.
    pub fn quadratic_to(self, control: impl Into<Vec2>, point: impl Into<Vec2>) -> Self {
        self.then(Segment::Quadratic([control.into(), point.into()]))
    }

    /// Adds a curve with two control points.
    pub fn cubic_to(
        self,
        first: impl Into<Vec2>,
        second: impl Into<Vec2>,
        point: impl Into<Vec2>,
    ) -> Self {
        self.then(Segment::Cubic([first.into(), second.into(), point.into()]))
    }

    /// Joins the current part back to its start.
    pub fn close(self) -> Self {
        self.then(Segment::Close)
    }

    fn then(mut self, segment: Segment) -> Self {
        self.segments.push(segment);
        self
    }
}

impl Recorder {
    pub(crate) fn path(&mut self, path: &Path) -> PathDraw<'_> {
        self.segments(path.segments.iter().copied())
    }

    pub(crate) fn polygon(
        &mut self,
        points: impl IntoIterator<Item = impl Into<Vec2>>,
    ) -> PathDraw<'_> {
        self.segments(
            points.into_iter().map(|point| Segment::Line(point.into())).chain([Segment::Close]),
        )
    }

    pub(crate) fn triangle(
        &mut self,
        a: impl Into<Vec2>,
        b: impl Into<Vec2>,
        c: impl Into<Vec2>,
    ) -> PathDraw<'_> {
        self.polygon([a.into(), b.into(), c.into()])
    }

    pub(crate) fn polyline(
        &mut self,
        points: impl IntoIterator<Item = impl Into<Vec2>>,
    ) -> PathDraw<'_> {
        self.segments(points.into_iter().map(|point| Segment::Line(point.into()))).thickness(1.0)
    }

    fn segments(&mut self, segments: impl Iterator<Item = Segment>) -> PathDraw<'_> {
        self.scratch.segments.clear();
        self.scratch.segments.extend(segments);
        PathDraw {
            paint: Paint::new(self),
            recorder: self,
            thickness: None,
            cap: Cap::default(),
            join: Join::default(),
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
    thickness: Option<f32>,
    cap: Cap,
    join: Join,
    fill_rule: FillRule,
    gradient: Option<(Color, Color, Vec2)>,
    paint: Paint,
}

impl PathDraw<'_> {
    paint_options!();

    /// Draws a line of this thickness centred on the edge, instead of filling.
    pub fn outline(self, thickness: f32) -> Self {
        self.thickness(thickness)
    }

    /// The width across a polyline. On a polygon or path it is the same as `outline`.
    #[doc(alias("width"))]
    pub fn thickness(mut self, thickness: f32) -> Self {
        self.thickness = Some(thickness);
        self
    }

    /// How an open line ends.
    pub fn cap(mut self, cap: Cap) -> Self {
        self.cap = cap;
        self
    }

    /// How a line turns its corners.
    pub fn join(mut self, join: Join) -> Self {
        self.join = join;
        self
    }

    /// What a fill counts as inside.
    pub fn fill_rule(mut self, fill_rule: FillRule) -> Self {
        self.fill_rule = fill_rule;
        self
    }

    /// Fades from one side to the other along `direction`.
    pub fn gradient(mut self, from: Color, to: Color, direction: impl Into<Vec2>) -> Self {
        self.gradient = Some((from, to, direction.into()));
        self
    }
}

impl Drop for PathDraw<'_> {
    fn drop(&mut self) {
        let Self { cap, join, fill_rule, paint, .. } = *self;
        let (from, to, direction) = self.gradient.unwrap_or((Color::WHITE, Color::WHITE, Vec2::X));
        let [from, to] = [from, to].map(|color| Vec4::from(color) * paint.ink(self.recorder));
        let job = Job {
            scale: self.recorder.scopes.pixels_per_unit(),
            stroke: self.thickness.map(|thickness| Stroke { thickness, cap, join }),
            fill_rule,
            smooth: paint.smooth_edges(self.recorder),
            overlap_shows: from.w.min(to.w) < 1.0 || paint.blend != Blend::Alpha,
        };
        let mut triangles =
            self.recorder.scratch.tessellator.run(&self.recorder.scratch.segments, &job);

        let reach = triangles.iter().flatten().map(|(point, _)| point.dot(direction));
        let (start, end) =
            reach.fold((f32::MAX, f32::MIN), |(min, max), at| (min.min(at), max.max(at)));
        let colored = triangles.drain(..).map(|triangle| {
            triangle.map(|(point, coverage)| {
                let color =
                    mix(from, to, (point.dot(direction) - start) / (end - start).max(1e-12));
                (point, color.with_w(color.w.min(1.0) * coverage))
            })
        });
        self.recorder.push_triangles(colored, &paint);
        self.recorder.scratch.tessellator.recycle(triangles);
    }
}

/// Mixes straight colours as premultiplied ones, so that fading to clear does not darken.
fn mix(from: Vec4, to: Vec4, share: f32) -> Vec4 {
    let alpha = from.w + (to.w - from.w) * share;
    from.lerp(to, if alpha > 0.0 { to.w * share / alpha } else { share }).with_w(alpha)
}

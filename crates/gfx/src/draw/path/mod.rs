//! Polygons, polylines and paths.
//!
//! `flatten` makes straight lines of a path, `dash` and `stroke` turn those into the outline of a line, and
//! `outline` gathers its edges. `cells` shares them out among rectangles, in which the shader finds each
//! pixel's exact coverage. Nothing is cut into triangles. A line that cannot overlap itself skips all that:
//! `strip` gives each of its segments one record.

mod call;
mod cells;
mod dash;
mod fill;
mod flatten;
mod outline;
mod plane;
mod records;
mod shapes;
mod strip;
mod stroke;

pub use call::PathDraw;

pub(super) use dash::Dash;
pub(super) use fill::Room;
pub(super) use stroke::Pen;

use koma_math::Vec2;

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
    /// A point, cut off where it would reach more than four thicknesses from the corner.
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
enum Segment {
    Move(Vec2),
    Line(Vec2),
    Quadratic([Vec2; 2]),
    Cubic([Vec2; 3]),
    Close,
}

impl Segment {
    fn points(&self) -> &[Vec2] {
        match self {
            Self::Move(point) | Self::Line(point) => std::slice::from_ref(point),
            Self::Quadratic(points) => points,
            Self::Cubic(points) => points,
            Self::Close => &[],
        }
    }

    fn points_mut(&mut self) -> &mut [Vec2] {
        match self {
            Self::Move(point) | Self::Line(point) => std::slice::from_mut(point),
            Self::Quadratic(points) => points,
            Self::Cubic(points) => points,
            Self::Close => &mut [],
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

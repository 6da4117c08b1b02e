use glam::{Affine2, Vec2, vec2};

use crate::IntoSize;

/// An axis-aligned rectangle, given by its top-left corner and its size.
///
/// Calls that take `impl Into<Rect>` also accept `(x, y, width, height)` and `(position, size)`.
///
/// ```
/// # use koma_math::{Rect, vec2};
/// let button = Rect::from_center((100.0, 50.0), (80.0, 20.0));
/// assert_eq!(button.min(), vec2(60.0, 40.0));
/// assert!(button.contains((100.0, 55.0)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Rect {
    /// The left edge.
    pub x: f32,
    /// The top edge.
    pub y: f32,
    /// The extent to the right of `x`.
    pub width: f32,
    /// The extent below `y`.
    pub height: f32,
}

impl Rect {
    /// A rectangle from its top-left corner and size.
    #[inline]
    pub const fn new(x: f32, y: f32, width: f32, height: f32) -> Self {
        Self { x, y, width, height }
    }

    /// A rectangle around a point.
    #[inline]
    pub fn from_center(center: impl Into<Vec2>, size: impl IntoSize) -> Self {
        let size = size.into_size();
        (center.into() - size * 0.5, size).into()
    }

    /// The rectangle between two opposite corners, in either order.
    #[inline]
    pub fn from_corners(a: impl Into<Vec2>, b: impl Into<Vec2>) -> Self {
        let (a, b) = (a.into(), b.into());
        (a.min(b), (a - b).abs()).into()
    }

    /// The smallest rectangle that holds every point, or `None` if there are no points.
    pub fn from_points(points: impl IntoIterator<Item = impl Into<Vec2>>) -> Option<Self> {
        let mut points = points.into_iter().map(Into::into);
        let first = points.next()?;
        let (min, max) = points.fold((first, first), |(min, max), p| (min.min(p), max.max(p)));
        Some(Self::from_corners(min, max))
    }

    /// The top-left corner.
    #[inline]
    #[doc(alias("top_left", "position"))]
    pub fn min(self) -> Vec2 {
        vec2(self.x, self.y)
    }

    /// The bottom-right corner.
    #[inline]
    #[doc(alias("bottom_right"))]
    pub fn max(self) -> Vec2 {
        self.min() + self.size()
    }

    /// The width and height.
    #[inline]
    pub fn size(self) -> Vec2 {
        vec2(self.width, self.height)
    }

    /// The exact middle.
    #[inline]
    pub fn center(self) -> Vec2 {
        self.min() + self.size() * 0.5
    }

    /// The right edge.
    #[inline]
    pub fn right(self) -> f32 {
        self.x + self.width
    }

    /// The bottom edge.
    #[inline]
    pub fn bottom(self) -> f32 {
        self.y + self.height
    }

    /// The four corners, clockwise from the top left.
    pub fn corners(self) -> [Vec2; 4] {
        [self.min(), vec2(self.right(), self.y), self.max(), vec2(self.x, self.bottom())]
    }

    /// Whether it has no area. A negative or NaN size counts as empty.
    #[inline]
    pub fn is_empty(self) -> bool {
        !(self.width > 0.0 && self.height > 0.0)
    }

    /// Whether the point is inside or on the edge.
    #[inline]
    pub fn contains(self, point: impl Into<Vec2>) -> bool {
        let point = point.into();
        point.cmpge(self.min()).all() && point.cmple(self.max()).all()
    }

    /// Whether the two share some area. Rectangles that only touch do not overlap.
    #[inline]
    pub fn overlaps(self, other: impl Into<Rect>) -> bool {
        let other = other.into();
        self.min().cmplt(other.max()).all() && other.min().cmplt(self.max()).all()
    }

    /// The area that the two share, if any.
    pub fn intersection(self, other: impl Into<Rect>) -> Option<Self> {
        let other = other.into();
        let min = self.min().max(other.min());
        let shared = Self::from((min, self.max().min(other.max()) - min));
        (self.overlaps(other) && !shared.is_empty()).then_some(shared)
    }

    /// The point inside or on the edge that is nearest to `point`.
    #[inline]
    pub fn closest_point(self, point: impl Into<Vec2>) -> Vec2 {
        point.into().max(self.min()).min(self.max())
    }

    /// How far a point is outside it; 0 within.
    pub fn distance(self, point: impl Into<Vec2>) -> f32 {
        let point = point.into();
        self.closest_point(point).distance(point)
    }

    /// Moves every edge outward by `amount`, or inward if it is negative.
    #[must_use]
    #[doc(alias("inflate", "expand"))]
    pub fn grow(self, amount: impl IntoSize) -> Self {
        let amount = amount.into_size();
        (self.min() - amount, self.size() + amount * 2.0).into()
    }

    /// The same rectangle, moved.
    #[must_use]
    pub fn translate(self, offset: impl Into<Vec2>) -> Self {
        (self.min() + offset.into(), self.size()).into()
    }

    /// The bounds of this rectangle after a transform.
    #[must_use]
    #[inline]
    pub fn transformed(self, transform: impl Into<Affine2>) -> Self {
        let Affine2 { matrix2, translation } = transform.into();
        let [left, right] = [self.x, self.x + self.width].map(|x| matrix2.x_axis * x);
        let [top, bottom] = [self.y, self.y + self.height].map(|y| matrix2.y_axis * y);
        let min = left.min(right) + top.min(bottom) + translation;
        (min, left.max(right) + top.max(bottom) + translation - min).into()
    }
}

impl From<(f32, f32, f32, f32)> for Rect {
    #[inline]
    fn from((x, y, width, height): (f32, f32, f32, f32)) -> Self {
        Self { x, y, width, height }
    }
}

impl From<[f32; 4]> for Rect {
    #[inline]
    fn from([x, y, width, height]: [f32; 4]) -> Self {
        Self { x, y, width, height }
    }
}

impl<P: Into<Vec2>, S: IntoSize> From<(P, S)> for Rect {
    #[inline]
    fn from((position, size): (P, S)) -> Self {
        let (position, size) = (position.into(), size.into_size());
        Self::new(position.x, position.y, size.x, size.y)
    }
}

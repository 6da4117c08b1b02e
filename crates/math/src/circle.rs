use glam::Vec2;

use crate::Rect;

/// A solid circle.
///
/// ```
/// # use koma_math::Circle;
/// let ball = Circle::new((0.0, 0.0), 5.0);
/// assert!(ball.contains((3.0, 3.0)) && !ball.overlaps_rect((4.0, 4.0, 9.0, 9.0)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Circle {
    /// The middle.
    pub center: Vec2,
    /// The distance from the middle to the rim.
    pub radius: f32,
}

impl Circle {
    /// A circle around a point.
    #[inline]
    pub fn new(center: impl Into<Vec2>, radius: f32) -> Self {
        Self { center: center.into(), radius }
    }

    /// Whether the point is inside or on the rim.
    #[inline]
    pub fn contains(self, point: impl Into<Vec2>) -> bool {
        self.center.distance(point.into()) <= self.radius
    }

    /// Whether it touches or overlaps another circle.
    #[inline]
    pub fn overlaps(self, other: Circle) -> bool {
        self.center.distance(other.center) <= self.radius + other.radius
    }

    /// Whether it touches or overlaps a rectangle.
    #[inline]
    pub fn overlaps_rect(self, rect: impl Into<Rect>) -> bool {
        self.contains(rect.into().closest_point(self.center))
    }

    /// How far a point is outside it; 0 within.
    pub fn distance(self, point: impl Into<Vec2>) -> f32 {
        (self.center.distance(point.into()) - self.radius).max(0.0)
    }

    /// Moves the rim outward by `amount`, or inward if it is negative.
    #[must_use]
    pub fn grow(self, amount: f32) -> Self {
        Self { radius: self.radius + amount, ..self }
    }

    /// The square that just holds it.
    #[inline]
    pub fn bounds(self) -> Rect {
        Rect::from_center(self.center, self.radius * 2.0)
    }
}

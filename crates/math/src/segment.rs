use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::Rect;

/// A straight line between two points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    /// One end.
    pub from: Vec2,
    /// The other.
    pub to: Vec2,
}

impl Segment {
    /// The line between two points.
    pub fn new(from: impl Into<Vec2>, to: impl Into<Vec2>) -> Self {
        Self { from: from.into(), to: to.into() }
    }

    /// The distance between its ends.
    pub fn length(self) -> f32 {
        self.from.distance(self.to)
    }

    /// The rectangle that just holds it.
    pub fn bounds(self) -> Rect {
        Rect::from_corners(self.from, self.to)
    }

    /// The point on it that is nearest to `point`.
    pub fn closest_point(self, point: impl Into<Vec2>) -> Vec2 {
        let span = self.to - self.from;
        let along = (point.into() - self.from).dot(span) / span.length_squared();
        if along > 0.0 { self.from.lerp(self.to, along.min(1.0)) } else { self.from }
    }

    /// How far a point is from it.
    pub fn distance(self, point: impl Into<Vec2>) -> f32 {
        let point = point.into();
        self.closest_point(point).distance(point)
    }

    /// A point that the two share: where they cross, or an end if they lie along each other.
    pub fn intersection(self, other: Self) -> Option<Vec2> {
        let side = |line: Self, point: Vec2| {
            (line.to.as_dvec2() - line.from.as_dvec2())
                .perp_dot(point.as_dvec2() - line.from.as_dvec2())
        };
        let (from, to) = (side(other, self.from), side(other, self.to));
        if from * to < 0.0 && side(self, other.from) * side(self, other.to) < 0.0 {
            return Some(self.from.lerp(self.to, (from / (from - to)) as f32));
        }
        let lies_on = |&(line, end): &(Self, Vec2)| {
            side(line, end) == 0.0
                && end.cmpge(line.from.min(line.to)).all()
                && end.cmple(line.from.max(line.to)).all()
        };
        [(other, self.from), (other, self.to), (self, other.from), (self, other.to)]
            .into_iter()
            .find(lies_on)
            .map(|(_, end)| end)
    }
}

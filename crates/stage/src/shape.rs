//! The true shapes of objects, for touching and for the pointer.

use std::f32::consts::TAU;

use koma_collision::Shape;
use koma_math::{Circle, Rect, Segment, Transform, Vec2};

use crate::Object;
use crate::object::Look;

/// Rounding may leave an object this far from the block that stopped it.
const TOUCHING: f32 = 1e-3;

impl Object {
    /// Turns it about its middle.
    pub(crate) fn turn(&self) -> Transform {
        let center = self.bounds().center();
        Transform::at(center - Vec2::from_angle(self.rotation).rotate(center))
            .rotation(self.rotation)
    }

    /// Whether the two touch, each moved by an offset.
    pub(crate) fn touches(&self, shift: Vec2, other: &Self, other_shift: Vec2) -> bool {
        let (a, b) =
            (self.reach().translate(shift).grow(TOUCHING), other.reach().translate(other_shift));
        let is_box = |object: &Self| {
            !matches!(object.look, Look::Ellipse | Look::Line) && object.rotation == 0.0
        };
        // As shapes, two rectangles that only touch do not count.
        match is_box(self) && is_box(other) {
            true => a.min().cmple(b.max()).all() && b.min().cmple(a.max()).all(),
            false => self.shape(shift).overlaps(other.shape(other_shift)),
        }
    }

    pub(crate) fn is_under(&self, point: Vec2) -> bool {
        // Half of an outline is outside the shape.
        let rim = self.thickness.map_or(0.0, |thickness| thickness.abs() / 2.0);
        let probe = match self.look {
            Look::Background(_) => return false,
            Look::Ellipse | Look::Rect if rim > 0.0 => Circle::new(point, rim).into(),
            _ => Shape::from(point),
        };
        self.reach().grow(1.0 + rim).contains(point) && self.shape(Vec2::ZERO).overlaps(probe)
    }

    /// The box around its turned hit box.
    fn reach(&self) -> Rect {
        if self.rotation == 0.0 { self.hit_box() } else { self.hit_box().transformed(self.turn()) }
    }

    fn shape(&self, shift: Vec2) -> Shape {
        let (area, turn) = (self.hit_box(), self.turn());
        let place =
            |point: Vec2| if self.rotation == 0.0 { point } else { turn.apply(point) } + shift;
        match self.look {
            Look::Ellipse if area.width == area.height => {
                Circle::new(place(area.center()), area.width / 2.0).into()
            }
            Look::Ellipse => Shape::polygon((0..32_u8).map(|step| {
                place(
                    area.center()
                        + Vec2::from_angle(f32::from(step) * TAU / 32.0) * area.size() / 2.0,
                )
            })),
            Look::Line => {
                let [from, to] =
                    [self.position, self.position + self.size.unwrap_or_default()].map(place);
                match self.thickness.filter(|thickness| *thickness > 1.0) {
                    Some(thickness) => {
                        let side = (to - from).normalize_or_zero().perp() * thickness / 2.0;
                        Shape::polygon([from + side, from - side, to + side, to - side])
                    }
                    None => Segment::new(from, to).into(),
                }
            }
            _ if self.rotation == 0.0 => area.translate(shift).into(),
            _ => Shape::polygon(area.corners().map(place)),
        }
    }
}

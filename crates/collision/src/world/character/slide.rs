//! How a character treats each kind of surface.

use koma_math::Vec2;
use koma_math::glam::DVec2;

/// How [`World::move_and_slide`](crate::World::move_and_slide) treats surfaces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slide {
    /// Zero when nothing is a floor.
    pub(super) up: DVec2,
    pub(super) max_slope: f64,
    pub(super) drop_through: bool,
    pub(super) step_height: f64,
    pub(super) corner_slip: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Surface {
    Floor,
    Wall,
    /// Within 45° of facing straight down, whatever the steepest floor is. It ends a jump.
    Ceiling,
}

impl Slide {
    /// For a view from above: every surface is a wall to slide along.
    pub const TOP_DOWN: Self = Self { up: DVec2::ZERO, ..Self::PLATFORMER };
    /// For a view from the side. On slopes up to 50° a character keeps its horizontal speed, stays
    /// on the ground and can stand still. It cannot climb steeper ones.
    pub const PLATFORMER: Self = Self {
        up: DVec2::NEG_Y,
        max_slope: 50_f64.to_radians(),
        drop_through: false,
        step_height: 0.0,
        corner_slip: 0.0,
    };

    /// The same, with another way up.
    #[must_use]
    pub fn up(self, direction: impl Into<Vec2>) -> Self {
        Self { up: direction.into().as_dvec2().normalize_or_zero(), ..self }
    }

    /// The same, with another steepest floor, of up to 85°.
    #[must_use]
    pub fn max_slope(self, radians: f32) -> Self {
        Self { max_slope: up_to(radians, 85_f64.to_radians()), ..self }
    }

    /// The same, falling through one-way platforms or not.
    #[must_use]
    pub fn drop_through(self, drop_through: bool) -> Self {
        Self { drop_through, ..self }
    }

    /// The same, walking up and down steps of at most this height without leaving the ground.
    #[must_use]
    pub fn step_height(self, height: f32) -> Self {
        Self { step_height: up_to(height, 1e9), ..self }
    }

    /// The same, slipping sideways by at most this far past a corner that would end a jump. It does
    /// not slip against the way that it is going.
    #[must_use]
    pub fn corner_slip(self, distance: f32) -> Self {
        Self { corner_slip: up_to(distance, 1e9), ..self }
    }

    pub(super) fn is_floor(&self, normal: DVec2) -> bool {
        normal.dot(self.up) >= self.max_slope.cos() - 1e-6
    }

    pub(super) fn surface(&self, normal: DVec2) -> Surface {
        match normal.dot(self.up) {
            _ if self.is_floor(normal) => Surface::Floor,
            ..-0.7 => Surface::Ceiling,
            _ => Surface::Wall,
        }
    }

    /// Without its part that is up or down.
    pub(super) fn level(&self, vector: DVec2) -> DVec2 {
        vector - self.up * vector.dot(self.up)
    }

    /// The motion along a floor that is as long as this one when seen from above.
    pub(super) fn along_floor(&self, motion: DVec2, normal: DVec2) -> DVec2 {
        let level = self.level(motion);
        level - self.up * level.dot(normal) / self.up.dot(normal)
    }

    /// The way that a surface acts. A floor does not make things slip, and a wall neither lifts them
    /// nor presses them down, or steering into it would add up faster at a higher frame rate.
    pub(super) fn way_out(&self, normal: DVec2) -> DVec2 {
        match self.surface(normal) {
            Surface::Floor => self.up,
            Surface::Wall => self.level(normal).normalize_or(normal),
            Surface::Ceiling => -self.up,
        }
    }
}

/// Without its part that goes into a surface.
pub(super) fn along(vector: DVec2, normal: DVec2) -> DVec2 {
    vector - normal * vector.dot(normal).min(0.0)
}

fn up_to(value: f32, most: f64) -> f64 {
    if value > 0.0 { f64::from(value).min(most) } else { 0.0 }
}

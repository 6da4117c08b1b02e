//! How each body last moved, which tells a character the side that it came from.

use koma_math::Vec2;
use koma_math::glam::DVec2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Cause {
    /// The game put it there, or gave it another shape.
    #[default]
    Placed,
    /// It is a character, and stopped at whatever it meets.
    Slid,
    /// The characters of that time were moved with it.
    Platform,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Drift {
    by: Vec2,
    /// By the world's clock.
    at: u64,
    pub(super) cause: Cause,
}

impl Drift {
    /// Moves add up until a character has had the chance to see them.
    #[inline]
    pub(super) fn add(&mut self, by: Vec2, at: u64, cause: Cause) {
        let earlier = if (self.at, self.cause) == (at, cause) { self.by } else { Vec2::ZERO };
        *self = Self { by: earlier + by, at, cause };
    }

    /// How far it moved, if it has moved or changed since a time.
    pub(super) fn since(&self, time: u64) -> Option<DVec2> {
        (self.at >= time)
            .then(|| if self.by.is_finite() { self.by.as_dvec2() } else { DVec2::ZERO })
    }
}

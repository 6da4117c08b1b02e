//! Finding the ground, and keeping to it.

use koma_math::glam::DVec2;

use super::mover::{Hit, Mover};
use super::slide::along;
use super::walk::Stride;

/// How far, in skins, a character looks for the bottom of a V. A steep side is far below what it is near.
const WEDGE_DEPTH: f64 = 32.0;

#[derive(Clone, Copy)]
pub(super) struct Ground {
    pub(super) hit: Hit,
    /// The character's shift when it stands there.
    pub(super) rest: DVec2,
}

impl<T> Mover<'_, T> {
    /// The point in the middle of its underside.
    pub(super) fn foot(&self) -> DVec2 {
        self.placed.area().center() - self.slide.up * self.extent(self.slide.up) / 2.0
    }

    /// How far above the ground it may be and still stand on it.
    fn slack(&self) -> f64 {
        2.0 * self.skin / self.slide.max_slope.cos()
    }

    pub(super) fn is_within_step(&self, hit: &Hit, foot: DVec2) -> bool {
        let height = (hit.cast.impact.point.as_dvec2() - foot).dot(self.slide.up);
        height <= self.slide.step_height + 3.0 * self.skin
    }

    /// A round character meets the edge of a step at any angle, and can stand there if its top is a floor.
    pub(super) fn can_stand_on(&self, hit: &Hit, foot: DVec2) -> bool {
        let Hit { cast, .. } = hit;
        let is_step = || {
            let inward = -self.slide.level(cast.normal).normalize_or_zero();
            self.is_within_step(hit, foot)
                && self
                    .floor_at(cast.impact.point.as_dvec2() + inward * 2.0 * self.skin, 0.0)
                    .is_some()
        };
        self.slide.is_floor(cast.normal) || (self.slide.step_height > 0.0 && is_step())
    }

    /// What it would stand on after dropping at most this far.
    pub(super) fn ground_within(&mut self, distance: f64) -> Option<Ground> {
        let (down, reach) = (-self.slide.up.try_normalize()?, distance + self.slack());
        let length = reach.max(WEDGE_DEPTH * self.skin);
        let hit = self.cast(down * length)?;
        let step = down * length * self.share_before(down * length, &hit);
        let (start, rest) = (self.placed.shift, self.placed.shift + step);
        if self.can_stand_on(&hit, self.foot() + step) {
            return (step.length() <= reach).then_some(Ground { hit, rest });
        }
        // A steep slope holds it too, if something stops it from sliding down.
        let slip = along(down, hit.cast.normal).normalize_or_zero() * WEDGE_DEPTH * self.skin;
        self.placed.shift = rest;
        let stop = self.cast(slip);
        self.placed.shift = start;
        let mut stop = stop?;
        let rest = rest + slip * self.share_before(slip, &stop);
        if self.slide.is_floor(stop.cast.normal) {
            return ((rest - start).dot(down) <= reach).then_some(Ground { hit: stop, rest });
        }
        let is_wedged = self.slide.level(stop.cast.normal).dot(hit.cast.normal) < 0.0;
        (stop.cast.normal, stop.cast.impact.normal) = (-down, -down.as_vec2());
        is_wedged.then_some(Ground { hit: stop, rest })
    }

    /// The ground under a character that has walked here from `start`, unless it has gone off a ledge.
    pub(super) fn ground_after_walking(&mut self, start: DVec2) -> Option<Ground> {
        let walked = self.slide.level(self.placed.shift - start);
        let near = self.ground_within(0.0);
        let (None, Some(ahead)) = (near, walked.try_normalize()) else { return near };
        // Over the top of a hill it may have gone up by one slope while the ground fell by another.
        let step = self.slide.step_height;
        let ground =
            self.ground_within(2.0 * walked.length() * self.slide.max_slope.tan() + step)?;
        let beyond = ground.hit.cast.impact.point.as_dvec2() + ahead * 2.0 * self.skin;
        if ground.hit.cast.normal.dot(ahead) > 1e-3 && self.floor_at(beyond, step).is_none() {
            // It would be dragged round the corner.
            return None;
        }
        let is_one_step =
            step > 0.0 && (start - ground.rest).dot(self.slide.up) <= step + self.slack();
        (is_one_step || self.can_walk_back(ground.rest, start)).then_some(ground)
    }

    /// It can if the ground between the two is unbroken.
    fn can_walk_back(&mut self, from: DVec2, to: DVec2) -> bool {
        let (here, mut back) = (std::mem::replace(&mut self.placed.shift, from), Stride::default());
        back.is_grounded = true;
        self.travel(self.slide.level(to - from), None, &mut back);
        let end = std::mem::replace(&mut self.placed.shift, here);
        let is_as_high = (end - to).dot(self.slide.up) >= -2.0 * self.slack();
        is_as_high && back.moved.wall.is_none()
    }

    /// Astride two bodies, it stands on the one under its middle, which decides whether it rides.
    pub(super) fn main_floor(&self, floor: Hit) -> Hit {
        let foot = self.foot();
        let is_aside =
            self.slide.level(floor.cast.impact.point.as_dvec2() - foot).length() > self.skin;
        let under = is_aside.then(|| self.floor_at(foot, 0.0)).flatten();
        under.filter(|under| under.body != floor.body).unwrap_or(floor)
    }
}

//! A character among bodies that move.
//!
//! Those are wound back, and everything then moves together. Each surface that the character meets
//! puts a limit on its velocity. When no velocity keeps to them all, it is crushed.

use koma_math::glam::DVec2;
use smallvec::SmallVec;

use super::Crusher;
use super::mover::{Hit, Mover};
use crate::shape::{Placed, accepts};
use crate::world::drift::Cause;
use crate::world::{Body, Entry};

/// A wedge squeezes a character out at up to this many times the speed that it closes at.
pub(super) const MAX_SQUEEZE: f64 = 4.0;
const MAX_SURFACES: usize = 16;

/// Bodies that are already where they were going, and how far each came.
pub(super) type Pushers = SmallVec<[(Body, DVec2); 4]>;

#[derive(Clone, Copy)]
struct Limit {
    body: Body,
    normal: DVec2,
    /// The velocity of the surface.
    velocity: DVec2,
    is_one_way: bool,
}

impl Limit {
    /// How much faster a character must go along the normal to keep clear.
    fn shortfall(&self, velocity: DVec2) -> f64 {
        (self.velocity - velocity).dot(self.normal)
    }
}

impl<T> Mover<'_, T> {
    /// The bodies around it that have moved since it did, less how far the game moved it along with them.
    pub(super) fn pushers(&self, displaced: DVec2, is_new: bool) -> Pushers {
        let reach = (2.0 * self.placed.area().size().length()).max(self.world.unit_length());
        let lag = |other: &Entry<T>| {
            let by = other.drift.since(self.state.moved_at)?;
            // A longer way is a jump from one place to another, which meets nothing between them.
            let is_step = by.abs().cmple(other.shape.area().size().max(DVec2::splat(reach))).all();
            let counts = match other.drift.cause {
                Cause::Placed => is_step,
                Cause::Slid => is_step && !accepts(other.mask, self.entry.flags),
                Cause::Platform => is_new,
            };
            let lag = by - displaced.clamp(by.min(DVec2::ZERO), by.max(DVec2::ZERO));
            (counts && lag != DVec2::ZERO).then_some((other.handle, lag))
        };
        self.neighbours(reach).filter_map(lag).collect()
    }

    /// Moves by `carry` if it can, and as far besides as the pushers make it.
    pub(super) fn be_pushed(&mut self, mut pushers: Pushers, mut carry: DVec2) {
        let ignored = self.ignored.len();
        self.ignored.extend(pushers.iter().map(|pusher| pusher.0));
        let fastest = pushers.iter().map(|pusher| pusher.1.length()).fold(0.0, f64::max);
        let (mut left, mut limits) = (1.0, self.crushing_limits());
        for _ in 0..MAX_SURFACES {
            let Some(velocity) = self.velocity_within(&limits, carry, MAX_SQUEEZE * fastest) else {
                self.give_way(&limits, &mut pushers);
                (carry, limits) = (DVec2::ZERO, self.crushing_limits());
                continue;
            };
            let Some((hit, other)) = self.first_meeting(&pushers, velocity, left) else {
                self.placed.shift += velocity * left;
                break;
            };
            let time = left * self.share_before((velocity - other) * left, &hit);
            self.placed.shift += velocity * time;
            left -= time;
            if time * (velocity.length() + fastest) > self.skin {
                limits = self.crushing_limits();
            }
            let Hit { body, cast } = hit;
            limits.push(Limit {
                body,
                normal: cast.normal,
                velocity: other,
                is_one_way: cast.is_one_way,
            });
        }
        self.ignored.truncate(ignored);
    }

    /// It goes no deeper into what has crushed it.
    fn crushing_limits(&self) -> SmallVec<[Limit; 4]> {
        let limit = |&Crusher { body, normal }: &Crusher| Limit {
            body,
            normal,
            velocity: DVec2::ZERO,
            is_one_way: false,
        };
        self.state.crushers.iter().map(limit).collect()
    }

    /// What it meets first in the time that is left, and the velocity of that.
    fn first_meeting(&self, pushers: &Pushers, velocity: DVec2, left: f64) -> Option<(Hit, DVec2)> {
        let moving = pushers.iter().filter_map(|&(body, lag)| {
            let other = Placed { shift: -lag * left, ..self.world.entry(body)?.placed() };
            Some((Hit { body, cast: self.cast_at(&other, (velocity - lag) * left, 1.0)? }, lag))
        });
        let still = self.cast(velocity * left).map(|hit| (hit, DVec2::ZERO));
        still
            .into_iter()
            .chain(moving)
            .min_by(|a, b| a.0.cast.fraction.total_cmp(&b.0.cast.fraction))
    }

    /// The velocity most like `wanted` that keeps clear of every surface.
    fn velocity_within(&self, limits: &[Limit], wanted: DVec2, most: f64) -> Option<DVec2> {
        let fits = |velocity: &DVec2| {
            velocity.length() <= most
                && limits.iter().all(|limit| limit.shortfall(*velocity) < 1e-10)
        };
        let off_one =
            limits.iter().rev().filter(|limit| limit.shortfall(wanted) > 0.0).map(|limit| {
                let way = self.slide.way_out(limit.normal);
                wanted + way * limit.shortfall(wanted) / way.dot(limit.normal)
            });
        let pairs = limits
            .iter()
            .enumerate()
            .flat_map(|(index, a)| limits[..index].iter().map(move |b| (a, b)));
        let off_two = pairs.map(|(a, b)| {
            let [for_a, for_b] = [a, b].map(|limit| limit.shortfall(DVec2::ZERO));
            (a.normal.perp() * for_b - b.normal.perp() * for_a) / a.normal.perp_dot(b.normal)
        });
        [wanted].into_iter().chain(off_one).find(fits).or_else(|| {
            let with_one = limits.iter().map(|limit| limit.velocity);
            off_two
                .chain(with_one)
                .filter(fits)
                .min_by(|a, b| a.distance(wanted).total_cmp(&b.distance(wanted)))
        })
    }

    /// Lets the surfaces that close in on it pass. A one-way platform does so first, and does no harm.
    fn give_way(&mut self, limits: &[Limit], pushers: &mut Pushers) {
        let closing = || limits.iter().filter(|limit| limit.shortfall(DVec2::ZERO) > 0.0);
        if let Some(platform) = closing().find(|limit| limit.is_one_way) {
            self.state.floor.take_if(|floor| *floor == platform.body);
            return pushers.retain(|pusher| pusher.0 != platform.body);
        }
        for &Limit { body, normal, .. } in closing() {
            pushers.retain(|pusher| pusher.0 != body);
            self.state.crush(body, normal);
            let stays = self
                .world
                .entry(body)
                .and_then(|other| self.placed.contact(&Placed { mask: 0, ..other.placed() }));
            self.state.run_over_by = self.state.run_over_by.or(stays.is_none().then_some(body));
        }
    }
}

//! A character in the middle of a move, and how it feels its way.
//!
//! It is shrunk by a thin skin, and rests that far from what it touches, which leaves its real shape
//! flush. Sweeps stop at a quarter of that distance, so sliding along a floor never reaches the
//! corner of the next tile.

use koma_math::glam::DVec2;
use smallvec::SmallVec;

use super::{Character, Slide};
use crate::shape::{Cast, Placed, Sweep, accepts};
use crate::world::{Body, BodyImpact, Entry, World};
use crate::{Part, Shape};

#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    pub(super) body: Body,
    pub(super) cast: Cast,
}

impl Hit {
    pub(super) fn report(&self) -> BodyImpact {
        BodyImpact { body: self.body, impact: self.cast.impact }
    }
}

pub(super) struct Mover<'a, T> {
    pub(super) world: &'a World<T>,
    pub(super) entry: &'a Entry<T>,
    pub(super) state: &'a mut Character,
    /// Its shift is how far it has come.
    pub(super) placed: Placed<'a>,
    pub(super) slide: Slide,
    pub(super) skin: f64,
    /// Bodies that its sweeps pass through for now.
    pub(super) ignored: SmallVec<[Body; 4]>,
}

impl<T> World<T> {
    /// Lets `act` move a body, but only in thought. Returns how far it went.
    pub(super) fn try_move<R>(
        &self,
        entry: &Entry<T>,
        state: &mut Character,
        act: impl FnOnce(&mut Mover<'_, T>) -> R,
    ) -> (DVec2, R) {
        // Far from the origin the skin has to outgrow the rounding of a position.
        let far = entry.shape.position().as_dvec2().abs().max_element();
        let skin = (self.unit_length() / 2048.0).max(far * 5e-7);
        let shape = entry.shape.shrunk(skin);
        let (placed, slide) = (Placed { mask: entry.mask, ..Placed::new(&shape) }, state.slide);
        let mut mover =
            Mover { world: self, entry, state, placed, slide, skin, ignored: SmallVec::new() };
        let outcome = act(&mut mover);
        (mover.placed.shift, outcome)
    }

    /// About the size of a character, in the game's units.
    pub(super) fn unit_length(&self) -> f64 {
        self.broad.cell_size().min(32.0)
    }
}

impl<'a, T> Mover<'a, T> {
    pub(super) fn meets(&self, other: &Entry<T>) -> bool {
        other.handle != self.entry.handle
            && accepts(self.entry.mask, other.flags)
            && !self.ignored.contains(&other.handle)
    }

    /// The bodies that it meets whose bounds are within a distance of its own.
    pub(super) fn neighbours(&self, distance: f64) -> impl Iterator<Item = &'a Entry<T>> {
        let (world, area) = (self.world, self.placed.area().grow(distance));
        let near = world.broad.near(area).into_iter().filter_map(move |index| world.at(index));
        near.filter(|entry| self.meets(entry))
    }

    /// Its length along a direction.
    pub(super) fn extent(&self, direction: DVec2) -> f64 {
        self.entry.shape.area().size().dot(direction.abs())
    }

    /// A one-way part counts only from above, and only if the character is not already in it.
    pub(super) fn is_solid(&self, part: &Part<'_>, gap: f64, normal: DVec2) -> bool {
        let up = if self.slide.up == DVec2::ZERO { DVec2::NEG_Y } else { self.slide.up };
        let is_above = || gap > -self.skin && Slide { up, ..self.slide }.is_floor(normal);
        !part.origin.one_way || (!self.slide.drop_through && is_above())
    }

    /// What a motion runs into. A part that it is already well inside has no surface to run into.
    pub(super) fn cast_at(&self, other: &Placed<'_>, motion: DVec2, until: f64) -> Option<Cast> {
        let blocks = |part: &Part<'_>, gap: f64, normal: DVec2| {
            normal.dot(motion) < -1e-9 && gap > -self.skin && self.is_solid(part, gap, normal)
        };
        self.placed.cast(Sweep { motion, margin: self.skin / 4.0, until }, other, &blocks)
    }

    pub(super) fn cast(&self, motion: DVec2) -> Option<Hit> {
        if motion == DVec2::ZERO {
            return None;
        }
        let cast = |entry: &Entry<T>, until: f64| {
            self.meets(entry).then(|| self.cast_at(&entry.placed(), motion, until))?
        };
        let found = self.world.first_along(self.placed.area().grow(self.skin), motion, cast);
        found.map(|(body, cast)| Hit { body, cast })
    }

    /// The share of a motion that ends a skin from the surface that it ran into.
    pub(super) fn share_before(&self, motion: DVec2, hit: &Hit) -> f64 {
        (hit.cast.fraction + 0.75 * self.skin / hit.cast.normal.dot(motion)).max(0.0)
    }

    /// Goes as far as it can without sliding, and returns that share of the motion.
    pub(super) fn sweep(&mut self, motion: DVec2) -> f64 {
        let share = self.cast(motion).map_or(1.0, |hit| self.share_before(motion, &hit));
        self.placed.shift += motion * share;
        share
    }

    /// The floor that is at a point, or at most `depth` below it.
    pub(super) fn floor_at(&self, point: DVec2, depth: f64) -> Option<Hit> {
        let lift = 2.0 * self.skin * (1.0 + self.slide.max_slope.tan());
        let (dot, motion) = (Shape::from((0.0, 0.0)), -self.slide.up * (2.0 * lift + depth));
        let shift = point + self.slide.up * lift;
        let ray = Placed { shift, mask: self.entry.mask, ..Placed::new(&dot) };
        let blocks = |part: &Part<'_>, gap: f64, normal: DVec2| {
            !part.origin.one_way || (gap > 0.0 && self.is_solid(part, gap, normal))
        };
        let cast = |entry: &Entry<T>, until: f64| {
            let sweep = Sweep { motion, margin: 0.0, until };
            self.meets(entry).then(|| ray.cast(sweep, &entry.placed(), &blocks))?
        };
        let (body, cast) = self.world.first_along(ray.area(), motion, cast)?;
        (cast.fraction > 0.0 && self.slide.is_floor(cast.normal)).then_some(Hit { body, cast })
    }
}

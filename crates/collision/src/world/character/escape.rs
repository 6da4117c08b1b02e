//! Gets a character out of what it is inside.

use std::ops::ControlFlow;

use koma_math::glam::DVec2;

use super::mover::Mover;
use super::push::MAX_SQUEEZE;
use crate::shape::{Difference, Placed, Region, exits};
use crate::world::Entry;

/// Among more parts than this, the way out is the nearest of straight up, down, left and right.
const MAX_PARTS: usize = 512;
/// Enough to cross the largest tile grid.
const MAX_HOPS: usize = 1 << 14;

/// What is known of how it came to be where it is.
#[derive(Clone, Copy)]
pub(super) struct History {
    /// How far the game has moved it since its last move. `None` if it has just been put there.
    pub(super) nudge: Option<DVec2>,
    pub(super) is_rising: bool,
}

impl<'a, T> Mover<'a, T> {
    pub(super) fn get_clear(&mut self, history: History) {
        let (skin, mut deepest, mut inside) = (self.skin, None, Vec::new());
        self.solids_within(skin / 2.0, history, |entry, _, (gap, normal)| {
            deepest =
                deepest.filter(|&(old, _, _)| old <= gap).or(Some((gap, normal, entry.handle)));
            inside.push(entry);
        });
        self.state
            .crushers
            .retain(|crusher| inside.iter().any(|entry| entry.handle == crusher.body));
        let Some((gap, normal, body)) = deepest else { return };

        // What has moved into it must not put it through anything, that itself included.
        let has_moved = |entry: &&Entry<T>| entry.drift.since(self.state.moved_at).is_some();
        let is_pressed = history.nudge.is_some()
            && (!self.state.crushers.is_empty() || inside.iter().any(has_moved));
        let is_guarded = is_pressed || gap > -skin;
        let (direct, start) = (normal * (skin - gap), self.placed.shift);
        if self.is_way_out(direct) {
            self.placed.shift += direct;
            let mut is_clear = true;
            self.solids_within(skin / 2.0, history, |_, _, _| is_clear = false);
            if is_clear {
                return self.state.crushers.clear();
            }
            self.placed.shift = start;
        }
        let limit = MAX_SQUEEZE * direct.length() + history.nudge.map_or(0.0, DVec2::length);
        let exit = match is_guarded {
            true => self
                .exits_within(limit, history)
                .into_iter()
                .flatten()
                .find(|&exit| self.is_way_out(exit)),
            false => self.nearest_exit(2.0 * direct.length(), history),
        };
        match exit {
            Some(exit) => {
                self.placed.shift += exit;
                self.state.crushers.clear();
            }
            None if gap <= -skin => self.state.crush(body, normal),
            None => {}
        }
    }

    fn is_way_out(&self, exit: DVec2) -> bool {
        let is_outward = |normal: DVec2| exit.dot(normal) * MAX_SQUEEZE >= exit.length();
        self.state.crushers.iter().all(|crusher| is_outward(crusher.normal))
            && self.cast(exit).is_none()
    }

    /// Gives each solid part within a distance, with its gap and normal, until there are too many.
    fn solids_within(
        &self,
        distance: f64,
        history: History,
        mut give: impl FnMut(&'a Entry<T>, Difference, (f64, DVec2)),
    ) -> bool {
        let mut room = 0..MAX_PARTS;
        for entry in self.neighbours(distance) {
            // A one-way floor that turns under its feet still holds it.
            let holds = self.state.floor == Some(entry.handle)
                && entry.drift.since(self.state.moved_at).is_some()
                && history.nudge.is_some_and(|nudge| nudge.dot(self.slide.up) > -self.skin);
            self.placed.part_pairs(&Placed { mask: 0, ..entry.placed() }, distance, |own, part| {
                let difference = Difference::new(own, part);
                let (gap, normal) = difference.gap();
                let is_solid = self.is_solid(part, if holds { 0.0 } else { gap }, normal);
                if gap < distance && is_solid && !(part.origin.one_way && history.is_rising) {
                    give(entry, difference, (gap, normal));
                    room.next();
                }
                if room.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        }
        !room.is_empty()
    }

    fn regions_within(&self, distance: f64, history: History) -> (Vec<Region>, bool) {
        let mut regions = Vec::new();
        let is_all = self.solids_within(distance, history, |_, difference, _| {
            regions.push(Region::new(&difference))
        });
        (regions, is_all)
    }

    /// The offsets that leave it clear, nearest first. `None` if there are too many parts to tell.
    fn exits_within(&self, distance: f64, history: History) -> Option<Vec<DVec2>> {
        let (regions, is_all) = self.regions_within(distance + self.skin, history);
        is_all.then(|| exits(&regions, self.skin, distance))
    }

    fn nearest_exit(&mut self, mut distance: f64, history: History) -> Option<DVec2> {
        while let Some(exits) = self.exits_within(distance, history).filter(|_| distance < 1e39) {
            if let Some(&exit) = exits.first() {
                return Some(exit);
            }
            distance *= 2.0;
        }
        let ways = [DVec2::NEG_Y, DVec2::NEG_X, DVec2::X, DVec2::Y];
        ways.into_iter().fold(None, |best: Option<DVec2>, way| {
            self.exit_toward(way, best.map_or(f64::INFINITY, DVec2::length), history).or(best)
        })
    }

    /// Hops from part to part in one direction, for less than a distance.
    fn exit_toward(&mut self, way: DVec2, most: f64, history: History) -> Option<DVec2> {
        let (start, mut gone, mut exit) = (self.placed.shift, 0.0, None);
        for _ in 0..MAX_HOPS {
            let (regions, _) = self.regions_within(self.skin / 2.0, history);
            if regions.is_empty() {
                exit = Some(way * gone);
                break;
            }
            let ends = regions.iter().filter_map(|region| region.span(DVec2::ZERO, way, self.skin));
            gone += ends.map(|span| span.1).fold(self.skin / 4.0, f64::max);
            self.placed.shift = start + way * gone;
            if gone >= most {
                break;
            }
        }
        self.placed.shift = start;
        exit
    }
}

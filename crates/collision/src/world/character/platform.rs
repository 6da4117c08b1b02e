//! Platforms that carry and push characters as they move.

use koma_math::Vec2;
use koma_math::glam::DVec2;
use smallvec::smallvec;

use super::Character;
use super::push::MAX_SQUEEZE;
use crate::shape::accepts;
use crate::world::drift::Cause;
use crate::world::{Body, Entry, World};

/// The most characters in a stack or a row that a platform moves.
const MAX_CHAIN: usize = 8;

impl<T> World<T> {
    /// Moves a body to a position, carrying the characters that stand on it and pushing those in its
    /// way, at any speed. Nothing stops it: a character with nowhere to go is
    /// [crushed](crate::Moved::crushed_by), unless the platform is one-way and so passes through it.
    ///
    /// A character is any body that has been moved by [`move_and_slide`](Self::move_and_slide).
    ///
    /// ```
    /// # use koma_collision::{Slide, World};
    /// # use koma_math::{Rect, vec2};
    /// let mut world = World::new();
    /// let lift = world.add(Rect::from_center((0.0, 15.0), (80.0, 10.0)), ()).one_way().body();
    /// let hero = world.add(Rect::from_center((0.0, 0.0), 20.0), ()).body();
    /// world.move_and_slide(hero, (0.0, 100.0), 0.1, Slide::PLATFORMER);
    /// world.move_platform(lift, (30.0, -85.0));
    /// assert_eq!(world.position(hero), Some(vec2(30.0, -100.0)));
    /// ```
    pub fn move_platform(&mut self, body: Body, position: impl Into<Vec2>) {
        self.move_with_others(body, position.into(), &mut Vec::new());
    }

    /// `chain` has the bodies that are pushing this one.
    fn move_with_others(&mut self, body: Body, position: Vec2, chain: &mut Vec<Body>) {
        let Some(from) = self.shape(body).map(|shape| (shape.position(), shape.area())) else {
            return;
        };
        let by = position.as_dvec2() - from.0.as_dvec2();
        self.displace(body, position, Cause::Platform);
        if by == DVec2::ZERO || !by.is_finite() || chain.len() > MAX_CHAIN {
            return;
        }
        chain.push(body);
        let near = self.broad.near(from.1.swept(by, 0.0, 1.0).grow(self.unit_length() / 8.0));
        let mut characters: Vec<_> = (near.into_iter().filter_map(|index| self.at(index)))
            .filter(|entry| entry.character.is_some() && !chain.contains(&entry.handle))
            .map(|entry| (entry.shape.area().center().dot(by), entry.handle))
            .collect();
        // Those in front go first, and make room.
        characters.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, character) in characters {
            let pushed =
                self.entry(character).and_then(|entry| self.pushed(entry, (body, by), chain));
            let (Some((position, state)), Some(entry)) = (pushed, self.entry_mut(character)) else {
                continue;
            };
            entry.character.iter_mut().for_each(|old| old.as_mut().clone_from(&state));
            if position != entry.shape.position() {
                self.move_with_others(character, position, chain);
            }
        }
        chain.pop();
    }

    /// Where a platform leaves a character, and in what state.
    fn pushed(
        &self,
        entry: &Entry<T>,
        (platform, by): (Body, DVec2),
        chain: &[Body],
    ) -> Option<(Vec2, Character)> {
        let before = entry
            .character
            .as_deref()
            .filter(|_| self.flags(platform).is_some_and(|flags| accepts(entry.mask, flags)))?;
        let rides = before.floor == Some(platform) && !before.was_teleported(&entry.shape);
        // The characters that it does not stop at are moved in their turn.
        let attempt = |gives_way: &dyn Fn(&Character) -> bool| {
            let mut state = before.clone();
            let (shift, ()) = self.try_move(entry, &mut state, |mover| {
                let others = mover.neighbours(MAX_SQUEEZE * by.length() + 2.0 * mover.skin).filter(
                    |other| {
                        other.character.as_deref().is_some_and(gives_way)
                            && accepts(other.mask, entry.flags)
                            && !chain.contains(&other.handle)
                    },
                );
                mover.ignored = others.map(|other| other.handle).collect();
                mover.be_pushed(smallvec![(platform, by)], if rides { by } else { DVec2::ZERO });
            });
            state.left_at += shift;
            ((entry.shape.position().as_dvec2() + shift).as_vec2(), state)
        };
        let outcome = attempt(&|other| other.floor == Some(entry.handle));
        Some(if outcome.1.crushers.is_empty() { outcome } else { attempt(&|_| true) })
    }
}

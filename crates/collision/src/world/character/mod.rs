//! Moves a character among the other bodies.

mod escape;
mod ground;
mod mover;
mod platform;
mod push;
mod slide;
mod walk;

use koma_math::Vec2;
use koma_math::glam::DVec2;

use self::escape::History;
use self::mover::Mover;
pub use self::slide::Slide;
use self::walk::Stride;
use super::drift::Cause;
use super::{Body, BodyImpact, World};
use crate::Shape;

/// What happened in [`World::move_and_slide`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Moved {
    /// Where the body is now.
    pub position: Vec2,
    /// Its velocity, less what ran into something. Use it for the next move.
    pub velocity: Vec2,
    /// What it is standing on. The bottom of a steep V counts.
    pub floor: Option<BodyImpact>,
    /// The last wall that it ran into.
    pub wall: Option<BodyImpact>,
    /// The last ceiling that it ran into.
    pub ceiling: Option<BodyImpact>,
    /// Everything that it ran into, in order.
    pub impacts: Vec<BodyImpact>,
    /// A body that has moved into it, and left it nowhere to go. It stays inside that one, and can
    /// move any way but deeper.
    pub crushed_by: Option<Body>,
}

#[derive(Clone, Copy, Debug)]
struct Crusher {
    body: Body,
    /// Of the surface that came in.
    normal: DVec2,
}

/// What a body remembers from one move to the next.
#[derive(Clone, Debug)]
pub(super) struct Character {
    slide: Slide,
    /// By the world's clock.
    moved_at: u64,
    /// The middle of its bounds, before the game moved it.
    left_at: DVec2,
    floor: Option<Body>,
    crushers: Vec<Crusher>,
    /// A crusher that went right through it.
    run_over_by: Option<Body>,
}

impl Character {
    fn was_teleported(&self, shape: &Shape) -> bool {
        let is_near = shape.area().center().distance(self.left_at)
            <= shape.area().size().length() / 2.0 + 1e-3;
        !is_near
    }

    fn crush(&mut self, body: Body, normal: DVec2) {
        if self.crushers.iter().all(|crusher| crusher.body != body) {
            self.crushers.push(Crusher { body, normal });
        }
    }
}

impl<T> World<T> {
    /// Moves a body at a velocity for some seconds, sliding along whatever its mask accepts. It never
    /// passes through anything, at any speed. A body that has moved into it pushes it, and if it starts
    /// inside something it leaves by the nearest surface.
    ///
    /// ```
    /// # use koma_collision::{Slide, World};
    /// # use koma_math::{Rect, vec2};
    /// let mut world = World::new();
    /// world.add(Rect::new(-500.0, 100.0, 1000.0, 20.0), ());
    /// let hero = world.add(Rect::from_center((0.0, 0.0), 20.0), ()).body();
    /// let moved = world.move_and_slide(hero, (30.0, 9000.0), 1.0, Slide::PLATFORMER);
    /// assert!(moved.floor.is_some());
    /// assert_eq!((moved.position, moved.velocity), (vec2(30.0, 90.0), vec2(30.0, 0.0)));
    /// ```
    pub fn move_and_slide(
        &mut self,
        body: Body,
        velocity: impl Into<Vec2>,
        seconds: f32,
        slide: Slide,
    ) -> Moved {
        let known = self.entry_mut(body).and_then(|entry| entry.character.take());
        let Some(entry) = self.entry(body) else { return Moved::default() };
        let (velocity, is_new) = (velocity.into(), known.is_none());
        let (velocity, seconds) =
            if (velocity * seconds).is_finite() { (velocity, seconds) } else { (Vec2::ZERO, 0.0) };
        let mut state = known.unwrap_or_else(|| {
            let (moved_at, left_at) = (body.generation, entry.shape.area().center());
            Box::new(Character {
                slide,
                moved_at,
                left_at,
                floor: None,
                crushers: Vec::new(),
                run_over_by: None,
            })
        });
        state.slide = slide;
        let (shift, mut moved) = self.try_move(entry, &mut state, |mover| {
            mover.run(velocity.as_dvec2(), seconds.into(), is_new)
        });
        moved.position = (entry.shape.position().as_dvec2() + shift).as_vec2();
        moved.crushed_by =
            state.run_over_by.take().or(state.crushers.first().map(|crusher| crusher.body));

        self.clock += 1;
        (state.moved_at, state.floor) = (self.clock, moved.floor.map(|floor| floor.body));
        self.displace(body, moved.position, Cause::Slid);
        if let Some(entry) = self.entry_mut(body) {
            state.left_at = entry.shape.area().center();
            entry.character = Some(state);
        }
        moved
    }
}

impl<T> Mover<'_, T> {
    fn run(&mut self, velocity: DVec2, seconds: f64, is_new: bool) -> Moved {
        let (up, displaced) =
            (self.slide.up, self.entry.shape.area().center() - self.state.left_at);
        let nudge = (!is_new && !self.state.was_teleported(&self.entry.shape)).then_some(displaced);
        if nudge.is_none() {
            self.state.crushers.clear();
            self.state.floor = None;
        }
        let pushers = self.pushers(displaced, is_new);
        if !pushers.is_empty() {
            self.be_pushed(pushers, DVec2::ZERO);
        }
        // It moved while it was pushed, not after. So a game that adds a lift's motion is not lifted twice.
        let (pushed, wish) = (self.placed.shift, velocity * seconds);
        let way = pushed.normalize_or_zero();
        let wish = wish - way * wish.dot(way).clamp(0.0, pushed.length());
        let is_overtaken = pushed.dot(up) > 0.0 && wish.dot(up) <= self.skin;
        let is_rising = velocity.dot(up) > 0.0 && !is_overtaken;

        self.get_clear(History { nudge, is_rising });
        if !is_rising {
            self.follow_floor();
        }
        self.walk(wish, Stride { velocity, is_rising, ..Stride::default() })
    }

    /// Keeps its feet on a floor that has dropped away.
    fn follow_floor(&mut self) {
        let Some(floor) = self.state.floor.and_then(|floor| self.world.entry(floor)) else {
            return;
        };
        let Some(by) = floor.drift.since(self.state.moved_at) else { return };
        let fall =
            self.slide.level(by).length() * self.slide.max_slope.tan() - by.dot(self.slide.up);
        let ground = self.ground_within(fall.clamp(0.0, self.world.unit_length()));
        if let Some(ground) = ground.filter(|ground| ground.hit.body == floor.handle) {
            self.placed.shift = ground.rest;
        }
    }
}

//! The collision benchmark's scene, which the peer's program shares.

use koma_collision::{Body, World};
use koma_math::{Circle, Random, Vec2};

/// Balls of radius 4 to 12 that bounce in a square, one to each 1,600 square units.
pub(crate) struct Crowd {
    pub(crate) balls: Vec<(Circle, Vec2)>,
    side: f32,
}

impl Crowd {
    pub(crate) fn new(count: u32) -> Self {
        let (mut random, side) = (Random::new(1), (count as f32).sqrt() * 40.0);
        let ball = |_| {
            (
                Circle::new(random.point_in((Vec2::ZERO, side)), random.range(4.0..12.0)),
                random.direction() * 2.0,
            )
        };
        Self { balls: (0..count).map(ball).collect(), side }
    }

    pub(crate) fn step(&mut self) {
        for (ball, velocity) in &mut self.balls {
            ball.center += *velocity;
            let is_out = ball.center.cmplt(Vec2::ZERO) | ball.center.cmpgt(Vec2::splat(self.side));
            *velocity = Vec2::select(is_out, -*velocity, *velocity);
        }
    }

    /// Koma's frame: it moves every ball, and returns how many pairs are in contact.
    pub(crate) fn in_koma(mut self) -> impl FnMut() -> usize {
        let mut world = World::new();
        let bodies: Vec<Body> =
            self.balls.iter().map(|(ball, _)| world.add(*ball, ()).body()).collect();
        move || {
            self.step();
            bodies
                .iter()
                .zip(&self.balls)
                .for_each(|(&body, (ball, _))| world.set_position(body, ball.center));
            world.pairs().len()
        }
    }
}

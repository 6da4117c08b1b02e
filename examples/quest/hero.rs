//! How the hero walks and swings her sword.

use koma::anim::Animation;
use koma::collision::{Body, Slide};
use koma::prelude::*;

use super::level::{Level, SOLID};

const SPEED: f32 = 72.0;
const SWING_SECONDS: f32 = 0.28;

pub(crate) struct Hero {
    pub(crate) position: Vec2,
    pub(crate) velocity: Vec2,
    pub(crate) facing: Vec2,
    /// How far the last swing has gone. It is over at 1.
    pub(crate) swing: f32,
    /// The seconds for which she cannot be hurt.
    pub(crate) safe: f32,
    pub(crate) sprite: AnimatedSprite,
    body: Body,
}

impl Hero {
    pub(crate) fn sheet(assets: &Assets) -> Sheet {
        let mut sheet = Sheet::grid(&assets.load("quest/hero.png"), 4, 4);
        for (direction, first) in [("down", 0), ("up", 4), ("right", 8), ("left", 12)] {
            sheet = sheet
                .with(Animation::new("stand", [first]).direction(direction))
                .with(Animation::new("walk", first..first + 4).fps(9.0).direction(direction));
        }
        sheet
    }

    pub(crate) fn new(sheet: &Sheet, level: &mut Level, position: Vec2) -> Self {
        Self {
            position,
            velocity: Vec2::ZERO,
            facing: Vec2::Y,
            swing: 1.0,
            safe: 0.0,
            sprite: AnimatedSprite::new(sheet),
            body: level.bodies.add(Circle::new(position, 4.0), ()).flags(!SOLID).mask(SOLID).body(),
        }
    }

    pub(crate) fn update(&mut self, level: &mut Level, heading: Vec2, delta: f32) {
        self.swing += delta / SWING_SECONDS;
        self.safe -= delta;
        self.facing = heading.normalize_or(self.facing);
        let speed = if self.swing < 1.0 { SPEED * 0.4 } else { SPEED };
        self.velocity = self.velocity.move_towards(heading * speed, 800.0 * delta);
        self.position =
            level.bodies.move_and_slide(self.body, self.velocity, delta, Slide::TOP_DOWN).position;

        self.sprite.start(if heading == Vec2::ZERO { "stand" } else { "walk" });
        self.sprite.set_direction(match self.facing.into() {
            (0.7.., _) => "right",
            (..-0.7, _) => "left",
            (_, 0.0..) => "down",
            _ => "up",
        });
        self.sprite.transform.position = self.position - Vec2::Y * 7.0;
        self.sprite.update(delta);
    }

    /// What her sword hits at this moment.
    pub(crate) fn blade(&self) -> Option<Circle> {
        (self.swing < 0.6).then(|| Circle::new(self.position + self.facing * 9.0, 13.0))
    }
}

//! Slimes doze until they see the hero, and then follow a flow field round the walls to her.

use koma::collision::{Body, FlowField, Slide};
use koma::prelude::*;
use koma::tilemap::MapObject;

use super::level::{Level, SOLID};

const SIGHT: f32 = 88.0;

pub(crate) struct Slime {
    pub(crate) id: u32,
    pub(crate) is_king: bool,
    pub(crate) is_awake: bool,
    pub(crate) position: Vec2,
    pub(crate) health: u32,
    /// The seconds for which it reels from a blow.
    pub(crate) stun: f32,
    /// How many hops it has made.
    pub(crate) hops: f32,
    velocity: Vec2,
    body: Body,
}

impl Slime {
    /// The slime that a map's object stands for, if any.
    pub(crate) fn new(object: &MapObject, level: &mut Level) -> Option<Self> {
        let (is_king, health) = match object.class.as_str() {
            "slime" => (false, 2),
            "king" => (true, 8),
            _ => return None,
        };
        let shape = Circle::new(object.position, 5.0);
        Some(Self {
            id: object.id,
            is_king,
            is_awake: false,
            position: object.position,
            health,
            stun: 0.0,
            hops: object.id as f32 * 0.37,
            velocity: Vec2::ZERO,
            body: level.bodies.add(shape, ()).flags(!SOLID).mask(SOLID).body(),
        })
    }

    pub(crate) fn shape(&self) -> Circle {
        Circle::new(self.position, if self.is_king { 13.0 } else { 6.0 })
    }

    /// `crowd` has every slime's position, so that they keep apart.
    pub(crate) fn update(
        &mut self,
        level: &mut Level,
        field: &FlowField,
        hero: Vec2,
        crowd: &[Vec2],
        delta: f32,
    ) {
        let distance = self.position.distance(hero);
        self.is_awake |= distance < SIGHT
            && level.bodies.query(self.position).mask(SOLID).sweep_to(hero).is_none();
        self.stun -= delta;
        self.hops += delta * if self.is_awake { 2.0 } else { 0.6 };

        let mut heading = match distance {
            _ if !self.is_awake || self.stun > 0.0 => Vec2::ZERO,
            ..20.0 => (hero - self.position).normalize_or_zero(),
            _ => field.direction(&level.paths, self.position),
        };
        for other in crowd.iter().filter(|other| other.distance(self.position) < 12.0) {
            heading += (self.position - *other).normalize_or_zero();
        }
        let speed = if self.hops.fract() < 0.5 { 16.0 } else { 70.0 };
        self.velocity = self.velocity.move_towards(heading * speed, 600.0 * delta);
        self.position =
            level.bodies.move_and_slide(self.body, self.velocity, delta, Slide::TOP_DOWN).position;
    }

    pub(crate) fn hit(&mut self, from: Vec2) {
        self.health -= 1;
        (self.is_awake, self.stun) = (true, 0.3);
        self.velocity = (self.position - from).normalize_or_zero() * 170.0;
    }
}

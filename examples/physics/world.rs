//! The simulation: entities in hecs, bodies in rapier2d, and ground from a Tiled map.

use koma::prelude::*;
use koma::tilemap::Outline;
use rapier2d::prelude::{ColliderBuilder, PhysicsWorld, RigidBodyBuilder, RigidBodyHandle, Vector};

/// The oldest leave to make room.
const MAX_THINGS: usize = 150;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Crate,
    Coin,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    pub(crate) kind: Kind,
    pub(crate) size: f32,
}

/// A position and a turn before and after the last tick, to draw between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Motion(pub(crate) [(Vec2, Vec2); 2]);

impl Motion {
    pub(crate) fn at(&self, blend: f32) -> (Vec2, f32) {
        let [before, after] = self.0;
        (before.0.lerp(after.0, blend), before.1.lerp(after.1, blend).to_angle())
    }
}

pub(crate) struct Simulation {
    pub(crate) entities: hecs::World,
    /// All that does not move.
    pub(crate) outlines: Vec<Outline>,
    physics: PhysicsWorld,
    by_age: std::collections::VecDeque<hecs::Entity>,
}

/// rapier has a version of glam of its own.
fn vector(point: Vec2) -> Vector {
    point.to_array().into()
}

impl Simulation {
    pub(crate) fn new(map: &TileMap) -> koma::Result<Self> {
        let mut physics = PhysicsWorld::new();
        physics.gravity = Vector::new(0.0, 420.0);
        physics.integration_parameters.length_unit = 32.0;

        let mut outlines = map.outline("ground")?;
        outlines.extend(map.objects().flat_map(|object| map.object_outlines(&object)));
        for outline in &outlines {
            let points: Vec<_> = outline.points.iter().copied().map(vector).collect();
            let count = points.len() as u32;
            let edges = (0..count - u32::from(!outline.is_closed))
                .map(|index| [index, (index + 1) % count]);
            let collider = ColliderBuilder::oriented_polyline(points, Some(edges.collect()));
            physics.insert_collider(collider.friction(0.4), None);
        }
        Ok(Self { entities: hecs::World::new(), outlines, physics, by_age: Default::default() })
    }

    pub(crate) fn add(&mut self, look: Look, position: Vec2, angle: f32) {
        let collider = match look.kind {
            Kind::Crate => ColliderBuilder::cuboid(look.size / 2.0, look.size / 2.0).friction(0.3),
            Kind::Coin => ColliderBuilder::ball(look.size / 2.0).restitution(0.5),
        };
        let body = RigidBodyBuilder::dynamic().translation(vector(position)).rotation(angle);
        let (body, _) = self.physics.insert(body.angular_damping(0.6), collider);
        let motion = Motion([(position, Vec2::from_angle(angle)); 2]);
        self.by_age.push_back(self.entities.spawn((body, look, motion)));

        if let Some(oldest) =
            (self.by_age.len() > MAX_THINGS).then(|| self.by_age.pop_front()).flatten()
        {
            if let Ok(body) = self.entities.remove_one::<RigidBodyHandle>(oldest) {
                self.physics.remove_body(body);
            }
            let _ = self.entities.despawn(oldest);
        }
    }

    /// Throws what is near a point away from it, and up.
    pub(crate) fn blast(&mut self, center: Vec2) {
        for (&body, motion) in self.entities.query_mut::<(&RigidBodyHandle, &Motion)>() {
            let away = motion.0[1].0 - center;
            let speed = 320.0 * (1.0 - away.length() / 90.0).max(0.0);
            let body = &mut self.physics.bodies[body];
            body.apply_impulse(
                vector((away.normalize_or_zero() - Vec2::Y) * speed * body.mass()),
                speed > 0.0,
            );
        }
    }

    pub(crate) fn step(&mut self, seconds: f32) {
        self.physics.integration_parameters.dt = seconds;
        self.physics.step();
        for (&body, motion) in self.entities.query_mut::<(&RigidBodyHandle, &mut Motion)>() {
            let body = &self.physics.bodies[body];
            let pose =
                (body.translation().to_array().into(), Vec2::from_angle(body.rotation().angle()));
            motion.0 = [motion.0[1], pose];
        }
    }
}

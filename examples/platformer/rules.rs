//! The rules, which know nothing of drawing or sound. Every position is that of a thing's feet.

use koma::collision::{Body, Shape, Slide, World};
use koma::prelude::*;

pub(crate) const GROUND: u32 = 1;
pub(crate) const HARMFUL: u32 = 2;
const TOUCHABLE: u32 = 4;
const HERO: u32 = 8;
const RUN_SPEED: f32 = 105.0;
const GRAVITY: f32 = 900.0;
const JUMP_SPEED: f32 = 295.0;
/// How long after leaving a ledge, or before landing, a jump still counts.
const GRACE: f32 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Thing {
    Land,
    Spikes,
    Hero,
    Coin,
    Slime { heading: f32 },
    Flag { raised: bool },
    Chest,
}

/// What the player, or the pilot, wants in one tick.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Intent {
    pub(crate) run: f32,
    pub(crate) jump: bool,
    pub(crate) down: bool,
}

/// Something that the player should see or hear.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Event {
    Jumped,
    Landed,
    Collected,
    Stomped,
    Raised,
    Hurt,
    Ended { won: bool },
}

pub(crate) struct Round {
    pub(crate) world: World<Thing>,
    pub(crate) position: Vec2,
    pub(crate) velocity: Vec2,
    pub(crate) facing: f32,
    /// Seconds since the hero was on the ground.
    pub(crate) in_air: f32,
    /// Seconds for which nothing can hurt.
    pub(crate) shielded: f32,
    pub(crate) hearts: u32,
    pub(crate) score: u32,
    pub(crate) seconds: f32,
    pub(crate) is_over: bool,
    /// Each with where it happened. The game takes them.
    pub(crate) events: Vec<(Event, Vec2)>,
    hero: Body,
    bounds: Rect,
    danger: Rect,
    checkpoint: Vec2,
    /// Seconds for which the jump button has been down.
    jump_held: f32,
}

fn standing(feet: Vec2, width: f32, height: f32) -> Rect {
    Rect::new(feet.x - width / 2.0, feet.y - height, width, height)
}

impl Round {
    pub(crate) fn new(map: &TileMap) -> koma::Result<Self> {
        let (mut world, mut start, mut danger) = (World::new(), Vec2::ZERO, Rect::default());
        world.add(map.collider("ground")?, Thing::Land).flags(GROUND);
        world.add(map.collider("spikes")?, Thing::Spikes).flags(HARMFUL);
        for object in map.objects() {
            let at = object.position;
            match object.class.as_str() {
                "start" => start = at,
                "danger" => danger = object.bounds(),
                "coin" => _ = world.add(standing(at, 10.0, 16.0), Thing::Coin).flags(TOUCHABLE),
                "flag" => {
                    _ = world
                        .add(standing(at, 8.0, 96.0), Thing::Flag { raised: false })
                        .flags(TOUCHABLE)
                }
                "chest" => _ = world.add(standing(at, 14.0, 12.0), Thing::Chest).flags(TOUCHABLE),
                "slime" => {
                    _ = world
                        .add(standing(at, 11.0, 8.0), Thing::Slime { heading: -1.0 })
                        .flags(HARMFUL)
                        .mask(GROUND)
                }
                _ => {}
            }
        }
        let hero =
            world.add(standing(start, 8.0, 15.0), Thing::Hero).flags(HERO).mask(GROUND).body();
        Ok(Self {
            world,
            position: start,
            velocity: Vec2::ZERO,
            facing: 1.0,
            in_air: 0.0,
            shielded: 0.0,
            hearts: 3,
            score: 0,
            seconds: 0.0,
            is_over: false,
            events: Vec::new(),
            hero,
            bounds: map.bounds(),
            danger,
            checkpoint: start,
            jump_held: f32::INFINITY,
        })
    }

    pub(crate) fn feet(&self, body: Body) -> Vec2 {
        self.world
            .shape(body)
            .map(Shape::bounds)
            .map_or(Vec2::ZERO, |area| vec2(area.center().x, area.bottom()))
    }

    pub(crate) fn is_in_danger(&self) -> bool {
        self.danger.contains(self.position)
    }

    /// Whether there is ground within `depth` below a point.
    pub(crate) fn has_floor(&self, point: Vec2, depth: f32) -> bool {
        self.world.query(Rect::new(point.x, point.y, 1.0, depth)).mask(GROUND).first().is_some()
    }

    pub(crate) fn step(&mut self, intent: Intent, delta: f32) {
        self.move_slimes(delta);
        if !self.is_over {
            (self.seconds, self.shielded) = (self.seconds + delta, self.shielded - delta);
            self.move_hero(intent, delta);
            self.meet_things();
        }
    }

    fn move_hero(&mut self, intent: Intent, delta: f32) {
        let grip = if self.in_air == 0.0 { 1100.0 } else { 700.0 } * delta;
        self.velocity.x += (intent.run * RUN_SPEED - self.velocity.x).clamp(-grip, grip);
        self.facing = if intent.run == 0.0 { self.facing } else { intent.run.signum() };

        self.jump_held = if intent.jump { self.jump_held + delta } else { 0.0 };
        if intent.jump && !intent.down && self.jump_held < GRACE && self.in_air < GRACE {
            (self.velocity.y, self.in_air) = (-JUMP_SPEED, GRACE);
            self.events.push((Event::Jumped, self.position));
        }
        // Letting go early makes a lower jump.
        let gravity = if self.velocity.y < 0.0 && !intent.jump { 2.5 * GRAVITY } else { GRAVITY };
        self.velocity.y = (self.velocity.y + gravity * delta).min(330.0);

        let slide = Slide::PLATFORMER.drop_through(intent.down && intent.jump);
        let moved = self.world.move_and_slide(self.hero, self.velocity, delta, slide);
        self.velocity = moved.velocity;
        let feet = self.feet(self.hero);
        self.place_hero(feet.with_x(feet.x.clamp(self.bounds.x + 4.0, self.bounds.right() - 4.0)));
        if moved.floor.is_some() && self.in_air > 0.3 {
            self.events.push((Event::Landed, self.position));
        }
        self.in_air = if moved.floor.is_some() { 0.0 } else { self.in_air + delta };

        if self.position.y > self.bounds.bottom() + 16.0 {
            self.hurt();
            self.place_hero(self.checkpoint);
            self.velocity = Vec2::ZERO;
        }
    }

    fn place_hero(&mut self, feet: Vec2) {
        self.position = feet;
        self.world.set_shape(self.hero, standing(feet, 8.0, 15.0));
    }

    fn move_slimes(&mut self, delta: f32) {
        let heading = |(body, thing): (Body, &Thing)| {
            if let Thing::Slime { heading } = *thing { Some((body, heading)) } else { None }
        };
        for (body, heading) in self.world.iter().filter_map(heading).collect::<Vec<_>>() {
            let moved = self.world.move_and_slide(
                body,
                (heading * 20.0, 60.0),
                delta,
                Slide::PLATFORMER.max_slope(0.1),
            );
            let turns = moved.wall.is_some()
                || !self.has_floor(self.feet(body) + vec2(heading * 7.0, 0.0), 1.5);
            if let (true, Some(thing)) = (turns, self.world.data_mut(body)) {
                *thing = Thing::Slime { heading: -heading };
            }
        }
    }

    fn meet_things(&mut self) {
        for hit in self.world.query_body(self.hero).mask(HARMFUL | TOUCHABLE).all() {
            let place = self.feet(hit.body);
            match self.world.data_mut(hit.body) {
                Some(Thing::Coin) => self.take(hit.body, Event::Collected, 100),
                Some(Thing::Slime { .. }) if self.velocity.y > 40.0 => {
                    self.take(hit.body, Event::Stomped, 250);
                    self.velocity.y = -230.0;
                }
                Some(Thing::Slime { .. } | Thing::Spikes) if self.shielded <= 0.0 => {
                    self.velocity = vec2(-self.facing * 110.0, -240.0);
                    self.hurt();
                }
                Some(Thing::Flag { raised: raised @ false }) => {
                    (*raised, self.checkpoint) = (true, place);
                    self.events.push((Event::Raised, place));
                }
                Some(Thing::Chest) => {
                    self.score += 500 * self.hearts + 20 * (120.0 - self.seconds) as u32;
                    self.end(true);
                }
                _ => {}
            }
        }
    }

    fn take(&mut self, body: Body, event: Event, points: u32) {
        self.events.push((event, self.feet(body)));
        self.world.remove(body);
        self.score += points;
    }

    fn hurt(&mut self) {
        (self.hearts, self.shielded) = (self.hearts.saturating_sub(1), 1.5);
        self.events.push((Event::Hurt, self.position));
        if self.hearts == 0 {
            self.end(false);
        }
    }

    fn end(&mut self, won: bool) {
        if !std::mem::replace(&mut self.is_over, true) {
            (self.velocity, self.shielded) = (Vec2::ZERO, 0.0);
            self.events.push((Event::Ended { won }, self.position));
        }
    }
}

//! The rules, which know nothing of drawing or sound.

use koma::collision::{Body, Shape, World};
use koma::prelude::*;

pub(crate) const ARENA: Rect = Rect::new(-1100.0, -750.0, 2200.0, 1500.0);
/// Where enemies come from.
pub(crate) const HIVES: [Vec2; 4] =
    [vec2(-750.0, -480.0), vec2(750.0, -480.0), vec2(750.0, 480.0), vec2(-750.0, 480.0)];
/// How many come in each wave.
pub(crate) const WAVES: [u32; 5] = [120, 400, 1000, 2000, 4000];
const SHIP_SPEED: f32 = 270.0;
const BULLET_SPEED: f32 = 900.0;
pub(crate) const BOMB_REACH: f32 = 330.0;
const BOMB_SECONDS: f32 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Dart,
    Spinner,
    Brute,
}

impl Kind {
    pub(crate) fn radius(self) -> f32 {
        [8.0, 9.0, 15.0][self as usize]
    }
}

pub(crate) struct Enemy {
    pub(crate) kind: Kind,
    pub(crate) position: Vec2,
    pub(crate) velocity: Vec2,
    speed: f32,
    /// How far off the straight line to the ship it heads, in radians. It dwindles, so none circles for ever.
    swerve: f32,
    health: u32,
}

pub(crate) struct Bullet {
    pub(crate) position: Vec2,
    pub(crate) velocity: Vec2,
    seconds_left: f32,
    hits_left: u32,
}

/// What the player, or the pilot, wants in one tick.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Intent {
    pub(crate) fly: Vec2,
    /// Zero holds fire.
    pub(crate) fire: Vec2,
    pub(crate) bomb: bool,
}

/// Something that the player should see or hear.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Event {
    Fired,
    Killed(Kind),
    Bombed,
    Hurt,
    NewWave,
    Ended { won: bool },
}

pub(crate) struct Round {
    pub(crate) enemies: World<Enemy>,
    pub(crate) bullets: Vec<Bullet>,
    pub(crate) position: Vec2,
    pub(crate) velocity: Vec2,
    pub(crate) aim: Vec2,
    /// From 0 to 1, as is the bomb's charge.
    pub(crate) health: f32,
    pub(crate) charge: f32,
    /// The centre and radius of a bomb's ring.
    pub(crate) blast: Option<Circle>,
    pub(crate) wave: usize,
    pub(crate) score: u32,
    pub(crate) is_over: bool,
    /// Each with where it happened. The game takes them.
    pub(crate) events: Vec<(Event, Vec2)>,
    unspawned: u32,
    reload: f32,
    random: Random,
}

impl Round {
    pub(crate) fn new(wave: usize, seed: u64) -> Self {
        Self {
            enemies: World::new(),
            bullets: Vec::new(),
            position: Vec2::ZERO,
            velocity: Vec2::ZERO,
            aim: Vec2::X,
            health: 1.0,
            charge: 1.0,
            blast: None,
            wave,
            score: 0,
            is_over: false,
            events: vec![(Event::NewWave, Vec2::ZERO)],
            unspawned: WAVES[wave],
            reload: 0.0,
            random: Random::new(seed),
        }
    }

    pub(crate) fn enemies_left(&self) -> usize {
        self.enemies.len() + self.unspawned as usize
    }

    pub(crate) fn step(&mut self, intent: Intent, delta: f32) {
        self.move_enemies(delta);
        self.move_bullets(delta);
        self.spread_blast(delta);
        if !self.is_over {
            self.fly(intent, delta);
            self.spawn();
        }
    }

    fn fly(&mut self, intent: Intent, delta: f32) {
        self.velocity = self.velocity.move_towards(intent.fly * SHIP_SPEED, 1800.0 * delta);
        self.position = ARENA.grow(-20.0).closest_point(self.position + self.velocity * delta);
        (self.reload, self.charge) =
            (self.reload - delta, (self.charge + delta / BOMB_SECONDS).min(1.0));
        if let Some(aim) = intent.fire.try_normalize() {
            self.aim = aim;
            self.fire();
        }
        if intent.bomb && self.charge == 1.0 {
            (self.charge, self.blast) = (0.0, Some(Circle::new(self.position, 0.0)));
            self.events.push((Event::Bombed, self.position));
        }
        for hit in self.enemies.query(Circle::new(self.position, 10.0)).all() {
            self.damage(hit.body, u32::MAX);
            self.health = (self.health - 0.04).max(0.0);
            self.events.push((Event::Hurt, self.position));
        }
        if self.health == 0.0 {
            self.end(false);
        }
    }

    /// Each wave brings a wider fan of bullets that pierce further.
    fn fire(&mut self) {
        if self.reload <= 0.0 {
            let (side, hits_left) = (1 + self.wave as i32, 1 + self.wave as u32);
            for barrel in -side..=side {
                let way = self.aim.rotate(Vec2::from_angle(
                    barrel as f32 * 0.075 + self.random.range(-0.03..0.03),
                ));
                self.bullets.push(Bullet {
                    position: self.position + way * 18.0,
                    velocity: way * BULLET_SPEED,
                    seconds_left: 0.55,
                    hits_left,
                });
            }
            self.reload = 0.11;
            self.events.push((Event::Fired, self.position));
        }
    }

    fn spawn(&mut self) {
        // A whole wave is out within four seconds.
        for _ in 0..self.unspawned.min(WAVES[self.wave].div_ceil(240)) {
            let far = HIVES
                .iter()
                .cycle()
                .skip(self.unspawned as usize % 4)
                .find(|hive| hive.distance(self.position) > 350.0);
            let (kind, speed, health, swerve) = match self.random.unit() {
                ..0.66 => (Kind::Dart, 120.0, 1, 0.0),
                ..0.95 => (Kind::Spinner, 150.0, 1, 0.9),
                _ => (Kind::Brute, 75.0, 6, 0.0),
            };
            let way = self.random.direction();
            let position = far.copied().unwrap_or_default() + way * self.random.range(0.0..70.0);
            let (speed, swerve) =
                (speed * self.random.range(0.75..1.1), swerve + self.random.range(-0.5..0.5));
            let enemy = Enemy { kind, position, velocity: way * 300.0, speed, swerve, health };
            self.enemies.add(Circle::new(position, kind.radius()), enemy);
            self.unspawned -= 1;
        }
        match self.enemies_left() {
            0 if self.wave + 1 == WAVES.len() => self.end(true),
            0 => {
                (self.wave, self.unspawned, self.health) =
                    (self.wave + 1, WAVES[self.wave + 1], (self.health + 0.4).min(1.0));
                self.events.push((Event::NewWave, self.position));
            }
            _ => {}
        }
    }

    fn move_enemies(&mut self, delta: f32) {
        for pair in self.enemies.pairs() {
            let push = pair.contact.normal * pair.contact.depth.min(6.0) * 120.0 * delta;
            for (body, push) in [(pair.a, push), (pair.b, -push)] {
                self.enemies.data_mut(body).into_iter().for_each(|enemy| enemy.velocity += push);
            }
        }
        let ship = self.position;
        self.enemies.move_all(|_, enemy| {
            enemy.swerve *= 1.0 - 0.08 * delta;
            let toward =
                Vec2::from_angle(enemy.swerve).rotate((ship - enemy.position).normalize_or_zero());
            enemy.velocity = enemy.velocity.lerp(toward * enemy.speed, 2.0 * delta);
            enemy.position = ARENA.closest_point(enemy.position + enemy.velocity * delta);
            enemy.position
        });
    }

    fn move_bullets(&mut self, delta: f32) {
        let mut bullets = std::mem::take(&mut self.bullets);
        bullets.retain_mut(|bullet| {
            let from = bullet.position;
            (bullet.position, bullet.seconds_left) =
                (from + bullet.velocity * delta, bullet.seconds_left - delta);
            for hit in self
                .enemies
                .query(Shape::capsule(from, bullet.position, 3.0))
                .all()
                .iter()
                .take(bullet.hits_left as usize)
            {
                self.damage(hit.body, 1);
                bullet.hits_left -= 1;
            }
            bullet.hits_left > 0 && bullet.seconds_left > 0.0 && ARENA.contains(bullet.position)
        });
        self.bullets = bullets;
    }

    fn spread_blast(&mut self, delta: f32) {
        let grown = self.blast.map(|blast| Circle::new(blast.center, blast.radius + 650.0 * delta));
        self.blast = grown.filter(|blast| blast.radius < BOMB_REACH);
        for hit in self.blast.map(|blast| self.enemies.query(blast).all()).unwrap_or_default() {
            self.damage(hit.body, u32::MAX);
        }
    }

    fn damage(&mut self, body: Body, amount: u32) {
        let Some(enemy) = self.enemies.data_mut(body) else { return };
        enemy.health = enemy.health.saturating_sub(amount);
        if enemy.health == 0 {
            self.events.push((Event::Killed(enemy.kind), enemy.position));
            self.score += if self.is_over { 0 } else { [10, 20, 100][enemy.kind as usize] };
            self.enemies.remove(body);
        }
    }

    fn end(&mut self, won: bool) {
        if !std::mem::replace(&mut self.is_over, true) {
            self.score += (self.health * 10_000.0) as u32;
            self.velocity = Vec2::ZERO;
            self.events.push((Event::Ended { won }, self.position));
        }
    }
}

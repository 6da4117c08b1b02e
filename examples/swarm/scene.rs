//! Everything that is seen.

use koma::gfx::Effect;
use koma::prelude::*;

use super::rules::{ARENA, BOMB_REACH, Event, HIVES, Kind, Round, WAVES};

pub(crate) const CYAN: Color = Color::hex(0x5ff2ff);
/// For each kind of enemy.
const COLORS: [Color; 3] = [Color::hex(0xff4f9a), Color::hex(0x8f6bff), Color::hex(0xffb13d)];

pub(crate) struct Scene {
    pub(crate) camera: Camera,
    ship: Texture,
    enemies: [Texture; 3],
    glow: Texture,
    debris: [Emitter; 3],
    exhaust: Emitter,
    bloom: Effect,
    /// The opacity of the wave's name, and of the red that a hit brings.
    banner: Tween<f32>,
    pain: f32,
}

impl Scene {
    pub(crate) fn new(k: &mut Koma) -> koma::Result<Self> {
        let glow = k.assets.load::<Texture>("spark.png");
        let mut emitter = |name: &str| {
            let mut emitter = Emitter::from_handle(
                k.assets.load(format!("swarm/{name}.json")),
                k.random.next_u64(),
            );
            emitter.texture = Some(glow.clone());
            emitter
        };
        let (debris, exhaust) = (["debris"; 3].map(&mut emitter), emitter("exhaust"));
        let mut bloom = Effect::bloom();
        bloom.set("threshold", 0.12)?;
        bloom.set("strength", 2.4)?;
        Ok(Self {
            camera: Camera::centered_on(Vec2::ZERO).zoom(0.85).bounds(ARENA.grow(120.0)),
            ship: k.assets.load("swarm/ship.png"),
            enemies: ["dart", "spinner", "brute"]
                .map(|name| k.assets.load(format!("swarm/{name}.png"))),
            glow,
            debris,
            exhaust,
            bloom,
            banner: Tween::new(0.0, 0.0),
            pain: 0.0,
        })
    }

    pub(crate) fn show(&mut self, event: Event, place: Vec2) {
        match event {
            Event::Killed(kind) => {
                self.debris[kind as usize].burst(place, if kind == Kind::Brute { 24 } else { 6 })
            }
            Event::Bombed => self.camera.shake(12.0, 0.6),
            Event::Hurt => {
                self.camera.shake(7.0, 0.3);
                self.pain = 0.5;
            }
            Event::NewWave => {
                self.banner = Tween::new(0.0, 1.0).over(0.3).wait(1.2).then(0.0).over(0.8)
            }
            Event::Ended { won: false } => self.exhaust.burst(place, 300),
            Event::Fired | Event::Ended { .. } => {}
        }
    }

    pub(crate) fn update(&mut self, round: &Round, look_at: Vec2, delta: f32) {
        self.camera.follow(look_at, 0.12, delta);
        self.camera.update(delta);
        (self.exhaust.position, self.exhaust.streaming) =
            (round.position - round.aim * 14.0, !round.is_over);
        self.debris.iter_mut().chain([&mut self.exhaust]).for_each(|emitter| emitter.update(delta));
        self.banner.update(delta);
        self.pain = (self.pain - delta * 1.5).max(0.0);
    }

    /// `lag` is the seconds by which the picture trails the last tick, to be smooth on any display.
    pub(crate) fn draw(&self, gfx: &mut Gfx, round: &Round, lag: f32) {
        gfx.clear(Color::hex(0x070718));
        gfx.with(&self.camera, |gfx| {
            self.draw_arena(gfx);
            let seen = gfx.view().visible_rect().grow(30.0);
            for (_, enemy) in
                round.enemies.iter().filter(|(_, enemy)| seen.contains(enemy.position))
            {
                let spin = if enemy.kind == Kind::Dart { 0.0 } else { gfx.time() * 4.0 };
                gfx.sprite(
                    &self.enemies[enemy.kind as usize],
                    enemy.position - enemy.velocity * lag,
                )
                .size(enemy.kind.radius() * 2.4)
                .rotation(enemy.velocity.to_angle() + spin)
                .color(COLORS[enemy.kind as usize]);
            }
            for (debris, color) in self.debris.iter().zip(COLORS) {
                gfx.with(Tint(color), |gfx| debris.draw(gfx));
            }
            self.exhaust.draw(gfx);
            for bullet in &round.bullets {
                let tip = bullet.position - bullet.velocity * lag;
                gfx.line(tip - bullet.velocity * 0.022, tip)
                    .thickness(3.0)
                    .cap(Cap::Round)
                    .gradient(CYAN.with_alpha(0.1), Color::hex(0xd0ffff));
            }
            if let Some(Circle { center, radius }) = round.blast {
                let strength = 1.0 - (radius / BOMB_REACH).powi(4);
                gfx.circle(center, radius)
                    .radial_gradient(Color::TRANSPARENT, CYAN)
                    .alpha(0.25 * strength);
                gfx.circle(center, radius).outline(6.0).alpha(strength);
            }
            if round.health > 0.0 {
                gfx.sprite(&self.ship, round.position - round.velocity * lag)
                    .size(46.0)
                    .rotation(round.aim.to_angle())
                    .color(CYAN);
            }
        });
        gfx.post_process(&self.bloom);
    }

    fn draw_arena(&self, gfx: &mut Gfx) {
        let lines =
            |from: f32, to: f32| (from as i32..=to as i32).step_by(100).map(|place| place as f32);
        let columns =
            lines(ARENA.x, ARENA.right()).flat_map(|x| [(x, ARENA.y), (x, ARENA.bottom())]);
        let rows = lines(ARENA.y, ARENA.bottom()).flat_map(|y| [(ARENA.x, y), (ARENA.right(), y)]);
        gfx.hairlines(columns.chain(rows).map(|end| (end, Color::hex(0x1c2054))));
        let corners = ARENA.grow(12.0).corners();
        (0..4).for_each(|side| {
            _ = gfx.line(corners[side], corners[(side + 1) % 4]).thickness(4.0).color(CYAN)
        });
        for hive in HIVES {
            gfx.sprite(&self.glow, hive).size(260.0).color(COLORS[0]).alpha(0.5);
            for (radius, speed) in [(36.0, 3.0), (54.0, -2.0), (72.0, 1.2)] {
                let start = gfx.time() * speed;
                gfx.arc(hive, radius, start, start + 4.4)
                    .outline(4.0)
                    .cap(Cap::Round)
                    .color(COLORS[0]);
            }
        }
    }

    pub(crate) fn draw_status(&self, gfx: &mut Gfx, round: &Round) {
        if self.pain > 0.0 {
            gfx.rect(gfx.bounds())
                .radial_gradient(Color::TRANSPARENT, Color::CRIMSON)
                .alpha(self.pain);
        }
        let middle = gfx.size().x / 2.0;
        let bars = [
            (round.health, Color::hex(0x6dffa1)),
            (round.charge, if round.charge == 1.0 { CYAN } else { Color::GRAY }),
        ];
        for ((share, color), top) in bars.into_iter().zip([14.0, 28.0]) {
            gfx.rect((middle - 120.0, top, 240.0, 8.0)).radius(4.0).color(Color::hex(0x23264d));
            gfx.rect((middle - 120.0, top, 240.0 * share, 8.0)).radius(4.0).color(color);
        }
        let wave = format_args!("WAVE {} OF {}", round.wave + 1, WAVES.len());
        gfx.text(format_args!("{wave}, {} LEFT", round.enemies_left()), (16.0, 12.0))
            .size(18.0)
            .outline(2.0, Color::BLACK);
        gfx.text(format_args!("{:06}", round.score), (2.0 * middle - 16.0, 8.0))
            .size(26.0)
            .align(Align::Right)
            .outline(2.0, Color::BLACK);
        gfx.text(wave, (middle, 150.0))
            .size(54.0)
            .centered()
            .letter_gap(6.0)
            .alpha(self.banner.value());
    }
}

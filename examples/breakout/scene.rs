//! Everything that is seen.

use std::collections::VecDeque;

use koma::gfx::Dither;
use koma::prelude::*;

use super::rules::{BALL_RADIUS, Event, FIELD, Phase, ROWS, Round};

pub(crate) const PADDLE_COLOR: Color = Color::hex(0xeafcff);
const NEON: Color = Color::hex(0x3fe0ff);
const PINK: Color = Color::hex(0xff4fa3);
const DIM: Color = Color::hex(0x9a8fd0);
const ROW_COLORS: [u32; ROWS as usize] =
    [0xff5c8a, 0xff9357, 0xffdd5e, 0x6dffa1, 0x58d5ff, 0xa98bff];
const HORIZON: f32 = 470.0;
const TRAIL_SECONDS: f32 = 0.22;

/// A spark, or the points for a brick, that drifts and fades over a second.
struct Particle {
    position: Vec2,
    velocity: Vec2,
    life: f32,
    color: Color,
    label: Option<String>,
}

pub(crate) struct Scene {
    brick: Texture,
    spark: Texture,
    camera: Camera,
    stars: Vec<Vec2>,
    particles: Vec<Particle>,
    /// Where the ball has been, and how many seconds ago; newest first.
    trail: VecDeque<(Vec2, f32)>,
}

impl Scene {
    pub(crate) fn new(k: &mut Koma) -> Self {
        let mut star = || vec2(k.random.range(0.0..800.0), k.random.range(FIELD.y..HORIZON - 40.0));
        Self {
            stars: (0..90).map(|_| star()).collect(),
            brick: k.assets.load("brick.png"),
            spark: k.assets.load("spark.png"),
            camera: Camera::new(),
            particles: Vec::new(),
            trail: VecDeque::new(),
        }
    }

    pub(crate) fn show(&mut self, event: Event, random: &mut Random) {
        match event {
            Event::Broke { brick, points } => {
                let (position, color) =
                    (brick.rect.center(), Color::hex(ROW_COLORS[brick.row as usize]));
                self.burst(position, color, random);
                let (velocity, label) = (vec2(0.0, -40.0), Some(format!("+{points}")));
                self.particles.push(Particle {
                    position,
                    velocity,
                    life: 1.0,
                    color: Color::WHITE,
                    label,
                });
                self.camera.shake(2.5, 0.15);
            }
            Event::Missed | Event::Lost => self.camera.shake(12.0, 0.5),
            Event::Won => {
                for color in ROW_COLORS.repeat(3) {
                    let position = vec2(random.range(80.0..720.0), random.range(100.0..330.0));
                    self.burst(position, Color::hex(color), random);
                }
            }
            Event::Bounced => {}
        }
    }

    fn burst(&mut self, position: Vec2, color: Color, random: &mut Random) {
        self.particles.extend((0..26).map(|_| {
            let (velocity, life) =
                (random.direction() * random.range(40.0..300.0), random.range(0.4..1.0));
            Particle { position, velocity, life, color, label: None }
        }));
    }

    pub(crate) fn update(&mut self, delta: f32, ball: Vec2) {
        self.camera.update(delta);
        self.particles.retain_mut(|particle| {
            if particle.label.is_none() {
                particle.velocity += (vec2(0.0, 420.0) - particle.velocity * 2.0) * delta;
            }
            particle.position += particle.velocity * delta;
            particle.life -= delta;
            particle.life > 0.0
        });
        self.trail.iter_mut().for_each(|(_, age)| *age += delta);
        self.trail.retain(|(place, age)| *age < TRAIL_SECONDS && place.distance(ball) < 160.0);
        if delta > 0.0 {
            self.trail.push_front((ball, 0.0));
        }
    }

    pub(crate) fn draw(&self, k: &mut Koma, round: &Round, paddle_x: f32, ball: Vec2) {
        self.draw_backdrop(&mut k.gfx, k.time.elapsed());
        k.gfx.with(&self.camera, |gfx| {
            let walls = Rect { height: 600.0, ..FIELD.grow(2.0) };
            gfx.rect(walls).radius(12.0).outline(2.0).gradient(NEON, PINK, Vec2::Y);
            for brick in &round.bricks {
                gfx.sprite_rect(&self.brick, brick.rect)
                    .color(Color::hex(ROW_COLORS[brick.row as usize]));
            }

            let paddle = Round::paddle(paddle_x);
            gfx.sprite_rect(&self.spark, paddle.grow((60.0, 30.0))).color(NEON).alpha(0.7);
            gfx.rect(paddle).radius(8.0).color(NEON);
            gfx.rect(paddle.grow((-10.0, -4.0))).radius(4.0).color(PADDLE_COLOR);

            gfx.with(Blend::Add, |gfx| self.draw_glows(gfx));
            if matches!(round.phase, Phase::Serving | Phase::Playing) {
                gfx.circle(ball, BALL_RADIUS);
            }
            for Particle { position, life, label, .. } in &self.particles {
                if let Some(label) = label {
                    gfx.text(label, *position - Vec2::Y * 12.0)
                        .size(16.0)
                        .align(Align::Center)
                        .alpha(*life * 2.0);
                }
            }
        });
    }

    fn draw_glows(&self, gfx: &mut Gfx) {
        for &(place, age) in &self.trail {
            let strength = 1.0 - age / TRAIL_SECONDS;
            gfx.sprite(&self.spark, place).size(52.0 * strength).color(NEON).alpha(strength * 0.6);
        }
        for particle in self.particles.iter().filter(|particle| particle.label.is_none()) {
            let stretch = vec2(1.0 + particle.velocity.length() / 140.0, 1.0);
            let spark = gfx.sprite(&self.spark, particle.position).color(particle.color);
            spark.size(stretch * 22.0 * particle.life).rotation(particle.velocity.to_angle());
        }
    }

    fn draw_backdrop(&self, gfx: &mut Gfx, time: f32) {
        gfx.clear(Color::hex(0x120a2a));
        gfx.with(Dither(true), |gfx| {
            gfx.rect((0.0, 0.0, 800.0, HORIZON)).gradient(
                Color::hex(0x07061a),
                Color::hex(0x35145a),
                Vec2::Y,
            );
        });
        for (star, index) in self.stars.iter().zip(0..) {
            let twinkle = 0.4 + 0.3 * (time * 2.0 + index as f32).sin();
            gfx.circle(*star, 0.7 + (index % 3) as f32 * 0.3).alpha(twinkle);
        }
        gfx.sprite(&self.spark, (400.0, HORIZON)).size((1300.0, 190.0)).color(PINK).alpha(0.45);
        for line in -14..=14 {
            let (near, far) = (400.0 + line as f32 * 120.0, 400.0 + line as f32 * 30.0);
            gfx.line((far, HORIZON), (near, 600.0)).color(PINK).alpha(0.22);
        }
        for line in 0..8 {
            let nearness = (line as f32 + (time * 0.6).fract()) / 8.0;
            let y = HORIZON + 130.0 * nearness * nearness;
            gfx.line((0.0, y), (800.0, y)).color(PINK).alpha(0.12 + 0.2 * nearness);
        }
    }

    pub(crate) fn draw_scores(&self, gfx: &mut Gfx, round: &Round, best: u32) {
        for (name, value, x) in [("SCORE", round.score, 24.0), ("BEST", best, 150.0)] {
            gfx.text(name, (x, 8.0)).size(11.0).color(DIM);
            gfx.text(format_args!("{value:05}"), (x, 20.0)).size(24.0);
        }
        gfx.text("LIVES", (776.0, 8.0)).size(11.0).align(Align::Right).color(DIM);
        for life in 0..3 {
            let center = vec2(769.0 - 22.0 * life as f32, 37.0);
            gfx.circle(center, 7.0).color(PINK).alpha(if life < round.lives { 1.0 } else { 0.2 });
        }
    }

    pub(crate) fn draw_message(&self, k: &mut Koma, heading: &str, hint: &str) {
        if !heading.is_empty() {
            k.gfx.sprite(&self.spark, (400.0, 375.0)).size((720.0, 200.0)).color(PINK).alpha(0.35);
            for (offset, color) in
                [(vec2(3.0, 3.0), PINK), (vec2(-2.0, -1.0), NEON), (Vec2::ZERO, Color::WHITE)]
            {
                k.gfx
                    .text(heading, vec2(400.0, 320.0) + offset)
                    .size(72.0)
                    .align(Align::Center)
                    .color(color);
            }
        }
        let pulse = 0.8 + 0.2 * (k.time.real_elapsed() * 4.0).cos();
        k.gfx.text(hint, (400.0, 416.0)).align(Align::Center).alpha(pulse);
    }
}

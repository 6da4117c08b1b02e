//! Draws the world, sorted by y and lit.

use std::f32::consts::{FRAC_PI_4, TAU};

use koma::gfx::{Antialias, Layer};
use koma::light::{Lights, Surface};
use koma::prelude::*;

use super::level::Prop;
use super::progress::Item;
use super::slimes::Slime;
use super::world::World;

const FIRELIGHT: Color = Color::hex(0xffc078);
const SHADOW: Color = Color::hex_rgba(0x1d153050);

pub(crate) struct Scene {
    lights: Lights,
    slimes: [Texture; 2],
    sword: Texture,
    prompt: Texture,
    flames: Emitter,
}

impl Scene {
    pub(crate) fn new(assets: &Assets) -> Self {
        Self {
            lights: Lights::new(),
            slimes: ["quest/slime.png", "quest/king.png"].map(|path| assets.load(path)),
            sword: assets.load("quest/sword.png"),
            prompt: assets.load("quest/prompt.png"),
            flames: Emitter::from_handle(assets.load("quest/flames.json"), 1),
        }
    }

    /// `usable` is the prop to point at.
    pub(crate) fn draw(&mut self, gfx: &mut Gfx, world: &World, usable: Option<&Prop>) {
        let (level, time) = (&world.level, gfx.time());
        self.lights.ambient = level.ambient;
        gfx.clear(Color::BLACK);
        gfx.with((&world.camera, Antialias(false)), |gfx| {
            self.lights.scene(gfx, |gfx, lights| {
                gfx.with(Layer(-2), |gfx| level.map.draw_tiles(gfx));
                lights.walls(&level.walls);
                for prop in &level.props {
                    draw_prop(gfx, lights, prop, world.blaze);
                }
                for slime in &world.slimes {
                    draw_slime(gfx, lights, slime, &self.slimes[usize::from(slime.is_king)]);
                }
                draw_hero(gfx, lights, world, &self.sword);
            });
            for emitter in [&self.flames, &world.goo, &world.sparks] {
                emitter.draw(gfx);
            }
            draw_fireflies(gfx, level.bounds);
            if let Some(prop) = usable {
                let height = prop.texture.size().y + 5.0 + (time * 6.0).sin() * 1.5;
                gfx.sprite(&self.prompt, prop.feet - Vec2::Y * height);
            }
        });
    }

    /// Feeds every fire, once a tick.
    pub(crate) fn stoke(&mut self, world: &World, random: &mut Random, delta: f32) {
        for prop in &world.level.props {
            let (height, width, count) = match prop.class.as_str() {
                "brazier" => (9.0, 2.0, 1.0),
                "beacon" => (36.0, 7.0, world.blaze * 12.0),
                _ => continue,
            };
            for _ in 0..count as usize {
                self.flames.burst(prop.feet + vec2(random.range(-width..width), -height), 1);
            }
        }
        self.flames.update(delta);
    }
}

fn draw_shadow(gfx: &mut Gfx, feet: Vec2, width: f32) {
    gfx.ellipse(feet.round(), (width, 1.5 + width * 0.2)).color(SHADOW).layer(-1);
}

fn draw_prop(gfx: &mut Gfx, lights: &mut Lights, prop: &Prop, blaze: f32) {
    let (time, mut feet, mut surface) = (gfx.time() + prop.feet.x, prop.feet, Surface::new());
    let flicker = 1.0 + 0.06 * (time * 9.0).sin() * (time * 3.7).sin();
    draw_shadow(gfx, feet - Vec2::Y * 2.0, prop.texture.size().x * 0.42);
    if let Some(glow) = &prop.glow {
        lights.point(glow.position, glow.reach).color(glow.color).strength(flicker).radius(3.0);
    }
    match prop.class.as_str() {
        "beacon" => {
            _ = lights
                .point(feet - Vec2::Y * 30.0, 190.0)
                .color(Color::hex(0xff9450))
                .strength(blaze * flicker)
        }
        "ember" => (feet.y, surface) = (feet.y - 3.0 + (time * 3.0).sin() * 2.0, Surface::EMISSIVE),
        "crystal" | "mushrooms" => surface = Surface::EMISSIVE,
        _ => {}
    }
    lights.with(gfx, surface, |gfx| {
        _ = gfx.sprite(&prop.texture, feet).origin((0.5, 1.0)).layer(prop.feet.y)
    });
}

fn draw_slime(gfx: &mut Gfx, lights: &mut Lights, slime: &Slime, texture: &Texture) {
    let (phase, radius) = (slime.hops.fract(), slime.shape().radius);
    let leap = if slime.is_awake { (-(phase * TAU).sin()).max(0.0) * radius * 0.7 } else { 0.0 };
    let flash = if slime.stun > 0.18 { Color::WHITE } else { Color::BLACK };
    draw_shadow(gfx, slime.position + Vec2::Y * 2.0, radius + 1.0);
    lights.with(gfx, Surface::new().emission(0.35), |gfx| {
        gfx.sprite(texture, slime.position + Vec2::Y * (4.0 - leap))
            .cell((phase * 4.0) as u32, (4, 1))
            .origin((0.5, 1.0))
            .boost(flash)
            .layer(slime.position.y);
    });
}

fn draw_hero(gfx: &mut Gfx, lights: &mut Lights, world: &World, sword: &Texture) {
    let hero = &world.hero;
    if world.progress.has(Item::Lantern) {
        let strength = 2.1 - world.level.ambient.r * 3.1;
        lights.point(hero.position, 140.0).color(FIRELIGHT).strength(strength).radius(3.0);
    }
    draw_shadow(gfx, hero.position + Vec2::Y * 2.0, 6.0);
    let is_blinking = hero.safe > 0.0 && hero.safe % 0.2 > 0.1;
    hero.sprite
        .draw(gfx)
        .boost(if is_blinking { Color::WHITE } else { Color::BLACK })
        .layer(hero.position.y);
    if hero.swing < 1.0 {
        let (hand, start) = (hero.position - Vec2::Y * 4.0, hero.facing.to_angle() - 1.4);
        let angle = start + 2.8 * Ease::QuartOut.at(hero.swing);
        let layer = hero.position.y + hero.facing.y;
        gfx.arc(hand, 17.0, start.lerp(angle, hero.swing), angle)
            .outline(4.0)
            .alpha(1.0 - hero.swing)
            .layer(layer);
        gfx.sprite(sword, hand + Vec2::from_angle(angle) * 12.0)
            .rotation(angle + FRAC_PI_4)
            .layer(layer);
    }
}

fn draw_fireflies(gfx: &mut Gfx, area: Rect) {
    // The same seed gives the same homes in every frame.
    let mut random = Random::new(3);
    for _ in 0..70 {
        let time = gfx.time() * random.range(0.3..0.7) + random.range(0.0..TAU);
        let position =
            (random.point_in(area) + vec2(time.cos() * 14.0, (time * 1.7).sin() * 7.0)).floor();
        let color = Color::hex(0xeaff9a).with_alpha((time * 3.0).sin().max(0.0));
        gfx.circle(position + 0.5, 2.0).color(color.with_alpha(color.a * 0.2)).blend(Blend::Add);
        gfx.pixel(position).color(color);
    }
}

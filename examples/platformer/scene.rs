//! Everything that is seen.

use koma::anim::Animation;
use koma::prelude::*;

use super::rules::{Event, Round, Thing};

const INK: Color = Color::hex(0x1a1c2c);
/// Cells of `props.png`. The first three each start a row of four frames.
const COIN: u32 = 0;
const SLIME: u32 = 4;
const FLAG: u32 = 8;
const FLAT_SLIME: u32 = 12;
const CHEST: u32 = 13;
const HEART: u32 = 14;
const POLE: u32 = 15;

pub(crate) struct Scene {
    camera: Camera,
    hero: AnimatedSprite,
    props: Texture,
    dust: Emitter,
    sparks: Emitter,
    /// Where slimes were stomped, and the seconds that each has left.
    splats: Vec<(Vec2, f32)>,
}

impl Scene {
    pub(crate) fn new(k: &mut Koma) -> Self {
        let sheet = k
            .assets
            .load::<Sheet>("pixel/knight.json")
            .with(Animation::new("rise", [4]))
            .with(Animation::new("fall", [6]));
        let [dust, sparks] = ["dust", "sparks"].map(|name| {
            let mut emitter = Emitter::from_handle(
                k.assets.load(format!("platformer/{name}.json")),
                k.random.next_u64(),
            );
            emitter.texture = Some(Texture::white());
            emitter
        });
        Self {
            camera: Camera::new(),
            hero: AnimatedSprite::new(&sheet),
            props: k.assets.load("platformer/props.png"),
            dust,
            sparks,
            splats: Vec::new(),
        }
    }

    pub(crate) fn start(&mut self, map: &TileMap, hero: Vec2) {
        self.camera = Camera::centered_on(hero).bounds(map.bounds()).snap(true);
    }

    pub(crate) fn show(&mut self, event: Event, place: Vec2) {
        match event {
            Event::Jumped | Event::Landed => self.dust.burst(place, 7),
            Event::Collected | Event::Raised => self.sparks.burst(place - vec2(0.0, 8.0), 12),
            Event::Stomped => self.splats.push((place, 0.5)),
            Event::Hurt => self.camera.shake(5.0, 0.4),
            Event::Ended { won } => self.sparks.burst(place, if won { 150 } else { 0 }),
        }
    }

    /// The camera looks `lead` ahead of the hero.
    pub(crate) fn update(&mut self, round: &Round, hero: Vec2, lead: f32, delta: f32) {
        self.hero.start(match round.velocity {
            Vec2 { y, .. } if round.in_air > 0.05 => {
                if y < 0.0 {
                    "rise"
                } else {
                    "fall"
                }
            }
            Vec2 { x, .. } if x.abs() > 10.0 => "run",
            _ => "idle",
        });
        self.hero.transform = Transform::at(hero.round()).scale((round.facing, 1.0));
        self.hero.update(delta);
        self.camera.follow(hero + vec2(lead, -28.0), 0.16, delta);
        self.camera.update(delta);
        self.dust.update(delta);
        self.sparks.update(delta);
        self.splats.retain_mut(|(_, left)| {
            *left -= delta;
            *left > 0.0
        });
    }

    pub(crate) fn draw(&self, gfx: &mut Gfx, map: &TileMap, round: &Round) {
        gfx.with(&self.camera, |gfx| {
            map.draw(gfx);
            let frame = (gfx.time() * 8.0) as u32 % 4;
            for (body, thing) in round.world.iter() {
                let (cell, faces_left) = match *thing {
                    Thing::Coin => (COIN + frame, false),
                    Thing::Slime { heading } => (SLIME + frame, heading < 0.0),
                    Thing::Flag { raised } => (if raised { FLAG + frame } else { POLE }, false),
                    Thing::Chest => (CHEST, false),
                    Thing::Land | Thing::Spikes | Thing::Hero => continue,
                };
                self.prop(gfx, cell, round.feet(body)).flip_x(faces_left);
            }
            for &(place, left) in &self.splats {
                self.prop(gfx, FLAT_SLIME, place).alpha(left * 4.0);
            }
            let blinks = round.shielded > 0.0 && (round.shielded * 8.0).fract() < 0.5;
            self.hero.draw(gfx).alpha(if blinks { 0.3 } else { 1.0 });
            self.dust.draw(gfx);
            self.sparks.draw(gfx);
            map.draw_layer(gfx, "water");
        });
    }

    pub(crate) fn draw_status(&self, gfx: &mut Gfx, round: &Round) {
        for heart in 0..3 {
            let color = if heart < round.hearts { Color::WHITE } else { INK };
            self.prop(gfx, HEART, vec2(10.0 + 11.0 * heart as f32, 18.0)).color(color);
        }
        let clock = format_args!("{}:{:02}", round.seconds as u32 / 60, round.seconds as u32 % 60);
        gfx.text(clock, (148.0, 5.0)).outline(1.0, INK);
        gfx.text(format_args!("{:06}", round.score), (314.0, 5.0))
            .align(Align::Right)
            .outline(1.0, INK);
    }

    fn prop<'a>(&self, gfx: &'a mut Gfx, cell: u32, feet: Vec2) -> koma::gfx::SpriteDraw<'a> {
        gfx.sprite(&self.props, feet.round()).cell(cell, (4, 4)).origin((0.5, 1.0))
    }
}

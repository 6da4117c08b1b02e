//! A crypt by torchlight: soft shadows, normal-mapped stone, a stained window and flames that glow. The
//! lantern follows the mouse, and Space shows what it can see.

use std::f32::consts::TAU;

use koma::collision::{Shape, Solid, TileGrid};
use koma::gfx::Effect;
use koma::light::{Lights, Surface, Walls};
use koma::math::Noise;
use koma::prelude::*;

const TILE: f32 = 48.0;
const PLAN: [&str; 11] = [
    "####################",
    "#......#####.......#",
    "#..................#",
    "#..................#",
    "###..............###",
    "###..............###",
    "###..............###",
    "#..................#",
    "#..................#",
    "#.....##....##.....#",
    "####################",
];
const TORCHES: [(f32, f32); 2] = [(96.0, 108.0), (866.0, 430.0)];
const CRYSTALS: [((f32, f32), u32); 2] = [((846.0, 112.0), 0x35c8ff), ((112.0, 428.0), 0xc05cff)];
const CENTRE: Vec2 = vec2(480.0, 264.0);

/// A picture of stones, and its normal map from their heights. Its left half is floor, and its right is wall.
fn stones() -> koma::Result<[Texture; 2]> {
    let noise = Noise::new(7);
    // A stone's own shade, and how high it is at a texel.
    let stone = |point: Vec2| {
        let (size, bevel) =
            if point.x < 384.0 { (vec2(64.0, 48.0), 7.0) } else { (vec2(48.0, 24.0), 5.0) };
        let wobble = vec2(noise.at(point / 17.0), noise.at(point / 17.0 + 40.0)) * 2.5;
        let row = ((point.y + wobble.y) / size.y).floor();
        let place = (point + wobble + vec2(row.rem_euclid(2.0) * size.x / 2.0, 0.0)) / size;
        let inset = ((0.5 - (place - place.floor() - 0.5).abs()) * size).min_element();
        let rise = Ease::QuadOut.at((inset / bevel).min(1.0));
        (
            noise.at(place.floor() * 5.3 + 0.4),
            rise,
            4.0 * rise + 3.0 * noise.layered(point / 20.0, 4),
        )
    };
    let colors = Image::from_fn(768, 384, |x, y| {
        let (shade, rise, _) = stone(vec2(x as f32, y as f32));
        let (hue, light) = if x < 384 { (30.0, 0.38) } else { (225.0, 0.19) };
        Color::hsl(hue + 20.0 * shade, 0.1, (light + 0.1 * shade) * (0.45 + 0.55 * rise))
    })?;
    let normals = Image::from_fn(768, 384, |x, y| {
        let height = |step: Vec2| stone(vec2(x as f32, y as f32) + step).2;
        let normal =
            vec3(height(-Vec2::X) - height(Vec2::X), height(Vec2::Y) - height(-Vec2::Y), 2.6)
                .normalize()
                * 0.5
                + 0.5;
        Color::rgb(normal.x, normal.y, normal.z)
    })?;
    Ok([colors, normals].map(Texture::new))
}

/// The top of a pillar, and its normal map.
fn pillar() -> koma::Result<[Texture; 2]> {
    let offset = |x: u32, y: u32| (vec2(x as f32, y as f32) - 47.5) / 47.0;
    let colors = Image::from_fn(96, 96, |x, y| {
        Color::hex(0x7d7889).with_alpha(((1.0 - offset(x, y).length()) * 47.0).clamp(0.0, 1.0))
    })?;
    let normals = Image::from_fn(96, 96, |x, y| {
        let lean = offset(x, y)
            * if offset(x, y).length() > 0.7 {
                0.75
            } else {
                0.3 * (offset(x, y).length() * 18.0).sin()
            };
        Color::rgb(0.5 + lean.x / 2.0, 0.5 - lean.y / 2.0, 1.0)
    })?;
    Ok([colors, normals].map(Texture::new))
}

/// Petals of coloured glass.
fn rose_window() -> koma::Result<Texture> {
    let image = Image::from_fn(256, 256, |x, y| {
        let offset = (vec2(x as f32, y as f32) - 127.5) / 128.0;
        let (ring, petal) = (offset.length() * 3.0, offset.to_angle() / TAU * 12.0);
        let lead =
            ((ring - ring.round()).abs() * 9.0).min((petal - petal.round()).abs() * ring * 6.0);
        let glass = [0xffc94d, 0x3f8cff, 0xff4f6d, 0x36e0b0]
            [(ring as usize + 2 * petal.rem_euclid(2.0) as usize) % 4];
        Color::BLACK.lerp(Color::hex(glass), (lead - 0.3).clamp(0.0, 1.0))
    });
    Ok(Texture::new(image?))
}

fn main() -> koma::Result<()> {
    let config = Config::new("Lights").size(960, 528).resolution(Resolution::fit(960, 528));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let ([stone, stone_normals], [top, top_normals], rose) = (stones()?, pillar()?, rose_window()?);
    let (spark, mut bloom) = (k.assets.load::<Texture>("spark.png"), Effect::bloom());
    bloom.set("threshold", 0.7)?;
    bloom.set("strength", 0.7)?;
    let cells = || {
        PLAN.iter().zip(0..).flat_map(|(row, y)| {
            row.chars().zip(0..).map(move |(cell, x)| (ivec2(x, y), cell == '#'))
        })
    };
    let mut rock = TileGrid::new(20, 11, TILE)?;
    cells().try_for_each(|(cell, is_rock)| rock.set(cell, is_rock.then_some(Solid::FULL)))?;
    let pillars = [0, 1, 2, 3, 4, 5]
        .map(|nth| CENTRE + Vec2::from_angle(nth as f32 * TAU / 6.0) * vec2(225.0, 135.0));
    let walls = Walls::new(
        pillars
            .map(|centre| Shape::from(Circle::new(centre, 23.0)))
            .into_iter()
            .chain([rock.into()]),
    );
    let (mut lights, mut lantern) = (Lights::new(), None);
    lights.ambient = Color::hex(0x1d2040);

    while k.start_frame() {
        let time = k.time.elapsed();
        lantern = k.input.mouse_moved().then(|| k.input.mouse_position()).or(lantern);
        let lantern =
            lantern.unwrap_or(CENTRE + Vec2::from_angle(time * 0.4 + 2.5) * vec2(140.0, 60.0));
        lights.scene(&mut k.gfx, |gfx, lights| {
            lights.walls(&walls);
            lights
                .point(lantern, 520.0)
                .color(Color::hex(0xffd9a8))
                .strength(1.6)
                .radius(7.0)
                .height(90.0)
                .falloff(2.4);
            lights
                .point(CENTRE + vec2(50.0, -8.0), 112.0)
                .texture(&rose)
                .rotation(time * 0.1)
                .falloff(0.3)
                .strength(1.7)
                .height(200.0);
            for (torch, seed) in TORCHES.into_iter().zip([0.0, 9.0]) {
                let flicker = Noise::new(1).at((time * 7.0, seed));
                lights
                    .point(torch, 400.0)
                    .falloff(3.0)
                    .color(Color::hex(0xff7a2e))
                    .strength(2.0 + 0.4 * flicker)
                    .radius(10.0)
                    .height(60.0);
            }
            for (crystal, color) in CRYSTALS {
                lights
                    .point(crystal, 430.0)
                    .color(Color::hex(color))
                    .strength(1.8)
                    .falloff(3.0)
                    .radius(5.0)
                    .height(70.0);
            }

            lights.with(gfx, Surface::new().normals(&stone, &stone_normals), |gfx| {
                for (cell, is_rock) in cells() {
                    let source =
                        (cell % 4).as_vec2() * 96.0 + vec2(384.0 * f32::from(is_rock), 0.0);
                    gfx.sprite_rect(&stone, (cell.as_vec2() * TILE, TILE)).source((source, 96.0));
                }
            });
            lights.with(gfx, Surface::new().normals(&top, &top_normals), |gfx| {
                pillars.into_iter().for_each(|centre| _ = gfx.sprite(&top, centre).size(45.0));
            });
            lights.with(gfx, Surface::EMISSIVE, |gfx| draw_lamps(gfx, &spark, lantern, time));
        });
        k.gfx.post_process(&bloom);
        if k.input.down(Key::Space) {
            k.gfx.polygon(lights.visible_from(lantern, 400.0)).outline(2.0).color(Color::LIME);
        }
        k.end_frame()?;
    }
    Ok(())
}

fn draw_lamps(gfx: &mut Gfx, spark: &Texture, lantern: Vec2, time: f32) {
    for (centre, color) in CRYSTALS.map(|(centre, color)| (Vec2::from(centre), Color::hex(color))) {
        for (lean, length) in [(-0.7, 22.0), (0.6, 25.0), (0.0, 34.0)] {
            let (foot, way) = (centre + vec2(0.0, 13.0), Vec2::from_angle(lean - TAU / 4.0));
            for (side, light) in [(5.5, 0.25), (-5.5, 0.7)] {
                gfx.triangle(
                    foot,
                    foot + way * length * 0.7 + way.perp() * side,
                    foot + way * length,
                )
                .color(color.lerp(Color::WHITE, light));
            }
        }
    }
    gfx.with(Blend::Add, |gfx| {
        gfx.sprite(spark, lantern).size(46.0).color(Color::hex(0xffe2b0));
        for torch in TORCHES.map(Vec2::from) {
            for ember in (0..16).map(|ember| ember as f32) {
                let age = (time * 1.3 + ember / 16.0).fract();
                let place =
                    torch + vec2((ember * 7.0 + time * 3.0).sin() * 7.0 * age, 6.0 - 34.0 * age);
                gfx.sprite(spark, place)
                    .size(36.0 * (1.0 - age))
                    .color(Color::hex(0xffb040).lerp(Color::hex(0xff2a10), age));
            }
        }
    });
}

//! Lights with soft shadows, from two canvases and three blend modes. One light follows the mouse.
//!
//! Each light is drawn on a canvas of its own, its shadows are painted over it in black, and the
//! result is added to a light map. The light map then multiplies the scene.

use koma::gfx::{Antialias, Effect};
use koma::prelude::*;

/// Light changes slowly across the screen, so its canvases can be small.
const LIGHT_SCALE: f32 = 0.5;
/// A lamp is not a point: shadows are cast from this many places on its rim, and so grow softer
/// with distance.
const SHADOW_SAMPLES: u32 = 8;
const LAMP_RADIUS: f32 = 9.0;

fn main() -> koma::Result<()> {
    let config = Config::new("Lighting").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let [wood, spark] = ["crate.png", "spark.png"].map(|path| k.assets.load::<Texture>(path));
    let (light_map, one_light) = (k.gfx.canvas(480, 270)?, k.gfx.canvas(480, 270)?);
    let (small, soften) = (Camera::new().zoom(LIGHT_SCALE), Effect::blur(4.0));
    let crates = [
        (170.0, 150.0, 0.3),
        (370.0, 370.0, 0.0),
        (560.0, 150.0, 0.7),
        (790.0, 330.0, 0.2),
        (150.0, 420.0, 0.9),
        (620.0, 420.0, 0.5),
    ]
    .map(|(x, y, turn)| Transform::at((x, y)).rotation(turn).scale(56.0));
    let floor = k.gfx.record(|gfx| {
        for tile in 0..17 * 9 {
            let corner =
                vec2((tile % 17) as f32 - (tile / 17 % 2) as f32 * 0.5, (tile / 17) as f32) * 60.0;
            let stone = Color::hsl(230.0, 0.06, k.random.range(0.6..0.74));
            gfx.rect((corner + 1.5, 57.0)).radius(5.0).color(stone);
        }
    })?;
    let mut lantern = vec2(470.0, 265.0);

    while k.start_frame() {
        let time = k.time.elapsed();
        if k.input.mouse_delta() != Vec2::ZERO {
            lantern = k.input.mouse_position();
        }
        let lights = [
            (lantern, Color::hex(0xffd9a0), 480.0),
            (vec2(170.0, 285.0) + Vec2::from_angle(time * 0.7) * 60.0, Color::hex(0xff4f8b), 380.0),
            (
                vec2(790.0, 170.0) + Vec2::from_angle(-time * 0.5) * 80.0,
                Color::hex(0x3fb4ff),
                420.0,
            ),
        ];

        k.gfx.with(&light_map, |gfx| gfx.clear(Color::hex(0x14152b)));
        for (position, color, reach) in lights {
            k.gfx.with((&one_light, &small), |gfx| {
                gfx.clear(Color::BLACK);
                gfx.circle(position, reach).radial_gradient(color, Color::BLACK);
                for sample in 0..SHADOW_SAMPLES {
                    let turn = sample as f32 / SHADOW_SAMPLES as f32 * std::f32::consts::TAU;
                    let source = position + Vec2::from_angle(turn) * LAMP_RADIUS;
                    crates.iter().for_each(|block| shadow(gfx, *block, source));
                }
            });
            k.gfx.with((&light_map, Blend::Add), |gfx| {
                drop(gfx.sprite_rect(&one_light, gfx.bounds()))
            });
        }
        k.gfx.with(&light_map, |gfx| gfx.post_process(&soften));

        k.gfx.clear(Color::hex(0x4a4a58));
        k.gfx.batch(&floor);
        k.gfx.sprite_rect(&light_map, k.gfx.bounds()).blend(Blend::Multiply);
        for block in crates {
            let lit = lights.iter().fold(Color::hex(0x30324d), |sum, &(position, color, reach)| {
                sum.lerp(color, (1.0 - position.distance(block.position) / reach).max(0.0))
            });
            k.gfx.with(block, |gfx| {
                drop(gfx.sprite(&wood, Vec2::ZERO).size(1.0).color(lit).brightness(1.3))
            });
        }
        for (position, color, _) in lights {
            k.gfx.sprite(&spark, position).color(color).size(90.0).blend(Blend::Add);
            k.gfx.circle(position, 6.0);
        }
        k.end_frame()?;
    }
    Ok(())
}

/// Darkens what lies behind each side of a square that faces away from the light.
fn shadow(gfx: &mut Gfx, block: Transform, light: Vec2) {
    let corners = Rect::from_center(Vec2::ZERO, 1.0).corners().map(|corner| block.apply(corner));
    let far = |corner: Vec2| corner + (corner - light).normalize_or_zero() * 4000.0;
    // With hard edges the sides' shadows meet exactly, and leave no seam.
    gfx.with(Antialias(false), |gfx| {
        for (from, to) in (0..4).map(|side| (corners[side], corners[(side + 1) % 4])) {
            if (to - from).perp_dot(light - from) > 0.0 {
                gfx.polygon([from, to, far(to), far(from)]).color(Color::BLACK).alpha(0.27);
            }
        }
    });
}

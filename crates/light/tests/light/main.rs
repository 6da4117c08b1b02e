//! Tests of lit pixels, against a plain ray caster and against formulas.

mod caster;
mod surfaces;

use koma_assets::Image;
use koma_gfx::Gfx;
use koma_light::Lights;
use koma_math::{Color, Random, Rect, Vec2, vec2};

fn dark() -> Lights {
    let mut lights = Lights::new();
    lights.ambient = Color::BLACK;
    lights
}

fn picture(draw: impl FnOnce(&mut Gfx)) -> Image {
    let mut gfx = Gfx::new(128, 96).unwrap();
    gfx.clear(Color::BLACK);
    draw(&mut gfx);
    gfx.end_frame().unwrap();
    gfx.screenshot().unwrap()
}

/// With no ambient light.
fn lit(draw: impl FnOnce(&mut Gfx, &mut Lights)) -> Image {
    picture(|gfx| dark().scene(gfx, draw))
}

fn rgb(image: &Image, x: u32, y: u32) -> [u8; 3] {
    let [r, g, b, _] = image.pixel(x, y).unwrap().to_rgba8();
    [r, g, b]
}

fn pixels(image: &Image) -> impl Iterator<Item = (Vec2, [u8; 3])> {
    (0..image.height()).flat_map(move |y| {
        (0..image.width()).map(move |x| (vec2(x as f32, y as f32) + 0.5, rgb(image, x, y)))
    })
}

//! Tests of the renderer on pixels read back from a real adapter. `WGPU_BACKEND` chooses which.

mod assets;
mod batches;
mod bitmap_fonts;
mod blending;
mod cameras;
mod canvases;
mod corpus;
mod effects;
mod groups;
mod invariants;
mod lent;
mod lists;
mod outlines;
mod paths;
mod pipelines;
mod pixel_art;
mod raw;
mod reference;
mod resources;
mod shapes;
#[cfg(target_os = "linux")]
mod shaping;
mod slices;
mod space;
mod sprites;
mod text;
mod text_layout;
mod textures;
#[cfg(target_os = "linux")]
mod typography;
mod undrawn;
mod uploads;

use koma_assets::Image;
use koma_gfx::{Gfx, Texture};
use koma_math::Color;

type Rgba = [u8; 4];
type Draw<'a> = &'a dyn Fn(&mut Gfx);

const BLACK: Rgba = [0, 0, 0, 255];
const WHITE: Rgba = [255; 4];
const RED: Rgba = [255, 0, 0, 255];
const GREEN: Rgba = [0, 255, 0, 255];
const BLUE: Rgba = [0, 0, 255, 255];

fn gfx(width: u32, height: u32) -> Gfx {
    Gfx::new(width, height).unwrap()
}

/// One frame on black, which must end with no error or warning.
#[track_caller]
fn frame(gfx: &mut Gfx, draw: impl FnOnce(&mut Gfx)) -> Image {
    gfx.clear(Color::BLACK);
    draw(gfx);
    gfx.end_frame().unwrap();
    assert_eq!(gfx.warnings(), [""; 0]);
    gfx.screenshot().unwrap()
}

fn texture(width: u32, height: u32, texel: impl Fn(u32, u32) -> Rgba) -> Texture {
    Texture::new(Image::from_fn(width, height, |x, y| texel(x, y).into()).unwrap())
}

fn solid(color: Rgba) -> Texture {
    texture(4, 4, |_, _| color)
}

/// Two by two: red, green, then blue, white.
fn quarters() -> Texture {
    texture(2, 2, |x, y| [RED, GREEN, BLUE, WHITE][(y * 2 + x) as usize])
}

fn at(image: &Image, x: u32, y: u32) -> Rgba {
    image.pixel(x, y).unwrap().to_rgba8()
}

#[track_caller]
fn assert_near(actual: Rgba, expected: Rgba, tolerance: u8) {
    let near = actual.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= tolerance);
    assert!(near, "{actual:?} is not within {tolerance} of {expected:?}");
}

/// Checks every pixel for which `expected` has an answer.
#[track_caller]
fn assert_pixels<E: Into<Option<Rgba>>>(
    image: &Image,
    tolerance: u8,
    expected: impl Fn(u32, u32) -> E,
) {
    let mut checked = 0;
    for (x, y) in (0..image.height()).flat_map(|y| (0..image.width()).map(move |x| (x, y))) {
        let Some(expected) = expected(x, y).into() else { continue };
        let actual = at(image, x, y);
        let near = actual.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= tolerance);
        assert!(near, "at ({x}, {y}): {actual:?}, expected {expected:?} within {tolerance}");
        checked += 1;
    }
    assert!(checked > 0);
}

/// White exactly inside the columns and rows, and black elsewhere.
#[track_caller]
fn assert_white_box(image: &Image, columns: std::ops::Range<u32>, rows: std::ops::Range<u32>) {
    assert_pixels(
        image,
        0,
        |x, y| if columns.contains(&x) && rows.contains(&y) { WHITE } else { BLACK },
    );
}

/// How many pixels' worth of red there is.
fn area(image: &Image) -> f32 {
    (image.rgba().iter().step_by(4).map(|&red| f64::from(red)).sum::<f64>() / 255.0) as f32
}

#[track_caller]
fn assert_area(image: &Image, expected: f32, share: f32) {
    let actual = area(image);
    assert!((actual - expected).abs() <= expected * share, "area {actual}, expected {expected}");
}

fn grey(level: f32) -> Rgba {
    Color::rgb(level, level, level).to_rgba8()
}

fn centre(x: u32, y: u32) -> koma_math::Vec2 {
    koma_math::vec2(x as f32 + 0.5, y as f32 + 0.5)
}

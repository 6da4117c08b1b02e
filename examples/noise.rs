//! Islands and clouds from Perlin noise. Space changes the seed, and Up and Down the layers.

use koma::math::Noise;
use koma::prelude::*;

/// The colour of the ground at each height.
const BANDS: [(f32, u32); 8] = [
    (0.2, 0x12305e),
    (0.47, 0x2f7fc1),
    (0.52, 0x6fd0d8),
    (0.53, 0xeadba6),
    (0.56, 0x7fbf62),
    (0.66, 0x2f7a4d),
    (0.73, 0x8a8478),
    (0.8, 0xffffff),
];

fn ground(height: f32) -> Color {
    let next = BANDS.partition_point(|band| band.0 < height).clamp(1, BANDS.len() - 1);
    let ((low, below), (high, above)) = (BANDS[next - 1], BANDS[next]);
    Color::hex(below).lerp(Color::hex(above), ((height - low) / (high - low)).clamp(0.0, 1.0))
}

fn islands(seed: u64, layers: u32) -> koma::Result<Texture> {
    let (noise, mut last) = (Noise::new(seed).contrast(1.1), 0.0);
    let image = Image::from_fn(640, 360, |x, y| {
        let height = noise.layered(vec2(x as f32, y as f32) / 130.0, layers);
        // Slopes that face west catch the light.
        let rise = height - std::mem::replace(&mut last, height);
        let light = if height > 0.53 && x > 0 { 1.0 + rise * 22.0 } else { 1.0 };
        ground(height) * Color::rgb(light, light, light)
    })?;
    Ok(Texture::new(image))
}

/// Faded out toward its sides, so that it can wrap.
fn clouds() -> koma::Result<Texture> {
    let noise = Noise::new(99);
    let image = Image::from_fn(320, 180, |x, y| {
        let edge = (x.min(319 - x) as f32 / 30.0).min(1.0);
        Color::WHITE.with_alpha(
            (noise.layered(vec2(x as f32 / 50.0, y as f32 / 30.0), 4) - 0.6) * 5.0 * edge,
        )
    })?;
    Ok(Texture::new(image).wrap(Wrap::Repeat))
}

fn main() -> koma::Result<()> {
    let config = Config::new("Noise").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let (mut seed, mut layers) = (3, 5);
    let (mut map, clouds) = (islands(seed, layers)?, clouds()?);
    while k.start_frame() {
        if k.input.pressed([Key::Space, Key::Up, Key::Down]) {
            seed += u64::from(k.input.pressed(Key::Space));
            layers = (layers + u32::from(k.input.pressed(Key::Up))
                - u32::from(k.input.pressed(Key::Down)))
            .clamp(1, 8);
            map = islands(seed, layers)?;
        }
        let (screen, drift) = (k.gfx.bounds(), vec2(-4.0 * k.time.elapsed(), 0.0));
        k.gfx.sprite_rect(&map, screen);
        k.gfx
            .sprite_rect(&clouds, screen.translate((12.0, 14.0)))
            .source((drift, clouds.size()))
            .color(Color::BLACK.with_alpha(0.3));
        k.gfx.sprite_rect(&clouds, screen).source((drift, clouds.size())).alpha(0.85);
        let plate = Rect::new(16.0, 486.0, 420.0, 38.0);
        k.gfx.rect(plate).radius(10.0).color(Color::hex(0x15182b).with_alpha(0.85));
        k.gfx
            .text_rect(format_args!("Seed {seed} (Space)     {layers} layers (Up and Down)"), plate)
            .size(16.0)
            .centered();
        k.end_frame()?;
    }
    Ok(())
}

//! Pixel art under a camera that drifts, zooms and turns, three ways. Watch the left one crawl. Space
//! shakes the camera, and the wheel zooms.

use koma::gfx::{Antialias, Pixelated};
use koma::prelude::*;

const CAPTIONS: [(&str, &str); 3] = [
    ("Filter::Nearest", "texels are uneven, and shimmer"),
    ("Filter::Crisp", "even at any zoom or angle"),
    ("Pixelated(&camera)", "shapes and turns keep to the grid"),
];

fn main() -> koma::Result<()> {
    let config = Config::new("Pixel art").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config)?;
    // As one picture, so that each pane can give it another filter.
    let map = k.assets.load::<Handle<TileMap>>("pixel/island.tmx").wait()?;
    let island = k.gfx.canvas(map.bounds().width as u32, map.bounds().height as u32)?;
    k.gfx.with(&island, |gfx| map.draw(gfx));
    let knight = k.assets.load::<Texture>("pixel/knight.png").region((0.0, 0.0, 16.0, 18.0));
    let sword = k.assets.load::<Texture>("pixel/sword.png");
    let start = map
        .objects()
        .find(|object| object.name == "start")
        .map_or(Vec2::ZERO, |start| start.position)
        + vec2(16.0, -28.0);
    let mut camera = Camera::centered_on(start).bounds(map.bounds()).shake_within_bounds(true);
    let mut zoom = 3.4_f32;

    while k.start_frame() {
        let time = k.time.elapsed();
        if k.input.pressed(Key::Space) {
            camera.shake(14.0, 0.6);
        }
        camera.update(k.time.delta());
        zoom = (zoom * 0.9_f32.powf(k.input.wheel().y)).clamp(1.5, 12.0);
        camera.position = start + Vec2::from_angle(time * 0.2) * 10.0 - vec2(10.0, 0.0);
        (camera.zoom, camera.rotation) =
            (zoom + (time * 0.3).sin() * 0.3, (time * 0.25).sin() * 0.3);

        k.gfx.clear(Color::hex(0x141a2e));
        for ((title, caption), index) in CAPTIONS.into_iter().zip(0_u8..) {
            let pane = Rect::new(12.0 + f32::from(index) * 316.0, 12.0, 304.0, 448.0);
            let filter = if index == 1 { Filter::Crisp } else { Filter::Nearest };
            let draw = |gfx: &mut Gfx| {
                gfx.sprite_rect(&island.filter(filter), map.bounds());
                gfx.circle(start, 27.0)
                    .outline(1.0)
                    .dashed(4.0, 3.07)
                    .dash_offset(time * 6.0)
                    .color(Color::GOLD);
                gfx.ellipse(start + vec2(0.0, 8.0), (7.0, 2.5)).color(Color::BLACK).alpha(0.3);
                gfx.sprite(&knight.filter(filter), start);
                for turn in [0.0, 2.1, 4.2].map(|offset| time * 0.8 + offset) {
                    gfx.sprite(&sword.filter(filter), start + Vec2::from_angle(turn) * 17.0)
                        .rotation(turn + 1.57);
                }
            };
            let camera = camera.viewport(pane);
            match index {
                2 => k.gfx.with((Pixelated(&camera), Antialias(false)), draw),
                _ => k.gfx.with(&camera, draw),
            }
            k.gfx
                .text(title, (pane.center().x, 472.0))
                .align(Align::Center)
                .color(Color::hex(0xffc857));
            k.gfx
                .text(caption, (pane.center().x, 500.0))
                .size(15.0)
                .align(Align::Center)
                .alpha(0.7);
        }
        k.end_frame()?;
    }
    Ok(())
}

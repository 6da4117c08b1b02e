//! Every option of a sprite, side by side.

use koma::prelude::*;

const CELL: Vec2 = vec2(160.0, 180.0);

fn main() -> koma::Result<()> {
    let config = Config::new("Sprites").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let [hero, coin, panel] =
        ["hero.png", "coin.png", "panel.png"].map(|path| k.assets.load::<Texture>(path));
    let tiled = hero.wrap(Wrap::Mirror).mipmaps(Filter::Linear);
    let rainbow = [Color::RED, Color::YELLOW, Color::BLUE, Color::CYAN];
    // Uploaded once, then drawn with one transform however many sprites it holds.
    let spiral = k.gfx.record(|gfx| {
        for index in 0..240 {
            let place = Vec2::from_angle(index as f32 * 2.4) * (index as f32).sqrt() * 3.6;
            gfx.sprite(&coin, place).cell(0, (8, 1)).size(4.0 + index as f32 / 40.0);
        }
    })?;

    while k.start_frame() {
        let time = k.time.elapsed();
        let (wave, pulse) = ((time * 1.5).sin(), 0.5 + 0.5 * (time * 1.5).sin());
        k.gfx.clear(Color::hex(0x171429));
        let mut cells = 0..;
        let mut show = |label: &str, draw: &dyn Fn(&mut Gfx)| {
            let cell = cells.next().unwrap_or_default();
            let center = (vec2((cell % 6) as f32, (cell / 6) as f32) + 0.5) * CELL;
            k.gfx
                .rect(Rect::from_center(center, CELL - 10.0))
                .radius(14.0)
                .color(Color::hex(0x2a2547));
            k.gfx.text(label, center + vec2(0.0, 56.0)).size(15.0).align(Align::Center).alpha(0.8);
            k.gfx.with(Transform::at(center - vec2(0.0, 14.0)).scale(0.85), draw);
        };

        let here = Vec2::ZERO;
        show("plain", &|gfx| drop(gfx.sprite(&hero, here)));
        show("rotation", &|gfx| drop(gfx.sprite(&hero, here).rotation(time)));
        show("scale", &|gfx| {
            drop(gfx.sprite(&hero, here).scale((1.0 + wave * 0.2, 0.9 - wave * 0.2)))
        });
        show("origin", &|gfx| {
            gfx.sprite(&hero, (0.0, -62.0)).origin((0.5, -0.2)).scale(0.75).rotation(wave * 0.4);
            gfx.circle((0.0, -62.0), 4.0);
        });
        show("flip_y", &|gfx| drop(gfx.sprite(&hero, here).flip_y(true)));
        show("skew", &|gfx| drop(gfx.sprite(&hero, here).skew((wave * 50.0, 0.0))));
        show("color", &|gfx| {
            drop(gfx.sprite(&hero, here).color(Color::hsl(time * 90.0, 1.0, 0.75)))
        });
        show("alpha", &|gfx| drop(gfx.sprite(&hero, here).alpha(1.0 - pulse * 0.65)));
        show("corner_colors", &|gfx| {
            drop(gfx.sprite(&hero, here).corner_colors(rainbow).brightness(1.6))
        });
        show("boost", &|gfx| {
            drop(gfx.sprite(&hero, here).boost(Color::BLACK.lerp(Color::GRAY, pulse)))
        });
        show("grayscale", &|gfx| drop(gfx.sprite(&hero, here).grayscale(pulse)));
        show("source, nearest", &|gfx| {
            gfx.sprite(&hero.filter(Filter::Nearest), here)
                .source((30.0, 55.0, 28.0, 28.0))
                .size(120.0);
        });
        show("cell", &|gfx| {
            drop(gfx.sprite(&coin, here).cell((time * 12.0) as u32, (8, 1)).scale(1.8))
        });
        show("wrap", &|gfx| {
            drop(gfx.sprite(&tiled, here).source((time * 60.0, 0.0, 384.0, 384.0)).size(130.0))
        });
        show("layer", &|gfx| {
            gfx.sprite(&hero, here).scale(0.7).layer(2);
            for turn in (0..8).map(|index| Vec2::from_angle(time + index as f32 * 0.785)) {
                gfx.sprite(&coin, turn * vec2(62.0, 30.0))
                    .cell(0, (8, 1))
                    .scale(0.6)
                    .layer(2.0 + turn.y);
            }
        });
        show("group", &|gfx| {
            gfx.with((Transform::IDENTITY.rotation(-time), Tint(Color::hex(0xc9ffd9))), |gfx| {
                for corner in Rect::from_center(here, 56.0).corners() {
                    gfx.sprite(&hero, corner).scale(0.45);
                }
            });
        });
        show("nine_slice", &|gfx| {
            let size = vec2(130.0 + wave * 22.0, 100.0 - wave * 20.0).round();
            gfx.nine_slice(&panel, Rect::from_center(here, size), (16.0, 16.0, 16.0, 16.0));
        });
        show("batch", &|gfx| {
            drop(gfx.batch(&spiral).transform(Transform::IDENTITY.rotation(time * 0.3).scale(1.1)))
        });
        k.end_frame()?;
    }
    Ok(())
}

//! One sprite and one glow over the same backdrop, in every blend mode.

use koma::prelude::*;

const MODES: [Blend; 11] = [
    Blend::Alpha,
    Blend::Opaque,
    Blend::Add,
    Blend::Multiply,
    Blend::Screen,
    Blend::Subtract,
    Blend::Lighten,
    Blend::Darken,
    Blend::Invert,
    Blend::DestIn,
    Blend::DestOut,
];

fn main() -> koma::Result<()> {
    let config = Config::new("Blend modes").size(960, 600).resolution(Resolution::fit(960, 600));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let [hero, spark] = ["hero.png", "spark.png"].map(|path| k.assets.load::<Texture>(path));
    let check = |x, y| Color::hex(if (x + y) % 2 == 0 { 0x2c2c3a } else { 0x3d3d4e });
    let checks = Texture::new(Image::from_fn(20, 14, check)?).filter(Filter::Nearest);
    // Some modes change alpha, so each is drawn on a canvas and shown over checks.
    let canvas = k.gfx.canvas(220, 154)?;

    while k.start_frame() {
        let sway = k.time.elapsed().sin() * 12.0;
        k.gfx.clear(Color::hex(0x15151f));
        for (mode, cell) in [None].into_iter().chain(MODES.map(Some)).zip(0..) {
            k.gfx.with(&canvas, |gfx| {
                backdrop(gfx);
                if let Some(mode) = mode {
                    gfx.sprite(&hero, (78.0 + sway, 76.0)).blend(mode).scale(0.9);
                    gfx.sprite(&spark, (182.0, 100.0)).blend(mode).color(Color::CYAN).scale(1.1);
                }
            });
            let center = vec2(126.0 + 236.0 * (cell % 4) as f32, 93.0 + 196.0 * (cell / 4) as f32);
            k.gfx.sprite(&checks, center).size(canvas.size());
            k.gfx.sprite(&canvas, center);
            let name = mode.map_or("Backdrop".to_owned(), |mode| format!("{mode:?}"));
            k.gfx.text(name, center + vec2(0.0, 82.0)).size(16.0).align(Align::Center);
        }
        k.end_frame()?;
    }
    Ok(())
}

fn backdrop(gfx: &mut Gfx) {
    gfx.rect(gfx.bounds()).gradient(Color::hex(0x4a55c8), Color::hex(0xffb38a), Vec2::Y);
    gfx.circle((150.0, 70.0), 30.0).color(Color::hex(0xfff2b8));
    let ridge = [(0.0, 110.0), (50.0, 72.0), (104.0, 118.0), (160.0, 88.0), (220.0, 124.0)];
    let hills = ridge.into_iter().chain([(220.0, 154.0), (0.0, 154.0)]);
    gfx.polygon(hills).gradient(Color::hex(0x5b3f8f), Color::hex(0x22406b), Vec2::Y);
}

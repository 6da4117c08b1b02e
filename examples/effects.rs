//! WGSL effects on sprites, and over the screen. Keys 1 to 3 switch bloom, blur and an old TV.

use koma::gfx::Effect;
use koma::prelude::*;

const SWAY: &str = "
    fn vertex(in: Vertex) -> Vertex {
        var out = in;
        out.position.x += sin(koma.time * 2.0) * 26.0 * (1.0 - in.uv.y);
        return out;
    }";

fn main() -> koma::Result<()> {
    let config = Config::new("Effects").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let hero = k.assets.load::<Texture>("hero.png");
    let noise = Texture::new(Image::from_fn(12, 12, |_, _| Color::rgb(k.random.unit(), 0.0, 0.0))?);

    let mut outline = Effect::outline(Color::CYAN);
    outline.set("width", 3.0)?;
    let mut dissolve = k.assets.load::<Effect>("effects/dissolve.wgsl");
    dissolve.set("noise", &noise)?;
    dissolve.set("edge", Color::hex(0x7cf5ff))?;
    let ripple = k.assets.load::<Effect>("effects/ripple.wgsl");
    let (blur, sway) = (Effect::blur(10.0), Effect::new(SWAY)?);

    let mut bloom = Effect::bloom();
    bloom.set("threshold", 0.75)?;
    bloom.set("strength", 0.45)?;
    let mut screen_effects = [
        (Key::Digit1, "1  bloom", bloom, true),
        (Key::Digit2, "2  blur", Effect::blur(12.0), false),
        (Key::Digit3, "3  CRT", Effect::crt(), true),
    ];

    while k.start_frame() {
        let time = k.time.elapsed();
        dissolve.set("amount", 0.4 - 0.45 * (time * 1.4).cos())?;
        backdrop(&mut k.gfx, time);
        let samples = [
            ("outline", &outline),
            ("dissolve", &dissolve),
            ("ripple", &ripple),
            ("blur", &blur),
            ("vertex", &sway),
        ];
        for ((name, effect), column) in samples.into_iter().zip(0..) {
            let center = vec2(140.0 + 170.0 * column as f32, 270.0);
            k.gfx.with(effect, |gfx| drop(gfx.sprite(&hero, center)));
            k.gfx.text(name, center + vec2(0.0, 72.0)).align(Align::Center);
        }

        for (key, _, effect, on) in &mut screen_effects {
            *on ^= k.input.pressed(*key);
            if *on {
                k.gfx.post_process(effect);
            }
        }
        // Drawn afterward, so the effects leave it alone.
        for ((_, label, _, on), column) in screen_effects.iter().zip(0..) {
            let pill = Rect::from_center((350.0 + 130.0 * column as f32, 490.0), (116.0, 34.0));
            k.gfx.rect(pill).radius(17.0).color(Color::hex(if *on { 0x5b4bd6 } else { 0x24203d }));
            k.gfx.text(label, pill.center()).size(16.0).centered();
        }
        k.end_frame()?;
    }
    Ok(())
}

fn backdrop(gfx: &mut Gfx, time: f32) {
    gfx.rect(gfx.bounds()).gradient(Color::hex(0x120f33), Color::hex(0x2b1650), Vec2::Y);
    for (color, index) in [0xff4fa3, 0x3fe0ff, 0xffe066].into_iter().zip(0..) {
        let height = |x: f32| {
            110.0 + (x / 90.0 + time + index as f32 * 2.1).sin() * 40.0 * (x / 305.0).sin()
        };
        let wave = (0..=96).map(|step| step as f32 * 10.0).map(|x| (x, height(x)));
        gfx.polyline(wave).thickness(5.0).color(Color::hex(color));
    }
}

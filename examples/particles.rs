//! A fire, a fountain and fireworks; click for more. Edit the files in `assets/particles` while it runs.

use koma::prelude::*;

fn main() -> koma::Result<()> {
    let config = Config::new("Particles").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear))?;
    let mut emitters =
        [("fire", 240.0), ("fountain", 720.0), ("firework", 0.0)].map(|(name, x)| {
            let mut emitter = Emitter::from_handle(
                k.assets.load(format!("particles/{name}.json")),
                k.random.next_u64(),
            );
            (emitter.position, emitter.texture) =
                (vec2(x, 470.0), Some(k.assets.load("spark.png")));
            emitter
        });
    let mut next_rocket = 0.0;
    while k.start_frame() {
        if k.input.pressed(Mouse::Left) {
            emitters[2].burst(k.input.mouse_position(), 300);
        }
        if k.time.elapsed() >= next_rocket {
            emitters[2].burst(k.random.point_in((300.0, 90.0, 360.0, 130.0)), 300);
            next_rocket += 0.8;
        }
        k.gfx.rect(k.gfx.bounds()).gradient(Color::hex(0x080a1e), Color::hex(0x221a40), Vec2::Y);
        k.gfx.rect((0.0, 484.0, 960.0, 56.0)).color(Color::hex(0x0c0c18));
        for turn in [-0.22, 0.22] {
            k.gfx
                .rect((185.0, 474.0, 110.0, 16.0))
                .radius(8.0)
                .rotation(turn)
                .color(Color::hex(0x6a4028));
        }
        k.gfx.rect((610.0, 472.0, 220.0, 24.0)).radius(10.0).color(Color::hex(0x39416e));
        for emitter in &mut emitters {
            emitter.update(k.time.delta());
            emitter.draw(&mut k.gfx);
        }
        k.end_frame()?;
    }
    Ok(())
}

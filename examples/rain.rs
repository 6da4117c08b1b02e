//! Two waves of falling pictures. Click one to fling it back up, and press Space for a fox.

use koma::particles::{Rain, RainOptions};
use koma::prelude::*;

fn main() -> koma::Result<()> {
    let mut k = Koma::new(Config::new("Rain").size(960, 540).filter(Filter::Linear))?;
    let mut rain = Rain::new(k.gfx.bounds(), k.random.next_u64());

    let mut comets = RainOptions::new(["spark.png"]);
    (comets.rate, comets.angle, comets.burn_in) = (14.0, 0.5, 6.0);
    (comets.scale, comets.alpha, comets.speed_y) = (0.15..0.4, 0.3..0.8, 160.0..320.0);
    (comets.tail_length, comets.tail_decay) = (16, 0.92);
    (comets.tail_offset, comets.tail_step) = (vec2(0.0, -5.0), vec2(0.0, -7.0));
    rain.start(comets, &k.assets)?;

    let coin = k.assets.load::<Texture>("coin.png").region((0.0, 0.0, 48.0, 48.0));
    let mut treasure = RainOptions::new([(coin, 9.0), (k.assets.load("crate.png"), 1.0)]);
    (treasure.rate, treasure.burn_in, treasure.acceleration_y) = (16.0, 8.0, 10.0..40.0);
    rain.start(treasure, &k.assets)?;

    while k.start_frame() {
        rain.area = k.gfx.bounds();
        if k.input.pressed(Key::Space) {
            rain.drop_one(RainOptions::new(["hero.png"]), &k.assets)?;
        }
        if k.input.pressed(Mouse::Left)
            && let Some((_, drop)) = rain.pick(k.input.mouse_position())
        {
            (drop.velocity.y, drop.acceleration.y, drop.spin) = (-500.0, 700.0, 12.0);
        }
        rain.update(k.time.delta(), &k.assets);
        k.gfx.rect(rain.area).gradient(Color::hex(0x10143a), Color::hex(0x6a3a7c), Vec2::Y);
        rain.draw(&mut k.gfx);
        k.end_frame()?;
    }
    Ok(())
}

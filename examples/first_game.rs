//! Walk with the arrow keys, and jump over the ball with Space.

use koma::prelude::*;
use koma::stage::Stage;

fn main() -> koma::Result<()> {
    let k = Koma::new(Config::new("First game").size(900, 600))?;
    let mut stage = Stage::new();
    stage.background(&k.assets.load("pixel/sky.png")).scale(6.0).moving((-1.0, 0.0));
    stage.tile(&k.assets.load("grass.png"), (0.0, 500.0, 900.0, 100.0)).platform();
    stage.tile(&k.assets.load("crate.png"), (520.0, 340.0, 192.0, 48.0)).scale(0.5).platform();
    let hero = stage.sprite(&k.assets.load("pixel/knight.png"), (150.0, 300.0)).id();
    stage[hero].scale(6.0).trim(24.0, 18.0, 24.0, 0.0).gravity(14.0).air_jumps(false);
    stage[hero].strip(10, 5).animation("stand", 0..1).animation("run", 2..8);
    let ball = stage.circle((900.0, 465.0), 24.0).colored(Color::CRIMSON).moving((-6.0, 0.0)).id();

    k.play_stage(stage, |k, stage| {
        let push = k.input.axis(Control::ARROWS);
        stage[hero].moving((push * 5.0, 0.0)).start(if push == 0.0 { "stand" } else { "run" });
        if push != 0.0 {
            stage[hero].flip_x = push < 0.0;
        }
        if k.input.pressed(Key::Space) {
            stage[hero].jump(200.0);
        }
        if stage[ball].position.x < -30.0 {
            stage[ball].position = vec2(930.0, k.random.range(300.0..470.0));
        }
        if !stage.is_paused() && (stage.touching(hero, ball) || stage[hero].position.y > 600.0) {
            stage.text("Game over", (450.0, 200.0)).size(80.0).centered().colored(Color::NAVY);
            stage.set_paused(true);
        }
    })
}

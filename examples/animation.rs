//! A knight whose sword follows an attachment point. Run with the arrow keys and swing with Space;
//! Tab shows the debug view. Edit `assets/pixel/knight.json` while it runs.

use koma::prelude::*;

const GROUND: f32 = 420.0;
const SWING_ANGLES: [f32; 4] = [-0.7, 0.9, 1.9, 1.2];

fn main() -> koma::Result<()> {
    let mut k =
        Koma::new(Config::new("Animation").size(960, 540).resolution(Resolution::fit(960, 540)))?;
    let sheet = k.assets.load::<Sheet>("pixel/knight.json");
    let sword = k.assets.load::<Texture>("pixel/sword.png");
    let swish = k.assets.load::<Sound>("sounds/bounce.wav");
    let coins = Sheet::grid(&k.assets.load::<Texture>("coin.png").filter(Filter::Linear), 8, 1);
    let mut coin = AnimatedSprite::new(&coins);
    let mut knight = AnimatedSprite::new(&sheet);
    knight.transform = Transform::at((480.0, GROUND)).scale(10.0);
    let mut models = Vec::new();
    for (name, x) in [("idle", 300.0), ("run", 480.0), ("swing", 660.0)] {
        let mut model = AnimatedSprite::playing(&sheet, name)?;
        model.transform = Transform::at((x, 130.0)).scale(5.0);
        models.push((name, model));
    }
    let mut debug = false;

    while k.start_frame() {
        let (delta, push) = (k.time.delta(), k.input.axis([Control::ARROWS, Control::LEFT_STICK]));
        debug ^= k.input.pressed(Key::Tab);
        if k.input.pressed((Key::Space, Pad::A)) {
            knight.start("swing");
        } else if !knight.is_showing("swing") || knight.is_finished() {
            knight.start(if push == 0.0 { "idle" } else { "run" });
            let place = &mut knight.transform;
            place.position.x = (place.position.x + push * 380.0 * delta).clamp(80.0, 880.0);
            place.scale.x = if push == 0.0 { place.scale.x } else { 10_f32.copysign(push) };
        }
        knight.update(delta);
        coin.update(delta);
        if knight.is_showing("swing") && knight.just_entered(1) {
            k.sfx.play(&swish).rate(2.0);
        }

        k.gfx.rect(k.gfx.bounds()).gradient(Color::hex(0x3c5a9c), Color::hex(0xf0b8a0), Vec2::Y);
        for (x, radius) in [(140.0, 260.0), (560.0, 330.0), (900.0, 230.0)] {
            k.gfx.circle((x, 600.0), radius).color(Color::hex(0x9a8cb4));
        }
        k.gfx.rect((0.0, GROUND, 960.0, 120.0)).color(Color::hex(0x4a3a48));
        k.gfx.rect((0.0, GROUND, 960.0, 20.0)).color(Color::hex(0x74c05c));
        for x in [120.0, 200.0, 760.0, 840.0] {
            coin.transform = Transform::at((x, 360.0));
            coin.draw(&mut k.gfx);
        }
        for (name, model) in &mut models {
            model.play();
            model.update(delta);
            draw_knight(&mut k.gfx, model, &sword, true);
            k.gfx.text(name, model.transform.position + vec2(0.0, 22.0)).size(18.0).centered();
        }
        draw_knight(&mut k.gfx, &knight, &sword, debug);
        k.gfx
            .text("Arrows run, Space swings, Tab shows the debug view", (480.0, 490.0))
            .size(17.0)
            .centered();
        k.end_frame()?;
    }
    Ok(())
}

fn draw_knight(gfx: &mut Gfx, knight: &AnimatedSprite, sword: &Texture, debug: bool) {
    knight.draw(gfx);
    let swing = SWING_ANGLES.get(knight.frame()).filter(|_| knight.is_showing("swing"));
    if let Some(hand) = knight.local_point("hand") {
        gfx.with(knight.transform, |gfx| {
            gfx.sprite(sword, hand).origin((0.5, 0.77)).rotation(*swing.unwrap_or(&0.35));
        });
    }
    if debug {
        knight.draw_debug(gfx);
    }
}

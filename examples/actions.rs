//! A hero moved by actions, beside their bindings. Click one, then press what it should be, or Escape to
//! leave it. Bindings are saved.

use koma::prelude::*;
use koma::ui::Ui;

const ARENA: Rect = Rect::new(24.0, 24.0, 440.0, 492.0);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Act {
    Move,
    Turn,
    Dash,
    Fire,
}

fn defaults() -> Actions<Act> {
    Actions::new()
        .with(Act::Move, [Control::WASD, Control::LEFT_STICK])
        .with(
            Act::Turn,
            [Control::axis(Key::Q, Key::E), Control::axis(Pad::LeftTrigger, Pad::RightTrigger)],
        )
        .with(Act::Dash, (Key::LeftShift, Pad::B))
        .with(Act::Fire, (Key::Space, Pad::A))
}

fn main() -> koma::Result<()> {
    let config = Config::new("Actions").size(960, 540).resolution(Resolution::fit(960, 540));
    let mut k = Koma::new(config.filter(Filter::Linear).save_name("Koma actions example"))?;
    let [hero, grass, coin] =
        ["hero.png", "grass.png", "coin.png"].map(|path| k.assets.load::<Texture>(path));
    let coin = coin.region((0.0, 0.0, 48.0, 48.0));
    let grass = grass.wrap(Wrap::Repeat);
    let mut actions = defaults();
    if let Err(error) = k.saves.load_bindings("controls", &mut actions) {
        eprintln!("{error}");
    }
    let (mut position, mut dash, mut angle) = (ARENA.center(), Vec2::ZERO, -0.6);
    let (mut shots, mut ui) = (Vec::<(Vec2, Vec2)>::new(), Ui::new());

    while k.start_frame() {
        ui.start(&mut k);
        // The keys stay the hero's, since nothing here takes the focus.
        if ui
            .anchor((1.0, 0.5))
            .width(470.0)
            .text_size(16.0)
            .pointer_only()
            .panel(|ui| show_bindings(ui, &mut actions))
        {
            k.saves.save_bindings("controls", &actions)?;
        }
        let (input, delta) = (&k.input, k.time.delta());
        let heading = input.direction(&actions[Act::Move]);
        dash = if input.pressed(&actions[Act::Dash]) {
            heading * 900.0
        } else {
            dash * (-8.0 * delta).exp()
        };
        position = (position + (heading * 220.0 + dash) * delta)
            .clamp(ARENA.min() + 40.0, ARENA.max() - 40.0);
        angle += input.axis(&actions[Act::Turn]) * 4.0 * delta;
        if input.pressed(&actions[Act::Fire]) {
            shots.push((position, Vec2::from_angle(angle) * 520.0));
        }
        shots.iter_mut().for_each(|(place, velocity)| *place += *velocity * delta);
        shots.retain(|(place, _)| ARENA.contains(*place));

        k.gfx.clear(Color::hex(0x15182b));
        k.gfx.sprite_rect(&grass, ARENA).source((Vec2::ZERO, ARENA.size()));
        for step in 3..8 {
            k.gfx
                .circle(position + Vec2::from_angle(angle) * step as f32 * 18.0, 4.0)
                .color(Color::WHITE.with_alpha(2.4 / step as f32));
        }
        for (place, _) in &shots {
            k.gfx.sprite(&coin, *place).size((24.0, 24.0));
        }
        k.gfx.sprite(&hero, position).scale(0.6);
        ui.draw(&mut k);
        k.end_frame()?;
    }
    Ok(())
}

/// Returns whether any changed.
fn show_bindings(ui: &mut Ui, actions: &mut Actions<Act>) -> bool {
    ui.heading("Controls");
    let mut has_changed = false;
    let ways = ["Left", "Right", "Up", "Down"];
    for (action, parts) in [
        (Act::Move, &ways[..]),
        (Act::Turn, &["Turn left", "Turn right"]),
        (Act::Dash, &["Dash"]),
        (Act::Fire, &["Fire"]),
    ] {
        for (part, label) in parts.iter().enumerate() {
            has_changed |= ui.binding_part(label, actions, action, part);
        }
    }
    if ui.button("Restore the defaults") {
        (*actions, has_changed) = (defaults(), true);
    }
    has_changed
}

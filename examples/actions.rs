//! A hero moved by actions, beside a rebinding screen. Click a binding, then press what it should be,
//! or Escape to leave it. Backspace restores the defaults. Bindings are saved.

use koma::prelude::*;

const ARENA: Rect = Rect::new(24.0, 24.0, 440.0, 492.0);
const LIT: Color = Color::hex(0x5ee0b5);
const LABEL: Color = Color::hex(0xa9b1d6);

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
    let (mut shots, mut listening) = (Vec::<(Vec2, Vec2)>::new(), None);

    while k.start_frame() {
        let (input, delta, was_listening) = (&k.input, k.time.delta(), listening.is_some());
        if let Some((action, index)) = listening {
            if let Some(button) = actions.capture(input) {
                if button != Key::Escape.into() {
                    actions.rebind(action, index, button);
                    k.saves.save_bindings("controls", &actions)?;
                }
                listening = None;
            }
        } else if input.pressed(Key::Backspace) {
            actions = defaults();
            k.saves.save_bindings("controls", &actions)?;
        } else {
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
        let clicked = rebinding_screen(&mut k, &actions, listening);
        listening = listening.or(clicked.filter(|_| !was_listening));
        k.end_frame()?;
    }
    Ok(())
}

/// Draws a row for each button of each action, and returns the binding that was clicked.
fn rebinding_screen(
    k: &mut Koma,
    actions: &Actions<Act>,
    listening: Option<(Act, usize)>,
) -> Option<(Act, usize)> {
    let (mut top, mut clicked) = (78.0, None);
    k.gfx.text("Controls", (492.0, 26.0)).size(26.0);
    k.gfx.text("Click one to change it", (756.0, 36.0)).size(15.0).color(LABEL);
    for (&action, binding) in actions.iter() {
        let rows = binding.controls().first().map_or(1, |control| control.buttons().len());
        let parts: &[&str] = match rows {
            4 => &["left", "right", "up", "down"],
            2 => &["left", "right"],
            _ => &[""],
        };
        k.gfx
            .rect((484.0, top - 6.0, 452.0, rows as f32 * 48.0 + 6.0))
            .radius(10.0)
            .color(Color::hex(0x1f2440));
        for (row, part) in parts.iter().enumerate() {
            k.gfx
                .text(format_args!("{action:?} {part}"), (498.0, top + row as f32 * 48.0 + 11.0))
                .size(16.0)
                .color(LABEL);
        }
        for (index, button) in binding.buttons().take(rows * 2).enumerate() {
            let (left, width) = [(612.0, 128.0), (748.0, 180.0)][index / rows];
            let cell = Rect::new(left, top + (index % rows) as f32 * 48.0, width, 42.0);
            let (is_chosen, is_hovered) =
                (listening == Some((action, index)), cell.contains(k.input.mouse_position()));
            let color = Color::hex(if is_hovered { 0x4b5590 } else { 0x39416e });
            k.gfx
                .rect(cell)
                .radius(8.0)
                .color(color.lerp(LIT, k.input.axis(button).max(is_chosen.into()) * 0.6));
            let label = if is_chosen { "Press a button".to_owned() } else { k.input.label(button) };
            k.gfx.text_rect(label, cell).size(15.0).centered();
            clicked =
                clicked.or((is_hovered && k.input.pressed(Mouse::Left)).then_some((action, index)));
        }
        top += rows as f32 * 48.0 + 18.0;
    }
    clicked
}

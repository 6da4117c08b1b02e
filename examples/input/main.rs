//! A live picture of every device. Click the box to type in it, press F2 to lock the pointer, press
//! A on a gamepad to shake it, or drop a file on the window.

mod devices;

use koma::prelude::*;

use self::devices::{DARK, LABEL, LIT, PANEL};

const TEXT_BOX: Rect = Rect::new(32.0, 470.0, 440.0, 44.0);

fn main() -> koma::Result<()> {
    let mut k =
        Koma::new(Config::new("Input").size(960, 540).resolution(Resolution::fit(960, 540)))?;
    let (mut typed, mut news) = (String::new(), "Press anything".to_owned());
    let (mut wheel, mut motion) = (0.0, Vec2::ZERO);
    while k.start_frame() {
        if k.input.pressed(Key::F2) {
            k.window.set_cursor_locked(!k.window.is_cursor_locked());
        }
        for slot in 0..4 {
            if k.input.pressed(Pad::A.on(slot)) {
                k.input.rumble(slot, 0.8, 0.4, 0.25);
            }
        }
        edit(&mut k.input, &mut typed);
        news = latest_news(&k.input).unwrap_or(news);
        wheel += k.input.wheel().y;
        motion = motion.lerp(k.input.mouse_motion(), 0.2);

        let Koma { gfx, input, .. } = &mut k;
        gfx.clear(Color::hex(0x15182b));
        gfx.with(Transform::at((32.0, 24.0)), |gfx| devices::keyboard(gfx, input));
        gfx.with(Transform::at((838.0, 130.0)), |gfx| devices::mouse(gfx, input, wheel, motion));
        for slot in 0..4 {
            let center = vec2(138.0 + f32::from(slot) * 228.0, 352.0);
            gfx.with(Transform::at(center), |gfx| devices::gamepad(gfx, input, slot));
        }
        draw_text_box(gfx, input, &typed);
        gfx.rect((488.0, 470.0, 440.0, 44.0)).radius(10.0).color(PANEL);
        gfx.text(&news, (708.0, 492.0)).size(16.0).color(LABEL).centered();
        for touch in input.touches() {
            gfx.line(touch.start, touch.position).thickness(3.0).color(LIT);
            gfx.circle(touch.position, 28.0).color(LIT.with_alpha(0.4));
        }
        k.end_frame()?;
    }
    Ok(())
}

fn edit(input: &mut Input, typed: &mut String) {
    if input.pressed(Mouse::Left) {
        input.set_text_entry(TEXT_BOX.contains(input.mouse_position()).then_some(TEXT_BOX));
    }
    if input.text_entry().is_some() {
        typed.extend(input.text().chars().take(28_usize.saturating_sub(typed.chars().count())));
        if input.pressed_or_repeated(Key::Backspace) {
            typed.pop();
        }
    }
}

fn latest_news(input: &Input) -> Option<String> {
    let pressed = input.pressed_buttons().last().map(|button| {
        let verb = if input.double_pressed(button) { "Double-pressed" } else { "Pressed" };
        format!("{verb} {}", input.label(button))
    });
    let dropped = input.dropped_files().last().and_then(|path| path.file_name());
    dropped.map(|name| format!("Dropped {}", name.display())).or(pressed)
}

fn draw_text_box(gfx: &mut Gfx, input: &Input, typed: &str) {
    let is_active = input.text_entry().is_some();
    gfx.rect(TEXT_BOX).radius(10.0).color(DARK);
    gfx.rect(TEXT_BOX).radius(10.0).outline(2.0).color(if is_active { LIT } else { PANEL });
    let (text, color) = match input.composing() {
        Some((composing, _)) => (format!("{typed}[{composing}]"), LIT),
        None if is_active => (format!("{typed}|"), Color::WHITE),
        None if typed.is_empty() => ("Click here to type".to_owned(), LABEL),
        None => (typed.to_owned(), LABEL),
    };
    gfx.text(text, TEXT_BOX.min() + vec2(14.0, 12.0)).size(16.0).color(color);
}

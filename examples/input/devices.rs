//! Draws each device around the origin.

use koma::input::Button;
use koma::prelude::*;

pub(crate) const PANEL: Color = Color::hex(0x1f2440);
pub(crate) const DARK: Color = Color::hex(0x0e1120);
pub(crate) const LABEL: Color = Color::hex(0xa9b1d6);
pub(crate) const LIT: Color = Color::hex(0x5ee0b5);
const CAP: Color = Color::hex(0x39416e);

/// Each key is its name in files, then any caption and width, with colons between.
const ROWS: [&str; 5] = [
    "escape:Esc 1 2 3 4 5 6 7 8 9 0 minus:- equal_sign:= backspace:⌫:2",
    "tab:Tab:1.5 q w e r t y u i o p open_bracket:[ close_bracket:] back_slash:\\:1.5",
    "caps_lock:Caps:1.75 a s d f g h j k l semicolon:; single_quote:' enter:Enter:2.25",
    "left_shift:Shift:2 z x c v b n m comma:, period:. forward_slash:/ right_shift:⇧ up:↑ delete:Del",
    "left_ctrl:Ctrl:1.5 left_alt:Alt:1.5 space::6 right_alt:Alt:1.5 right_ctrl:Ctrl:1.5 left:← down:↓ right:→",
];
const PITCH: f32 = 46.0;

/// Lit while it is held, and fading afterward.
fn glow(input: &Input, button: impl Into<Button>) -> Color {
    let button = button.into();
    let age = if input.down(button) { 0.0 } else { input.since_released(button) };
    LIT.lerp(CAP, (age / 0.3).min(1.0))
}

pub(crate) fn keyboard(gfx: &mut Gfx, input: &Input) {
    gfx.rect((0.0, 0.0, 15.0 * PITCH + 12.0, 5.0 * PITCH + 12.0)).radius(12.0).color(PANEL);
    for (row, keys) in ROWS.into_iter().enumerate() {
        let mut left = 8.0;
        for mut fields in keys.split(' ').map(|key| key.split(':')) {
            let Some(Ok(Button::Key(key))) = fields.next().map(str::parse) else { continue };
            let caption = fields.next().filter(|_| input.character(key).is_none());
            let width = fields.next().and_then(|width| width.parse().ok()).unwrap_or(1.0) * PITCH;
            let cap = Rect::new(left, 8.0 + row as f32 * PITCH, width - 4.0, PITCH - 4.0);
            gfx.rect(cap).radius(7.0).color(glow(input, key));
            gfx.text_rect(caption.map_or(input.label(key), str::to_owned), cap)
                .size(14.0)
                .centered();
            left += width;
        }
    }
}

pub(crate) fn mouse(gfx: &mut Gfx, input: &Input, wheel: f32, motion: Vec2) {
    gfx.rect((-90.0, -106.0, 180.0, 242.0)).radius(12.0).color(PANEL);
    gfx.rect((-54.0, -90.0, 108.0, 180.0)).radius(46.0).color(DARK);
    gfx.rect((-44.0, -74.0, 32.0, 66.0)).radius(15.0).color(glow(input, Mouse::Left));
    gfx.rect((12.0, -74.0, 32.0, 66.0)).radius(15.0).color(glow(input, Mouse::Right));
    gfx.rect((-7.0, -68.0, 14.0, 48.0)).radius(7.0).color(glow(input, Mouse::Middle));
    gfx.circle((0.0, -61.0 + (wheel * 6.0 + 17.0).rem_euclid(34.0)), 4.0).color(LABEL);
    gfx.rect((-64.0, -22.0, 7.0, 24.0)).radius(3.0).color(glow(input, Mouse::Forward));
    gfx.rect((-64.0, 6.0, 7.0, 24.0)).radius(3.0).color(glow(input, Mouse::Back));
    gfx.circle((0.0, 40.0), 28.0).outline(2.0).color(CAP);
    gfx.circle(vec2(0.0, 40.0) + motion.clamp_length_max(22.0), 6.0).color(LIT);
    let Vec2 { x, y } = input.mouse_position();
    gfx.text(format_args!("{x:.0}, {y:.0}"), (0.0, 112.0)).size(14.0).color(LABEL).centered();
}

pub(crate) fn gamepad(gfx: &mut Gfx, input: &Input, slot: u8) {
    let (gamepad, lit) = (input.gamepad(slot), |pad: Pad| glow(input, pad.on(slot)));
    gfx.rect((-106.0, -70.0, 212.0, 172.0)).radius(12.0).color(PANEL);
    let halves = [
        (
            -1.0,
            [Pad::Down, Pad::Right, Pad::Up, Pad::Left],
            [Pad::LeftTrigger, Pad::LeftBumper, Pad::Select, Pad::LeftStickClick],
            gamepad.map(|pad| pad.left_stick()),
        ),
        (
            1.0,
            [Pad::A, Pad::B, Pad::Y, Pad::X],
            [Pad::RightTrigger, Pad::RightBumper, Pad::Start, Pad::RightStickClick],
            gamepad.map(|pad| pad.right_stick()),
        ),
    ];
    gfx.rect((-92.0, -36.0, 184.0, 80.0)).radius(34.0).color(DARK);
    for (side, cluster, [trigger, bumper, menu, click], stick) in halves {
        gfx.line((side * 66.0, 10.0), (side * 76.0, 44.0))
            .thickness(44.0)
            .cap(Cap::Round)
            .color(DARK);
        let bar = Rect::new(side * 56.0 - 22.0, -58.0, 44.0, 8.0);
        gfx.rect(bar).radius(4.0).color(CAP);
        gfx.rect((bar.min(), bar.size() * vec2(input.axis(trigger.on(slot)), 1.0)))
            .radius(4.0)
            .color(LIT);
        gfx.rect((bar.min() + vec2(0.0, 11.0), bar.size())).radius(4.0).color(lit(bumper));
        for (pad, way) in cluster.into_iter().zip([Vec2::Y, Vec2::X, -Vec2::Y, -Vec2::X]) {
            gfx.circle(vec2(side * 60.0, -4.0) + way * 15.0, 7.5).color(lit(pad));
        }
        gfx.circle((side * 16.0, -16.0), 4.5).color(lit(menu));
        gfx.circle((side * 24.0, 22.0), 16.0).color(PANEL);
        gfx.circle(vec2(side * 24.0, 22.0) + stick.unwrap_or_default() * 9.0, 10.0)
            .color(lit(click));
    }
    let name = gamepad.map_or("empty", |gamepad| gamepad.name());
    let color = if gamepad.is_some() { LIT } else { LABEL };
    gfx.text(format_args!("Pad {}: {name:.18}", slot + 1), (0.0, 84.0))
        .size(13.0)
        .color(color)
        .centered();
}

use koma_math::Vec2;
use serde::{Deserialize, Serialize};

use super::Input;
use crate::{Button, Pad};

const TRIGGER_THRESHOLD: f32 = 0.5;
/// A direction is released at this share of its threshold, so that it does not chatter at the edge.
const RELEASE_SHARE: f32 = 0.85;

/// An axis of a gamepad. Sticks go from −1 to 1, with y down, and triggers from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum PadAxis {
    LeftX,
    LeftY,
    RightX,
    RightY,
    LeftTrigger,
    RightTrigger,
}

/// The buttons that axes push, each with its axis and which way.
const PUSHES: [(Pad, PadAxis, f32); 10] = [
    (Pad::LeftStickLeft, PadAxis::LeftX, -1.0),
    (Pad::LeftStickRight, PadAxis::LeftX, 1.0),
    (Pad::LeftStickUp, PadAxis::LeftY, -1.0),
    (Pad::LeftStickDown, PadAxis::LeftY, 1.0),
    (Pad::RightStickLeft, PadAxis::RightX, -1.0),
    (Pad::RightStickRight, PadAxis::RightX, 1.0),
    (Pad::RightStickUp, PadAxis::RightY, -1.0),
    (Pad::RightStickDown, PadAxis::RightY, 1.0),
    (Pad::LeftTrigger, PadAxis::LeftTrigger, 1.0),
    (Pad::RightTrigger, PadAxis::RightTrigger, 1.0),
];

/// A connected gamepad. Ask about its buttons with `input.down(Pad::A.on(slot))`.
#[derive(Clone, Debug)]
pub struct Gamepad {
    slot: u8,
    pub(super) name: String,
    raw: [f32; 6],
    dead_zone: f32,
    /// Which of `PUSHES` are past their thresholds.
    pushed: [bool; PUSHES.len()],
}

impl Gamepad {
    /// Its place among the players, from 0, which it keeps while others come and go.
    pub fn slot(&self) -> u8 {
        self.slot
    }

    /// Its make and model.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The left stick, with y down: zero within the dead zone, and growing to length 1 from there.
    pub fn left_stick(&self) -> Vec2 {
        Vec2::new(self.axis(PadAxis::LeftX), self.axis(PadAxis::LeftY))
    }

    /// The right stick, likewise.
    pub fn right_stick(&self) -> Vec2 {
        Vec2::new(self.axis(PadAxis::RightX), self.axis(PadAxis::RightY))
    }

    /// One axis, after any dead zone.
    pub fn axis(&self, axis: PadAxis) -> f32 {
        let index = axis as usize;
        if matches!(axis, PadAxis::LeftTrigger | PadAxis::RightTrigger) {
            return self.raw[index].max(0.0);
        }
        let (direction, length) = Vec2::from_slice(&self.raw[index & !1..]).normalize_and_length();
        direction[index & 1] * ((length - self.dead_zone) / (1.0 - self.dead_zone)).clamp(0.0, 1.0)
    }
}

/// A request to shake a gamepad, from [`Input::take_rumbles`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rumble {
    /// The gamepad's slot.
    pub slot: u8,
    /// The heavy motor, from 0 to 1.
    pub strong: f32,
    /// The light motor, from 0 to 1.
    pub weak: f32,
    /// How long it lasts.
    pub seconds: f32,
}

impl Input {
    /// The connected gamepads, in order of slot.
    pub fn gamepads(&self) -> &[Gamepad] {
        &self.gamepads
    }

    /// The gamepad in a slot.
    pub fn gamepad(&self, slot: u8) -> Option<&Gamepad> {
        self.gamepads.iter().find(|gamepad| gamepad.slot == slot)
    }

    /// The slots that were filled since the last frame. Gamepads that were there from the start are
    /// in the first frame's.
    pub fn gamepads_connected(&self) -> &[u8] {
        &self.changes().connected
    }

    /// The slots that were emptied since the last frame.
    pub fn gamepads_disconnected(&self) -> &[u8] {
        &self.changes().disconnected
    }

    /// Sets the radius within which a stick counts as centred, from 0 to 0.95; 0.15 by default.
    pub fn set_dead_zone(&mut self, radius: f32) {
        self.dead_zone = within(radius, 0.95);
        self.gamepads.iter_mut().for_each(|gamepad| gamepad.dead_zone = self.dead_zone);
    }

    /// Sets how far a stick goes along an axis before that direction is down; 0.8 by default. Below
    /// 0.7, a diagonal holds two directions.
    pub fn set_stick_threshold(&mut self, threshold: f32) {
        self.stick_threshold = within(threshold, 0.99).max(0.01);
    }

    /// Sets how a held D-pad or stick direction repeats, for
    /// [`pressed_or_repeated`](Self::pressed_or_repeated): first after `delay` seconds and then every
    /// `interval`; 0.4 and 0.1 by default. An infinite delay turns that off.
    pub fn set_pad_repeat(&mut self, delay: f32, interval: f32) {
        let seconds = |value: f32| f64::from(within(value, f32::INFINITY).max(0.001));
        self.pad_repeat = (seconds(delay), seconds(interval));
    }

    /// Repeats, once, each held direction that has come due since the time `before`. Systems do this
    /// only for keys.
    pub(super) fn repeat_directions(&mut self, before: f64) {
        let (delay, interval) = self.pad_repeat;
        for index in 0..self.down.len() {
            let button = self.down[index];
            let Some(history) = self.history.get(&button).filter(|_| is_direction(button)) else {
                continue;
            };
            // The margin keeps a rounding error from putting a repeat off by a frame.
            let count = |time: f64| match time - history.pressed - delay + 1e-6 {
                late if late >= 0.0 => (late / interval).floor() + 1.0,
                _ => 0.0,
            };
            if count(self.now) > count(before) {
                self.record(|changes| changes.repeated.push(button));
            }
        }
    }

    /// Runs a gamepad's heavy and light motors, each from 0 to 1, for up to a minute. It replaces
    /// any rumble under way. With no such gamepad, or no motors, nothing happens.
    pub fn rumble(&mut self, slot: u8, strong: f32, weak: f32, seconds: f32) {
        self.rumbles.retain(|rumble| rumble.slot != slot);
        if self.gamepad(slot).is_some() {
            let (strong, weak) = (within(strong, 1.0), within(weak, 1.0));
            self.rumbles.push(Rumble { slot, strong, weak, seconds: within(seconds, 60.0) });
        }
    }

    /// The rumbles that have been asked for. With a window `Koma` takes them; headless, a test can.
    pub fn take_rumbles(&mut self) -> Vec<Rumble> {
        std::mem::take(&mut self.rumbles)
    }

    /// How far a stick direction or trigger is pushed; 0 for any other button.
    pub(super) fn analogue(&self, button: Button) -> f32 {
        let pushes = self.gamepads.iter().flat_map(|gamepad| {
            let own = PUSHES.iter().filter(move |(pad, ..)| {
                button.covers(pad.on(gamepad.slot)) && !self.claimed.contains(&pad.on(gamepad.slot))
            });
            own.map(|&(_, axis, sign)| gamepad.axis(axis) * sign)
        });
        pushes.fold(0.0, f32::max)
    }

    /// The gamepad in a slot, which is announced if it is new.
    pub(super) fn connect(&mut self, slot: u8) -> &mut Gamepad {
        let found = self.gamepads.binary_search_by_key(&slot, Gamepad::slot);
        let index = found.unwrap_or_else(|index| {
            let (name, dead_zone) = ("Gamepad".to_owned(), self.dead_zone);
            self.gamepads.insert(
                index,
                Gamepad { slot, name, raw: [0.0; 6], dead_zone, pushed: Default::default() },
            );
            self.record(|changes| changes.connected.push(slot));
            index
        });
        &mut self.gamepads[index]
    }

    pub(super) fn disconnect(&mut self, slot: u8) {
        if self.gamepad(slot).is_some() {
            self.gamepads.retain(|gamepad| gamepad.slot != slot);
            self.go_up(|held| matches!(held, Button::PadOn(_, own) if own == slot));
            self.record(|changes| changes.disconnected.push(slot));
        }
    }

    pub(super) fn move_axis(&mut self, slot: u8, axis: PadAxis, value: f32) {
        let value = if value.is_nan() { 0.0 } else { value.clamp(-1.0, 1.0) };
        self.connect(slot).raw[axis as usize] = value;
        let is_trigger = matches!(axis, PadAxis::LeftTrigger | PadAxis::RightTrigger);
        let threshold = if is_trigger { TRIGGER_THRESHOLD } else { self.stick_threshold };
        for (index, &(pad, _, sign)) in PUSHES.iter().enumerate().filter(|(_, push)| push.1 == axis)
        {
            let pushed = &mut self.connect(slot).pushed[index];
            let is_past = value * sign > threshold * if *pushed { RELEASE_SHARE } else { 1.0 };
            match (std::mem::replace(pushed, is_past), is_past) {
                (false, true) => self.go_down(pad.on(slot)),
                (true, false) => self.go_up(|held| held == pad.on(slot)),
                _ => {}
            }
        }
    }
}

fn is_direction(button: Button) -> bool {
    let Button::PadOn(pad, _) = button else { return false };
    matches!(pad, Pad::Up | Pad::Down | Pad::Left | Pad::Right)
        || PUSHES[..8].iter().any(|push| push.0 == pad)
}

/// NaN counts as 0.
fn within(value: f32, max: f32) -> f32 {
    if value > 0.0 { value.min(max) } else { 0.0 }
}

//! Keeps the screen on while a gamepad is in use, which desktops do not count as activity.

#[cfg(target_os = "linux")]
mod linux;

use std::time::Duration;

use koma_input::{Button, Input};
use koma_math::Vec2;

#[cfg(target_os = "linux")]
use self::linux::{Inhibitor, inhibit};
use super::system::Instant;

/// Long enough for a cutscene, while a game that is left running still lets the screen sleep.
const LINGER: Duration = Duration::from_secs(300);

#[derive(Default)]
pub(super) struct Wakefulness {
    last_use: Option<Instant>,
    /// The inner `None` is a system that refused, and is not asked again on every frame.
    inhibitor: Option<Option<Inhibitor>>,
}

impl Wakefulness {
    pub(super) fn update(&mut self, input: &Input, is_hidden: bool, now: Instant) {
        if !self.is_wanted(input, now) || is_hidden {
            self.inhibitor = None;
        } else {
            self.inhibitor.get_or_insert_with(inhibit);
        }
    }

    fn is_wanted(&mut self, input: &Input, now: Instant) -> bool {
        let mut buttons = input.held_buttons().chain(input.pressed_buttons());
        let mut sticks =
            input.gamepads().iter().flat_map(|pad| [pad.left_stick(), pad.right_stick()]);
        if buttons.any(|button| matches!(button, Button::PadOn(..)))
            || sticks.any(|stick| stick != Vec2::ZERO)
        {
            self.last_use = Some(now);
        }
        self.last_use.is_some_and(|last_use| now - last_use < LINGER)
    }
}

impl std::fmt::Debug for Wakefulness {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Wakefulness").field("last_use", &self.last_use).finish_non_exhaustive()
    }
}

#[cfg(any(windows, target_os = "macos"))]
type Inhibitor = keepawake::KeepAwake;

#[cfg(any(windows, target_os = "macos"))]
fn inhibit() -> Option<Inhibitor> {
    keepawake::Builder::default().display(true).reason("Playing with a gamepad").create().ok()
}

#[cfg(not(any(windows, target_os = "macos", target_os = "linux")))]
type Inhibitor = std::convert::Infallible;

#[cfg(not(any(windows, target_os = "macos", target_os = "linux")))]
fn inhibit() -> Option<Inhibitor> {
    None
}

#[cfg(test)]
mod tests {
    use koma_input::{Event, Key, Pad, PadAxis};

    use super::*;

    #[test]
    fn a_pad_counts_for_five_minutes_and_keys_and_drift_do_not() {
        let (mut wakefulness, mut input, start) =
            (Wakefulness::default(), Input::new(), Instant::now());
        let drift = Event::GamepadMoved(0, PadAxis::LeftX, 0.05);
        let steps = [
            (0, Event::Pressed(Key::A.into()), false),
            (1, drift.clone(), false),
            (2, Event::Pressed(Pad::A.on(0)), true),
            (3, Event::Released(Pad::A.on(0)), true),
            (301, drift.clone(), true),
            (303, drift, false),
            (304, Event::GamepadMoved(0, PadAxis::RightY, 0.4), true),
        ];
        for (seconds, event, expected) in steps {
            input.send(event);
            input.start_frame(1.0);
            let now = start + Duration::from_secs(seconds);
            assert_eq!(wakefulness.is_wanted(&input, now), expected, "at {seconds}");
        }
    }
}

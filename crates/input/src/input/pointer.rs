//! The mouse and the touch screen.

use koma_math::Vec2;

use super::Input;
use crate::{Button, Mouse};

/// More than any screen reports.
const MAX_FINGERS: usize = 64;

/// A finger on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Touch {
    /// The same for as long as the finger is down.
    pub id: u64,
    /// Where it is, in the units that drawing uses.
    pub position: Vec2,
    /// Where it came down.
    pub start: Vec2,
    /// Whether it came down since the last frame.
    pub pressed: bool,
    /// Whether it was lifted since the last frame.
    pub released: bool,
}

#[derive(Debug, Default)]
pub(super) struct Pointer {
    position: Option<Vec2>,
    pub(super) is_inside: bool,
    /// The part of a notch that has not yet made a tap of a wheel button.
    wheel_rest: f32,
    fingers: Vec<Touch>,
    /// The finger that is acting as the mouse.
    mouse_finger: Option<u64>,
    ignores_touch: bool,
}

impl Input {
    /// Where the pointer is, or last was, in the units that drawing uses.
    pub fn mouse_position(&self) -> Vec2 {
        self.pointer.position.unwrap_or_default()
    }

    /// Where the pointer was in the last frame.
    pub fn previous_mouse_position(&self) -> Vec2 {
        self.mouse_position() - self.mouse_delta()
    }

    /// How far the pointer moved since the last frame.
    pub fn mouse_delta(&self) -> Vec2 {
        self.changes().mouse_delta
    }

    /// Whether the pointer moved since the last frame.
    pub fn mouse_moved(&self) -> bool {
        self.mouse_delta() != Vec2::ZERO
    }

    /// How far the mouse itself moved since the last frame, in its own units. It goes on at the
    /// edge of the screen and while the cursor is locked.
    pub fn mouse_motion(&self) -> Vec2 {
        self.changes().mouse_motion
    }

    /// Whether the pointer is over the window.
    pub fn is_mouse_inside(&self) -> bool {
        self.pointer.is_inside
    }

    /// How many notches the wheel turned since the last frame; down and right are positive.
    pub fn wheel(&self) -> Vec2 {
        self.changes().wheel
    }

    /// The fingers on the screen, oldest first, then those lifted since the last frame.
    pub fn touches(&self) -> impl Iterator<Item = Touch> {
        let changes = self.changes();
        let fingers = self.pointer.fingers.iter().chain(&changes.ended_touches);
        fingers
            .map(|touch| Touch { pressed: changes.started_touches.contains(&touch.id), ..*touch })
    }

    /// Sets whether the first finger moves the pointer and holds the left button. It does by default.
    pub fn set_touch_as_mouse(&mut self, as_mouse: bool) {
        self.pointer.ignores_touch = !as_mouse;
    }

    pub(super) fn move_pointer(&mut self, position: Vec2) {
        if position.is_finite() {
            // The first report says where the pointer is, not that it moved.
            let delta = position - self.pointer.position.replace(position).unwrap_or(position);
            self.pointer.is_inside = true;
            self.record(|changes| changes.mouse_delta += delta);
        }
    }

    pub(super) fn turn_wheel(&mut self, notches: Vec2) {
        if !notches.is_finite() {
            return;
        }
        self.record(|changes| changes.wheel += notches);
        let turned = self.pointer.wheel_rest + notches.y;
        self.pointer.wheel_rest = turned.fract();
        let button = Button::Mouse(if turned < 0.0 { Mouse::WheelUp } else { Mouse::WheelDown });
        for _ in 0..turned.abs() as u8 {
            self.go_down(button);
            self.go_up(|held| held == button);
        }
    }

    pub(super) fn move_finger(&mut self, id: u64, position: Vec2) {
        let (count, pointer) = (self.pointer.fingers.len(), &mut self.pointer);
        match pointer.fingers.iter_mut().find(|finger| finger.id == id) {
            _ if !position.is_finite() => return,
            Some(finger) => finger.position = position,
            None if count == MAX_FINGERS => return,
            None => {
                pointer.fingers.push(Touch {
                    id,
                    position,
                    start: position,
                    pressed: false,
                    released: false,
                });
                self.record(|changes| changes.started_touches.push(id));
                if count == 0 {
                    self.first_finger(id, position);
                }
            }
        }
        if self.pointer.mouse_finger == Some(id) {
            self.move_pointer(position);
        }
    }

    fn first_finger(&mut self, id: u64, position: Vec2) {
        if !self.pointer.ignores_touch {
            // A finger lands rather than travels, so a drag must not start with a leap.
            (self.pointer.mouse_finger, self.pointer.position) = (Some(id), Some(position));
        }
        self.go_down(Button::Touch);
        if !self.pointer.ignores_touch {
            self.go_down(Mouse::Left.into());
        }
    }

    pub(super) fn lift_finger(&mut self, id: u64) {
        let Some(index) = self.pointer.fingers.iter().position(|finger| finger.id == id) else {
            return;
        };
        let touch = Touch { released: true, ..self.pointer.fingers.remove(index) };
        self.record(|changes| changes.ended_touches.push(touch));
        if self.pointer.mouse_finger.take_if(|finger| *finger == id).is_some() {
            self.go_up(|held| held == Mouse::Left.into());
        }
        if self.pointer.fingers.is_empty() {
            self.go_up(|held| held == Button::Touch);
        }
    }

    pub(super) fn lift_fingers(&mut self) {
        while let Some(finger) = self.pointer.fingers.first() {
            self.lift_finger(finger.id);
        }
    }
}

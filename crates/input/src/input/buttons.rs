use koma_math::Vec2;

use super::Input;
use crate::control::covers;
use crate::{Button, Controls, Custom};

/// The longest gap, in seconds, within a double press or release.
const DOUBLE_GAP: f32 = 0.25;

/// A press or a release.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) button: Button,
    /// Seconds since the one before it.
    pub(super) gap: f32,
    pointer: Vec2,
}

/// When a button last went down and came up.
#[derive(Clone, Copy, Debug)]
pub(super) struct History {
    pub(super) pressed: f64,
    pub(super) released: f64,
}

impl Input {
    /// Whether the button is held.
    pub fn down(&self, controls: impl Controls) -> bool {
        self.held_buttons().any(|held| covers(&controls, held))
    }

    /// Whether the button went down since the last frame, even if it is already up again.
    pub fn pressed(&self, controls: impl Controls) -> bool {
        self.press_count(controls) > 0
    }

    /// Where the pointer was when the button first went down since the last frame. In a slow frame it
    /// may have moved on since.
    pub fn pressed_at(&self, controls: impl Controls) -> Option<Vec2> {
        self.changes()
            .pressed
            .iter()
            .find(|edge| covers(&controls, edge.button))
            .map(|edge| edge.pointer)
    }

    /// How many times the button went down since the last frame.
    pub fn press_count(&self, controls: impl Controls) -> usize {
        self.pressed_buttons().filter(|&button| covers(&controls, button)).count()
    }

    /// Whether the button was pressed or has repeated: for menus and text boxes. Keys repeat as the
    /// system has them, and a gamepad's directions by [`set_pad_repeat`](Self::set_pad_repeat).
    pub fn pressed_or_repeated(&self, controls: impl Controls) -> bool {
        self.pressed(&controls)
            || self.changes().repeated.iter().any(|&button| covers(&controls, button))
    }

    /// Whether the button came up since the last frame.
    pub fn released(&self, controls: impl Controls) -> bool {
        self.released_buttons().any(|button| covers(&controls, button))
    }

    /// Whether the button was pressed, within a quarter of a second of the press before.
    pub fn double_pressed(&self, controls: impl Controls) -> bool {
        self.double_pressed_within(controls, DOUBLE_GAP)
    }

    /// As [`double_pressed`](Self::double_pressed), with another longest gap.
    pub fn double_pressed_within(&self, controls: impl Controls, seconds: f32) -> bool {
        has_double(&self.changes().pressed, controls, seconds)
    }

    /// Whether the button was released, within a quarter of a second of the release before.
    pub fn double_released(&self, controls: impl Controls) -> bool {
        self.double_released_within(controls, DOUBLE_GAP)
    }

    /// As [`double_released`](Self::double_released), with another longest gap.
    pub fn double_released_within(&self, controls: impl Controls, seconds: f32) -> bool {
        has_double(&self.changes().released, controls, seconds)
    }

    /// Real seconds since the button last went down, or infinity if it never has. Testing it
    /// against 0.1 forgives a jump that was pressed just before landing.
    pub fn since_pressed(&self, controls: impl Controls) -> f32 {
        self.since(controls, |history| history.pressed)
    }

    /// Real seconds since the button last came up, or infinity if it never has.
    pub fn since_released(&self, controls: impl Controls) -> f32 {
        self.since(controls, |history| history.released)
    }

    fn since(&self, controls: impl Controls, time: fn(&History) -> f64) -> f32 {
        let known = self.history.iter().filter(|(button, _)| covers(&controls, **button));
        known.map(|(_, history)| (self.now - time(history)) as f32).fold(f32::INFINITY, f32::min)
    }

    /// Whether any button at all is held.
    pub fn any_down(&self) -> bool {
        !self.down.is_empty()
    }

    /// Whether any button at all was pressed.
    pub fn any_pressed(&self) -> bool {
        !self.changes().pressed.is_empty()
    }

    /// The buttons that are held, in the order that they went down.
    pub fn held_buttons(&self) -> impl Iterator<Item = Button> {
        self.down.iter().copied()
    }

    /// Every press since the last frame, in order.
    pub fn pressed_buttons(&self) -> impl Iterator<Item = Button> {
        self.changes().pressed.iter().map(|edge| edge.button)
    }

    /// Every release since the last frame, in order.
    pub fn released_buttons(&self) -> impl Iterator<Item = Button> {
        self.changes().released.iter().map(|edge| edge.button)
    }

    /// How far a button, trigger or axis is pushed, from −1 to 1. Of a direction it is the x.
    pub fn axis(&self, controls: impl Controls) -> f32 {
        self.sum(controls).x.clamp(-1.0, 1.0)
    }

    /// Where the controls point together, with y down and a length of at most 1.
    ///
    /// ```
    /// # use koma_input::{Control, Input};
    /// # let input = Input::new();
    /// let velocity = input.direction([Control::WASD, Control::LEFT_STICK]) * 200.0;
    /// ```
    pub fn direction(&self, controls: impl Controls) -> Vec2 {
        self.sum(controls).clamp_length_max(1.0)
    }

    fn sum(&self, controls: impl Controls) -> Vec2 {
        let push = |button| {
            Some(self.analogue(button))
                .filter(|&push| push > 0.0)
                .unwrap_or(self.down(button).into())
        };
        let mut sum = Vec2::ZERO;
        controls.visit(&mut |control| sum += control.measure(push));
        sum
    }

    /// Forgets a custom button altogether: it is up, with no release, and was never pressed.
    pub fn remove_custom(&mut self, custom: Custom) {
        self.down.retain(|held| *held != custom.into());
        self.history.remove(&custom.into());
    }

    pub(super) fn go_down(&mut self, button: Button) {
        if self.claimed.contains(&button) {
            return;
        }
        if self.down.contains(&button) {
            return self.record(|changes| changes.repeated.push(button));
        }
        if let Button::PadOn(_, slot) = button {
            self.connect(slot);
        }
        self.down.push(button);
        let edge = self.edge(button, |history| &mut history.pressed);
        self.record(|changes| changes.pressed.push(edge));
    }

    pub(super) fn go_up(&mut self, chosen: impl Fn(Button) -> bool) {
        self.claimed.retain(|&held| !chosen(held));
        while let Some(index) = self.down.iter().position(|&held| chosen(held)) {
            let button = self.down.remove(index);
            let edge = self.edge(button, |history| &mut history.released);
            self.record(|changes| changes.released.push(edge));
        }
    }

    fn edge(&mut self, button: Button, time: fn(&mut History) -> &mut f64) -> Edge {
        let never = History { pressed: f64::NEG_INFINITY, released: f64::NEG_INFINITY };
        let before = std::mem::replace(time(self.history.entry(button).or_insert(never)), self.now);
        Edge { button, gap: (self.now - before) as f32, pointer: self.mouse_position() }
    }
}

fn has_double(edges: &[Edge], controls: impl Controls, seconds: f32) -> bool {
    edges
        .iter()
        .any(|edge| edge.gap.is_finite() && edge.gap <= seconds && covers(&controls, edge.button))
}

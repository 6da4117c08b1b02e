//! Hiding from the game what a user interface has used.

use koma_math::Vec2;

use super::Input;
use super::buttons::Edge;
use crate::control::covers;
use crate::{Button, Controls};

impl Input {
    /// Takes this frame's key presses and typed text away, as when they went into a text box. Call
    /// it before the game reads input.
    ///
    /// The game sees neither the press of such a key nor its release. A key that was already held is
    /// left alone.
    pub fn claim_keyboard(&mut self) {
        let is_key = |button: &Button| matches!(button, Button::Key(_));
        self.undo_presses(is_key);
        let (frame, since_tick) = (&mut self.frame, &mut self.since_tick);
        since_tick.text.truncate(since_tick.text.len().saturating_sub(frame.text.len()));
        frame.text.clear();
        frame.repeated.retain(|button| !is_key(button));
        since_tick.repeated.retain(|button| !is_key(button));
    }

    /// As [`claim_keyboard`](Self::claim_keyboard), for clicks, taps and the wheel. The pointer's
    /// position is still reported.
    pub fn claim_pointer(&mut self) {
        self.undo_presses(|button| matches!(button, Button::Mouse(_) | Button::Touch));
        if self.since_tick.wheel != Vec2::ZERO {
            self.since_tick.wheel -= self.frame.wheel;
        }
        self.frame.wheel = Vec2::ZERO;
    }

    /// Both of those, and the presses of every other button too: as when a menu closes, and the press
    /// that closed it must not also jump.
    pub fn claim_all(&mut self) {
        self.claim_keyboard();
        self.claim_pointer();
        self.undo_presses(|_| true);
        self.frame.repeated.clear();
        self.since_tick.repeated.clear();
    }

    /// As [`claim_keyboard`](Self::claim_keyboard), for some buttons alone.
    pub fn claim(&mut self, controls: impl Controls) {
        self.undo_presses(|button| covers(&controls, *button));
    }

    /// Whether a button that was claimed is still held. A stick that is held so reads as at rest.
    pub fn is_claimed(&self, controls: impl Controls) -> bool {
        self.claimed.iter().any(|&held| covers(&controls, held))
    }

    /// Lets the game see again that claimed buttons are held, with no press.
    pub fn give_back(&mut self, controls: impl Controls) {
        self.down.extend(self.claimed.extract_if(.., |held| covers(&controls, *held)));
    }

    /// Undoes this frame's presses, from the last to the first.
    fn undo_presses(&mut self, chosen: impl Fn(&Button) -> bool) {
        while let Some(&press) = self.frame.pressed.iter().rfind(|edge| chosen(&edge.button)) {
            let (button, history) = (press.button, self.history.get_mut(&press.button));
            let mut release = None;
            take_last(&mut self.frame.pressed, button);
            take_last(&mut self.since_tick.pressed, button);
            if let Some(index) = self.down.iter().position(|&held| held == button) {
                self.claimed.push(self.down.remove(index));
            } else {
                release = take_last(&mut self.frame.released, button);
                take_last(&mut self.since_tick.released, button);
            }
            if let Some(history) = history {
                history.pressed -= f64::from(press.gap);
                history.released -= release.map_or(0.0, |release| f64::from(release.gap));
            }
        }
    }
}

fn take_last(edges: &mut Vec<Edge>, button: Button) -> Option<Edge> {
    Some(edges.remove(edges.iter().rposition(|edge| edge.button == button)?))
}

//! Turns a frame's input into what happens to the widgets that the player last saw.

mod focus;
mod keys;
mod pointer;

use koma_input::Button;
use koma_math::Vec2;

pub(crate) use self::focus::Focus;
pub use self::keys::Command;
pub(crate) use self::keys::Keys;
pub(crate) use self::pointer::Pointer;
use crate::theme::Cue;
use crate::tree::{Id, Role};
use crate::{Host, Ui};

/// What the player last used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Device {
    #[default]
    Keyboard,
    Gamepad,
    Mouse,
    Touch,
}

/// What widgets have yet to be told in this frame.
#[derive(Default)]
pub(crate) struct Events {
    pub(crate) chosen: Vec<Id>,
    /// Forward is positive.
    pub(crate) step: (Id, i32),
    /// Where the pointer holds a control, from 0 to 1 over its track.
    pub(crate) pointed: Option<(Id, Vec2)>,
    pub(crate) back: bool,
    pub(crate) tab_step: i32,
    pub(crate) dropped: Option<(usize, usize)>,
}

impl Ui {
    pub(crate) fn take_input(&mut self, host: &mut impl Host) {
        let was_capturing = self.capture_button(host.input());
        self.take_pointer(host.input(), was_capturing);
        let is_typing = self.shown.get(self.focus.id).is_some_and(|node| node.role == Role::Field);
        let is_composing = self.editor.listen(host, is_typing);
        let input = host.input();
        if !was_capturing {
            self.take_keys(input, is_typing, is_composing);
        }
        if was_capturing || self.shown.top_layer > 0 {
            let is_play = |button: &Button| {
                !matches!(button, Button::Mouse(_) | Button::Touch)
                    && self.controls.action_of(*button).is_none()
            };
            self.keys
                .claimed
                .extend(input.pressed_buttons().filter(is_play).filter(|_| !was_capturing));
            input.claim_all();
        } else if is_typing {
            input.claim_keyboard();
        }
    }

    pub(crate) fn choose(&mut self, id: Id) {
        let Some(node) = self.shown.get(id).filter(|node| !node.options.is_disabled) else {
            return;
        };
        if let Role::Slot(slot) = node.role {
            match self.carried.take() {
                Some(from) => self.events.dropped = (from != slot).then_some((from, slot)),
                None => self.carried = (node.first_child != 0).then_some(slot),
            }
        }
        self.cue = Some(if node.role == Role::Shade { Cue::Back } else { Cue::Choose });
        self.events.chosen.push(id);
    }

    /// Whether the node was chosen. That is told only once.
    pub(crate) fn take_choice(&mut self, index: usize) -> bool {
        let place = self.events.chosen.iter().position(|&id| self.is(index, id));
        place.map(|place| self.events.chosen.remove(place)).is_some()
    }
}

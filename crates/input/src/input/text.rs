//! Typed text, input methods and the keyboard's layout.

use koma_math::Rect;

use super::Input;
use crate::{Button, Key};

impl Input {
    /// What was typed since the last frame, in order. Control characters are left out: ask about
    /// Enter and Backspace with [`pressed_or_repeated`](Self::pressed_or_repeated).
    pub fn text(&self) -> &str {
        &self.changes().text
    }

    /// Turns the system's input method on, with its list of candidates beside this area, or off.
    /// It is off by default, so that it does not swallow a game's keys. Text arrives either way,
    /// but on macOS accents need it on.
    pub fn set_text_entry(&mut self, area: Option<Rect>) {
        self.text_entry = area;
    }

    /// The area that was given to [`set_text_entry`](Self::set_text_entry).
    pub fn text_entry(&self) -> Option<Rect> {
        self.text_entry
    }

    /// What an input method is composing, to show at the caret, and the byte in it at which to show
    /// its own caret. Meanwhile keys are not pressed.
    pub fn composing(&self) -> Option<(&str, Option<usize>)> {
        let (text, caret) = &self.composing;
        (!text.is_empty()).then_some((text, *caret))
    }

    /// The character that the player's layout has on a key, such as `z` for `Key::W` on AZERTY.
    /// Systems tell only when the key is pressed, so until then it is `None`.
    pub fn character(&self, key: Key) -> Option<char> {
        self.characters.get(&key.into()).copied()
    }

    /// A button's name for players, such as "Left Shift" or "Pad A". A key whose
    /// [`character`](Self::character) is known is named by that.
    pub fn label(&self, button: impl Into<Button>) -> String {
        let button = button.into();
        let english = crate::names::label(button);
        // These would be mistaken for other keys; on AZERTY the digits are typed with Shift.
        let keeps_name = english.starts_with("Numpad")
            || english.starts_with(|first: char| first.is_ascii_digit());
        match self
            .characters
            .get(&button)
            .filter(|character| !keeps_name && !character.is_whitespace())
        {
            Some(character) if character.to_uppercase().len() == 1 => {
                character.to_uppercase().collect()
            }
            Some(character) => character.to_string(),
            None => english,
        }
    }

    /// macOS does not say that composing has ended when it is the game that ends it, and keys would
    /// stay dead.
    pub(super) fn end_abandoned_composition(&mut self) {
        if std::mem::replace(&mut self.had_text_entry, self.text_entry.is_some())
            && !self.had_text_entry
        {
            self.composing = Default::default();
        }
    }

    pub(super) fn add_text(&mut self, text: &str) {
        self.composing = Default::default();
        self.record(|changes| {
            changes.text.extend(text.chars().filter(|letter| !letter.is_control()))
        });
    }

    pub(super) fn compose(&mut self, text: String, caret: Option<usize>) {
        let caret = caret.map(|caret| text.floor_char_boundary(caret));
        self.composing = (text, caret);
    }
}

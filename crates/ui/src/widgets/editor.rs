//! Turns keys, clicks and an input method into edits of the field that has the focus.

use std::sync::Arc;

use koma_gfx::TextLayout;
use koma_input::{Button, Event, Input, Key};
use koma_math::{Rect, Vec2};

use super::screen_keys::ScreenKeys;
use super::typed::{Reach, Typed};
use crate::Host;
use crate::tree::Id;

const DOUBLE_CLICK_SECONDS: f64 = 0.35;

#[derive(Clone, Copy, Default)]
pub(crate) struct Modifiers {
    pub(crate) shift: bool,
    ctrl: bool,
    alt: bool,
    logo: bool,
}

impl Modifiers {
    fn set(&mut self, key: Key, is_down: bool) {
        match key {
            Key::Shift | Key::LeftShift | Key::RightShift => self.shift = is_down,
            Key::Ctrl | Key::LeftCtrl | Key::RightCtrl => self.ctrl = is_down,
            Key::Alt | Key::LeftAlt | Key::RightAlt => self.alt = is_down,
            Key::Super | Key::LeftSuper | Key::RightSuper => self.logo = is_down,
            _ => {}
        }
    }

    /// Either key serves on every system, so that a recording means the same on all. Windows reports
    /// AltGr as Ctrl and Alt.
    fn is_shortcut(self) -> bool {
        (self.ctrl || self.logo) && !self.alt
    }
}

pub(super) enum Edit {
    Insert(String),
    /// To the right or the left, with whether it selects.
    Side(Reach, bool, bool),
    /// To the end or the start.
    Edge(bool, bool),
    Delete(Reach, bool),
    Point(Vec2, bool),
    SelectWord(Vec2),
    SelectAll,
    Copy,
    Cut,
    Undo {
        is_redo: bool,
    },
}

#[derive(Default)]
pub(crate) struct Editor {
    /// The one that `typed` is of.
    pub(crate) field: Id,
    pub(crate) modifiers: Modifiers,
    pub(super) typed: Typed,
    pub(super) edits: Vec<Edit>,
    /// An input method's unfinished text, and its caret.
    pub(super) composing: (String, Option<usize>),
    pub(super) screen_keys: Option<ScreenKeys>,
    /// The text as it was last drawn, and where.
    pub(super) drawn: Option<(Arc<TextLayout>, Vec2)>,
    /// How far the text is moved to keep the caret in view.
    pub(super) shift: f32,
    pub(super) last_edit: f64,
    pub(super) caret_area: Option<Rect>,
    pub(super) was_called: bool,
    has_text_entry: bool,
    last_click: Option<(Vec2, f64)>,
    copied: Option<String>,
}

impl Editor {
    pub(crate) fn click(&mut self, position: Vec2, time: f64) {
        let last = self.last_click.replace((position, time));
        let is_double = last.is_some_and(|(place, then)| {
            time - then < DOUBLE_CLICK_SECONDS && place.distance(position) < 4.0
        });
        self.edits.push(if is_double {
            Edit::SelectWord(position)
        } else {
            Edit::Point(position, self.modifiers.shift)
        });
    }

    pub(crate) fn drag(&mut self, position: Vec2) {
        self.edits.push(Edit::Point(position, true));
    }

    /// Returns whether an input method has had the keys in this frame.
    pub(crate) fn listen(&mut self, host: &mut impl Host, is_typing: bool) -> bool {
        let mut was_composing = !self.composing.0.is_empty();
        for index in 0..host.input().events().len() {
            let input = &*host.input();
            match &input.events()[index] {
                &Event::Pressed(Button::Key(key)) => {
                    self.modifiers.set(key, true);
                    if is_typing && self.composing.0.is_empty() {
                        let key = shortcut_key(input, key);
                        let edit = self.edit_for(key, || host.clipboard());
                        self.edits.extend(edit);
                    }
                }
                &Event::Released(Button::Key(key)) => self.modifiers.set(key, false),
                Event::FocusLost => self.modifiers = Modifiers::default(),
                Event::Text(text) if is_typing && !self.modifiers.is_shortcut() => {
                    self.composing = Default::default();
                    self.edits
                        .push(Edit::Insert(text.chars().filter(|own| !own.is_control()).collect()));
                }
                Event::Composing(text, _) => {
                    (self.composing.0, was_composing) =
                        (text.clone(), was_composing || !text.is_empty())
                }
                _ => {}
            }
        }
        let composing = host.input().composing().filter(|_| is_typing);
        self.composing =
            composing.map(|(text, caret)| (text.to_owned(), caret)).unwrap_or_default();
        was_composing
    }

    fn edit_for(&self, key: Key, paste: impl FnOnce() -> String) -> Option<Edit> {
        let Modifiers { shift, ctrl, alt, logo } = self.modifiers;
        let reach = if logo {
            Reach::Line
        } else if ctrl || alt {
            Reach::Word
        } else {
            Reach::Character
        };
        Some(match (key, self.modifiers.is_shortcut(), shift) {
            (Key::A, true, _) => Edit::SelectAll,
            (Key::C | Key::Insert, true, _) => Edit::Copy,
            (Key::X, true, _) | (Key::Delete, false, true) => Edit::Cut,
            (Key::V, true, _) | (Key::Insert, false, true) => Edit::Insert(paste()),
            (Key::Z | Key::Y, true, _) => Edit::Undo { is_redo: shift || key == Key::Y },
            (Key::Left | Key::Right, ..) => Edit::Side(reach, key == Key::Right, shift),
            (Key::Home | Key::End, ..) => Edit::Edge(key == Key::End, shift),
            (Key::Backspace | Key::Delete, ..) => Edit::Delete(reach, key == Key::Delete),
            _ => return None,
        })
    }

    pub(super) fn apply(&mut self, edit: Edit, most: usize, is_right_to_left: bool) {
        let index_at = |point: Vec2| {
            self.drawn
                .as_ref()
                .map_or(usize::MAX, |(layout, origin)| layout.index_at(point - *origin))
        };
        let typed = &mut self.typed;
        match edit {
            Edit::Insert(text) => typed.insert(&text, most),
            Edit::Side(reach, is_right, selects) => {
                typed.go(reach, is_right != is_right_to_left, selects)
            }
            Edit::Edge(is_end, selects) => typed.go(Reach::Line, is_end, selects),
            Edit::Delete(reach, is_forward) => typed.delete(reach, is_forward),
            Edit::Point(point, selects) => typed.put_caret(index_at(point), selects),
            Edit::SelectWord(point) => typed.select_word(index_at(point)),
            Edit::SelectAll => typed.select(0..usize::MAX),
            Edit::Copy | Edit::Cut if typed.selection().is_empty() => {}
            Edit::Copy | Edit::Cut => {
                self.copied = Some(typed.text()[typed.selection()].to_owned());
                if matches!(edit, Edit::Cut) {
                    typed.delete(Reach::Character, true);
                }
            }
            Edit::Undo { is_redo } => typed.undo(is_redo),
        }
    }

    /// Ends the frame.
    pub(crate) fn tell(&mut self, host: &mut impl Host) {
        self.copied.take().inspect(|text| host.set_clipboard(text));
        // Only around its own use, so that the game can have text boxes too.
        let area = self.caret_area.take();
        if std::mem::replace(&mut self.has_text_entry, area.is_some()) || area.is_some() {
            host.input().set_text_entry(area);
        }
        self.edits.clear();
        if !std::mem::take(&mut self.was_called) {
            (self.field, self.screen_keys, self.drawn) = (0, None, None);
        }
    }
}

/// The key of the letter that the player's layout has here, so that Ctrl+Z is where their Z is. Layouts
/// with no Latin letters go by place.
fn shortcut_key(input: &Input, key: Key) -> Key {
    match input.character(key).map(|letter| letter.to_ascii_lowercase()) {
        Some('a') => Key::A,
        Some('c') => Key::C,
        Some('v') => Key::V,
        Some('x') => Key::X,
        Some('y') => Key::Y,
        Some('z') => Key::Z,
        Some(other) if other.is_ascii_graphic() => Key::Space,
        _ => key,
    }
}

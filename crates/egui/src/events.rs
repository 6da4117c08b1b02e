//! Koma's input events as egui's. They come from `Input`, not from winit, so that scripted and
//! replayed input reaches the panels too.

use egui::{ImeEvent, Modifiers, PointerButton, Pos2};
use koma::input::{Button, Event, Input, Key, Mouse};
use koma::math::Vec2;

use crate::gui::Space;

#[derive(Default)]
pub(crate) struct Translator {
    pointer: Pos2,
    /// Includes keys that are hidden from the game.
    held: Vec<Key>,
    /// The finger that acts as the pointer.
    finger: Option<u64>,
    is_composing: bool,
    events: Vec<egui::Event>,
}

impl Translator {
    pub(crate) fn translate(&mut self, input: &Input, space: Space) -> Vec<egui::Event> {
        for event in input.events() {
            match *event {
                Event::Pressed(Button::Key(key)) if !self.is_composing => {
                    self.key(input, key, true)
                }
                Event::Released(Button::Key(key)) => self.key(input, key, false),
                Event::Pressed(Button::Mouse(button)) => self.click(button, true),
                Event::Released(Button::Mouse(button)) => self.click(button, false),
                Event::MouseMoved(position) => self.point_at(position, space),
                Event::MouseGone => self.events.push(egui::Event::PointerGone),
                Event::Wheel(notches) if notches.is_finite() => self.scroll(notches),
                Event::Touched(id, position) if self.finger.is_none_or(|finger| finger == id) => {
                    self.point_at(position, space);
                    if self.finger.replace(id).is_none() {
                        self.click(Mouse::Left, true);
                    }
                }
                Event::TouchEnded(id) if self.finger == Some(id) => self.lift_finger(),
                Event::Text(ref text) => self.add_text(text),
                Event::Composing(ref text, caret) => self.compose(text, caret),
                Event::FocusLost => {
                    self.held.clone().into_iter().for_each(|key| self.key(input, key, false));
                    self.lift_finger();
                }
                _ => {}
            }
        }
        std::mem::take(&mut self.events)
    }

    fn modifiers(&self) -> Modifiers {
        let any = |keys: [Key; 3]| keys.iter().any(|key| self.held.contains(key));
        let ctrl = any([Key::Ctrl, Key::LeftCtrl, Key::RightCtrl]);
        let mac_cmd =
            cfg!(target_os = "macos") && any([Key::Super, Key::LeftSuper, Key::RightSuper]);
        Modifiers {
            alt: any([Key::Alt, Key::LeftAlt, Key::RightAlt]),
            shift: any([Key::Shift, Key::LeftShift, Key::RightShift]),
            command: if cfg!(target_os = "macos") { mac_cmd } else { ctrl },
            ctrl,
            mac_cmd,
        }
    }

    fn key(&mut self, input: &Input, key: Key, pressed: bool) {
        let before = self.modifiers();
        self.held.retain(|held| *held != key);
        self.held.extend(pressed.then_some(key));
        let modifiers = self.modifiers();
        if modifiers != before {
            self.events.push(egui::Event::ModifiersChanged(modifiers));
        }

        // Shortcuts follow the layout where it has Latin letters, and otherwise the key's place.
        let physical_key = egui::Key::from_name(&format!("{key:?}"));
        let printed =
            input.character(key).and_then(|letter| egui::Key::from_name(&letter.to_string()));
        let Some(key) = printed.or(physical_key) else { return };
        // On Windows, Ctrl with Alt is how AltGr may arrive.
        let is_command = pressed && modifiers.command && !modifiers.alt;
        self.events.push(match key {
            egui::Key::C if is_command => egui::Event::Copy,
            egui::Key::X if is_command => egui::Event::Cut,
            // `Gui` fills in the text.
            egui::Key::V if is_command => egui::Event::Paste(String::new()),
            key => egui::Event::Key { key, physical_key, pressed, repeat: false, modifiers },
        });
    }

    fn point_at(&mut self, position: Vec2, space: Space) {
        if position.is_finite() {
            self.pointer = space.to_ui(position);
            self.events.push(egui::Event::PointerMoved(self.pointer));
        }
    }

    fn click(&mut self, button: Mouse, pressed: bool) {
        let button = match button {
            Mouse::Left => PointerButton::Primary,
            Mouse::Right => PointerButton::Secondary,
            Mouse::Middle => PointerButton::Middle,
            Mouse::Back => PointerButton::Extra1,
            Mouse::Forward => PointerButton::Extra2,
            _ => return,
        };
        let (pos, modifiers) = (self.pointer, self.modifiers());
        self.events.push(egui::Event::PointerButton { pos, button, pressed, modifiers });
    }

    fn lift_finger(&mut self) {
        if self.finger.take().is_some() {
            self.click(Mouse::Left, false);
            self.events.push(egui::Event::PointerGone);
        }
    }

    fn scroll(&mut self, notches: Vec2) {
        self.events.push(egui::Event::MouseWheel {
            unit: egui::MouseWheelUnit::Line,
            // egui counts the way that the content moves.
            delta: (-notches).to_array().into(),
            phase: egui::TouchPhase::Move,
            source: egui::MouseWheelSource::Unknown,
            modifiers: self.modifiers(),
        });
    }

    fn add_text(&mut self, text: &str) {
        let text: String = text.chars().filter(|letter| !letter.is_control()).collect();
        if std::mem::take(&mut self.is_composing) {
            self.events.push(egui::Event::Ime(ImeEvent::Commit(text)));
        } else if !text.is_empty() {
            self.events.push(egui::Event::Text(text));
        }
    }

    fn compose(&mut self, text: &str, caret: Option<usize>) {
        if std::mem::replace(&mut self.is_composing, !text.is_empty()) || !text.is_empty() {
            let caret = caret.map(|caret| text[..text.floor_char_boundary(caret)].chars().count());
            let active_range_chars = caret.map(|caret| caret..caret);
            self.events.push(egui::Event::Ime(ImeEvent::Preedit {
                text: text.to_owned(),
                active_range_chars,
            }));
        }
    }
}

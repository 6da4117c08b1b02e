//! winit's events as Koma's.

use koma_input::{Button, Event, Input};
use koma_math::{Vec2, uvec2, vec2};
use winit::dpi::PhysicalPosition;
use winit::event::{ElementState, Ime, KeyEvent, MouseScrollDelta, TouchPhase, WindowEvent};
use winit::keyboard::{ModifiersState, PhysicalKey};

use super::keys;
use crate::Window;
use crate::window::Layout;

/// How many logical pixels of touchpad scrolling count as one notch of a wheel.
const PIXELS_PER_NOTCH: f32 = 40.0;

pub(super) fn window_event(event: &WindowEvent) -> Option<crate::WindowEvent> {
    Some(match *event {
        WindowEvent::Resized(size) => crate::WindowEvent::Resized(uvec2(size.width, size.height)),
        WindowEvent::ScaleFactorChanged { scale_factor, .. } => {
            crate::WindowEvent::ScaleFactor(scale_factor as f32)
        }
        WindowEvent::Focused(focused) => crate::WindowEvent::Focused(focused),
        WindowEvent::CloseRequested => crate::WindowEvent::CloseRequested,
        _ => return None,
    })
}

/// Sends a window's events to its `Input`.
#[derive(Debug, Default)]
pub(super) struct Forwarder {
    /// The pointer in the window's real pixels, and the layout it was last reported under.
    pointer: Option<(Vec2, Layout)>,
    modifiers: ModifiersState,
    /// Keys that were already held when focus came. Their first repeat looks like a press.
    held_elsewhere: Vec<PhysicalKey>,
}

impl Forwarder {
    pub(super) fn forward(&mut self, events: &[WindowEvent], window: &Window, input: &mut Input) {
        if let Some((position, reported)) = &mut self.pointer
            && std::mem::replace(reported, window.layout) != window.layout
        {
            // The pointer is where it was, but the game under it has moved.
            input.move_mouse(window.layout.to_game(*position));
        }
        events.iter().for_each(|event| self.forward_one(event, window, input));
    }

    fn forward_one(&mut self, event: &WindowEvent, window: &Window, input: &mut Input) {
        let pixels = |place: &PhysicalPosition<f64>| vec2(place.x as f32, place.y as f32);
        match event {
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => {
                match (event.state, is_synthetic) {
                    (ElementState::Pressed, true) => self.held_elsewhere.push(event.physical_key),
                    (ElementState::Released, _) => {
                        self.held_elsewhere.retain(|key| *key != event.physical_key)
                    }
                    _ => {}
                }
                if !is_synthetic && !self.held_elsewhere.contains(&event.physical_key) {
                    self.forward_key(event, input);
                }
            }
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            WindowEvent::Ime(Ime::Commit(text)) => input.type_text(text),
            WindowEvent::Ime(Ime::Preedit(text, caret)) => {
                input.send(Event::Composing(text.clone(), caret.map(|(start, _)| start)))
            }
            WindowEvent::Ime(Ime::Disabled) => input.send(Event::Composing(String::new(), None)),
            // X11 can only confine the pointer, so a locked one still moves there.
            WindowEvent::CursorMoved { position, .. } if !window.is_cursor_locked() => {
                self.pointer = Some((pixels(position), window.layout));
                input.move_mouse(window.layout.to_game(pixels(position)));
            }
            WindowEvent::CursorLeft { .. } => {
                self.pointer = None;
                input.send(Event::MouseGone);
            }
            WindowEvent::MouseInput { state, button, .. } => {
                input
                    .queued_events()
                    .extend(keys::mouse_button(*button).map(|button| edge(*state, button.into())));
            }
            // winit gives the way that the content moves, which is the opposite of scrolling down.
            WindowEvent::MouseWheel { delta, .. } => input.send(Event::Wheel(match delta {
                MouseScrollDelta::LineDelta(x, y) => -vec2(*x, *y),
                MouseScrollDelta::PixelDelta(moved) => {
                    -pixels(moved) / (PIXELS_PER_NOTCH * window.scale_factor())
                }
            })),
            WindowEvent::Touch(touch) => {
                input
                    .send(Event::Touched(touch.id, window.layout.to_game(pixels(&touch.location))));
                if matches!(touch.phase, TouchPhase::Ended | TouchPhase::Cancelled) {
                    input.send(Event::TouchEnded(touch.id));
                }
            }
            WindowEvent::DroppedFile(path) => input.send(Event::FileDropped(path.clone())),
            WindowEvent::Focused(false) => {
                self.held_elsewhere.clear();
                self.modifiers = ModifiersState::empty();
                input.send(Event::FocusLost);
            }
            _ => {}
        }
    }

    fn forward_key(&self, event: &KeyEvent, input: &mut Input) {
        if let PhysicalKey::Code(code) = event.physical_key
            && let Some(key) = keys::key(code)
        {
            let plain = super::system::key_without_modifiers(event, self.modifiers);
            let character = plain.and_then(|key| key.to_text()?.parse::<char>().ok());
            let is_news = |&character: &char| {
                !character.is_control() && input.character(key) != Some(character)
            };
            if let Some(character) = character.filter(is_news) {
                input.send(Event::KeyCharacter(key.into(), character));
            }
            // The repeat of a key that is not down here would count as a press.
            if !event.repeat
                || input.down(key) && !input.queued_events().contains(&Event::FocusLost)
            {
                input.send(edge(event.state, key.into()));
            }
        }
        // A shortcut types nothing. On Windows, Ctrl with Alt is how AltGr may arrive.
        let is_shortcut = self.modifiers.super_key()
            || (self.modifiers.control_key() && !self.modifiers.alt_key());
        if let Some(text) = event.text.as_ref().filter(|_| event.state.is_pressed() && !is_shortcut)
        {
            input.type_text(text.as_str());
        }
    }
}

fn edge(state: ElementState, button: Button) -> Event {
    match state {
        ElementState::Pressed => Event::Pressed(button),
        ElementState::Released => Event::Released(button),
    }
}

/// Xvfb has no touchpad, touch screen, input method or file manager, so these start from winit's events.
#[cfg(test)]
mod tests {
    use winit::event::{DeviceId, Touch};

    use super::*;
    use crate::Config;

    /// The input after these events, in a window at scale 2.
    fn after(events: &[WindowEvent]) -> Input {
        let (mut window, mut input) = (Window::new(&Config::new(""), None, 2048), Input::new());
        window.imitate(uvec2(800, 600), 2.0);
        Forwarder::default().forward(events, &window, &mut input);
        input.start_frame(0.0);
        input
    }

    #[test]
    fn touchpad_pixels_are_fractions_of_a_notch() {
        let wheel = |delta| WindowEvent::MouseWheel {
            device_id: DeviceId::dummy(),
            delta,
            phase: TouchPhase::Moved,
        };
        let deltas = [
            MouseScrollDelta::PixelDelta((0.0, -20.0).into()),
            MouseScrollDelta::LineDelta(1.0, -1.0),
        ];
        assert_eq!(after(&deltas.map(wheel)).wheel(), vec2(-1.0, 1.25));
    }

    #[test]
    fn a_touch_is_in_game_units_and_a_cancelled_one_ends() {
        let touch = |phase| {
            WindowEvent::Touch(Touch {
                device_id: DeviceId::dummy(),
                phase,
                location: (100.0, 60.0).into(),
                force: None,
                id: 7,
            })
        };
        let input = after(&[TouchPhase::Started, TouchPhase::Cancelled].map(touch));
        let touches: Vec<_> =
            input.touches().map(|touch| (touch.position, touch.pressed, touch.released)).collect();
        assert_eq!(touches, [(vec2(50.0, 30.0), true, true)]);
    }

    #[test]
    fn an_input_method_composes_and_then_commits_once() {
        let steps = [
            Ime::Enabled,
            Ime::Preedit("にほ".into(), Some((3, 3))),
            Ime::Preedit(String::new(), None),
            Ime::Commit("日本".into()),
        ]
        .map(WindowEvent::Ime);
        let (during, done) = (after(&steps[..2]), after(&steps));
        assert_eq!((during.composing(), during.text()), (Some(("にほ", Some(3))), ""));
        assert_eq!((done.composing(), done.text()), (None, "日本"));
    }

    #[test]
    fn a_dropped_file_arrives() {
        assert_eq!(
            after(&[WindowEvent::DroppedFile("a b.png".into())]).dropped_files(),
            ["a b.png"].map(std::path::Path::new)
        );
    }
}

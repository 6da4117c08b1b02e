//! The pointer lock and the input method, kept in step with what the game asks for.

use koma_input::Input;
use koma_math::Rect;
use koma_web::{canvas, text};

use crate::Window;

/// What the page was last told.
#[derive(Debug, Default)]
pub(crate) struct Requests {
    is_locked: bool,
    text_entry: Option<Rect>,
}

impl Requests {
    pub(crate) fn is_confined(&self) -> bool {
        false
    }

    pub(crate) fn apply(&mut self, real: &winit::window::Window, window: &Window, input: &Input) {
        let locked = window.is_cursor_locked();
        if std::mem::replace(&mut self.is_locked, locked) != locked {
            canvas::lock_pointer(locked);
            real.set_cursor_visible(window.shows_cursor());
        }
        let text_entry = input.text_entry().map(|entry| window.to_pixels(entry));
        if std::mem::replace(&mut self.text_entry, text_entry) != text_entry {
            let scale = real.scale_factor() as f32;
            match text_entry {
                Some(Rect { x, y, width, height }) => {
                    text::start_entry(x / scale, y / scale, width / scale, height / scale)
                }
                None => text::stop_entry(),
            }
        }
    }
}

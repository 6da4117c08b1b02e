//! The pointer lock and the input method, kept in step with what the game asks for.

use koma_input::Input;
use koma_math::Rect;
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::window::CursorGrabMode;

use crate::Window;

/// What the system was last told.
#[derive(Debug, Default)]
pub(crate) struct Requests {
    grab: Option<CursorGrabMode>,
    /// In the window's real pixels.
    text_entry: Option<Rect>,
}

impl Requests {
    pub(crate) fn is_confined(&self) -> bool {
        self.grab == Some(CursorGrabMode::Confined)
    }

    pub(crate) fn apply(&mut self, real: &winit::window::Window, window: &Window, input: &Input) {
        let locked = window.is_cursor_locked() && window.is_focused();
        if locked != self.grab.is_some() {
            // X11 can only confine, and macOS only lock. A refusal is tried again next frame.
            let modes: &[_] = if locked {
                &[CursorGrabMode::Locked, CursorGrabMode::Confined]
            } else {
                &[CursorGrabMode::None]
            };
            self.grab = modes
                .iter()
                .copied()
                .find(|&mode| real.set_cursor_grab(mode).is_ok())
                .filter(|_| locked);
            real.set_cursor_visible(window.shows_cursor() && self.grab.is_none());
        }

        let text_entry = input.text_entry().map(|entry| window.to_pixels(entry));
        let before = std::mem::replace(&mut self.text_entry, text_entry);
        if before.is_some() != text_entry.is_some() {
            real.set_ime_allowed(text_entry.is_some());
        }
        if let Some(entry) = text_entry.filter(|_| before != text_entry) {
            let (corner, size) = (entry.min().as_ivec2(), entry.size().as_uvec2());
            real.set_ime_cursor_area(
                PhysicalPosition::new(corner.x, corner.y),
                PhysicalSize::new(size.x, size.y),
            );
        }
    }
}

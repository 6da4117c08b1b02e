//! What winit does for a window here, and not in a browser.

use koma_math::{UVec2, uvec2};
use winit::dpi::LogicalSize;
use winit::event::KeyEvent;
use winit::keyboard::{Key, ModifiersState};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;
use winit::window::{Fullscreen, Window};

pub(crate) fn set_title(window: &Window, title: &str) {
    window.set_title(title);
}

pub(crate) fn set_resizable(window: &Window, resizable: bool) {
    window.set_resizable(resizable);
}

/// The new size in real pixels, if there will be no event for it.
pub(crate) fn request_size(window: &Window, size: UVec2) -> Option<UVec2> {
    window
        .request_inner_size(LogicalSize::new(size.x, size.y))
        .map(|size| uvec2(size.width, size.height))
}

pub(crate) fn is_fullscreen(window: &Window) -> bool {
    window.fullscreen().is_some()
}

pub(crate) fn set_fullscreen(window: &Window, fullscreen: bool) {
    window.set_fullscreen(fullscreen.then_some(Fullscreen::Borderless(None)));
}

pub(crate) fn key_without_modifiers(event: &KeyEvent, _: ModifiersState) -> Option<Key> {
    Some(event.key_without_modifiers())
}

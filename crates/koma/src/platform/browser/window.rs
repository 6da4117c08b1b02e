//! The window as the page's element, which winit knows nothing of.

use koma_math::UVec2;
use koma_web::canvas;
use winit::event::KeyEvent;
use winit::keyboard::{Key, ModifiersState};
use winit::window::Window;

pub(crate) fn set_title(_: &Window, title: &str) {
    canvas::set_title(title);
}

pub(crate) fn set_resizable(_: &Window, resizable: bool) {
    canvas::set_resizable(resizable);
}

/// The page's style sheet decides, and an event follows.
pub(crate) fn request_size(_: &Window, size: UVec2) -> Option<UVec2> {
    canvas::ask_size(size.x, size.y);
    None
}

pub(crate) fn is_fullscreen(_: &Window) -> bool {
    canvas::is_fullscreen()
}

pub(crate) fn set_fullscreen(_: &Window, fullscreen: bool) {
    canvas::set_fullscreen(fullscreen);
}

/// A browser tells only what a key means with its modifiers, and Caps Lock may be one.
pub(crate) fn key_without_modifiers(event: &KeyEvent, held: ModifiersState) -> Option<Key> {
    let text = event.logical_key.to_text().filter(|_| held.is_empty())?;
    Some(Key::Character(text.to_lowercase().into()))
}

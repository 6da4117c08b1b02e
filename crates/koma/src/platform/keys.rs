//! winit's keys and buttons as Koma's.

use koma_input::{Key, Mouse};
use winit::event::MouseButton;
use winit::keyboard::KeyCode;

pub(super) fn mouse_button(button: MouseButton) -> Option<Mouse> {
    match button {
        MouseButton::Left => Some(Mouse::Left),
        MouseButton::Right => Some(Mouse::Right),
        MouseButton::Middle => Some(Mouse::Middle),
        MouseButton::Back => Some(Mouse::Back),
        MouseButton::Forward => Some(Mouse::Forward),
        MouseButton::Other(_) => None,
    }
}

macro_rules! key_table {
    ($($code:ident $key:ident,)*) => {
        pub(super) fn key(code: KeyCode) -> Option<Key> {
            match code {
                $(KeyCode::$code => Some(Key::$key),)*
                _ => None,
            }
        }
    };
}

key_table! {
    KeyA A, KeyB B, KeyC C, KeyD D, KeyE E, KeyF F, KeyG G, KeyH H, KeyI I, KeyJ J, KeyK K, KeyL L,
    KeyM M, KeyN N, KeyO O, KeyP P, KeyQ Q, KeyR R, KeyS S, KeyT T, KeyU U, KeyV V, KeyW W, KeyX X,
    KeyY Y, KeyZ Z, Digit0 Digit0, Digit1 Digit1, Digit2 Digit2, Digit3 Digit3, Digit4 Digit4,
    Digit5 Digit5, Digit6 Digit6, Digit7 Digit7, Digit8 Digit8, Digit9 Digit9, F1 F1, F2 F2, F3 F3,
    F4 F4, F5 F5, F6 F6, F7 F7, F8 F8, F9 F9, F10 F10, F11 F11, F12 F12, F13 F13, F14 F14, F15 F15,
    F16 F16, F17 F17, F18 F18, F19 F19, F20 F20, F21 F21, F22 F22, F23 F23, F24 F24,
    Numpad0 Numpad0, Numpad1 Numpad1, Numpad2 Numpad2, Numpad3 Numpad3, Numpad4 Numpad4,
    Numpad5 Numpad5, Numpad6 Numpad6, Numpad7 Numpad7, Numpad8 Numpad8, Numpad9 Numpad9,
    ArrowLeft Left, ArrowRight Right, ArrowUp Up, ArrowDown Down, Space Space, Enter Enter,
    Escape Escape, Tab Tab, Backspace Backspace, Insert Insert, Delete Delete, Home Home, End End,
    PageUp PageUp, PageDown PageDown, ShiftLeft LeftShift, ShiftRight RightShift,
    ControlLeft LeftCtrl, ControlRight RightCtrl, AltLeft LeftAlt, AltRight RightAlt,
    SuperLeft LeftSuper, SuperRight RightSuper, ContextMenu Menu, CapsLock CapsLock,
    NumLock NumLock, ScrollLock ScrollLock, PrintScreen PrintScreen, Pause Pause,
    Backquote Backquote, Minus Minus, Equal Equal, BracketLeft LeftBracket,
    BracketRight RightBracket, Backslash Backslash, Semicolon Semicolon, Quote Quote, Comma Comma,
    Period Period, Slash Slash, IntlBackslash IntlBackslash, IntlRo IntlRo, IntlYen IntlYen,
    NumpadAdd NumpadAdd, NumpadSubtract NumpadSubtract, NumpadMultiply NumpadMultiply,
    NumpadDivide NumpadDivide, NumpadDecimal NumpadDecimal, NumpadEnter NumpadEnter,
    NumpadEqual NumpadEqual,
}

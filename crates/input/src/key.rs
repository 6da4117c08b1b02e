use crate::names::named;

named! {
    /// A key by its place on the keyboard, named as on a US layout.
    ///
    /// `Key::W` is the key above `Key::S` on every layout, whatever is printed on it. `Shift`,
    /// `Ctrl`, `Alt` and `Super` stand for the key on either side.
    Key {
        A "a", B "b", C "c", D "d", E "e", F "f", G "g", H "h", I "i", J "j", K "k", L "l", M "m",
        N "n", O "o", P "p", Q "q", R "r", S "s", T "t", U "u", V "v", W "w", X "x", Y "y", Z "z",
        Digit0 "0", Digit1 "1", Digit2 "2", Digit3 "3", Digit4 "4", Digit5 "5", Digit6 "6",
        Digit7 "7", Digit8 "8", Digit9 "9", F1 "f1", F2 "f2", F3 "f3", F4 "f4", F5 "f5", F6 "f6",
        F7 "f7", F8 "f8", F9 "f9", F10 "f10", F11 "f11", F12 "f12", F13 "f13", F14 "f14", F15 "f15",
        F16 "f16", F17 "f17", F18 "f18", F19 "f19", F20 "f20", F21 "f21", F22 "f22", F23 "f23",
        F24 "f24", Numpad0 "numpad_0", Numpad1 "numpad_1", Numpad2 "numpad_2", Numpad3 "numpad_3",
        Numpad4 "numpad_4", Numpad5 "numpad_5", Numpad6 "numpad_6", Numpad7 "numpad_7",
        Numpad8 "numpad_8", Numpad9 "numpad_9", Left "left", Right "right", Up "up", Down "down",
        Space "space", Enter "enter", Escape "escape", Tab "tab", Backspace "backspace",
        Insert "insert", Delete "delete", Home "home", End "end", PageUp "page_up",
        PageDown "page_down", LeftShift "left_shift", RightShift "right_shift",
        LeftCtrl "left_ctrl", RightCtrl "right_ctrl", LeftAlt "left_alt", RightAlt "right_alt",
        LeftSuper "left_window_key", RightSuper "right_window_key", Menu "select_key",
        CapsLock "caps_lock", NumLock "numlock", ScrollLock "scroll_lock",
        PrintScreen "print_screen", Pause "break", Backquote "grave_accent", Minus "minus",
        Equal "equal_sign", LeftBracket "open_bracket", RightBracket "close_bracket",
        Backslash "back_slash", Semicolon "semicolon", Quote "single_quote", Comma "comma",
        Period "period", Slash "forward_slash", IntlBackslash "intl_backslash", IntlRo "intl_ro",
        IntlYen "intl_yen", NumpadAdd "add", NumpadSubtract "subtract", NumpadMultiply "multiply",
        NumpadDivide "divide", NumpadDecimal "decimal_point", NumpadEnter "numpad_enter",
        NumpadEqual "numpad_equal", Shift "shift", Ctrl "ctrl", Alt "alt", Super "super",
    }
}

impl Key {
    /// The left and right keys that it stands for.
    pub(crate) fn sides(self) -> [Self; 2] {
        match self {
            Self::Shift => [Self::LeftShift, Self::RightShift],
            Self::Ctrl => [Self::LeftCtrl, Self::RightCtrl],
            Self::Alt => [Self::LeftAlt, Self::RightAlt],
            Self::Super => [Self::LeftSuper, Self::RightSuper],
            key => [key; 2],
        }
    }
}

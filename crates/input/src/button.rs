use std::fmt;

use crate::Key;
use crate::names::named;

named! {
    /// A mouse button. Each whole notch of the wheel is a tap of `WheelUp` or `WheelDown`.
    Mouse {
        Left "mouse_left", Right "mouse_right", Middle "mouse_middle", Back "mouse_back",
        Forward "mouse_forward", WheelUp "mouse_wheel_up", WheelDown "mouse_wheel_down",
    }
}

named! {
    /// A button or stick direction on any gamepad, or with [`on`](Self::on) on one of them.
    ///
    /// The face buttons are named by their places on an Xbox pad, so `A` is always the bottom one.
    /// `Up`, `Down`, `Left` and `Right` are the D-pad. A file has `gamepad_` before these names.
    Pad {
        A "a", B "b", X "x", Y "y", Up "top", Down "bottom", Left "left", Right "right",
        LeftBumper "frontTopLeft", RightBumper "frontTopRight", LeftTrigger "frontBottomLeft",
        RightTrigger "frontBottomRight", Select "select", Start "start", Guide "guide",
        LeftStickClick "leftStickClick", RightStickClick "rightStickClick",
        LeftStickUp "leftStickUp", LeftStickDown "leftStickDown", LeftStickLeft "leftStickLeft",
        LeftStickRight "leftStickRight", RightStickUp "rightStickUp",
        RightStickDown "rightStickDown", RightStickLeft "rightStickLeft",
        RightStickRight "rightStickRight",
    }
    /// A button with no standard place, by the system's own code for it.
    Raw(u32)
}

impl Pad {
    /// This button on the gamepad in one slot.
    pub const fn on(self, slot: u8) -> Button {
        Button::PadOn(self, slot)
    }
}

/// A button of the game's own, such as one drawn on a touch screen. The game moves it with
/// [`Input::set_down`](crate::Input::set_down).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Custom {
    bytes: [u8; Self::MAX_LENGTH],
    length: u8,
}

impl Custom {
    pub(crate) const MAX_LENGTH: usize = 30;

    /// The button with this name, of which the first 30 bytes count.
    pub const fn new(name: &str) -> Self {
        let length = name.floor_char_boundary(Self::MAX_LENGTH);
        let mut bytes = [0; Self::MAX_LENGTH];
        bytes.split_at_mut(length).0.copy_from_slice(name.as_bytes().split_at(length).0);
        Self { bytes, length: length as u8 }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        str::from_utf8(&self.bytes[..self.length.into()]).unwrap_or_default()
    }
}

impl fmt::Debug for Custom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Custom").field(&self.name()).finish()
    }
}

/// Anything that is either up or down.
///
/// It prints as, parses from and is serialised as a name for files, such as `space`, `mouse_left`
/// or `gamepad0_a`. [`Input::label`](crate::Input::label) gives a name to show to a player.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Button {
    /// A key on the keyboard.
    Key(Key),
    /// A mouse button.
    Mouse(Mouse),
    /// Down while any finger is on the screen.
    Touch,
    /// A button on any gamepad.
    Pad(Pad),
    /// A button on the gamepad in this slot.
    PadOn(Pad, u8),
    /// A button of the game's own.
    Custom(Custom),
}

impl Button {
    /// Whether asking about this one includes `actual`.
    pub(crate) fn covers(self, actual: Self) -> bool {
        match (self, actual) {
            (Self::Key(key), Self::Key(actual)) => key.sides().contains(&actual),
            (Self::Pad(pad), Self::PadOn(actual, _)) => pad == actual,
            _ => self == actual,
        }
    }

    /// The first of the buttons that it covers.
    pub(crate) fn actual(self) -> Self {
        match self {
            Self::Key(key) => Self::Key(key.sides()[0]),
            Self::Pad(pad) => pad.on(0),
            other => other,
        }
    }
}

macro_rules! into_button {
    ($($kind:ident),*) => {$(
        impl From<$kind> for Button {
            fn from(button: $kind) -> Self {
                Self::$kind(button)
            }
        }
    )*};
}

into_button!(Key, Mouse, Pad, Custom);

use koma_math::Vec2;

use crate::Button;

/// Something the player did. A window or a test passes it to [`Input::send`](crate::Input::send).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A button went down. If it is already down, as in key repeat, nothing happens.
    Pressed(Button),
    /// A button came up.
    Released(Button),
    /// The pointer moved to this place, in game pixels.
    MouseMoved(Vec2),
    /// The wheel turned by this many notches; down and right are positive.
    Wheel(Vec2),
    /// The window lost the keyboard, so every held button is released.
    FocusLost,
}

use std::path::{Path, PathBuf};

use koma_math::Vec2;
use serde::{Deserialize, Serialize, Serializer};

use crate::{Button, PadAxis};

/// Something the player did. A window or a test passes it to [`Input::send`](crate::Input::send).
///
/// Its serialised form is what recordings store, so it only ever grows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Event {
    /// A button went down. If it is already down, this is key repeat.
    Pressed(Button),
    /// A button came up.
    Released(Button),
    /// The keyboard's layout has this character on this key.
    KeyCharacter(Button, char),
    /// The pointer moved to this place, in game pixels.
    MouseMoved(Vec2),
    /// The mouse itself moved this far, in its own units.
    MouseMotion(Vec2),
    /// The pointer left the window.
    MouseGone,
    /// The wheel turned by this many notches; down and right are positive.
    Wheel(Vec2),
    /// The finger with this id came down at, or moved to, this place.
    Touched(u64, Vec2),
    /// The finger with this id was lifted.
    TouchEnded(u64),
    /// This was typed, or committed by an input method.
    Text(String),
    /// An input method is composing this, with its caret at this byte. Empty text ends that.
    Composing(String, Option<usize>),
    /// A file was dropped on the window.
    FileDropped(#[serde(serialize_with = "lossy")] PathBuf),
    /// A gamepad with this name took this slot.
    GamepadConnected(u8, String),
    /// The gamepad in this slot went away.
    GamepadDisconnected(u8),
    /// A stick or trigger of the gamepad in this slot moved, before any dead zone.
    GamepadMoved(u8, PadAxis, f32),
    /// The window lost the keyboard, so every held button is released.
    FocusLost,
}

/// serde refuses a path that is not Unicode, which must not end a recording.
fn lossy<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

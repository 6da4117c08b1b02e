//! Input for the Koma game framework, as state that a game asks about each frame.
//!
//! [`Input`] is fed plain [`Event`]s and knows nothing of windows, so a test scripts it with the
//! same calls that a window makes. [`Actions`] binds the game's own enum to buttons.
//!
//! ```
//! use koma_input::{Input, Key, Pad};
//!
//! let mut input = Input::new();
//! input.press(Key::Space);
//! input.start_frame(1.0 / 60.0);
//! assert!(input.pressed(Key::Space) && input.down((Key::Space, Pad::A)));
//! input.start_frame(1.0 / 60.0);
//! assert!(!input.pressed(Key::Space) && input.down(Key::Space));
//! ```

mod actions;
mod button;
mod control;
mod event;
mod input;
mod key;
mod names;

pub use actions::{Actions, Binding, BindingsError};
pub use button::{Button, Custom, Mouse, Pad};
pub use control::{Control, Controls};
pub use event::Event;
pub use input::{Gamepad, Input, PadAxis, Rumble, Touch};
pub use key::Key;
pub use names::UnknownButton;

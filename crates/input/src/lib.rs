//! Input for the Koma game framework, as state that a game asks about each frame.
//!
//! [`Input`] is fed plain [`Event`]s and knows nothing of windows, so a test scripts it with the
//! same calls that a window makes.
//!
//! ```
//! use koma_input::{Input, Key};
//!
//! let mut input = Input::new();
//! input.press(Key::Space);
//! input.start_frame();
//! assert!(input.pressed(Key::Space) && input.down([Key::Space, Key::Up]));
//! input.start_frame();
//! assert!(!input.pressed(Key::Space) && input.down(Key::Space));
//! ```

mod button;
mod event;
mod input;
mod key;

pub use button::{Button, Buttons, Mouse};
pub use event::Event;
pub use input::Input;
pub use key::Key;

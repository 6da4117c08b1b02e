//! Windows, macOS and Linux.

#[cfg(feature = "clipboard")]
mod clipboard;
pub(crate) mod console;
mod disk;
mod hub;
mod open;
mod process;
mod requests;
mod run;
mod shortcuts;
mod window;

pub(crate) use std::time::Instant;

#[cfg(feature = "clipboard")]
pub(crate) use self::clipboard::Clipboard;
pub(crate) use self::disk::Folder;
pub(super) use self::hub::Hub;
pub(super) use self::open::{open_another, open_first};
pub(crate) use self::process::*;
pub(super) use self::requests::Requests;
pub(crate) use self::run::run;
pub(crate) use self::window::*;

pub(crate) const NAME: &str = std::env::consts::OS;
pub(crate) const NO_WINDOW_REMEDY: &str = ". To run without one, set KOMA_HEADLESS=1";
pub(crate) const SAVE_REMEDY: &str = "check its permissions and the free space";
/// Whether the window's next texture can be held from one frame to the next.
pub(super) const ACQUIRES_AHEAD: bool = true;

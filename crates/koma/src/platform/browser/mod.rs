//! A page, as `cargo koma web` writes it.

#[cfg(feature = "clipboard")]
mod clipboard;
pub(crate) mod console;
mod hub;
mod process;
mod requests;
mod storage;
mod window;

pub(crate) use koma_web::Instant;

#[cfg(feature = "clipboard")]
pub(crate) use self::clipboard::Clipboard;
pub(super) use self::hub::{Hub, open_another, open_first};
pub(crate) use self::process::*;
pub(super) use self::requests::Requests;
pub(crate) use self::storage::Folder;
pub(crate) use self::window::*;

pub(crate) const NAME: &str = "browser";
pub(crate) const NO_WINDOW_REMEDY: &str = "";
pub(crate) const SAVE_REMEDY: &str = "allow or clear the site's data in the browser's settings";
/// A canvas's texture lasts only until the browser has its turn.
pub(super) const ACQUIRES_AHEAD: bool = false;

//! The browser's console. The page itself shows why a game has ended.

use std::path::Path;

pub(crate) use koma_web::page::warn as print;

pub(crate) fn is_missing() -> bool {
    false
}

/// There is no file, since there is always a console.
pub(crate) fn show(_: &Path) {}

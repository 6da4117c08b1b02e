//! Asset paths: relative, with forward slashes, and the same on every platform.

use crate::AssetError;

/// The one spelling of a path: backslashes turned, and `.` and `..` resolved.
pub(crate) fn normalize(path: &str) -> Result<String, AssetError> {
    let refuse = |reason| Err(AssetError::BadPath { path: path.to_owned(), reason });
    if path.starts_with(['/', '\\']) {
        return refuse("is absolute");
    }
    // On Windows a colon in any part would name a drive or a hidden stream.
    if path.contains(':') {
        return refuse("is absolute or has a colon in it");
    }
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." if parts.pop().is_none() => return refuse("leads out of its source"),
            ".." => {}
            name => parts.push(name),
        }
    }
    if parts.is_empty() { refuse("names no file") } else { Ok(parts.join("/")) }
}

/// The path that `relative` names when it is written in the file at `path`.
pub(crate) fn beside(path: &str, relative: &str) -> Result<String, AssetError> {
    match path.rsplit_once('/') {
        Some((folder, _)) if !relative.starts_with(['/', '\\']) => {
            normalize(&format!("{folder}/{relative}"))
        }
        _ => normalize(relative),
    }
}

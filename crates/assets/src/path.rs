//! Asset paths, which have one spelling on every platform.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use crate::AssetError;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum AssetPath {
    /// Relative, with forward slashes, no `.` or `..`, and composed accents.
    InSource(Arc<str>),
    /// Absolute, and that path as text.
    OnDisk(Arc<Path>, Arc<str>),
}

impl AssetPath {
    pub(crate) fn in_source(path: &str) -> Result<Self, AssetError> {
        let refuse = |reason| Err(AssetError::BadPath { path: path.to_owned(), reason });
        if path.starts_with(['/', '\\']) {
            return refuse("is absolute");
        }
        // On Windows a colon in any part would name a drive or a hidden stream.
        if path.contains(':') {
            return refuse("is absolute or has a colon in it");
        }
        let mut normal = String::with_capacity(path.len());
        for part in path.split(['/', '\\']) {
            match part {
                "" | "." => {}
                ".." if normal.is_empty() => return refuse("leads out of its source"),
                ".." => normal.truncate(normal.rfind('/').unwrap_or(0)),
                // Windows drops trailing dots and spaces, which would make this `..` again.
                name if name.trim_matches(['.', ' ']).is_empty() => {
                    return refuse("has a part that is no name");
                }
                name => normal.extend([if normal.is_empty() { "" } else { "/" }, name]),
            }
        }
        match normal.is_empty() {
            true => refuse("names no file"),
            false if normal.is_ascii() => Ok(Self::InSource(normal.into())),
            false => Ok(Self::InSource(normal.nfc().collect::<String>().into())),
        }
    }

    pub(crate) fn on_disk(path: &Path) -> Result<Self, AssetError> {
        let absolute = crate::platform::files::absolute(path)
            .map_err(|error| AssetError::read(&path.to_string_lossy(), error))?;
        let mut normal = PathBuf::new();
        for part in absolute.components() {
            match part {
                // After a link, `..` means the parent of where the link leads.
                Component::ParentDir if !normal.is_symlink() && normal.file_name().is_some() => {
                    _ = normal.pop()
                }
                part => normal.push(part),
            }
        }
        let text = normal.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        Ok(Self::OnDisk(normal.into(), text.into()))
    }

    /// The path that `relative` names when it is written in this file.
    pub(crate) fn sibling(&self, relative: &str) -> Result<Self, AssetError> {
        match self {
            Self::OnDisk(path, _) => {
                Self::on_disk(&path.with_file_name(relative.replace('\\', "/")))
            }
            Self::InSource(path) => match path.rsplit_once('/') {
                Some((folder, _)) if !relative.starts_with(['/', '\\']) => {
                    Self::in_source(&format!("{folder}/{relative}"))
                }
                _ => Self::in_source(relative),
            },
        }
    }

    pub(crate) fn as_str(&self) -> &Arc<str> {
        let (Self::InSource(text) | Self::OnDisk(_, text)) = self;
        text
    }
}

/// The name most like `wanted`: one that differs only in case, then the same file in another
/// folder or with another extension, then one within a slip or two of the keyboard.
pub(crate) fn nearest<'a>(
    wanted: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    fn file(path: &str) -> &str {
        path.rsplit('/').next().unwrap_or(path)
    }
    fn stem(path: &str) -> &str {
        path.rsplit_once('.').map_or(path, |(stem, _)| stem)
    }
    let wanted = wanted.to_lowercase();
    let ranked = names.into_iter().filter_map(|name| {
        let lower = name.to_lowercase();
        let rank = match () {
            () if lower == wanted => 0,
            () if file(&lower) == file(&wanted) || stem(&lower) == stem(&wanted) => 1,
            () if lower.len().abs_diff(wanted.len()) > 2 => return None,
            () => {
                1 + Some(strsim::osa_distance(&lower, &wanted))
                    .filter(|slips| *slips <= 2 && slips * 3 < wanted.len())?
            }
        };
        Some((rank, name))
    });
    ranked.min().map(|(_, name)| name.to_owned())
}

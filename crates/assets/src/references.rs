//! For Koma's other crates: the files that an editor's file names, which may have moved or gone.

use std::fmt::Display;

use crate::path::AssetPath;
use crate::slot::lock;
use crate::{AssetError, AssetFile, Decode, DecodeError, Image};

/// An asset with more wrong than this is not worth a longer list.
const MAX_WARNINGS: usize = 32;

#[doc(hidden)]
impl AssetFile {
    /// Logs a flaw that the asset is useful in spite of. Of those with one `topic`, only the first is.
    pub fn warn(&self, topic: &str, what: impl Display) {
        let mut topics = lock(&self.warned);
        if topics.len() < MAX_WARNINGS && !topics.contains(topic) {
            topics.insert(topic.to_owned());
            crate::platform::warn(format!("asset \"{}\": {what}", self.path()));
        }
    }

    /// Its first byte that says anything, in any encoding of text.
    pub fn first_sign(&self) -> Option<u8> {
        self.bytes().iter().copied().find(u8::is_ascii_graphic)
    }

    /// The same for every way of naming one file.
    pub fn path_of(&self, relative: &str) -> String {
        self.path
            .sibling(relative)
            .map_or_else(|_| relative.to_owned(), |path| path.as_str().to_string())
    }

    /// As `open`. A path from the artist's own machine is often left in, so it also looks beside itself.
    pub fn open_moved(&self, path: &str) -> Result<AssetFile, AssetError> {
        let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
        if name != path && (path.starts_with(['/', '\\']) || path.contains(':')) {
            return self
                .open(name)
                .or_else(|error| if is_missing(&error) { self.open(path) } else { Err(error) });
        }
        self.open(path).or_else(|error| {
            let moved =
                (name != path && is_missing(&error)).then(|| self.open(name).ok()).flatten();
            moved
                .inspect(|_| {
                    self.warn(
                        path,
                        format_args!("\"{path}\" is missing, so the \"{name}\" beside it is used"),
                    )
                })
                .ok_or(error)
        })
    }

    /// The picture that has its own name, for when that was renamed along with it.
    pub fn open_namesake(&self, named: &str) -> Option<AssetFile> {
        let name = self.path().rsplit('/').next()?;
        let stems = [name.rsplit_once('.').map(|parts| parts.0), name.split('.').next()];
        let extensions = [named.rsplit_once('.').map(|parts| parts.1), Some("png"), Some("PNG")];
        let names = stems.into_iter().flatten().flat_map(|stem| {
            extensions.into_iter().flatten().map(move |extension| format!("{stem}.{extension}"))
        });
        names
            .filter(|other| other != name && self.path_of(other) != self.path_of(named))
            .find_map(|other| self.open(&other).ok())
    }

    /// Decodes a picture that it names. With `may_be_renamed`, a missing one is looked for by its own name.
    pub fn picture(&self, path: &str, may_be_renamed: bool) -> Result<Image, DecodeError> {
        let mut file = self.open_moved(path).or_else(|error| {
            let namesake =
                (may_be_renamed && is_missing(&error)).then(|| self.open_namesake(path)).flatten();
            let warn = |other: &AssetFile| {
                self.warn(
                    path,
                    format_args!("\"{path}\" is missing, so \"{}\" is used", other.path()),
                )
            };
            namesake
                .inspect(|other| {
                    if !path.is_empty() {
                        warn(other)
                    }
                })
                .ok_or(error)
        })?;
        <Image as Decode>::decode(&mut file)
            .map_err(|error| format!("its image \"{}\": {error}", file.path()).into())
    }

    /// The names of the files in its folder, in order.
    pub fn siblings(&self) -> Vec<String> {
        let mut names: Vec<_> = match &self.path {
            AssetPath::OnDisk(path, _) => {
                let entries = path
                    .parent()
                    .and_then(|folder| std::fs::read_dir(folder).ok())
                    .into_iter()
                    .flatten();
                entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect()
            }
            AssetPath::InSource(path) => {
                let folder = &path[..path.rfind('/').map_or(0, |slash| slash + 1)];
                let names = lock(&self.loader.source).clone().names().into_iter();
                names
                    .filter_map(|name| {
                        Some(
                            name.strip_prefix(folder)
                                .filter(|name| !name.contains('/'))?
                                .to_owned(),
                        )
                    })
                    .collect()
            }
        };
        names.sort();
        names.dedup();
        names
    }
}

fn is_missing(error: &AssetError) -> bool {
    matches!(
        error,
        AssetError::NotFound { .. } | AssetError::BadPath { .. } | AssetError::Read { .. }
    )
}

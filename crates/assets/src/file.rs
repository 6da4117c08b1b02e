use std::fmt;
use std::sync::{Arc, Mutex};

use crate::loader::Loader;
use crate::path::AssetPath;
use crate::slot::lock;
use crate::stream::Contents;
use crate::{Asset, AssetError, DecodeError, FileStream, decode_text};

/// Every file that a decoder asked for, found or not. A change to any of them reloads the asset.
pub(crate) type FilesRead = Arc<Mutex<Vec<AssetPath>>>;

/// The file that a [`Decode`](crate::Decode) is given.
pub struct AssetFile {
    path: AssetPath,
    contents: Contents,
    loader: Arc<Loader>,
    files_read: FilesRead,
}

impl AssetFile {
    pub(crate) fn read(
        loader: Arc<Loader>,
        path: AssetPath,
        files_read: FilesRead,
        streamed: bool,
    ) -> Result<Self, AssetError> {
        let mut known = lock(&files_read);
        if !known.contains(&path) {
            known.push(path.clone());
        }
        drop(known);
        Ok(Self { contents: loader.read(&path, streamed)?, path, loader, files_read })
    }

    /// The asset's path, with forward slashes.
    pub fn path(&self) -> &str {
        self.path.as_str()
    }

    /// Whether its name ends in this extension, in either case. Give it without the dot.
    pub fn has_extension(&self, extension: &str) -> bool {
        self.path().rsplit_once('.').is_some_and(|(_, own)| own.eq_ignore_ascii_case(extension))
    }

    /// The file's contents.
    pub fn bytes(&self) -> &[u8] {
        if let Contents::Memory(bytes) = &self.contents { bytes } else { &[] }
    }

    /// The contents as a reader, which the asset may keep and read later.
    pub fn stream(&self) -> FileStream {
        FileStream { contents: self.contents.clone(), place: 0 }
    }

    /// Takes the contents without copying them, leaving none.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        if let Contents::Memory(bytes) = &mut self.contents {
            Arc::unwrap_or_clone(std::mem::take(bytes))
        } else {
            Vec::new()
        }
    }

    /// The contents as text, as [`decode_text`] gives it.
    ///
    /// # Errors
    /// If the file is not UTF-8 or UTF-16.
    pub fn text(&self) -> Result<String, DecodeError> {
        decode_text(self.bytes())
    }

    /// The most bytes that the decoded asset may take. Check a size that the file declares against
    /// this before allocating it.
    pub fn size_limit(&self) -> u64 {
        self.loader.size_limit()
    }

    /// Reads a file that is part of this asset, by a path relative to this one's folder. A change
    /// to it reloads this asset.
    ///
    /// # Errors
    /// If it is missing, unreadable, too large or outside the source.
    pub fn open(&self, relative: &str) -> Result<AssetFile, AssetError> {
        Self::read(
            self.loader.clone(),
            self.path.sibling(relative)?,
            self.files_read.clone(),
            false,
        )
    }

    /// Starts loading another asset, by a path relative to this one's folder. It is shared with
    /// other users of that path, and loads and reloads by itself.
    pub fn load<T: Asset>(&self, relative: &str) -> T {
        self.loader.load(self.path.sibling(relative))
    }
}

impl fmt::Debug for AssetFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AssetFile({:?}, {} bytes)", self.path(), self.stream().size())
    }
}

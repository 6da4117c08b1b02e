use std::collections::HashSet;
use std::fmt;
use std::sync::{Arc, Mutex};

use crate::budget::Budget;
use crate::loader::Loader;
use crate::path::AssetPath;
use crate::slot::lock;
use crate::stream::Contents;
use crate::{Asset, AssetError, DecodeError, FileStream, decode_text};

/// The largest streamed file that is held in memory while hot reload is on.
const MAX_COPY_BYTES: u64 = 64 << 20;

/// Every file that a decoder asked for, found or not. A change to any of them reloads the asset.
pub(crate) type FilesRead = Arc<Mutex<HashSet<AssetPath>>>;

/// The file that a [`Decode`](crate::Decode) is given.
pub struct AssetFile {
    pub(crate) path: AssetPath,
    contents: Contents,
    pub(crate) loader: Arc<Loader>,
    files_read: FilesRead,
    /// Shared with the files that it opens.
    pub(crate) budget: Arc<Budget>,
    /// The topics that it has warned of.
    pub(crate) warned: Mutex<HashSet<String>>,
}

impl AssetFile {
    pub(crate) fn read(
        loader: Arc<Loader>,
        path: AssetPath,
        files_read: FilesRead,
        budget: Arc<Budget>,
        streamed: bool,
    ) -> Result<Self, AssetError> {
        lock(&files_read).insert(path.clone());
        let limit = budget.limit.min(budget.working_room());
        // What streams from a copy is not disturbed when its file is saved over.
        let copy = (streamed && loader.expects_edits.load(std::sync::atomic::Ordering::Relaxed))
            .then(|| loader.read(&path, limit.min(MAX_COPY_BYTES), false))
            .filter(|copy| !matches!(copy, Err(AssetError::TooLarge { .. })));
        let contents = match copy.unwrap_or_else(|| loader.read(&path, limit, streamed)) {
            // It would fit by itself, so it is the whole asset that is too large.
            Err(refusal @ AssetError::TooLarge { size, .. }) if size <= budget.limit => {
                return Err(budget.work(size).err().unwrap_or(refusal));
            }
            read => read?,
        };
        let file = Self { contents, path, loader, files_read, budget, warned: Mutex::default() };
        file.budget.work(file.bytes().len() as u64).map(|()| file)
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
    /// If the file is not UTF-8 or UTF-16, or a copy of it would be past the size limit.
    pub fn text(&self) -> Result<String, DecodeError> {
        self.budget.work(crate::text::most_bytes(self.bytes()))?;
        decode_text(self.bytes())
    }

    /// The most bytes that the decoded asset may take, with all that it opens.
    pub fn size_limit(&self) -> u64 {
        self.budget.limit
    }

    /// Counts bytes that the asset will hold toward the size limit. Call it before allocating a size
    /// that the file declares. Koma's own decoders do, so an image that a decoder opens counts too.
    ///
    /// # Errors
    /// If the asset would then be past the limit.
    pub fn reserve(&self, bytes: u64) -> Result<(), AssetError> {
        self.budget.keep(bytes)
    }

    /// For Koma's other crates: as `reserve`, for bytes that are needed only while loading.
    #[doc(hidden)]
    pub fn reserve_working(&self, bytes: u64) -> Result<(), AssetError> {
        self.budget.work(bytes)
    }

    /// For Koma's other crates: how many more of those there is room for.
    #[doc(hidden)]
    pub fn working_room(&self) -> u64 {
        self.budget.working_room()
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
            self.budget.clone(),
            false,
        )
    }

    /// Starts loading another asset, by a path relative to this one's folder. It is shared with
    /// other users of that path, and loads and reloads by itself, under a size limit of its own.
    pub fn load<T: Asset>(&self, relative: &str) -> T {
        self.loader.load(self.path.sibling(relative))
    }
}

impl fmt::Debug for AssetFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AssetFile({:?}, {} bytes)", self.path(), self.stream().size())
    }
}

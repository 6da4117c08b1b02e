//! The player's saved data.

mod bindings;
mod error;
mod record;
mod store;

use std::path::PathBuf;

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::error::SaveError;
use self::record::{Record, Unreadable};
pub(crate) use self::store::Files;
use self::store::{Store, file_name};
use crate::platform::system::{self, Folder, program_name};
use crate::report;

/// The game's own folder within the platform's data folder.
pub(crate) fn data_folder(name: Option<&str>) -> Option<PathBuf> {
    let name = store::folder_name(&name.map_or_else(program_name, str::to_owned));
    Some(system::data_folder()?.join(name))
}

/// Values saved under keys, which last from one run to the next.
///
/// Any type that serde handles can be saved, and any string is a safe key. Each key is a file of
/// its own, replaced atomically and flushed to disk, so a crash or power cut leaves the old value
/// or the new one. That takes milliseconds: save at checkpoints, not every frame.
///
/// Clones are cheap, share the data, and can be used on other threads.
///
/// ```
/// # use koma::prelude::*;
/// # let k = Koma::new(Config::new("Test").headless(true))?;
/// let best: u32 = k.saves.get("best score")?.unwrap_or(0);
/// k.saves.set("best score", &best.max(1200))?;
/// # Ok::<(), koma::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Saves {
    store: Store,
    /// Its folder within the store; empty at the top.
    section: PathBuf,
    obscured: bool,
}

impl Saves {
    /// Saves in a folder, which is made when the first value is.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self::on(Store::Folder(std::sync::Arc::new(Folder::new(folder.into()))))
    }

    /// Saves that last only as long as this value and its clones.
    pub fn in_memory() -> Self {
        Self::on(Store::Memory(Default::default()))
    }

    /// Saves under the platform's data folder, or in memory if there is none.
    pub(crate) fn for_game(name: Option<&str>) -> Self {
        let Some(folder) = data_folder(name) else {
            report::warn("this user has no data folder, so saves last only for this run");
            return Self::in_memory();
        };
        Self::in_folder(folder.join("saves"))
    }

    /// Every save and file of bindings, by its path within the folder.
    pub(crate) fn snapshot(&self) -> Result<Files, SaveError> {
        self.store.snapshot()
    }

    pub(crate) fn from_snapshot(files: Files) -> Self {
        Self::on(Store::Memory(std::sync::Arc::new(files.into())))
    }

    /// These saves, which from [`go_live`](Self::go_live) pass each change on to `real`.
    pub(crate) fn staged_over(self, real: Self) -> Self {
        let staged = store::Staged { shown: self.store, real: real.store, is_live: false.into() };
        Self::on(Store::Staged(staged.into()))
    }

    pub(crate) fn go_live(&self) {
        if let Store::Staged(staged) = &self.store {
            staged.is_live.store(true, std::sync::atomic::Ordering::Relaxed);
        }
    }

    fn on(store: Store) -> Self {
        Self { store, section: PathBuf::new(), obscured: false }
    }

    /// The folder that the files are in, or `None` in memory.
    pub fn folder(&self) -> Option<PathBuf> {
        self.store.folder().map(|folder| folder.join(&self.section))
    }

    /// Saves with keys of their own, such as one player's slot.
    #[must_use]
    pub fn section(&self, name: &str) -> Self {
        Self { section: self.section.join(file_name(name)), ..self.clone() }
    }

    /// The same saves, written in Base64 so that they do not invite editing. That is no protection.
    /// Either kind is read by both.
    #[must_use]
    pub fn obscured(&self) -> Self {
        Self { obscured: true, ..self.clone() }
    }

    /// The value saved under a key, or `None` if there is none.
    ///
    /// # Errors
    /// If the file is unreadable, from a newer Koma, or holds another type; it is then left as it
    /// is. A damaged file is set aside under another name, after which the key has no value.
    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, SaveError> {
        let wrong_type = |cause| SaveError::WrongType { key: key.to_owned(), cause };
        self.read(key)?.map(|record| record.value().map_err(wrong_type)).transpose()
    }

    /// Saves a value under a key, replacing any there. A damaged file is first set aside, with a
    /// warning.
    ///
    /// # Errors
    /// If the value cannot be written or would not read back, or the file there is from a newer Koma. The old value stays.
    pub fn set<T: Serialize + ?Sized>(&self, key: &str, value: &T) -> Result<(), SaveError> {
        let bytes = record::encode(key, value, self.obscured)
            .map_err(|cause| SaveError::Unsavable { key: key.to_owned(), cause })?;
        self.make_way(key)?;
        self.store.write(&self.path(key), bytes)
    }

    /// Whether a key has a file. It is not read.
    pub fn contains(&self, key: &str) -> bool {
        self.store.exists(&self.path(key))
    }

    /// Deletes a key's value, if it has one.
    ///
    /// # Errors
    /// If the file cannot be deleted, or is from a newer Koma.
    pub fn remove(&self, key: &str) -> Result<(), SaveError> {
        self.make_way(key)?;
        self.store.remove(&self.path(key))
    }

    /// The keys that have values, in order; not those of its sections, or of damaged files.
    ///
    /// # Errors
    /// If the folder or a file cannot be read.
    pub fn keys(&self) -> Result<Vec<String>, SaveError> {
        let mut keys = Vec::new();
        for path in self.store.list(&self.section)? {
            let record = self.store.read(&path)?.and_then(|bytes| Record::decode(&bytes).ok());
            keys.extend(record.map(|record| record.key).filter(|key| self.path(key) == path));
        }
        keys.sort_unstable();
        Ok(keys)
    }

    /// Deletes the value of each of its [`keys`](Self::keys). Other files are left alone.
    ///
    /// # Errors
    /// If a file cannot be read or deleted.
    pub fn clear(&self) -> Result<(), SaveError> {
        self.keys()?.iter().try_for_each(|key| self.store.remove(&self.path(key)))
    }

    fn path(&self, key: &str) -> PathBuf {
        self.section.join(file_name(key) + "." + store::EXTENSION)
    }

    fn read(&self, key: &str) -> Result<Option<Record>, SaveError> {
        let path = self.path(key);
        let Some(bytes) = self.store.read(&path)? else { return Ok(None) };
        match Record::decode(&bytes) {
            Ok(record) => Ok(Some(record)),
            Err(Unreadable::Newer(version)) => {
                Err(SaveError::Newer { key: key.to_owned(), version })
            }
            Err(Unreadable::Damaged(cause)) => Err(SaveError::Damaged {
                key: key.to_owned(),
                cause,
                set_aside: self.store.set_aside(&path)?,
            }),
        }
    }

    /// Makes sure that nothing which might be recovered is about to be lost.
    fn make_way(&self, key: &str) -> Result<(), SaveError> {
        match self.read(key) {
            Err(damaged @ SaveError::Damaged { .. }) => report::warn(damaged),
            other => drop(other?),
        }
        Ok(())
    }
}

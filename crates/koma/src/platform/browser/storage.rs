//! A folder of saves in `localStorage`, where each write is whole or not at all.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use koma_web::storage;

#[derive(Debug)]
pub(crate) struct Folder(PathBuf);

impl Folder {
    pub(crate) fn new(top: PathBuf) -> Self {
        Self(top)
    }

    pub(crate) fn path(&self) -> &Path {
        &self.0
    }

    pub(crate) fn join(&self, path: impl AsRef<Path>) -> PathBuf {
        self.0.join(path)
    }

    fn key(&self, path: &Path) -> String {
        self.join(path).components().collect::<PathBuf>().to_string_lossy().into_owned()
    }

    pub(crate) fn has(&self, path: &Path) -> bool {
        self.read(path).is_ok()
    }

    pub(crate) fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        storage::read(&self.key(path))
    }

    pub(crate) fn replace(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        storage::write(&self.key(path), bytes)
    }

    pub(crate) fn remove(&self, path: &Path) -> io::Result<()> {
        storage::remove(&self.key(path))
    }

    pub(crate) fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        self.replace(to, &self.read(from)?).and_then(|()| self.remove(from))
    }

    /// What is directly in a section, and whether each is a folder.
    pub(crate) fn list(&self, section: &Path) -> io::Result<Vec<(PathBuf, bool)>> {
        let entry = |rest: &String| match rest.split_once('/') {
            Some((folder, _)) => (section.join(folder), true),
            None => (section.join(rest), false),
        };
        let entries: BTreeSet<_> =
            storage::list(&(self.key(section) + "/"))?.iter().map(entry).collect();
        Ok(entries.into_iter().collect())
    }
}

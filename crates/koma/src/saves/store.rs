//! Where save files are kept: in a folder, or in memory.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::SaveError;
use crate::platform::system::Folder;

pub(super) const EXTENSION: &str = "save";
pub(super) const BINDINGS_EXTENSION: &str = "bindings";

pub(crate) type Files = BTreeMap<PathBuf, Vec<u8>>;

/// Paths given to it are relative to its top.
#[derive(Clone, Debug)]
pub(super) enum Store {
    Folder(Arc<Folder>),
    Memory(Arc<Mutex<Files>>),
    Staged(Arc<Staged>),
}

/// A live replay's saves. The game sees those of its own past, and only what it does after the replay
/// reaches the real ones.
#[derive(Debug)]
pub(super) struct Staged {
    pub(super) shown: Store,
    pub(super) real: Store,
    pub(super) is_live: AtomicBool,
}

impl Staged {
    fn live(&self) -> Option<&Store> {
        self.is_live.load(Ordering::Relaxed).then_some(&self.real)
    }
}

/// A name that is safe on every file system and differs for every key, even where letter case does
/// not count: a readable start, then the key's 128-bit FNV-1a hash. It is part of the format.
pub(super) fn file_name(key: &str) -> String {
    let readable = key.chars().take(40).map(|letter| {
        if letter.is_ascii_alphanumeric() { letter.to_ascii_lowercase() } else { '_' }
    });
    let hash = key.bytes().fold(0x6c62272e07bb014262b821756295c58d_u128, |hash, byte| {
        (hash ^ u128::from(byte)).wrapping_mul((1 << 88) + 0x13b)
    });
    format!("{}-{hash:032x}", readable.collect::<String>())
}

/// The game's name, with whatever a file system would refuse or misread replaced.
pub(super) fn folder_name(name: &str) -> String {
    let safe: String = name
        .chars()
        .take(60)
        .map(
            |letter| {
                if letter.is_control() || r#"<>:"/\|?*"#.contains(letter) { '_' } else { letter }
            },
        )
        .collect();
    Some(safe.trim_matches(['.', ' ']))
        .filter(|name| !name.is_empty())
        .unwrap_or("koma-game")
        .to_owned()
}

fn files(memory: &Mutex<Files>) -> MutexGuard<'_, Files> {
    memory.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A missing file is `None`.
fn judge<T>(
    outcome: io::Result<T>,
    path: PathBuf,
    action: &'static str,
) -> Result<Option<T>, SaveError> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
        Err(cause) => Err(SaveError::Io { path, action, cause }),
    }
}

impl Store {
    pub(super) fn folder(&self) -> Option<&Path> {
        match self {
            Self::Folder(folder) => Some(folder.path()),
            Self::Memory(_) => None,
            Self::Staged(staged) => staged.real.folder(),
        }
    }

    pub(super) fn exists(&self, path: &Path) -> bool {
        match self {
            Self::Folder(top) => top.has(path),
            Self::Memory(memory) => files(memory).contains_key(path),
            Self::Staged(staged) => staged.shown.exists(path),
        }
    }

    pub(super) fn read(&self, path: &Path) -> Result<Option<Vec<u8>>, SaveError> {
        match self {
            Self::Folder(top) => judge(top.read(path), top.join(path), "read"),
            Self::Memory(memory) => Ok(files(memory).get(path).cloned()),
            Self::Staged(staged) => staged.shown.read(path),
        }
    }

    pub(super) fn write(&self, path: &Path, bytes: Vec<u8>) -> Result<(), SaveError> {
        match self {
            Self::Folder(top) => top.replace(path, &bytes).map_err(|cause| SaveError::Io {
                path: top.join(path),
                action: "written",
                cause,
            })?,
            Self::Memory(memory) => _ = files(memory).insert(path.to_owned(), bytes),
            Self::Staged(staged) => {
                staged.live().map(|real| real.write(path, bytes.clone())).transpose()?;
                staged.shown.write(path, bytes)?
            }
        }
        Ok(())
    }

    pub(super) fn remove(&self, path: &Path) -> Result<(), SaveError> {
        match self {
            Self::Folder(top) => _ = judge(top.remove(path), top.join(path), "deleted")?,
            Self::Memory(memory) => _ = files(memory).remove(path),
            Self::Staged(staged) => {
                staged.live().map(|real| real.remove(path)).transpose()?;
                staged.shown.remove(path)?
            }
        }
        Ok(())
    }

    /// The save files directly in a section.
    pub(super) fn list(&self, section: &Path) -> Result<Vec<PathBuf>, SaveError> {
        let mut paths: Vec<PathBuf> = match self {
            Self::Staged(staged) => return staged.shown.list(section),
            Self::Memory(memory) => {
                (files(memory).range(section.to_owned()..).map(|(path, _)| path))
                    .take_while(|path| path.starts_with(section))
                    .filter(|path| path.parent() == Some(section))
                    .cloned()
                    .collect()
            }
            Self::Folder(top) => {
                let entries = judge(top.list(section), top.join(section), "listed")?;
                entries.into_iter().flatten().map(|(path, _)| path).collect()
            }
        };
        paths.retain(|path| path.extension().is_some_and(|extension| extension == EXTENSION));
        Ok(paths)
    }

    pub(super) fn snapshot(&self) -> Result<Files, SaveError> {
        let top = match self {
            Self::Memory(memory) => return Ok(files(memory).clone()),
            Self::Staged(staged) => return staged.shown.snapshot(),
            Self::Folder(top) => top,
        };
        let (mut found, mut sections) = (Files::new(), vec![PathBuf::new()]);
        while let Some(section) = sections.pop() {
            let entries = judge(top.list(&section), top.join(&section), "listed")?;
            for (path, is_folder) in entries.unwrap_or_default() {
                if is_folder {
                    sections.push(path);
                } else if path
                    .extension()
                    .is_some_and(|own| own == EXTENSION || own == BINDINGS_EXTENSION)
                {
                    found.extend(self.read(&path)?.map(|bytes| (path, bytes)));
                }
            }
        }
        Ok(found)
    }

    /// Renames a file to a name that is not in use, and returns that.
    pub(super) fn set_aside(&self, path: &Path) -> Result<PathBuf, SaveError> {
        if let Self::Staged(staged) = self {
            let real = staged.live().map(|real| real.set_aside(path)).transpose()?;
            return staged.shown.set_aside(path).map(|shown| real.unwrap_or(shown));
        }
        let mut names = (1..).map(|number| path.with_extension(format!("damaged-{number}")));
        let free = names.find(|name| !self.exists(name)).unwrap_or_default();
        let Self::Folder(top) = self else { return self.remove(path).map(|()| free) };
        judge(top.rename(path, &free), top.join(path), "set aside")?;
        Ok(top.join(free))
    }
}

//! Writing files so that neither a crash nor a virus scanner loses one.
//!
//! It goes through `std::fs` alone, which lifts Windows' limit of 260 characters on a path.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Duration;

const TEMPORARY_PREFIX: &str = ".saving-";
/// A temporary file this old was left by a crash, and is not another copy of the game at work.
const ABANDONED: Duration = Duration::from_secs(3600);

#[derive(Debug)]
pub(crate) struct Folder {
    top: PathBuf,
    /// The folders that have been searched for abandoned files. Once is enough, and each search takes
    /// as long as there are keys.
    tidied: Mutex<HashSet<PathBuf>>,
}

impl Folder {
    pub(crate) fn new(top: PathBuf) -> Self {
        Self { top, tidied: Mutex::default() }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.top
    }

    pub(crate) fn join(&self, path: impl AsRef<Path>) -> PathBuf {
        self.top.join(path)
    }

    pub(crate) fn has(&self, path: &Path) -> bool {
        self.join(path).is_file()
    }

    pub(crate) fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        patiently(|| fs::read(self.join(path)))
    }

    pub(crate) fn remove(&self, path: &Path) -> io::Result<()> {
        let path = &self.join(path);
        patiently(|| fs::remove_file(path).and_then(|()| flush_folder_of(path)))
    }

    pub(crate) fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        patiently(|| fs::rename(self.join(from), self.join(to)))
    }

    /// What is directly in a section, and whether each is a folder.
    pub(crate) fn list(&self, section: &Path) -> io::Result<Vec<(PathBuf, bool)>> {
        let describe = |entry: fs::DirEntry| {
            (section.join(entry.file_name()), entry.file_type().is_ok_and(|kind| kind.is_dir()))
        };
        patiently(|| fs::read_dir(self.join(section))?.map(|entry| entry.map(describe)).collect())
    }

    /// Writes beside the file, flushes, and renames over it, so that it is never seen half written.
    pub(crate) fn replace(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let path = &self.join(path);
        let folder = path.parent().unwrap_or(path);
        let new_folders: Vec<_> =
            folder.ancestors().take_while(|folder| !folder.exists()).collect();
        fs::create_dir_all(folder)?;
        new_folders.into_iter().try_for_each(flush_folder_of)?;
        if self.tidied.lock().is_ok_and(|mut tidied| tidied.insert(folder.to_owned())) {
            remove_abandoned(folder);
        }

        let (temporary, mut file) = create_temporary(folder)?;
        let written = file.write_all(bytes).and_then(|()| file.sync_all());
        drop(file);
        written
            .and_then(|()| patiently(|| fs::rename(&temporary, path)))
            .inspect_err(|_| _ = fs::remove_file(&temporary))?;
        if cfg!(windows) {
            // There it is flushing the file that commits its new name. The value is saved by now, so a
            // scanner that has got in first is no failure.
            let _ = File::options().write(true).open(path).and_then(|file| file.sync_all());
        }
        flush_folder_of(path)
    }
}

fn create_temporary(folder: &Path) -> io::Result<(PathBuf, File)> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let path = folder.join(format!("{TEMPORARY_PREFIX}{:016x}", koma_math::Random::fresh_seed()));
    options.open(&path).map(|file| (path, file))
}

/// Tries again for two seconds while Windows says that another program holds the file, as scanners,
/// indexers and backup tools do just after it changes.
fn patiently<T>(operation: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    // Access denied, a sharing or lock violation, and a file that is mapped into memory.
    let is_held = |error: &io::Error| {
        cfg!(windows) && matches!(error.raw_os_error(), Some(5 | 32 | 33 | 1224))
    };
    retry(operation, is_held, std::thread::sleep)
}

fn retry<T>(
    mut operation: impl FnMut() -> io::Result<T>,
    is_passing: impl Fn(&io::Error) -> bool,
    mut sleep: impl FnMut(Duration),
) -> io::Result<T> {
    let mut pauses = [1, 2, 4, 8, 16, 32].into_iter().chain([50; 39]).map(Duration::from_millis);
    loop {
        match (operation(), pauses.next()) {
            (Err(error), Some(pause)) if is_passing(&error) => sleep(pause),
            (outcome, _) => return outcome,
        }
    }
}

/// On Unix a rename is not on disk until its folder is flushed. Windows cannot open a folder so.
fn flush_folder_of(path: &Path) -> io::Result<()> {
    let Some(folder) = path.parent().filter(|folder| cfg!(unix) && !folder.as_os_str().is_empty())
    else {
        return Ok(());
    };
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // Some network and removable file systems do not support it.
        Err(error) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) => {
            Ok(())
        }
        other => other,
    }
}

fn remove_abandoned(folder: &Path) {
    let temporary =
        |entry: &fs::DirEntry| entry.file_name().to_string_lossy().starts_with(TEMPORARY_PREFIX);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten().filter(temporary) {
        let age = entry
            .metadata()
            .and_then(|metadata| metadata.modified())
            .ok()
            .and_then(|time| time.elapsed().ok());
        if age.is_some_and(|age| age > ABANDONED) {
            // Only tidiness depends on it.
            let _ = fs::remove_file(entry.path());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The outcome and the milliseconds slept, when a file is held for so long.
    fn held_for(milliseconds: u128, kind: ErrorKind) -> (bool, u128) {
        let slept = std::cell::Cell::new(0);
        let outcome = retry(
            || if slept.get() < milliseconds { Err(kind.into()) } else { Ok(()) },
            |error| error.kind() == ErrorKind::ResourceBusy,
            |pause| slept.set(slept.get() + pause.as_millis()),
        );
        (outcome.is_ok(), slept.get())
    }

    #[test]
    fn a_held_file_is_waited_for_but_not_for_ever_and_other_errors_not_at_all() {
        assert_eq!(held_for(0, ErrorKind::ResourceBusy), (true, 0));
        assert!(matches!(held_for(1500, ErrorKind::ResourceBusy), (true, 1500..1550)));
        assert!(matches!(held_for(60_000, ErrorKind::ResourceBusy), (false, 2000..2050)));
        assert_eq!(held_for(10, ErrorKind::StorageFull), (false, 0));
    }
}

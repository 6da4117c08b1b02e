//! The program's name, surroundings and share of time.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::Error;

pub(crate) fn program_name() -> String {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_stem().unwrap_or("koma-game".as_ref()).to_string_lossy().into_owned()
}

pub(crate) fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name)
}

pub(crate) fn data_folder() -> Option<PathBuf> {
    Some(directories::BaseDirs::new()?.data_dir().to_owned())
}

/// `None` if it is past the limit.
pub(crate) fn read_file(path: &Path, limit: u64) -> std::io::Result<Option<Vec<u8>>> {
    (std::fs::metadata(path)?.len() <= limit).then(|| std::fs::read(path)).transpose()
}

/// Ends a frame by waiting for at least this long.
pub(crate) fn pace(wait: Duration, _is_drawn: bool) {
    std::thread::sleep(wait);
}

/// How long the system has held the game on purpose, since this was last called.
pub(crate) fn take_time_suspended() -> Duration {
    Duration::ZERO
}

/// `main` prints its own error.
pub(crate) fn remember_error(_: &Error) {}

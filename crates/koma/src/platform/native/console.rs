//! Telling whether anyone can see stderr, and showing a file to the player when not.

use std::path::Path;
use std::process::{Command, Stdio};

/// A program of the Windows subsystem has no handle for it.
#[cfg(windows)]
pub(crate) fn is_missing() -> bool {
    std::os::windows::io::AsRawHandle::as_raw_handle(&std::io::stderr()).is_null()
}

/// A desktop's launcher joins it to `/dev/null` or to systemd's journal.
#[cfg(unix)]
pub(crate) fn is_missing() -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let identity = |file: std::fs::Metadata| format!("{}:{}", file.dev(), file.ino());
    let stderr = std::io::stderr().as_fd().try_clone_to_owned();
    let Ok(stderr) = stderr.and_then(|own| std::fs::File::from(own).metadata()).map(identity)
    else {
        return true;
    };
    std::fs::metadata("/dev/null").is_ok_and(|null| identity(null) == stderr)
        || std::env::var("JOURNAL_STREAM").is_ok_and(|journal| journal == stderr)
}

/// Opens the file in the system's text viewer, which outlives the game.
pub(crate) fn show(path: &Path) {
    let viewer = match std::env::consts::OS {
        "windows" => "notepad.exe",
        "macos" => "open",
        _ => "xdg-open",
    };
    // With no viewer the file is still there.
    let _ = Command::new(viewer).arg(path).stdin(Stdio::null()).stdout(Stdio::null()).spawn();
}

pub(crate) fn print(line: &str) {
    // `eprintln` would panic if the console has gone.
    let _ = std::io::Write::write_fmt(&mut std::io::stderr(), format_args!("{line}\n"));
}

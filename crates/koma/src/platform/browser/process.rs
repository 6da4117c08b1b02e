//! The program's name, surroundings and share of time.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use koma_web::files::{Download, Failure};
pub(crate) use koma_web::page::program_name;
use koma_web::{Instant, page, wait};

use crate::{Error, Koma, Result};

/// A display's frame that comes this much before its time is nearer than the next would be.
const EARLY_ENOUGH: Duration = Duration::from_millis(6);

pub(crate) fn variable(name: &str) -> Option<OsString> {
    page::variable(name).map(OsString::from)
}

/// The top of `localStorage`.
pub(crate) fn data_folder() -> Option<PathBuf> {
    Some(PathBuf::new())
}

/// From beside the page. `None` if it is past the limit.
pub(crate) fn read_file(path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
    match Download::start(&path.to_string_lossy(), limit).wait() {
        Ok(bytes) => Ok(Some(bytes)),
        Err(Failure::TooLarge(_)) => Ok(None),
        Err(Failure::Missing) => {
            Err(io::Error::new(io::ErrorKind::NotFound, "the server has no such file"))
        }
        Err(Failure::Other(cause)) => Err(io::Error::other(cause)),
    }
}

/// Nothing holds a loop here, so it needs no driver of its own.
pub(crate) fn run(koma: &mut Koma, frame: &mut dyn FnMut(&mut Koma) -> Result<()>) -> Result<()> {
    koma.run_frames(u64::MAX, frame)
}

/// Ends a frame by waiting for about this long. One that is drawn always waits for the display.
pub(crate) fn pace(wait: Duration, is_drawn: bool) {
    if is_drawn {
        page::reveal();
        let due = Instant::now() + wait;
        wait::next_frame();
        while Instant::now() + EARLY_ENOUGH < due {
            wait::next_frame();
        }
    } else if wait.is_zero() {
        wait::breathe();
    } else {
        wait::sleep(wait);
    }
}

/// How long the page has been hidden, since this was last called.
pub(crate) fn take_time_suspended() -> Duration {
    Duration::from_secs_f64(wait::take_hidden_seconds())
}

/// `main` formats its error for a stream that leads nowhere, and this is the one chance to catch it.
pub(crate) fn remember_error(error: &Error) {
    page::remember_error(&error.to_string());
}

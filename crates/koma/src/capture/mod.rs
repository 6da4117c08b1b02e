//! The files that the `KOMA_` variables ask a run to leave behind.

mod gif;
#[cfg(feature = "audio")]
mod sound;

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use koma_gfx::Gfx;

use crate::environment::Environment;
use crate::{Error, Result};

pub(crate) struct Capture {
    screenshot: Option<PathBuf>,
    gif: Option<gif::GifFile>,
    #[cfg(feature = "audio")]
    sound: Option<sound::SoundFile>,
}

impl Capture {
    /// Files are made now, so that a bad path is found before the run rather than after it.
    pub(crate) fn new(environment: &Environment) -> Result<Self> {
        Ok(Self {
            screenshot: environment.screenshot.clone(),
            gif: environment.gif.as_deref().map(gif::GifFile::create).transpose()?,
            #[cfg(feature = "audio")]
            sound: environment.audio_out.as_deref().map(sound::SoundFile::create).transpose()?,
        })
    }

    #[cfg(feature = "audio")]
    pub(crate) fn add_sound(&mut self, sfx: &koma_sfx::Sfx) -> Result<()> {
        self.sound.as_mut().map_or(Ok(()), |file| file.add(sfx))
    }

    pub(crate) fn add_picture(&mut self, gfx: &mut Gfx, seconds: f64) -> Result<()> {
        self.gif.as_mut().filter(|_| gfx.is_drawing()).map_or(Ok(()), |file| file.add(gfx, seconds))
    }

    /// Completes every file. Later calls do nothing.
    pub(crate) fn finish(&mut self, gfx: &mut Gfx) -> Result<()> {
        if let Some(path) = self.screenshot.take() {
            gfx.discard();
            gfx.screenshot()?.save_png(path)?;
        }
        self.gif.take().map_or(Ok(()), gif::GifFile::finish)
    }
}

impl std::fmt::Debug for Capture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Capture").finish_non_exhaustive()
    }
}

pub(crate) fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Write { path: path.to_owned(), cause: cause.to_string() }
}

/// Makes a file, and its folder if need be.
pub(crate) fn create(path: &Path) -> Result<BufWriter<File>> {
    let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    folder
        .and_then(|()| File::create(path))
        .map(BufWriter::new)
        .map_err(|error| unwritable(path, error))
}

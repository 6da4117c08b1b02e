//! Recordings of all that reaches a game from outside.
//!
//! The file is text. Its first line is `koma-recording` and the version, the second a [`Start`],
//! and each of the rest a [`Frame`], all in RON. A frame is written before it runs, so the one
//! that crashes is there too. From version 2, a line that starts with `value` holds what
//! `Koma::recorded` gave in the frame above it.

mod live;
mod replay;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use koma_input::Event;
use koma_math::UVec2;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub(crate) use self::live::Live;
pub(crate) use self::replay::Replay;
use crate::capture::{create, unwritable};
use crate::value::{self, Value};
use crate::{Koma, Result, Saves, Window, WindowEvent};

const MAGIC: &str = "koma-recording";
const VERSION: u32 = 2;
const VALUE: &str = "value ";

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Start {
    pub(crate) seed: u64,
    pub(crate) pixel_size: UVec2,
    pub(crate) scale_factor: f32,
    /// The length that every frame counted as, until the game set another.
    #[serde(default)]
    pub(crate) step: Option<f64>,
    /// Files in Base64, by paths with `/` between their parts.
    saves: BTreeMap<String, String>,
}

impl Start {
    pub(crate) fn new(
        seed: u64,
        step: Option<f64>,
        window: &Window,
        saves: &Saves,
    ) -> Result<Self> {
        let encode = |(path, bytes): (PathBuf, Vec<u8>)| {
            (path.to_string_lossy().replace('\\', "/"), STANDARD.encode(bytes))
        };
        let saves = saves.snapshot()?.into_iter().map(encode).collect();
        Ok(Self {
            seed,
            step,
            pixel_size: window.pixel_size(),
            scale_factor: window.scale_factor(),
            saves,
        })
    }

    fn saves(&self) -> Result<Saves, base64::DecodeError> {
        let files = self.saves.iter().map(|(path, text)| Ok((path.into(), STANDARD.decode(text)?)));
        files.collect::<Result<_, _>>().map(Saves::from_snapshot)
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Frame {
    /// Real time since the frame before.
    pub(crate) seconds: f64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) window: Vec<WindowEvent>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) input: Vec<Event>,
    /// The voices that have moved on: each one's number, its last run that ended, and its place.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) voices: Vec<(u64, u32, f32)>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) fullscreen: bool,
    /// The seconds of work behind `Time::work_time`, when that is about to change.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) work: Option<f64>,
    #[serde(skip)]
    values: std::collections::VecDeque<Value>,
}

impl Frame {
    pub(crate) fn new(seconds: f64, window: Vec<WindowEvent>, input: Vec<Event>) -> Self {
        Self { seconds, window, input, ..Self::default() }
    }
}

#[derive(Debug)]
pub(crate) struct Recorder {
    path: PathBuf,
    file: BufWriter<File>,
}

impl Recorder {
    pub(crate) fn create(path: &Path, start: &Start) -> Result<Self> {
        let mut recorder = Self { path: path.to_owned(), file: create(path)? };
        writeln!(recorder.file, "{MAGIC} {VERSION}").map_err(|error| unwritable(path, error))?;
        recorder.write(start).map(|()| recorder)
    }

    pub(crate) fn write(&mut self, value: &impl Serialize) -> Result<()> {
        self.write_line("", value)
    }

    /// Hands the line to the system at once, where it outlives the process.
    fn write_line(&mut self, start: &str, value: &impl Serialize) -> Result<()> {
        let line = value::ron().to_string(value).map_err(|error| unwritable(&self.path, error))?;
        // RON leaves these as they are in a char.
        writeln!(self.file, "{start}{}", line.replace('\r', "\\r").replace('\n', "\\n"))
            .and_then(|()| self.file.flush())
            .map_err(|error| unwritable(&self.path, error))
    }
}

impl Koma {
    /// Calls `read` for something from outside the game, such as the date, the clipboard or a server's
    /// answer. A recording keeps what it returns, and a replay gives that back without calling it.
    ///
    /// ```
    /// # use koma::prelude::*;
    /// # let mut k = Koma::new(Config::new("Test").headless(true))?;
    /// let now = k.recorded(std::time::SystemTime::now);
    /// # Ok::<(), koma::Error>(())
    /// ```
    pub fn recorded<T: Serialize + DeserializeOwned>(&mut self, read: impl FnOnce() -> T) -> T {
        let value = self.replay.as_mut().and_then(Replay::next_value).unwrap_or_else(read);
        self.write_recording(|recorder| {
            let value = Value::of(&value).map_err(|cause| unwritable(&recorder.path, cause))?;
            recorder.write_line(VALUE, &value)
        });
        value
    }

    /// A failure ends the recording, and is returned at the end of the frame.
    pub(crate) fn write_recording(&mut self, write: impl FnOnce(&mut Recorder) -> Result<()>) {
        if let Some(Err(error)) = self.recorder.as_mut().map(write) {
            (self.recorder, self.progress.error) = (None, Some(error));
        }
    }
}

//! Recordings of all that reaches a game from outside.
//!
//! The file is text. Its first line is `koma-recording` and the version, the second a [`Start`],
//! and each of the rest a [`Frame`], all in RON. A frame is written before it runs, so the one
//! that crashes is there too.

mod replay;

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use koma_input::Event;
use koma_math::UVec2;
use serde::{Deserialize, Serialize};

pub(crate) use self::replay::Replay;
use crate::capture::{create, unwritable};
use crate::{Result, Saves, Window, WindowEvent};

const MAGIC: &str = "koma-recording";
const VERSION: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Start {
    pub(crate) seed: u64,
    pub(crate) pixel_size: UVec2,
    pub(crate) scale_factor: f32,
    /// Files in Base64, by paths with `/` between their parts.
    saves: BTreeMap<String, String>,
}

impl Start {
    pub(crate) fn new(seed: u64, window: &Window, saves: &Saves) -> Result<Self> {
        let encode = |(path, bytes): (PathBuf, Vec<u8>)| {
            (path.to_string_lossy().replace('\\', "/"), STANDARD.encode(bytes))
        };
        let saves = saves.snapshot()?.into_iter().map(encode).collect();
        Ok(Self {
            seed,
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

    /// Hands the line to the system at once, where it outlives the process.
    pub(crate) fn write(&mut self, value: &impl Serialize) -> Result<()> {
        let line = ron::to_string(value).map_err(|error| unwritable(&self.path, error))?;
        writeln!(self.file, "{line}")
            .and_then(|()| self.file.flush())
            .map_err(|error| unwritable(&self.path, error))
    }
}

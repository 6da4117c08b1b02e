//! `KOMA_AUDIO_OUT`: the mix as a stereo float WAV.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use hound::{SampleFormat, WavSpec, WavWriter};
use koma_sfx::Sfx;

use super::{create, unwritable};
use crate::Result;

/// A WAV counts its bytes in 32 bits, which at 48 kHz is three hours.
const MAX_SAMPLES: u32 = u32::MAX / 4 - 255;

pub(super) struct SoundFile {
    path: PathBuf,
    /// `None` until there are samples, since a device's rate is known only once it has opened.
    writer: Option<WavWriter<BufWriter<File>>>,
}

impl SoundFile {
    pub(super) fn create(path: &Path) -> Result<Self> {
        drop(start(path, 48_000)?);
        Ok(Self { path: path.to_owned(), writer: None })
    }

    pub(super) fn add(&mut self, sfx: &Sfx) -> Result<()> {
        let writer = match &mut self.writer {
            Some(writer) => writer,
            None if sfx.samples().is_empty() => return Ok(()),
            None => self.writer.insert(start(&self.path, sfx.sample_rate())?),
        };
        let mut samples =
            sfx.samples().as_flattened().iter().take((MAX_SAMPLES - writer.len()) as usize);
        // Flushing each frame leaves a valid file however the game ends.
        let written = samples.try_for_each(|&sample| writer.write_sample(sample));
        written.and_then(|()| writer.flush()).map_err(|error| unwritable(&self.path, error))
    }
}

fn start(path: &Path, sample_rate: u32) -> Result<WavWriter<BufWriter<File>>> {
    let spec = WavSpec {
        channels: 2,
        sample_rate,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    WavWriter::new(create(path)?, spec).map_err(|error| unwritable(path, error))
}

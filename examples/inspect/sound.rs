use koma::Error;
use koma::prelude::*;

use crate::Report;

const WIDTH: u32 = 900;
const LANE_HEIGHT: u32 = 200;

/// The waveform of each channel.
pub(crate) fn read(sound: &Sound) -> koma::Result<Report> {
    let sound = sound.wait()?;
    let (samples, channels) = (sound.samples(), sound.channels());
    let frames = samples.len() / channels;
    let extremes = |channel: usize, column: usize| {
        let [first, last] = [column, column + 1].map(|edge| edge * (frames - 1) / WIDTH as usize);
        let levels = (first..=last).map(|frame| samples[frame * channels + channel]);
        levels.fold((f32::MAX, f32::MIN), |(low, high), level| (low.min(level), high.max(level)))
    };
    let lanes: Vec<Vec<_>> = (0..channels)
        .map(|channel| (0..WIDTH as usize).map(|column| extremes(channel, column)).collect())
        .collect();
    let picture = Image::from_fn(WIDTH, LANE_HEIGHT * channels as u32, |x, y| {
        let (low, high) = lanes[(y / LANE_HEIGHT) as usize][x as usize];
        let pixel = 2.0 / LANE_HEIGHT as f32;
        let level = 1.0 - (y % LANE_HEIGHT) as f32 * pixel;
        Color::hex(if (low..high + pixel).contains(&level) { 0x5ee0b5 } else { 0x1b1b27 })
    })?;
    let facts = serde_json::json!({ "channels": channels, "sample_rate": sound.sample_rate(), "frames": frames });
    Ok(Report { facts, picture, sound: Some(sound) })
}

pub(crate) fn save(sound: &Sound, path: &std::path::Path) -> koma::Result<()> {
    let spec = hound::WavSpec {
        channels: sound.channels() as u16,
        sample_rate: sound.sample_rate(),
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let write = || -> hound::Result<()> {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        let mut writer = hound::WavWriter::create(path, spec)?;
        sound.samples().into_iter().try_for_each(|sample| writer.write_sample(sample))?;
        writer.finalize()
    };
    write().map_err(|cause| Error::game(format!("{path:?} could not be written: {cause}")))
}

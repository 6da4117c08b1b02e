//! Tests of the mixer, on the samples that it makes.

mod buses;
mod corpus;
mod crossfades;
mod custom;
#[cfg(all(target_os = "linux", feature = "device"))]
mod device;
mod effects;
mod everyday;
mod files;
mod music;
mod pitch;
#[cfg(all(target_os = "linux", feature = "device"))]
#[path = "../../../../tests/support/pulse.rs"]
mod pulse;
mod real_time;
mod resampling;
mod timing;
mod voices;

use std::f64::consts::TAU;

use koma_assets::{Asset, Assets, Source};
use koma_sfx::{Sfx, Sound};

const RATE: u32 = 48_000;

fn sfx() -> Sfx {
    Sfx::offline(RATE)
}

/// Mixes for a time, in updates as long as a game's frames.
fn render(sfx: &mut Sfx, seconds: f64) -> Vec<[f32; 2]> {
    let (mut samples, mut left) = (Vec::new(), seconds);
    while left > 1e-9 {
        sfx.update(left.min(1.0 / 60.0));
        samples.extend(sfx.samples());
        left -= 1.0 / 60.0;
    }
    samples
}

fn left(sfx: &mut Sfx, seconds: f64) -> Vec<f32> {
    render(sfx, seconds).iter().map(|frame| frame[0]).collect()
}

/// The last frame after mixing for a time.
fn after(sfx: &mut Sfx, seconds: f64) -> [f32; 2] {
    *render(sfx, seconds).last().unwrap()
}

fn sine(hertz: f64, rate: u32, seconds: f64) -> impl Iterator<Item = f32> {
    (0..(seconds * f64::from(rate)) as u32)
        .map(move |frame| (0.5 * (TAU * hertz * f64::from(frame) / f64::from(rate)).sin()) as f32)
}

fn tone(hertz: f64, rate: u32, seconds: f64) -> Sound {
    Sound::from_samples(rate, 1, sine(hertz, rate, seconds)).unwrap()
}

/// Four seconds of one level, which shows a voice's gain directly.
fn steady(level: f32) -> Sound {
    Sound::from_samples(RATE, 1, vec![level; 4 * RATE as usize]).unwrap()
}

/// Each sample is its own time in seconds, over ten.
fn clock(seconds: u32) -> impl Iterator<Item = f32> {
    (0..seconds * RATE).map(|frame| frame as f32 / RATE as f32 / 10.0)
}

/// The frequency of a pure tone, from its first and last upward crossings of zero.
fn pitch(samples: &[f32]) -> f64 {
    let rises = samples.windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
    let times: Vec<_> = rises
        .map(|(index, pair)| index as f64 + f64::from(pair[0] / (pair[0] - pair[1])))
        .collect();
    (times.len() - 1) as f64 * f64::from(RATE) / (times[times.len() - 1] - times[0])
}

fn rms(samples: &[f32]) -> f64 {
    (samples.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / samples.len() as f64)
        .sqrt()
}

fn decibels(gain: f64) -> f64 {
    20.0 * gain.log10()
}

/// The amplitude of the sine of this frequency that fits best, and the RMS of what it leaves.
fn fit(samples: &[f32], cycles_per_frame: f64) -> (f64, f64) {
    let points = || {
        samples.iter().zip(0..).map(|(&x, frame)| {
            (f64::from(x), (TAU * cycles_per_frame * f64::from(frame)).sin_cos())
        })
    };
    let [ss, sc, cc, xs, xc] = points().fold([0.0; 5], |[ss, sc, cc, xs, xc], (x, (s, c))| {
        [ss + s * s, sc + s * c, cc + c * c, xs + x * s, xc + x * c]
    });
    let [a, b] = [xs * cc - xc * sc, xc * ss - xs * sc].map(|part| part / (ss * cc - sc * sc));
    (
        f64::hypot(a, b),
        rms(&points().map(|(x, (s, c))| (x - a * s - b * c) as f32).collect::<Vec<_>>()),
    )
}

fn largest_step(samples: &[f32]) -> f32 {
    samples.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f32::max)
}

#[track_caller]
fn assert_near(actual: impl Into<f64>, expected: f64, tolerance: f64) {
    let actual = actual.into();
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual}, expected {expected} within {tolerance}"
    );
}

fn wav(rate: u32, channels: u16, samples: impl IntoIterator<Item = f32>) -> Vec<u8> {
    let spec = hound::WavSpec {
        channels,
        sample_rate: rate,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut file = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    samples.into_iter().for_each(|sample| writer.write_sample(sample).unwrap());
    writer.finalize().unwrap();
    file.into_inner()
}

/// Starts loading a file's bytes.
fn load<T: Asset>(file: Vec<u8>) -> T {
    Assets::new(Source::embedded([("sound.bin", file)])).load("sound.bin")
}

/// A WAV converted by SoX, whose `options` end in the output's type.
#[cfg(target_os = "linux")]
fn convert(wav: &[u8], options: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["in.wav", "out"].map(|name| folder.path().join(name));
    std::fs::write(&input, wav).unwrap();
    let mut sox = std::process::Command::new("sox");
    sox.args(["-V1", "-D"]).arg(input).args(options.split(' ')).arg(&output);
    assert!(sox.status().expect("sox is needed; scripts/test installs it").success());
    std::fs::read(output).unwrap()
}

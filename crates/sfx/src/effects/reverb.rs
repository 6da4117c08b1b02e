//! A feedback delay network: eight lines that feed each other through a Hadamard matrix, which
//! loses no energy, so each line's own gain sets the decay.

use super::line::Line;
use super::{BusEffect, flush, gain_of, within};

/// At the largest size. No two have a simple ratio, so that their echoes do not pile up.
const LINE_SECONDS: [f32; 8] = [0.0431, 0.0517, 0.0599, 0.0683, 0.0773, 0.0863, 0.0971, 0.1087];
/// All-pass filters that smear each side before it goes in.
const DIFFUSER_SECONDS: [[f32; 3]; 2] = [[0.00313, 0.00751, 0.01279], [0.00359, 0.00683, 0.01163]];
const DIFFUSION: f32 = 0.65;

/// The sound of a room.
#[derive(Clone, Debug)]
pub struct Reverb {
    seconds: f32,
    size: f32,
    damping: f32,
    wet: f32,
    dry: f32,
    diffusers: [[Line; 3]; 2],
    paths: [Path; 8],
    /// Keeps the tail's energy at about that of the sound, however long it lasts.
    scale: f32,
}

#[derive(Clone, Debug, Default)]
struct Path {
    line: Line,
    gain: f32,
    /// The pole of a low-pass filter, and its last output.
    pole: f32,
    last: f32,
}

impl Reverb {
    /// A room in which a sound takes this long to fall by 60 dB, from 0.1 to 30 seconds.
    pub fn new(seconds: f32) -> Self {
        Self {
            seconds: within(seconds, 0.1, 30.0),
            size: 0.5,
            damping: 0.5,
            wet: 0.3,
            dry: 1.0,
            diffusers: Default::default(),
            paths: Default::default(),
            scale: 0.0,
        }
    }

    /// Sets how far off the walls are, from 0 (a cupboard) to 1 (a hall); 0.5 by default.
    #[must_use]
    pub fn size(self, size: f32) -> Self {
        Self { size: within(size, 0.0, 1.0), ..self }
    }

    /// Sets how much sooner the treble dies, from 0 (with the bass) to 1; 0.5 by default.
    #[must_use]
    pub fn damping(self, damping: f32) -> Self {
        Self { damping: within(damping, 0.0, 1.0), ..self }
    }

    /// Sets the volume of the room; 0.3 by default.
    #[must_use]
    pub fn wet(self, volume: f32) -> Self {
        Self { wet: within(volume, 0.0, 1.0), ..self }
    }

    /// Sets the volume of the sound itself; 1 by default. Use 0 on a bus that others send to.
    #[must_use]
    pub fn dry(self, volume: f32) -> Self {
        Self { dry: within(volume, 0.0, 1.0), ..self }
    }
}

impl BusEffect for Reverb {
    fn prepare(&mut self, sample_rate: u32) {
        let rate = sample_rate as f32;
        let line = |seconds: f32| Line::new((seconds * rate) as usize | 1);
        self.diffusers = DIFFUSER_SECONDS.map(|side| side.map(line));
        // At full damping, 5 kHz dies four times as fast as the bass.
        let cosine = (std::f32::consts::TAU * (5000.0 / rate).min(0.45)).cos();
        self.paths = LINE_SECONDS.map(|longest| {
            let seconds = longest * (0.2 + 0.8 * self.size);
            let decibels = -60.0 * seconds / self.seconds;
            let power = gain_of((3.0 * self.damping * decibels).max(-20.0)).powi(2);
            let root = (1.0 - power * cosine) / (1.0 - power).max(1e-9);
            let pole = (root + (root * root - 1.0).max(0.0).sqrt()).recip();
            Path { line: line(seconds), gain: gain_of(decibels), pole, last: 0.0 }
        });
        let kept = self.paths.iter().map(|path| path.gain * path.gain).sum::<f32>() / 8.0;
        self.scale = (1.0 - kept).sqrt() / 2.0;
    }

    fn process(&mut self, frames: &mut [[f32; 2]]) {
        for frame in frames {
            let mut fed = *frame;
            for (sample, diffusers) in fed.iter_mut().zip(&mut self.diffusers) {
                for line in diffusers {
                    let (old, new) = (line.oldest(), *sample + line.oldest() * DIFFUSION);
                    line.push(new);
                    *sample = old - new * DIFFUSION;
                }
            }
            let (mut room, mut mixed) = ([0.0; 2], [0.0; 8]);
            for (index, (path, mixed)) in self.paths.iter_mut().zip(&mut mixed).enumerate() {
                let echo = path.line.oldest();
                room[index % 2] += if index & 2 == 0 { echo } else { -echo };
                path.last = flush(echo + (path.last - echo) * path.pole);
                *mixed = path.last * path.gain / 8_f32.sqrt();
            }
            for span in [1, 2, 4] {
                mixed = std::array::from_fn(|index| {
                    mixed[index ^ span]
                        + if index & span == 0 { mixed[index] } else { -mixed[index] }
                });
            }
            for (index, (path, mixed)) in self.paths.iter_mut().zip(mixed).enumerate() {
                path.line.push(mixed + fed[index % 2]);
            }
            for (sample, room) in frame.iter_mut().zip(room) {
                *sample = *sample * self.dry + room * self.scale * self.wet;
            }
        }
    }
}

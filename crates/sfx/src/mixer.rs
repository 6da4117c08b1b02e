//! Sums the playing voices into blocks of stereo frames.

use std::sync::Arc;
use std::sync::mpsc::Receiver;

use crate::sound::Clip;

pub(crate) const SAMPLE_RATE: u32 = 48_000;

#[derive(Debug)]
pub(crate) struct Voice {
    pub(crate) clip: Arc<Clip>,
    pub(crate) gains: [f32; 2],
    /// Frames of the clip for each frame of output.
    pub(crate) step: f64,
    pub(crate) position: f64,
}

#[derive(Debug)]
pub(crate) enum Command {
    Play(Voice),
    Pause(bool),
}

#[derive(Debug)]
pub(crate) struct Mixer {
    commands: Receiver<Command>,
    voices: Vec<Voice>,
    paused: bool,
}

impl Mixer {
    pub(crate) fn new(commands: Receiver<Command>) -> Self {
        Self { commands, voices: Vec::with_capacity(256), paused: false }
    }

    pub(crate) fn mix(&mut self, block: &mut [[f32; 2]]) {
        for command in self.commands.try_iter() {
            match command {
                Command::Play(voice) => self.voices.push(voice),
                Command::Pause(paused) => self.paused = paused,
            }
        }
        block.fill([0.0; 2]);
        if !self.paused {
            self.voices.retain_mut(|voice| voice.add_to(block));
        }
        block.as_flattened_mut().iter_mut().for_each(|sample| *sample = sample.clamp(-1.0, 1.0));
    }
}

impl Voice {
    /// Returns whether there is more to play.
    fn add_to(&mut self, block: &mut [[f32; 2]]) -> bool {
        for output in block {
            let (index, share) = (self.position as usize, self.position.fract() as f32);
            let Some(before) = self.clip.frames.get(index) else { return false };
            let after = self.clip.frames.get(index + 1).unwrap_or(&[0.0; 2]);
            for side in 0..2 {
                output[side] +=
                    (before[side] + (after[side] - before[side]) * share) * self.gains[side];
            }
            self.position += self.step;
        }
        true
    }
}

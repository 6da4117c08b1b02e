use super::line::Line;
use super::{BusEffect, within};

/// Echoes.
#[derive(Clone, Debug)]
pub struct Delay {
    seconds: f32,
    feedback: f32,
    wet: f32,
    dry: f32,
    lines: [Line; 2],
}

impl Delay {
    /// Echoes that come this many seconds apart, up to 10.
    pub fn new(seconds: f32) -> Self {
        let seconds = within(seconds, 0.0, 10.0);
        Self { seconds, feedback: 0.4, wet: 0.4, dry: 1.0, lines: Default::default() }
    }

    /// Sets each echo's share of the one before, up to 0.99; 0.4 by default.
    #[must_use]
    pub fn feedback(self, share: f32) -> Self {
        Self { feedback: within(share, 0.0, 0.99), ..self }
    }

    /// Sets the volume of the first echo; 0.4 by default.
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

impl BusEffect for Delay {
    fn prepare(&mut self, sample_rate: u32) {
        let length = (f64::from(self.seconds) * f64::from(sample_rate)).round() as usize;
        self.lines = [length; 2].map(Line::new);
    }

    fn process(&mut self, frames: &mut [[f32; 2]]) {
        for frame in frames {
            for (sample, line) in frame.iter_mut().zip(&mut self.lines) {
                let echo = line.oldest();
                line.push(*sample + echo * self.feedback);
                *sample = *sample * self.dry + echo * self.wet;
            }
        }
    }
}

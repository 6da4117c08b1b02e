//! State-variable filters, which stay smooth and stable while their frequency moves.

use std::f32::consts::PI;

use super::{BusEffect, flush, gain_of, within};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tuning {
    gain: f32,
    scale: f32,
}

impl Tuning {
    /// `damping` is one over Q.
    pub(crate) fn new(hertz: f32, damping: f32, sample_rate: f32) -> Self {
        let gain = (PI * (hertz / sample_rate).min(0.45)).tan();
        Self { gain, scale: 1.0 / (1.0 + gain * (gain + damping)) }
    }
}

/// The state of one channel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Integrators {
    band: f32,
    pub(crate) low: f32,
}

impl Integrators {
    /// The band-pass and low-pass outputs for the next sample.
    pub(crate) fn step(&mut self, sample: f32, Tuning { gain, scale }: Tuning) -> (f32, f32) {
        let band = (self.band + gain * (sample - self.low)) * scale;
        let low = self.low + gain * band;
        *self = Self { band: 2.0 * band - self.band, low: 2.0 * low - self.low };
        (band, low)
    }

    /// Call it after each block.
    pub(crate) fn settle(&mut self) {
        if flush(self.band.abs().max(self.low.abs()) * 1e-3) == 0.0 {
            *self = Self::default();
        }
    }
}

/// Keeps, removes or boosts a band of frequencies. For a low-pass or a high-pass, see
/// [`Bus`](crate::Bus).
///
/// The band lies around a frequency from 20 to 20,000 Hz. Its width is that frequency over `q`,
/// which is from 0.1 to 100.
#[derive(Clone, Debug)]
pub struct Filter {
    hertz: f32,
    damping: f32,
    /// How much of the sound itself, and of the band, makes the output.
    shares: (f32, f32),
    tuning: Tuning,
    states: [Integrators; 2],
}

impl Filter {
    fn new(hertz: f32, damping: f32, shares: (f32, f32)) -> Self {
        let hertz = within(hertz, 20.0, 20_000.0);
        Self { hertz, damping, shares, tuning: Tuning::default(), states: Default::default() }
    }

    /// Keeps only the band, as a telephone does.
    pub fn band_pass(hertz: f32, q: f32) -> Self {
        Self::new(hertz, within(q, 0.1, 100.0).recip(), (0.0, 1.0))
    }

    /// Removes the band.
    pub fn notch(hertz: f32, q: f32) -> Self {
        Self::new(hertz, within(q, 0.1, 100.0).recip(), (1.0, -1.0))
    }

    /// Raises or lowers the band by up to 40 decibels.
    pub fn peak(hertz: f32, q: f32, decibels: f32) -> Self {
        let gain = gain_of(within(decibels, -40.0, 40.0));
        Self::new(hertz, (within(q, 0.1, 100.0) * gain.sqrt()).recip(), (1.0, gain - 1.0))
    }
}

impl BusEffect for Filter {
    fn prepare(&mut self, sample_rate: u32) {
        self.tuning = Tuning::new(self.hertz, self.damping, sample_rate as f32);
    }

    fn process(&mut self, frames: &mut [[f32; 2]]) {
        for frame in frames {
            for (sample, state) in frame.iter_mut().zip(&mut self.states) {
                let (band, _) = state.step(*sample, self.tuning);
                *sample = *sample * self.shares.0 + band * self.damping * self.shares.1;
            }
        }
        self.states.iter_mut().for_each(Integrators::settle);
    }
}

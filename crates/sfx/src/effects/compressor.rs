use super::{BusEffect, flush, gain_of, within};

/// Turns loud passages down, on both sides alike.
#[derive(Clone, Debug)]
pub struct Compressor {
    threshold: f32,
    ratio: f32,
    attack: f32,
    release: f32,
    makeup: f32,
    sample_rate: f32,
    /// The decibels to take off: as the peaks ask, and smoothed.
    wanted: f32,
    reduction: f32,
}

impl Compressor {
    /// Above a threshold in decibels (0 is full scale), peaks rise 1 dB for each `ratio` dB.
    pub fn new(threshold: f32, ratio: f32) -> Self {
        Self {
            threshold: within(threshold, -80.0, 20.0),
            ratio: within(ratio, 1.0, 1000.0),
            attack: 0.01,
            release: 0.2,
            makeup: 0.0,
            sample_rate: 48_000.0,
            wanted: 0.0,
            reduction: 0.0,
        }
    }

    /// Sets how long it takes to go 63% of the way down; 0.01 seconds by default.
    #[must_use]
    pub fn attack(self, seconds: f32) -> Self {
        Self { attack: within(seconds, 1e-4, 10.0), ..self }
    }

    /// Sets how long it takes to go 63% of the way back; 0.2 seconds by default.
    #[must_use]
    pub fn release(self, seconds: f32) -> Self {
        Self { release: within(seconds, 1e-3, 10.0), ..self }
    }

    /// Sets the decibels that are added afterwards, up to 40.
    #[must_use]
    pub fn makeup(self, decibels: f32) -> Self {
        Self { makeup: within(decibels, 0.0, 40.0), ..self }
    }
}

impl BusEffect for Compressor {
    fn prepare(&mut self, sample_rate: u32) {
        self.sample_rate = sample_rate as f32;
    }

    fn process(&mut self, frames: &mut [[f32; 2]]) {
        let [attack, release] = [self.attack, self.release]
            .map(|seconds| -(-1.0 / (seconds * self.sample_rate)).exp_m1());
        for frame in frames {
            let excess = 20.0 * frame[0].abs().max(frame[1].abs()).log10() - self.threshold;
            let now = excess.max(0.0) * (1.0 - self.ratio.recip());
            self.wanted = flush(now.max(self.wanted + (now - self.wanted) * release));
            self.reduction = flush(self.reduction + (self.wanted - self.reduction) * attack);
            let gain = gain_of(self.makeup - self.reduction);
            *frame = frame.map(|sample| sample * gain);
        }
    }
}

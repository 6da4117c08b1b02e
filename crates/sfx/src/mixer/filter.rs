use std::f32::consts::SQRT_2;

use super::Planes;
use super::ramp::Ramp;
use crate::control::BusControls;
use crate::effects::{Integrators, Tuning};

/// A bus's two-pole Butterworth low-pass or high-pass.
pub(super) struct PassFilter {
    is_high: bool,
    /// The base-2 logarithm of its frequency.
    pub(super) cutoff: Ramp,
    states: [Integrators; 2],
    /// How much of the output was filtered at the end of the last block.
    wet: f32,
}

impl PassFilter {
    pub(super) fn new(is_high: bool) -> Self {
        let off = if is_high { BusControls::HIGH_PASS_OFF } else { BusControls::LOW_PASS_OFF };
        Self { is_high, cutoff: Ramp::new(off.log2()), states: Default::default(), wet: 0.0 }
    }

    pub(super) fn is_at_rest(&self) -> bool {
        self.states == [Integrators::default(); 2]
    }

    /// Beyond hearing the filter fades out altogether, so that "off" changes no sample.
    fn wet_now(&self) -> f32 {
        let (off, on) = match self.is_high {
            true => (BusControls::HIGH_PASS_OFF, 20.0),
            false => (BusControls::LOW_PASS_OFF, 20_000.0),
        };
        ((off - self.cutoff.value().exp2()) / (off - on)).clamp(0.0, 1.0)
    }

    /// In place of `process`, for a block of silence.
    pub(super) fn idle(&mut self) {
        self.wet = self.wet_now();
    }

    pub(super) fn process(&mut self, planes: &mut Planes, frames: usize, sample_rate: f32) {
        let wet = self.wet_now();
        let wet_before = std::mem::replace(&mut self.wet, wet);
        if wet == 0.0 && wet_before == 0.0 {
            self.states = Default::default();
            return;
        }
        let tuning = Tuning::new(self.cutoff.value().exp2(), SQRT_2, sample_rate);
        for (plane, state) in planes.iter_mut().zip(&mut self.states) {
            if wet_before == 0.0 && !self.is_high {
                // Starting from the signal's own level, rather than from zero, makes no thump.
                state.low = plane[0];
            }
            for (index, sample) in plane[..frames].iter_mut().enumerate() {
                let (band, low) = state.step(*sample, tuning);
                let change = if self.is_high { -SQRT_2 * band - low } else { low - *sample };
                *sample +=
                    change * (wet_before + (wet - wet_before) * index as f32 / frames as f32);
            }
            state.settle();
        }
    }
}

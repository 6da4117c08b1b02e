use std::f32::consts::{PI, SQRT_2};

use super::Planes;
use crate::control::BusControls;

/// A two-pole Butterworth low-pass, as a state-variable filter, which stays smooth and stable while
/// its cutoff moves.
#[derive(Default)]
pub(super) struct LowPass {
    /// The two integrators of each channel.
    states: [[f32; 2]; 2],
    /// How much of the output was filtered at the end of the last block.
    wet: f32,
}

impl LowPass {
    pub(super) fn is_at_rest(&self) -> bool {
        self.states == [[0.0; 2]; 2]
    }

    pub(super) fn process(
        &mut self,
        planes: &mut Planes,
        frames: usize,
        hertz: f32,
        sample_rate: f32,
    ) {
        // Above hearing the filter fades out altogether, so that "off" changes no sample.
        let wet = ((BusControls::OPEN_HERTZ - hertz) / (BusControls::OPEN_HERTZ - 20_000.0))
            .clamp(0.0, 1.0);
        let wet_before = std::mem::replace(&mut self.wet, wet);
        if wet == 0.0 && wet_before == 0.0 {
            self.states = Default::default();
            return;
        }
        let gain = (PI * (hertz / sample_rate).min(0.45)).tan();
        let scale = 1.0 / (1.0 + gain * (gain + SQRT_2));
        for (plane, [band_state, low_state]) in planes.iter_mut().zip(&mut self.states) {
            if wet_before == 0.0 {
                // Starting from the signal's own level, rather than from zero, makes no thump.
                *low_state = plane[0];
            }
            for (index, sample) in plane[..frames].iter_mut().enumerate() {
                let band = (*band_state + gain * (*sample - *low_state)) * scale;
                let low = *low_state + gain * band;
                (*band_state, *low_state) = (2.0 * band - *band_state, 2.0 * low - *low_state);
                *sample += (low - *sample)
                    * (wet_before + (wet - wet_before) * index as f32 / frames as f32);
            }
            // Left to decay, the states would become denormal, which is very slow.
            if band_state.abs().max(low_state.abs()) < 1e-9 {
                (*band_state, *low_state) = (0.0, 0.0);
            }
        }
    }
}

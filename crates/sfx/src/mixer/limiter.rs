use super::BLOCK;

const ATTACK_SECONDS: f32 = 0.002;
/// Longer than a cycle of the lowest notes, so that the gain does not wobble along with them.
const HOLD_SECONDS: f32 = 0.03;
const RELEASE_SECONDS: f32 = 0.15;

/// Turns the mix down, smoothly, just enough to stay within ±1. It looks ahead only within a block,
/// so it adds no delay, and it leaves a mix that is within range untouched. A peak that comes with
/// too little warning is clipped until the gain has caught up: a step in the gain would be a click
/// in every voice.
pub(super) struct Limiter {
    gain: f32,
    hold: f32,
}

impl Default for Limiter {
    fn default() -> Self {
        Self { gain: 1.0, hold: 0.0 }
    }
}

impl Limiter {
    pub(super) fn process(&mut self, block: &mut [[f32; 2]], sample_rate: f32) {
        if self.gain == 1.0 && block.as_flattened().iter().all(|sample| sample.abs() <= 1.0) {
            return;
        }
        let frame_seconds = sample_rate.recip();
        let (mut ceilings, mut next) = ([1.0; BLOCK], 1.0_f32);
        for (ceiling, [left, right]) in ceilings.iter_mut().zip(block.iter()).rev() {
            next = (next + frame_seconds / ATTACK_SECONDS)
                .min(left.abs().max(right.abs()).max(1.0).recip());
            *ceiling = next;
        }
        for (frame, ceiling) in block.iter_mut().zip(ceilings) {
            self.hold = if ceiling < (self.gain * 1.02).min(1.0) {
                HOLD_SECONDS
            } else {
                self.hold - frame_seconds
            };
            let recovered = if self.hold > 0.0 {
                self.gain
            } else {
                self.gain * (1.0 + frame_seconds / RELEASE_SECONDS)
            };
            self.gain = recovered.min(ceiling).max(self.gain - frame_seconds / ATTACK_SECONDS);
            *frame = frame.map(|sample| (sample * self.gain).clamp(-1.0, 1.0));
        }
    }
}

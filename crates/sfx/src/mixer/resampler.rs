//! Changes a voice's sample rate with an eight-tap windowed sinc.

use std::f64::consts::PI;

use koma_math::{Mat4, Vec4};

use super::{BLOCK, Planes};
use crate::frames::Frames;

const TAPS: usize = 8;
/// How many taps come before the frame being made.
const HISTORY: usize = TAPS / 2 - 1;
/// Rounding to one of this many places between two frames adds noise below −80 dB at 1 kHz.
const PHASE_BITS: u32 = 9;
/// Ten times the speed of a 384 kHz sound on a 48 kHz device.
pub(super) const MAX_STEP: f64 = 80.0;
/// A power of two, so that a mask keeps an index within it and no bounds check is needed.
const INPUT_FRAMES: usize = (BLOCK * MAX_STEP as usize + TAPS * 2).next_power_of_two();
/// Places are fixed-point, so that they never drift.
const ONE: u64 = 1 << 32;

type Kernels = [[Vec4; 2]; 1 << PHASE_BITS];
type InputPlane = [f32; INPUT_FRAMES + TAPS];

/// Memory that all voices use in turn.
pub(super) struct Workspace {
    kernels: Kernels,
    input: [InputPlane; 2],
    pub(super) output: Planes,
}

impl Workspace {
    pub(super) fn new() -> Box<Self> {
        Box::new(Self {
            kernels: std::array::from_fn(|phase| kernel(phase as f64 / f64::from(1 << PHASE_BITS))),
            input: [[0.0; _]; 2],
            output: [[0.0; BLOCK]; 2],
        })
    }
}

/// A Kaiser-windowed sinc. Its zeros fall on whole frames, so a sound at the device's own rate
/// comes through untouched.
fn kernel(offset: f64) -> [Vec4; 2] {
    let bessel = |x: f64| {
        (1..20)
            .scan(1.0, |term, k| {
                Some(std::mem::replace(term, *term * (x / 2.0 / f64::from(k)).powi(2)))
            })
            .sum::<f64>()
    };
    let taps: [f64; TAPS] = std::array::from_fn(|tap| {
        let distance = tap as f64 - HISTORY as f64 - offset;
        let sinc = if distance.fract() == 0.0 {
            f64::from(distance == 0.0)
        } else {
            (PI * distance).sin() / (PI * distance)
        };
        sinc * bessel(7.0 * (1.0 - (distance / 4.0).powi(2)).max(0.0).sqrt())
    });
    let weights = taps.map(|tap| (tap / taps.iter().sum::<f64>()) as f32);
    [Vec4::from_slice(&weights), Vec4::from_slice(&weights[4..])]
}

#[derive(Default)]
pub(super) struct Resampler {
    /// The frames under the filter, oldest first.
    window: [[f32; TAPS]; 2],
    /// How far past the window's centre the next frame lies. At first the window has yet to slide
    /// onto the sound.
    place: u64,
    /// Frames of silence that have been read in place of real ones, since the last real one.
    padding: usize,
}

impl Resampler {
    pub(super) fn reset(&mut self) {
        *self = Self { place: (TAPS - HISTORY) as u64 * ONE, ..Self::default() };
    }

    /// Whether everything that was read has been played.
    pub(super) fn is_drained(&self) -> bool {
        self.padding >= TAPS
    }

    /// How far the source has been read ahead of what has been played.
    pub(super) fn lag(&self) -> f64 {
        (TAPS - HISTORY) as f64 - self.place as f64 / ONE as f64 - self.padding as f64
    }

    /// Makes `frames` frames in the workspace's output, taking `step` of the source for each.
    pub(super) fn run(
        &mut self,
        source: &mut dyn Frames,
        stereo: bool,
        step: f64,
        frames: usize,
        workspace: &mut Workspace,
    ) {
        let Workspace { kernels, input, output } = workspace;
        let step = (step.min(MAX_STEP) * ONE as f64).round() as u64;
        let end = self.place + step * frames as u64;
        let fresh = (end / ONE) as usize;
        let read = source.read(input.each_mut().map(|plane| &mut plane[TAPS..TAPS + fresh]));
        self.padding = if read > 0 { fresh - read } else { self.padding + fresh };

        let is_aligned = step == ONE && self.place.is_multiple_of(ONE);
        for ((input, window), output) in
            input.iter_mut().zip(&mut self.window).zip(&mut *output).take(1 + usize::from(stereo))
        {
            input[..TAPS].copy_from_slice(window);
            input[TAPS + read..TAPS + fresh].fill(0.0);
            window.copy_from_slice(&input[fresh..fresh + TAPS]);
            if is_aligned {
                output[..frames]
                    .copy_from_slice(&input[(self.place / ONE) as usize + HISTORY..][..frames]);
            }
        }
        match (is_aligned, stereo) {
            (true, _) => {}
            (false, false) => interpolate::<1>(input, kernels, (self.place, step), frames, output),
            (false, true) => interpolate::<2>(input, kernels, (self.place, step), frames, output),
        }
        self.place = end % ONE;
    }
}

/// Four frames at a time, so that summing each one's taps is a transpose and not four slow
/// horizontal adds. The frames that only round the block up to four are never used.
fn interpolate<const CHANNELS: usize>(
    input: &[InputPlane; 2],
    kernels: &Kernels,
    (place, step): (u64, u64),
    frames: usize,
    output: &mut Planes,
) {
    // Half a phase ahead, so that dropping the low bits rounds to the nearest.
    let mut place = place + (ONE >> PHASE_BITS) / 2;
    for start in (0..frames.min(BLOCK).div_ceil(4)).map(|group| group * 4) {
        let mut products = [[Vec4::ZERO; 4]; CHANNELS];
        for frame in 0..4 {
            let [early, late] = kernels[(place as u32 >> (32 - PHASE_BITS)) as usize];
            for (products, input) in products.iter_mut().zip(input) {
                let taps = &input[(place >> 32) as usize % INPUT_FRAMES..][..TAPS];
                products[frame] =
                    Vec4::from_slice(taps) * early + Vec4::from_slice(&taps[4..]) * late;
            }
            place += step;
        }
        for ([a, b, c, d], output) in products.into_iter().zip(&mut *output) {
            let sums = Mat4::from_cols(a, b, c, d).transpose();
            ((sums.x_axis + sums.y_axis) + (sums.z_axis + sums.w_axis))
                .write_to_slice(&mut output[start..]);
        }
    }
}

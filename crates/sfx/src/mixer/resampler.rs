//! Changes a voice's sample rate with an eight-tap windowed sinc.

use std::f64::consts::PI;

use koma_math::{Mat4, Vec4};

use super::reader::Frames;
use super::{BLOCK, Planes};

const TAPS: usize = 8;
/// How many taps come before the frame being made.
const HISTORY: usize = TAPS / 2 - 1;
/// Rounding to one of this many places between two frames adds noise below −80 dB at 1 kHz.
const PHASE_BITS: u32 = 9;
/// Ten times the speed of a 384 kHz sound on a 48 kHz device.
pub(super) const MAX_STEP: f64 = 80.0;
const INPUT_FRAMES: usize = BLOCK * MAX_STEP as usize + TAPS * 2;
/// Places are fixed-point, so that they never drift.
const ONE: u64 = 1 << 32;

/// Memory that all voices use in turn.
pub(super) struct Workspace {
    kernels: Vec<[Vec4; 2]>,
    input: [Vec<f32>; 2],
    pub(super) output: Planes,
}

impl Workspace {
    pub(super) fn new() -> Box<Self> {
        let kernels = (0..=1 << PHASE_BITS)
            .map(|phase| kernel(f64::from(phase) / f64::from(1 << PHASE_BITS)))
            .collect();
        Box::new(Self {
            kernels,
            input: [vec![0.0; INPUT_FRAMES], vec![0.0; INPUT_FRAMES]],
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

        for ((input, window), output) in
            input.iter_mut().zip(&mut self.window).zip(output).take(1 + usize::from(stereo))
        {
            input[..TAPS].copy_from_slice(window);
            input[TAPS + read..TAPS + fresh].fill(0.0);
            window.copy_from_slice(&input[fresh..fresh + TAPS]);
            if step == ONE && self.place.is_multiple_of(ONE) {
                output[..frames]
                    .copy_from_slice(&input[(self.place / ONE) as usize + HISTORY..][..frames]);
            } else {
                interpolate(
                    input,
                    kernels,
                    (self.place, step, end),
                    &mut output[..frames.next_multiple_of(4)],
                );
            }
        }
        self.place = end % ONE;
    }
}

/// Four frames at a time, so that summing each one's taps is a transpose and not four slow
/// horizontal adds.
#[inline]
fn interpolate(
    input: &[f32],
    kernels: &[[Vec4; 2]],
    (mut place, step, end): (u64, u64, u64),
    output: &mut [f32],
) {
    let kernels = &kernels[..=1 << PHASE_BITS];
    let mut products = || {
        // The frames that only round the block up to four stay on what was read.
        let here = place.min(end);
        place += step;
        let taps = &input[(here >> 32) as usize..][..TAPS];
        let [early, late] = kernels[(((here as u32 >> (31 - PHASE_BITS)) + 1) >> 1) as usize];
        Vec4::from_slice(taps) * early + Vec4::from_slice(&taps[4..]) * late
    };
    for four in output.as_chunks_mut::<4>().0 {
        let sums = Mat4::from_cols(products(), products(), products(), products()).transpose();
        *four = ((sums.x_axis + sums.y_axis) + (sums.z_axis + sums.w_axis)).to_array();
    }
}

//! Changes a voice's sample rate.

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use koma_math::{Mat4, Vec4};

use super::{BLOCK, Planes};
use crate::frames::Frames;
use crate::kernels::{Kernel, Kernels, LANES, MAX_STEP, ROW_STARTS, Weights, taps_for};

/// Places are fixed-point, so that they never drift.
const ONE: i64 = 1 << 32;
/// The most frames of silence that can come before a sound: 5 ms at the highest speed.
const MAX_DELAY: f64 = 19_400.0;
/// That delay, a block at the largest step, and the longest filter on both sides.
const INPUT_FRAMES: usize = 1 << 16;

/// Memory that all voices use in turn.
pub(super) struct Workspace {
    level: Level,
    input: [Vec<f32>; 2],
    pub(super) output: Planes,
}

impl Workspace {
    pub(super) fn new() -> Box<Self> {
        Box::new(Self {
            level: Level::new(),
            input: [(); 2].map(|()| vec![0.0; INPUT_FRAMES + taps_for(MAX_STEP)]),
            output: [[0.0; BLOCK]; 2],
        })
    }
}

pub(super) struct Resampler {
    /// The last frames that were read, oldest first. These never grow.
    window: [Vec<f32>; 2],
    stereo: bool,
    /// Without it each frame is held until the next, as old hardware did.
    is_smooth: bool,
    /// Where the next frame to make lies, counted from the first that has not been read.
    place: i64,
    /// Frames of silence that have been read in place of real ones, since the last real one.
    padding: usize,
    /// How far the last filter reached to each side.
    reach: usize,
}

impl Resampler {
    pub(super) fn new(stereo: bool, is_smooth: bool, largest_step: f64) -> Self {
        let room = taps_for(largest_step) + 64;
        let window = [true, stereo].map(|used| Vec::with_capacity(if used { room } else { 0 }));
        Self { window, stereo, is_smooth, place: 0, padding: 0, reach: 0 }
    }

    pub(super) fn reset(&mut self) {
        self.window.iter_mut().for_each(Vec::clear);
        (self.place, self.padding) = (0, 0);
    }

    /// Starts this many frames of the source early, in the silence before it.
    pub(super) fn delay(&mut self, frames: f64) {
        // An error in the last digits must not cost an exact copy.
        let frames = if (frames - frames.round()).abs() < 1e-3 { frames.round() } else { frames };
        self.place -= (frames.clamp(0.0, MAX_DELAY) * ONE as f64) as i64;
    }

    /// Whether everything that was read has been played, and has left the filter.
    pub(super) fn is_drained(&self) -> bool {
        self.lag() <= -(self.reach as f64)
    }

    /// How far the source has been read ahead of what has been played.
    pub(super) fn lag(&self) -> f64 {
        -self.place as f64 / ONE as f64 - self.padding as f64
    }

    /// Makes `frames` frames in the workspace's output, taking `step` of the source for each.
    pub(super) fn run(
        &mut self,
        source: &mut dyn Frames,
        (step, frames): (f64, usize),
        kernels: &Kernels,
        workspace: &mut Workspace,
    ) {
        let Workspace { level, input, output } = workspace;
        let stride = (step.min(MAX_STEP) * ONE as f64).round() as i64;
        // A sound at the device's own rate comes through untouched.
        let is_copy = stride == ONE && self.place % ONE == 0;
        let room = self.window[0].capacity();
        let kernel = (self.is_smooth && !is_copy).then(|| kernels.get(step, room - 8)).flatten();
        self.reach = kernel.map_or(0, |kernel| kernel.taps / 2);

        let (reach, kept) = (self.reach as i64, self.window[0].len());
        let old = (reach - (self.place >> 32)).max(kept as i64) as usize;
        let last = (self.place + stride * (frames as i64 - 1)) >> 32;
        let fresh = (last + reach + 1).max(0) as usize;
        let read = source.read(input.each_mut().map(|plane| &mut plane[old..old + fresh]));
        self.padding = if read > 0 { fresh - read } else { self.padding + fresh };
        let first = self.place + old as i64 * ONE;
        self.place += stride * frames as i64 - fresh as i64 * ONE;

        // More than this filter needs, in case the next block's is longer.
        let keep =
            ((4 * reach.max(16) - (self.place >> 32)).max(0) as usize).min(room).min(old + fresh);
        let channels = 1 + usize::from(self.stereo);
        for (input, window) in input.iter_mut().zip(&mut self.window).take(channels) {
            input[..old - kept].fill(0.0);
            input[old - kept..old].copy_from_slice(window);
            input[old + read..old + fresh].fill(0.0);
            window.clear();
            window.extend_from_slice(&input[old + fresh - keep..old + fresh]);
        }

        let Some(kernel) = kernel else {
            for (input, output) in input.iter().zip(output).take(channels) {
                if is_copy {
                    output[..frames].copy_from_slice(&input[(first >> 32) as usize..][..frames]);
                } else {
                    for (sample, frame) in output[..frames].iter_mut().zip(0..) {
                        *sample = input[((first + stride * frame) >> 32) as usize];
                    }
                }
            }
            return;
        };
        let course =
            Course { place: (first - (reach - 1) * ONE) as u64, stride: stride as u64, frames };
        let (left, right) = (&input[0][..], &input[1][..]);
        // The common lengths are named, so that their loops unroll.
        dispatch!(*level, simd => match (self.stereo, kernel.taps / LANES) {
            (false, 2) => interpolate(simd, [left], kernel, 2, course, output),
            (false, 3) => interpolate(simd, [left], kernel, 3, course, output),
            (false, row) => interpolate(simd, [left], kernel, row, course, output),
            (true, 2) => interpolate(simd, [left, right], kernel, 2, course, output),
            (true, 3) => interpolate(simd, [left, right], kernel, 3, course, output),
            (true, row) => interpolate(simd, [left, right], kernel, row, course, output),
        });
    }
}

/// The places of the first tap of each frame to make.
#[derive(Clone, Copy)]
struct Course {
    place: u64,
    stride: u64,
    frames: usize,
}

/// Four frames at a time, so that summing each one's taps is a transpose and not four slow
/// horizontal adds. The frames that only round the block up to four are never used.
///
/// It must be inlined to take on the processor features of its caller.
#[inline(always)]
fn interpolate<S: Simd, const CHANNELS: usize>(
    simd: S,
    input: [&[f32]; CHANNELS],
    kernel: &Kernel,
    row: usize,
    Course { place, stride, frames }: Course,
    output: &mut Planes,
) {
    // Worked out for the whole block first, which the compiler does many at a time.
    let (mut starts, mut rows, mut betweens) = ([0_u32; BLOCK], [0_u32; BLOCK], [0.0; BLOCK]);
    for frame in 0..BLOCK {
        let place = place.wrapping_add(stride.wrapping_mul(frame as u64));
        let phase = (place as u32 >> 8).wrapping_mul(kernel.phases as u32);
        starts[frame] = (place >> 32) as u32;
        rows[frame] = (phase >> 24).wrapping_mul(row as u32);
        betweens[frame] = (phase & 0xff_ffff) as i32 as f32 / (1 << 24) as f32;
    }
    // With these lengths, and the remainders below, no index needs checking.
    let mut planes: [&[f32]; CHANNELS] = input;
    for plane in &mut planes {
        *plane = &plane[..INPUT_FRAMES + row * LANES];
    }
    let table = &kernel.weights[..ROW_STARTS + row];
    for group in 0..frames.min(BLOCK).div_ceil(4).min(BLOCK / 4) {
        let mut products = [[Vec4::ZERO; 4]; CHANNELS];
        for frame in 0..4 {
            let index = group * 4 + frame;
            let (start, first) =
                (starts[index] as usize % INPUT_FRAMES, rows[index] as usize % ROW_STARTS);
            let between = f32x16::splat(simd, betweens[index]);
            let mut sums = [f32x16::splat(simd, 0.0); CHANNELS];
            for part in 0..row {
                let Weights { values, slopes } = &table[first + part];
                let weight = f32x16::from_slice(simd, slopes)
                    .mul_add(between, f32x16::from_slice(simd, values));
                for (sum, plane) in sums.iter_mut().zip(planes) {
                    let taps = &plane[start + part * LANES..start + (part + 1) * LANES];
                    *sum = f32x16::from_slice(simd, taps).mul_add(weight, *sum);
                }
            }
            for (products, sum) in products.iter_mut().zip(sums) {
                let (low, high) = simd.split_f32x16(sum);
                let (low, high) = simd.split_f32x8(low + high);
                products[frame] = Vec4::from_array((low + high).into());
            }
        }
        for ([a, b, c, d], output) in products.into_iter().zip(&mut *output) {
            let sums = Mat4::from_cols(a, b, c, d).transpose();
            ((sums.x_axis + sums.y_axis) + (sums.z_axis + sums.w_axis))
                .write_to_slice(&mut output[group * 4..]);
        }
    }
}

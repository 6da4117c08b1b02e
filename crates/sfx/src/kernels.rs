//! The resampler's filters: Kaiser-windowed sincs, one for each range of steps.
//!
//! A step is how many frames of a sound make one of the output. Up to 1, a single 32-tap filter
//! removes the sound's images. Past 1 the filter must also remove what would fold back, so it
//! narrows and lengthens with the step.

use std::f64::consts::PI;
use std::fmt;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

/// Ten times the speed of a 384 kHz sound on a 48 kHz device.
pub(crate) const MAX_STEP: f64 = 80.0;
/// So a filter is at most 9% narrower than its step needs.
const CLASSES_PER_OCTAVE: f64 = 8.0;
const CLASSES: usize = 52;

/// How many taps are worked on at once.
pub(crate) const LANES: usize = 16;
/// Every row starts before this place in its table, which is padded to suit.
pub(crate) const ROW_STARTS: usize = 512;

/// Some weights at one place between two frames, and their change up to the next place.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Weights {
    pub(crate) values: [f32; LANES],
    pub(crate) slopes: [f32; LANES],
}

pub(crate) struct Kernel {
    /// A row of `taps` for each of `phases`.
    pub(crate) weights: Vec<Weights>,
    pub(crate) taps: usize,
    pub(crate) phases: usize,
}

fn class_of(step: f64) -> usize {
    if step <= 1.0 { 0 } else { (step.min(MAX_STEP).log2() * CLASSES_PER_OCTAVE).ceil() as usize }
}

fn largest_step(class: usize) -> f64 {
    (class as f64 / CLASSES_PER_OCTAVE).exp2()
}

fn taps_of(class: usize) -> usize {
    if class == 0 { 32 } else { ((40.0 * largest_step(class)) as usize).next_multiple_of(LANES) }
}

pub(crate) fn taps_for(step: f64) -> usize {
    taps_of(class_of(step))
}

/// The modified Bessel function of order 0, by its series.
fn bessel(x_squared: f64) -> f64 {
    const TERMS: [f64; 20] = {
        let (mut terms, mut k) = ([1.0; 20], 1);
        while k < terms.len() {
            terms[k] = terms[k - 1] / (4 * k * k) as f64;
            k += 1;
        }
        terms
    };
    TERMS.iter().rfold(0.0, |sum, term| sum * x_squared + term)
}

impl Kernel {
    fn new(class: usize) -> Self {
        let (taps, step) = (taps_of(class), largest_step(class));
        // Kaiser's formulas give the window and the width of the slope for an attenuation.
        let decibels = if class == 0 { 100.0 } else { 84.0 };
        let beta = 0.1102 * (decibels - 8.7);
        let width = (decibels - 8.0) / (2.285 * 2.0 * PI * taps as f64);
        // The images of 18 kHz in a 44.1 kHz sound begin at 0.59 of its rate.
        let cutoff = if class == 0 { 0.585 } else { 0.5 / step } - width / 2.0;
        let (half, phases) = ((taps / 2) as f64, (128.0 / step).ceil() as usize);
        let row = |phase: usize| {
            let weight = |tap: usize| {
                let distance = tap as f64 + 1.0 - half - phase as f64 / phases as f64;
                let angle = 2.0 * PI * cutoff * distance;
                let sinc = if distance == 0.0 { 1.0 } else { angle.sin() / angle };
                sinc * bessel(beta * beta * (1.0 - (distance / half).powi(2)))
            };
            let row: Vec<f64> = (0..taps).map(weight).collect();
            let sum: f64 = row.iter().sum();
            row.into_iter().map(move |weight| (weight / sum) as f32)
        };
        let rows: Vec<f32> = (0..=phases).flat_map(row).collect();
        let weights =
            rows.as_chunks::<LANES>().0.iter().zip(rows[taps..].as_chunks::<LANES>().0).map(
                |(&values, next)| Weights {
                    values,
                    slopes: std::array::from_fn(|tap| next[tap] - values[tap]),
                },
            );
        let padded =
            weights.chain(std::iter::repeat(Weights { values: [0.0; _], slopes: [0.0; _] }));
        Self { weights: padded.take(ROW_STARTS + taps / LANES).collect(), taps, phases }
    }
}

/// Each is made when a voice first asks for a speed that needs it, and never on the audio thread.
pub(crate) struct Kernels {
    classes: [OnceLock<Kernel>; CLASSES],
    /// The most frames a second that any voice has asked for.
    fastest: AtomicU32,
}

impl Default for Kernels {
    fn default() -> Self {
        Self { classes: [const { OnceLock::new() }; _], fastest: AtomicU32::new(0) }
    }
}

impl Kernels {
    pub(crate) fn provide(&self, frames_per_second: f32, sample_rate: u32) {
        let wanted = frames_per_second.ceil() as u32;
        let fastest = self.fastest.fetch_max(wanted, Ordering::Relaxed).max(wanted);
        let last = class_of(f64::from(fastest) / f64::from(sample_rate));
        for (class, kernel) in self.classes[..=last].iter().enumerate() {
            kernel.get_or_init(|| Kernel::new(class));
        }
    }

    /// The filter for a step, or the nearest that there is within a length.
    pub(crate) fn get(&self, step: f64, most_taps: usize) -> Option<&Kernel> {
        let made = self.classes[..=class_of(step)].iter().rev().filter_map(OnceLock::get);
        made.into_iter().find(|kernel| kernel.taps <= most_taps)
    }
}

impl fmt::Debug for Kernels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Kernels").finish_non_exhaustive()
    }
}

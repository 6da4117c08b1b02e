use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::frames::sane;

/// Makes sound as it is needed. Give one to [`Sfx::generate`](crate::Sfx::generate).
///
/// ```
/// struct Hum(f32);
///
/// impl koma_sfx::Generator for Hum {
///     fn fill(&mut self, frames: &mut [[f32; 2]]) -> usize {
///         for frame in frames.iter_mut() {
///             self.0 = (self.0 + 60.0 / 48_000.0).fract();
///             *frame = [(self.0 * std::f32::consts::TAU).sin(); 2];
///         }
///         frames.len()
///     }
/// }
/// # let mut sfx = koma_sfx::Sfx::offline(48_000);
/// sfx.generate(Hum(0.0)).volume(0.2).fade_in(1.0);
/// ```
pub trait Generator: Send + 'static {
    /// The frames that make a second of it, from 1,000 to 384,000. It is asked once, and the sound
    /// is converted to the device's rate.
    fn sample_rate(&self) -> u32 {
        48_000
    }

    /// Writes the next left and right samples over silence, and returns how many frames that is.
    /// Fewer than were asked for end the voice.
    ///
    /// It runs on the audio thread, and should not wait or allocate. If it panics, the voice ends
    /// with a warning. A sample that is not a number becomes silence.
    fn fill(&mut self, frames: &mut [[f32; 2]]) -> usize;
}

/// A game's generator, kept from harming the mix.
pub(crate) struct Guarded {
    generator: Box<dyn Generator>,
    has_panicked: Arc<AtomicBool>,
}

impl Guarded {
    pub(crate) fn new(generator: Box<dyn Generator>, has_panicked: Arc<AtomicBool>) -> Self {
        Self { generator, has_panicked }
    }

    /// Fills what it can from the start, and returns how much that is and whether it was the last.
    pub(crate) fn read(&mut self, [left, right]: [&mut [f32]; 2]) -> (usize, bool) {
        let mut frames = [[0.0; 2]; 128];
        let wanted = left.len().min(frames.len());
        let filled = catch_unwind(AssertUnwindSafe(|| self.generator.fill(&mut frames[..wanted])));
        let count = filled.map_or_else(
            |_| {
                self.has_panicked.store(true, Ordering::Relaxed);
                0
            },
            |count| count.min(wanted),
        );
        for (frame, (left, right)) in frames[..count].iter().zip(left.iter_mut().zip(right)) {
            [*left, *right] = frame.map(sane);
        }
        (count, count < wanted)
    }
}

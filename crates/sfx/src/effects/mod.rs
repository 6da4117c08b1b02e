//! What can be put on a bus.

mod compressor;
mod delay;
mod filter;
mod line;
mod reverb;

pub use self::compressor::Compressor;
pub use self::delay::Delay;
pub use self::filter::Filter;
pub(crate) use self::filter::{Integrators, Tuning};
pub use self::reverb::Reverb;

/// Changes the sound of a bus. Give one to [`Bus::add_effect`](crate::Bus::add_effect).
///
/// ```
/// struct Crunch;
///
/// impl koma_sfx::BusEffect for Crunch {
///     fn process(&mut self, frames: &mut [[f32; 2]]) {
///         frames.as_flattened_mut().iter_mut().for_each(|sample| *sample = (*sample * 4.0).tanh());
///     }
/// }
/// # let sfx = koma_sfx::Sfx::offline(48_000);
/// sfx.effects().add_effect(Crunch);
/// ```
pub trait BusEffect: Send + 'static {
    /// Called before the first frames, and whenever the device's rate changes. It is not on the
    /// audio thread, so it may allocate.
    fn prepare(&mut self, sample_rate: u32) {
        let _ = sample_rate;
    }

    /// Changes up to 128 frames of left and right samples in place, silent ones too.
    ///
    /// It runs on the audio thread, and should not wait or allocate. If it panics, it is removed
    /// with a warning. A sample that is not a number becomes silence.
    fn process(&mut self, frames: &mut [[f32; 2]]);
}

/// As `clamp`, but NaN gives the least.
pub(crate) fn within(value: f32, least: f32, most: f32) -> f32 {
    value.max(least).min(most)
}

/// Left to decay, a value in a feedback loop would become denormal, which is very slow.
fn flush(value: f32) -> f32 {
    if value.abs() < 1e-12 { 0.0 } else { value }
}

fn gain_of(decibels: f32) -> f32 {
    (decibels * (std::f32::consts::LN_10 / 20.0)).exp()
}

//! Sound for the Koma game framework, decoded and played through rodio.
//!
//! Start at [`Sfx`]. It needs no sound device: [`Sfx::offline`] mixes into a buffer.

#[cfg(feature = "device")]
mod device;
mod mixer;
mod sfx;
mod sound;

pub use sfx::{Play, Sfx};
pub use sound::Sound;

//! Sound for the Koma game framework: voices, buses and crossfades, decoded and played through
//! rodio.
//!
//! Start at [`Sfx`]. It needs no sound device: [`Sfx::offline`] mixes into a buffer.

mod bus;
mod clip;
mod control;
mod crossfade;
#[cfg(feature = "device")]
mod device;
mod feed;
mod frames;
mod latch;
mod lock;
mod mixer;
mod play;
pub mod raw;
mod reader;
mod sfx;
mod streamer;
mod stretcher;
mod voice;

pub use bus::Bus;
pub use clip::{Music, Playable, Sound, SoundError};
pub use crossfade::Crossfade;
pub use play::Play;
pub use sfx::{Output, Sfx};
pub use voice::{Voice, VoiceState};

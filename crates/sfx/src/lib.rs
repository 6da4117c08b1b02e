//! Sound for the Koma game framework: voices, buses, effects and a clock that keeps to the sample.
//!
//! Start at [`Sfx`]. It needs no sound device: [`Sfx::offline`] mixes into a buffer.

mod bus;
mod clip;
mod clock;
mod control;
mod crossfade;

mod ducking;
mod effects;
mod everyday;
mod feed;
mod frames;
mod generator;
mod insert;
mod kernels;
mod latch;
mod lock;
mod mixer;
mod moment;
mod platform;
mod play;
mod queue;
pub mod raw;
mod reader;
mod sfx;
mod streamer;
mod stretcher;
mod submit;
mod tempo;
mod timeline;
mod timing;
mod voice;

pub use bus::Bus;
pub use clip::{Music, Playable, Sound, SoundError};
pub use crossfade::Crossfade;
pub use ducking::Ducking;
pub use effects::{BusEffect, Compressor, Delay, Filter, Reverb};
pub use generator::Generator;
pub use insert::Insert;
pub use moment::Moment;
pub use play::Play;
pub use queue::SoundQueue;
pub use sfx::{Output, Sfx};
pub use tempo::Tempo;
pub use voice::{Voice, VoiceState};

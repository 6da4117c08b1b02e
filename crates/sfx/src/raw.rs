//! The way down to rodio, for engines that own their audio graph.
//!
//! rodio's types are part of this module's API, so it follows rodio's breaking changes.

use std::sync::{Arc, Mutex};

pub use rodio;

use crate::Sfx;
use crate::feed::Feed;

/// Turns an offline `Sfx` into an endless stereo source, which mixes as it is read. Reading it
/// never blocks, allocates or frees. `None` if the `Sfx` is not offline, or was turned already.
pub fn source(sfx: &mut Sfx) -> Option<impl rodio::Source + Send + use<>> {
    let sample_rate = sfx.sample_rate();
    Some(Feed::new(Arc::new(Mutex::new(sfx.take_mixer()?)), 2, sample_rate))
}

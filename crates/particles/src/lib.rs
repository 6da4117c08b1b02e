//! Particles for the Koma game framework: an [`Emitter`] for sparks and smoke, [`Rain`] of falling
//! images, and a [`Network`] of drifting points.
//!
//! Each is seeded and repeatable, and allocates nothing once it has reached its size.

mod check;
mod emitter;
mod network;
mod rain;

pub use check::OptionError;
pub use emitter::{Emitter, EmitterOptions, EmitterShape, Particle};
pub use network::{Generation, MouseMode, Network, NetworkOptions, Node};
pub use rain::{Rain, RainImage, RainOptions, Raindrop, Wave};

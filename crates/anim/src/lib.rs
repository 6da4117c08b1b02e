//! Animation for the Koma game framework. Start at [`Tween`].

mod tween;

pub use tween::Tween;

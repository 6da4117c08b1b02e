//! Animation for the Koma game framework: a [`Tween`] moves a value, and an [`AnimatedSprite`] plays
//! the frames of a [`Sheet`].

mod formats;
mod sheet;
mod sprite;
mod timer;
mod tween;

pub use sheet::{Animation, Repeat, Sheet, SheetError, Slice};
pub use sprite::AnimatedSprite;
pub use timer::Timer;
pub use tween::Tween;

//! A first game with the Koma game framework: objects that move and draw themselves.
//!
//! Start at [`Stage`].

mod draw;
mod motion;
mod object;
mod stage;

pub use object::Object;
pub use stage::{Id, Stage};

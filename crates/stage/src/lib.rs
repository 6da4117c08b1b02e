//! A first game with the Koma game framework: objects that move and draw themselves.
//!
//! Start at [`Stage`].

mod contacts;
mod draw;
mod motion;
mod object;
mod shape;
mod stage;

pub use object::Object;
pub use stage::{Id, Stage};

//! The page that a Koma game runs in. Each module binds the script of the same name in `page/koma`.
//!
//! It is private to Koma's other crates. None of it is API.
#![cfg(target_arch = "wasm32")]

pub mod canvas;
pub mod files;
pub mod page;
pub mod sound;
pub mod storage;
pub mod text;
pub mod wait;

pub use web_time::Instant;

//! Background asset loading and images for the Koma game framework.
//!
//! [`Assets::load`] returns a handle at once and decodes the file on a worker thread. Nothing here
//! needs a window or a GPU.

mod asset;
mod assets;
mod error;
mod handle;
mod image;
mod loader;
mod path;
mod source;
mod text;
mod warnings;
mod workers;

pub use asset::{Asset, AssetFile, Decode};
pub use assets::Assets;
pub use error::{AssetError, DecodeError};
pub use handle::{Handle, LoadState, WeakHandle};
pub use image::{Image, ImageError};
pub use source::Source;
pub use warnings::Warnings;

//! Assets for the Koma game framework: background loading, sources, hot reload, images and the
//! atlas packer.
//!
//! [`Assets::load`] returns a handle at once and decodes the file on a worker thread. Nothing here
//! needs a window or a GPU.

mod asset;
mod assets;
mod atlas;
mod budget;
mod error;
mod file;
mod handle;
mod image;
mod json;
#[cfg(feature = "hot-reload")]
mod links;
mod loader;
mod misspellings;
mod path;
mod platform;
mod progress;
mod references;
mod slot;
mod source;
mod stream;
mod text;
mod warnings;
#[cfg(feature = "hot-reload")]
mod watcher;
mod xml;

pub use asset::{Asset, Decode};
pub use assets::Assets;
pub use atlas::{Atlas, AtlasBuilder, AtlasEntry, AtlasError, Packer, Packing, Placement};
pub use error::{AssetError, DecodeError};
pub use file::AssetFile;
pub use handle::{Handle, LoadState, Loading, WeakHandle};
#[doc(hidden)]
pub use image::{Aseprite, AsepriteSlice, AsepriteTag, ImageMark};
pub use image::{Image, ImageError, ImageFrames};
pub use json::Json;
#[doc(hidden)]
pub use misspellings::Misspellings;
pub use progress::Progress;
pub use source::Source;
pub use stream::FileStream;
pub use text::decode_text;
// For Koma's other crates. It is not part of the API.
#[doc(hidden)]
pub use warnings::Warnings;

#[doc(hidden)]
pub use source::embed as __embed;

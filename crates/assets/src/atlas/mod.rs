//! Many images packed into few.

mod builder;
mod file;
mod packer;

use std::collections::BTreeMap;
use std::path::PathBuf;

use koma_math::UVec2;

pub use self::builder::AtlasBuilder;
pub use self::packer::{Packer, Packing, Placement};
use crate::{Handle, Image, ImageError};

/// Why an atlas could not be built, saved or used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AtlasError {
    /// An image is larger than a page.
    #[error("{name} is {}x{}, but a page is at most {max_size} a side; raise max_size", .size.x, .size.y)]
    #[non_exhaustive]
    TooLarge {
        /// Which one.
        name: String,
        /// Its size, with any extrusion.
        size: UVec2,
        /// The limit.
        max_size: u32,
    },
    /// Two images were given one name.
    #[error("the atlas already has an image named \"{0}\"")]
    Duplicate(String),
    /// No entry has the name.
    #[error("the atlas has no entry \"{name}\"{}", .suggestion.as_ref().map(|near| format!("; did you mean \"{near}\"?")).unwrap_or_default())]
    #[non_exhaustive]
    NoEntry {
        /// The name that was asked for.
        name: String,
        /// One that it has, and that is much like it.
        suggestion: Option<String>,
    },
    /// Its JSON could not be written.
    #[error("the atlas could not be saved to \"{}\": {cause}", .path.display())]
    #[non_exhaustive]
    Save {
        /// Where it was to go.
        path: PathBuf,
        /// What the system reported.
        cause: std::io::Error,
    },
    /// A page could not be made or written.
    #[error(transparent)]
    Image(#[from] ImageError),
}

/// Where one image is in an [`Atlas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AtlasEntry {
    /// Its page, from 0.
    pub page: usize,
    /// The top-left corner of its pixels there.
    pub corner: UVec2,
    /// The size of those pixels.
    pub size: UVec2,
    /// Where they were in the image before it was trimmed.
    pub offset: UVec2,
    /// The size of the image before it was trimmed.
    pub full_size: UVec2,
}

/// Pages of packed images, from an [`AtlasBuilder`] or from the JSON that [`save`](Self::save)
/// writes. To draw it, wrap it in a `TextureAtlas`, or load it as one.
#[derive(Clone, Debug)]
pub struct Atlas {
    pages: Vec<Handle<Image>>,
    entries: BTreeMap<String, AtlasEntry>,
}

impl Atlas {
    /// Its pages, all of them ready.
    pub fn pages(&self) -> &[Handle<Image>] {
        &self.pages
    }

    /// Its entries, in the order of their names.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (&str, AtlasEntry)> {
        self.entries.iter().map(|(name, entry)| (name.as_str(), *entry))
    }

    /// The entry with a name.
    ///
    /// # Errors
    /// If there is none. The error suggests a name like it.
    pub fn entry(&self, name: &str) -> Result<AtlasEntry, AtlasError> {
        self.entries.get(name).copied().ok_or_else(|| AtlasError::NoEntry {
            name: name.to_owned(),
            suggestion: crate::path::nearest(name, self.entries.keys().map(String::as_str)),
        })
    }
}

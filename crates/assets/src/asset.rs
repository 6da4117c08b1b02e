use crate::{AssetError, DecodeError, Handle, Source, path};

/// Data that can be made from a file. Implement it to load your own types as `Handle<YourType>`.
///
/// ```
/// use koma_assets::{AssetFile, Decode, DecodeError};
///
/// struct Level {
///     tiles: Vec<u8>,
/// }
///
/// impl Decode for Level {
///     fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
///         Ok(Self { tiles: file.take_bytes() })
///     }
/// }
/// ```
pub trait Decode: Sized + Send + Sync + 'static {
    /// Runs on a worker thread. An error or a panic fails this asset alone.
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError>;
}

/// What [`Assets::load`](crate::Assets::load) returns: a [`Handle`], or a type such as `Texture`
/// or `Sound` that wraps one.
#[diagnostic::on_unimplemented(
    note = "load plain data through a handle, as in `load::<Handle<{Self}>>(path)`"
)]
pub trait Asset: Sized {
    /// What the file is decoded into.
    type Data: Decode;

    /// Wraps the handle, which may still be loading.
    fn from_handle(handle: Handle<Self::Data>) -> Self;
}

impl<T: Decode> Asset for Handle<T> {
    type Data = T;

    fn from_handle(handle: Self) -> Self {
        handle
    }
}

/// The file that a [`Decode`] is given.
#[derive(Debug)]
pub struct AssetFile {
    pub(crate) path: String,
    pub(crate) bytes: Vec<u8>,
    pub(crate) source: Source,
}

impl AssetFile {
    /// The asset's path, with forward slashes.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The file's contents.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Takes the contents without copying them, leaving none.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.bytes)
    }

    /// Reads another file that this one refers to, by a path relative to this one's folder.
    ///
    /// # Errors
    /// If it is missing, unreadable or outside the source.
    pub fn open(&self, relative: &str) -> Result<AssetFile, AssetError> {
        let path = path::beside(&self.path, relative)?;
        Ok(Self { bytes: self.source.read(&path)?, path, source: self.source.clone() })
    }
}

impl Decode for Vec<u8> {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        Ok(file.take_bytes())
    }
}

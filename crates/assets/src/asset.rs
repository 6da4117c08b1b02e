use crate::{AssetFile, DecodeError, Handle};

/// Data that can be made from a file. Implement it to load your own types as `Handle<YourType>`;
/// they then load in the background and hot-reload like the built-in ones.
///
/// ```
/// use koma_assets::{AssetFile, Decode, DecodeError, Handle, Image};
///
/// struct Level {
///     rows: Vec<String>,
///     backdrop: Handle<Image>,
/// }
///
/// impl Decode for Level {
///     fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
///         let text = file.text()?;
///         let (backdrop, rows) = text.split_once('\n').ok_or("it has no rows")?;
///         Ok(Self { backdrop: file.load(backdrop), rows: rows.lines().map(Into::into).collect() })
///     }
/// }
/// ```
pub trait Decode: Sized + Send + Sync + 'static {
    /// Whether the file is only ever read through [`AssetFile::stream`]. One in a folder is then not
    /// read into memory first, has no size limit, and has no [`bytes`](AssetFile::bytes).
    const STREAMED: bool = false;

    /// Runs on a worker thread, or on one that waits for the asset. An error or a panic fails this asset alone.
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError>;
}

/// What [`Assets::load`](crate::Assets::load) returns: a [`Handle`], or a type such as `Texture`
/// or `Sound` that wraps one.
#[diagnostic::on_unimplemented(
    note = "load plain data through a handle, as in `load::<Handle<{Self}>>(path)`"
)]
pub trait Asset: Sized + 'static {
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

impl Decode for Vec<u8> {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        Ok(file.take_bytes())
    }
}

impl Decode for String {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        // Clean UTF-8 needs no copy.
        match str::from_utf8(file.bytes()) {
            Ok(text) if !text.contains(['\r', '\0', '\u{feff}']) => {
                Ok(String::from_utf8(file.take_bytes())?)
            }
            _ => file.text(),
        }
    }
}

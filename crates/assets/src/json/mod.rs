mod metered;
mod relaxed;

use std::ops::Deref;

use serde::de::DeserializeOwned;

use crate::{AssetFile, Decode, DecodeError};

/// A JSON file, read into any type that serde can deserialise. It derefs to that type.
///
/// ```no_run
/// # use koma_assets::{Assets, Handle, Json, Source};
/// # let assets = Assets::new(Source::default());
/// #[derive(serde::Deserialize)]
/// struct Tuning {
///     gravity: f32,
/// }
///
/// let tuning: Handle<Json<Tuning>> = assets.load("tuning.json");
/// let gravity = tuning.wait()?.gravity;
/// # Ok::<(), koma_assets::AssetError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Json<T>(pub T);

impl<T: DeserializeOwned + Send + Sync + 'static> Decode for Json<T> {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        file.json().map(Self)
    }
}

impl AssetFile {
    /// The contents as JSON, in any of the encodings that [`text`](Self::text) takes. It may have
    /// comments and trailing commas, and `10.0` for a whole number. What it grows
    /// into counts toward the size limit as it is read.
    ///
    /// # Errors
    /// If it is not JSON of this type, or is past the limit.
    pub fn json<T: DeserializeOwned>(&self) -> Result<T, DecodeError> {
        let text = relaxed::blank_extras(self.text()?);
        let mut reader = serde_json::Deserializer::from_str(&text);
        let value = T::deserialize(metered::Metered::new(&mut reader, &self.budget))?;
        reader.end()?;
        self.budget.release(crate::text::most_bytes(self.bytes()));
        Ok(value)
    }
}

impl<T> Deref for Json<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

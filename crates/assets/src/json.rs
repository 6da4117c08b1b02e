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
        Ok(Self(serde_json::from_str(&file.text()?)?))
    }
}

impl<T> Deref for Json<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

use std::sync::Arc;

use koma_assets::{Asset, AssetError, Atlas, Handle, LoadState, Loading};

use crate::Texture;
use crate::texture::Pixels;

/// An [`Atlas`] whose entries are drawn as textures. Clones are cheap.
///
/// Small textures are packed automatically, so an atlas is not needed for speed. It gives fewer
/// files to load, and leaves out clear margins.
///
/// ```
/// # use koma_assets::{Assets, Source};
/// # use koma_gfx::TextureAtlas;
/// # let assets = Assets::new(Source::default());
/// let art: TextureAtlas = assets.load("art.json");
/// let hero = art.texture("hero");
/// ```
#[derive(Clone, Debug)]
pub struct TextureAtlas(Handle<Atlas>);

impl TextureAtlas {
    /// An atlas that was built in code.
    pub fn new(atlas: Atlas) -> Self {
        Self(Handle::new(atlas))
    }

    /// One entry, which has its own size and source coordinates as if it had never been packed or
    /// trimmed. It can be asked for while the atlas loads, and follows hot reloads. If there is no
    /// such entry it draws the placeholder, with a warning.
    ///
    /// Meshes, effects and repeating wraps see only the pixels that trimming kept.
    pub fn texture(&self, name: impl Into<Arc<str>>) -> Texture {
        Texture::of(Pixels::Entry(self.0.clone(), name.into()))
    }

    /// The atlas's own data: its pages and entries.
    pub fn data(&self) -> &Handle<Atlas> {
        &self.0
    }

    /// Whether it is loading, ready or failed.
    pub fn state(&self) -> LoadState {
        self.0.state()
    }

    /// Blocks until it has loaded, and returns it for chaining.
    ///
    /// # Errors
    /// The reason that the load failed.
    pub fn wait(&self) -> Result<Self, AssetError> {
        self.0.wait().map(|_| self.clone())
    }
}

impl Asset for TextureAtlas {
    type Data = Atlas;

    fn from_handle(handle: Handle<Atlas>) -> Self {
        Self(handle)
    }
}

impl IntoFuture for TextureAtlas {
    type Output = Result<Self, AssetError>;
    type IntoFuture = Loading<Self>;

    fn into_future(self) -> Loading<Self> {
        Box::pin(async move { self.0.clone().await.map(|_| self) })
    }
}

use std::fmt;

use koma_assets::{AssetError, AtlasError, ImageError};
use koma_gfx::{EffectError, FontError, GfxError};

/// The result of a Koma call, and of a game's `main`.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why the game could not start or go on. Returned from `main`, it prints as a plain message.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no display, or it refused the window.
    #[error("no window could be opened: {0}{remedy}", remedy = crate::platform::system::NO_WINDOW_REMEDY)]
    Window(String),
    /// For some seconds the driver has refused every frame of a window that should be visible.
    #[error("nothing can be shown in the window: {cause}. {remedy}")]
    #[non_exhaustive]
    NotShown {
        /// The adapter, and what it does.
        cause: String,
        /// What the player can try.
        remedy: String,
    },
    /// One of the `KOMA_` variables has a value that makes no sense.
    #[error("{name} is \"{value}\", but it must be {expected}")]
    #[non_exhaustive]
    Environment {
        /// The variable.
        name: &'static str,
        /// Its value.
        value: String,
        /// What it may be.
        expected: &'static str,
    },
    /// `end_frame` was called outside a frame.
    #[error("end_frame was called with no frame under way; call start_frame first")]
    NoFrame,
    /// A warning, under [`Config::strict`](crate::Config::strict).
    #[error("{0}")]
    Warning(String),
    /// Graphics failed.
    #[error(transparent)]
    Gfx(#[from] GfxError),
    /// A shader is invalid or a value does not suit it.
    #[error(transparent)]
    Effect(#[from] EffectError),
    /// A font is damaged or of a kind that cannot be drawn.
    #[error(transparent)]
    Font(#[from] FontError),
    /// A file could not be loaded.
    #[error(transparent)]
    Asset(#[from] AssetError),
    /// An image could not be made or saved.
    #[error(transparent)]
    Image(#[from] ImageError),
    /// An atlas could not be built or saved.
    #[error(transparent)]
    Atlas(#[from] AtlasError),
    /// A value could not be saved or read back.
    #[error(transparent)]
    Save(#[from] crate::SaveError),
    /// A sound could not be made.
    #[cfg(feature = "audio")]
    #[error(transparent)]
    Sound(#[from] koma_sfx::SoundError),
    /// A recording could not be replayed.
    #[error("the recording \"{}\" cannot be replayed: {cause}", .path.display())]
    #[non_exhaustive]
    Replay {
        /// The file.
        path: std::path::PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// A tile grid could not be made or changed.
    #[cfg(feature = "collision")]
    #[error(transparent)]
    Tile(#[from] koma_collision::TileError),
    /// An animated sprite could not be made.
    #[cfg(feature = "anim")]
    #[error(transparent)]
    Sheet(#[from] koma_anim::SheetError),
    /// A layer of a map could not be used.
    #[cfg(feature = "tilemap")]
    #[error(transparent)]
    Map(#[from] koma_tilemap::MapError),
    /// An option of some particles is out of range.
    #[cfg(feature = "particles")]
    #[error(transparent)]
    Particles(#[from] koma_particles::OptionError),
    /// A name is not a button's.
    #[error(transparent)]
    Button(#[from] koma_input::UnknownButton),
    /// Bindings could not be read.
    #[error(transparent)]
    Bindings(#[from] koma_input::BindingsError),
    /// A recording, or a file that one of the `KOMA_` variables asked for, could not be written.
    #[error("\"{}\" could not be written: {cause}", .path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: std::path::PathBuf,
        /// What went wrong.
        cause: String,
    },
    /// The game's own error, from [`Error::game`].
    #[error(transparent)]
    Game(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Wraps an error or message of the game's own, to return it from `main` or from the closure
    /// of [`Koma::run`](crate::Koma::run).
    pub fn game(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Game(error.into())
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::game(error)
    }
}

#[cfg(feature = "collision")]
impl From<koma_collision::NoRoute> for Error {
    fn from(error: koma_collision::NoRoute) -> Self {
        Self::game(error)
    }
}

/// `main` prints its error with `Debug`, and a player should see a sentence.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::platform::system::remember_error(self);
        fmt::Display::fmt(self, f)
    }
}

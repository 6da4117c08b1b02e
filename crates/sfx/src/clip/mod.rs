//! What can be played.

mod decoder;
mod encoding;
mod music;
mod packets;
mod repair;
mod sound;

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use koma_assets::Handle;

pub(crate) use self::decoder::FrameDecoder;
pub use self::music::Music;
pub(crate) use self::music::Track;
pub(crate) use self::sound::Clip;
pub use self::sound::Sound;

/// The sample rates that a sound may have.
const RATES: std::ops::RangeInclusive<u32> = 1_000..=384_000;

/// Why a sound could not be made or decoded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SoundError {
    /// The file is of a kind that cannot be decoded, or is damaged.
    #[error(
        "it is {encoding}, and cannot be decoded ({cause}); export it as WAV, Ogg Vorbis, MP3 or FLAC"
    )]
    #[non_exhaustive]
    Undecodable {
        /// What the file appears to be.
        encoding: String,
        /// What the decoder reported.
        cause: String,
    },
    /// The sample rate is out of range.
    #[error("a sample rate of {0} Hz is not from 1,000 to 384,000")]
    SampleRate(u32),
    /// There are no samples, no channels, or a part of a frame at the end.
    #[error("{samples} samples do not make one or more whole frames of {channels} channels")]
    #[non_exhaustive]
    Length {
        /// How many samples there are.
        samples: usize,
        /// How many channels there are.
        channels: usize,
    },
    /// Decoded, it would pass the size limit.
    #[error(
        "decoded, it takes over {0} bytes; load it as Music, or raise the limit with set_size_limit"
    )]
    TooLarge(u64),
}

pub(crate) fn check_rate(rate: u32) -> Result<u32, SoundError> {
    if RATES.contains(&rate) { Ok(rate) } else { Err(SoundError::SampleRate(rate)) }
}

/// A [`Sound`] or [`Music`].
pub trait Playable: sealed::Sealed {}

impl<T: sealed::Sealed> Playable for T {}

pub(crate) mod sealed {
    pub trait Sealed {
        fn recording(&self) -> super::Recording;
    }
}

/// Public only as a bound; it cannot be named.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Recording {
    Sound(Handle<Clip>),
    Music(Handle<Track>),
}

pub(crate) enum Loaded {
    Clip(Arc<Clip>),
    Track(Arc<Track>),
}

impl Recording {
    /// Tells it from others that are loaded, and does not keep it so.
    pub(crate) fn key(&self) -> u64 {
        BuildHasherDefault::<DefaultHasher>::new().hash_one(self)
    }

    pub(crate) fn is_loading(&self) -> bool {
        match self {
            Self::Sound(handle) => handle.version() == 0,
            Self::Music(handle) => handle.version() == 0,
        }
    }

    pub(crate) fn loaded(&self) -> Option<Loaded> {
        match self {
            Self::Sound(handle) => handle.get().map(Loaded::Clip),
            Self::Music(handle) => handle.get().map(Loaded::Track),
        }
    }
}

impl Loaded {
    /// Its sample rate, and its length in frames.
    pub(crate) fn extent(&self) -> (u32, u64) {
        match self {
            Self::Clip(clip) => (clip.sample_rate, clip.channels[0].len() as u64),
            Self::Track(track) => (track.sample_rate, track.frames),
        }
    }
}

/// Adds what every kind of recording has to a newtype around a handle.
macro_rules! recording {
    ($name:ident, $data:ty) => {
        impl $name {
            /// Its length in seconds; 0 until it has loaded.
            pub fn duration(&self) -> f32 {
                let extent = $crate::clip::Recording::$name(self.0.clone())
                    .loaded()
                    .map(|loaded| loaded.extent());
                extent.map_or(0.0, |(rate, frames)| (frames as f64 / f64::from(rate)) as f32)
            }

            /// Its frames per second; 0 until it has loaded.
            pub fn sample_rate(&self) -> u32 {
                self.0.get().map_or(0, |data| data.sample_rate)
            }

            /// Whether it is loading, ready or failed.
            pub fn state(&self) -> koma_assets::LoadState {
                self.0.state()
            }

            /// Blocks until it has loaded, and returns it for chaining.
            ///
            /// # Errors
            /// The reason that the load failed.
            pub fn wait(&self) -> Result<Self, koma_assets::AssetError> {
                self.0.wait().map(|_| self.clone())
            }
        }

        impl koma_assets::Asset for $name {
            type Data = $data;

            fn from_handle(handle: koma_assets::Handle<$data>) -> Self {
                Self(handle)
            }
        }

        impl IntoFuture for $name {
            type Output = Result<Self, koma_assets::AssetError>;
            type IntoFuture = koma_assets::Loading<Self>;

            fn into_future(self) -> Self::IntoFuture {
                Box::pin(async move { self.0.clone().await.map(|_| self) })
            }
        }

        impl $crate::clip::sealed::Sealed for $name {
            fn recording(&self) -> $crate::clip::Recording {
                $crate::clip::Recording::$name(self.0.clone())
            }
        }
    };
}

use recording;

use std::io::Cursor;

use koma_assets::{Asset, AssetError, AssetFile, Decode, DecodeError, Handle, LoadState, Loading};
use rodio::Source;

/// Decoded stereo frames. Public only as the data of a `Sound`; it cannot be named.
#[derive(Debug)]
pub struct Clip {
    pub(crate) frames: Vec<[f32; 2]>,
    pub(crate) sample_rate: u32,
}

impl Decode for Clip {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let decoder = rodio::Decoder::try_from(Cursor::new(file.take_bytes()))
            .map_err(|error| format!("{error}; export it as WAV, Ogg Vorbis, MP3 or FLAC"))?;
        let (channels, sample_rate) =
            (usize::from(decoder.channels().get()), decoder.sample_rate().get());
        let samples: Vec<f32> = decoder.collect();
        let frames =
            samples.chunks_exact(channels).map(|frame| [frame[0], frame[1.min(channels - 1)]]);
        Ok(Self { frames: frames.collect(), sample_rate })
    }
}

/// A sound, decoded once and shared by every copy that plays. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Sound(pub(crate) Handle<Clip>);

impl Sound {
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

impl Asset for Sound {
    type Data = Clip;

    fn from_handle(handle: Handle<Clip>) -> Self {
        Self(handle)
    }
}

impl IntoFuture for Sound {
    type Output = Result<Self, AssetError>;
    type IntoFuture = Loading<Self>;

    fn into_future(self) -> Loading<Self> {
        Box::pin(async move { self.0.clone().await.map(|_| self) })
    }
}

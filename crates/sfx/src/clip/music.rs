use koma_assets::{AssetFile, Decode, DecodeError, FileStream, Handle};

use super::{FrameDecoder, recording};

/// A file that is known to decode. Public only as the data of a `Music`; it cannot be named.
#[derive(Debug)]
pub struct Track {
    pub(crate) file: FileStream,
    pub(crate) sample_rate: u32,
    pub(crate) frames: u64,
    pub(crate) stereo: bool,
}

impl Decode for Track {
    const STREAMED: bool = true;

    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let decoder = FrameDecoder::open(file.stream())?;
        let (sample_rate, stereo) = (decoder.sample_rate, decoder.channels > 1);
        let frames = decoder.into_length();
        Ok(Self { file: file.stream(), sample_rate, frames, stereo })
    }
}

/// A long sound that is decoded as it plays, on a thread of its own. Clones are cheap.
///
/// It loads from the same formats as [`Sound`](crate::Sound). A file in a folder is read from disk
/// as it plays. One in a zip, or one that may be hot-reloaded, is held in memory, still encoded. It
/// plays on the music bus by default, and the voice cap never stops it.
///
/// A loop shorter than 10 ms may have gaps; make that a `Sound`.
///
/// ```
/// # let assets = koma_assets::Assets::new(Default::default());
/// # let mut sfx = koma_sfx::Sfx::offline(48_000);
/// let theme = assets.load::<koma_sfx::Music>("theme.ogg");
/// let voice = sfx.play(&theme).looping(true).fade_in(2.0).voice();
/// ```
#[derive(Clone, Debug)]
pub struct Music(Handle<Track>);

recording!(Music, Track);

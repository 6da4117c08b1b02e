use std::fmt;

use koma_assets::{AssetFile, Decode, DecodeError, Handle};

use super::decoder::{FrameDecoder, mix_down};
use super::{SoundError, check_rate, recording};

/// Decoded samples. Public only as the data of a `Sound`; it cannot be named.
pub struct Clip {
    /// One or two, of equal length and not empty.
    pub(crate) channels: Vec<Vec<f32>>,
    pub(crate) sample_rate: u32,
}

impl Clip {
    fn collect(frames: impl Iterator<Item = [f32; 2]>, stereo: bool, sample_rate: u32) -> Self {
        let mut channels = vec![Vec::new(); 1 + usize::from(stereo)];
        frames.for_each(|frame| {
            channels.iter_mut().zip(frame).for_each(|(channel, sample)| channel.push(sample))
        });
        channels.iter_mut().for_each(Vec::shrink_to_fit);
        Self { channels, sample_rate }
    }
}

impl fmt::Debug for Clip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} frames at {} Hz", self.channels[0].len(), self.sample_rate)
    }
}

impl Decode for Clip {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let decoder = FrameDecoder::open(file.stream())?;
        let (stereo, sample_rate) = (decoder.channels > 1, decoder.sample_rate);
        let frame_bytes = if stereo { 8 } else { 4 };
        let most_frames = file.size_limit() / frame_bytes;
        let too_large = || DecodeError::from(SoundError::TooLarge(file.size_limit()));
        let frames = match decoder.declared_frames() {
            Some(frames) if frames <= most_frames => frames,
            // A WAV that was recorded as a stream declares the largest size there is.
            Some(_) if !file.bytes().starts_with(b"RIFF") => return Err(too_large()),
            _ => FrameDecoder::open(file.stream())?.take(most_frames as usize + 1).count() as u64,
        };
        file.reserve(frames * frame_bytes).map_err(|_| too_large())?;
        let mut channels: Vec<Vec<f32>> =
            (0..=u8::from(stereo)).map(|_| Vec::with_capacity(frames as usize)).collect();
        for frame in decoder {
            let length = channels[0].len();
            if length == channels[0].capacity() {
                // It holds more than it declared. Growing takes a second copy for a moment.
                let more = length / 8 + 1024;
                if file.reserve(more as u64 * frame_bytes).is_err()
                    || length as u64 * 4 > file.working_room()
                {
                    return Err(too_large());
                }
                channels.iter_mut().for_each(|channel| channel.reserve_exact(more));
            }
            channels.iter_mut().zip(frame).for_each(|(channel, sample)| channel.push(sample));
        }
        channels.iter_mut().for_each(Vec::shrink_to_fit);
        Ok(Self { channels, sample_rate })
    }
}

/// A sound that is decoded once and shared by every copy that plays. Clones are cheap.
///
/// It loads from WAV (integer, float, ADPCM, A-law, µ-law), Ogg Vorbis, MP3 and FLAC. It takes 4
/// bytes a sample, about 21 MB for a minute of stereo, so load long tracks as [`Music`](crate::Music).
///
/// ```
/// # let assets = koma_assets::Assets::new(Default::default());
/// # let mut sfx = koma_sfx::Sfx::offline(48_000);
/// let jump = assets.load::<koma_sfx::Sound>("jump.wav");
/// sfx.play(&jump).volume(0.8);
/// ```
#[derive(Clone, Debug)]
pub struct Sound(Handle<Clip>);

recording!(Sound, Clip);

impl Sound {
    /// A sound from interleaved samples, whose full scale is ±1. More than two channels, in WAV's
    /// order, are mixed down to stereo.
    ///
    /// ```
    /// # use koma_sfx::Sound;
    /// let tone = (0..4800).map(|frame| (frame as f32 * 440.0 / 48_000.0 * std::f32::consts::TAU).sin());
    /// let beep = Sound::from_samples(48_000, 1, tone)?;
    /// assert_eq!(beep.duration(), 0.1);
    /// # Ok::<(), koma_sfx::SoundError>(())
    /// ```
    ///
    /// # Errors
    /// If the rate is not from 1,000 to 384,000, or the samples do not make whole frames.
    pub fn from_samples(
        sample_rate: u32,
        channels: usize,
        samples: impl IntoIterator<Item = f32>,
    ) -> Result<Self, SoundError> {
        let samples: Vec<f32> = samples.into_iter().collect();
        if samples.is_empty() || !samples.len().is_multiple_of(channels) {
            return Err(SoundError::Length { samples: samples.len(), channels });
        }
        let frames =
            samples.chunks(channels).filter_map(|frame| mix_down(channels, frame.iter().copied()));
        Ok(Self(Handle::new(Clip::collect(frames, channels > 1, check_rate(sample_rate)?))))
    }

    /// 1 or 2; 0 until it has loaded.
    pub fn channels(&self) -> usize {
        self.0.get().map_or(0, |clip| clip.channels.len())
    }

    /// A copy of its interleaved samples; empty until it has loaded.
    pub fn samples(&self) -> Vec<f32> {
        let Some(clip) = self.0.get() else { return Vec::new() };
        (0..clip.channels[0].len())
            .flat_map(|frame| clip.channels.iter().map(move |channel| channel[frame]))
            .collect()
    }
}

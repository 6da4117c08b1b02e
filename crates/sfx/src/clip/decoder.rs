//! rodio's decoder, as a source of stereo frames.

use std::f32::consts::FRAC_1_SQRT_2;
use std::io::{Read, Seek};
use std::time::Duration;

use koma_assets::FileStream;
use rodio::Source;

use super::repair::{Repaired, ogg_frames};
use super::{SoundError, check_rate, encoding};

pub(crate) struct FrameDecoder {
    samples: rodio::Decoder<Repaired>,
    /// How many more frames are sound rather than padding.
    frames_left: u64,
    /// The first frame, which was decoded to prove that the file can be.
    first: Option<[f32; 2]>,
    pub(crate) channels: usize,
    pub(crate) sample_rate: u32,
    /// In Ogg, MP3 and ADPCM, rodio's seek can land up to a packet late, and does not say how late.
    seeks_exactly: bool,
}

impl FrameDecoder {
    pub(crate) fn open(mut file: FileStream) -> Result<Self, SoundError> {
        let mut head = Vec::new();
        // A read that fails here fails for the decoder too, which reports it.
        let _ = file.by_ref().take(64 << 10).read_to_end(&mut head).and_then(|_| file.rewind());
        let undecodable =
            |cause: String| SoundError::Undecodable { encoding: encoding::describe(&head), cause };
        if let Some(cause) = encoding::refusal(&head) {
            return Err(undecodable(cause.to_owned()));
        }
        let frames_left = ogg_frames(file.clone(), &head).unwrap_or(u64::MAX);
        let file = Repaired::new(file, &head);
        let builder = rodio::Decoder::builder()
            .with_byte_len(file.size())
            .with_seekable(true)
            .with_gapless(true);
        let samples = builder
            .with_data(file)
            .build()
            .map_err(|error| undecodable(error.to_string().trim_end_matches('.').to_owned()))?;
        let (channels, sample_rate) =
            (samples.channels().get().into(), check_rate(samples.sample_rate().get())?);
        let mut decoder = Self {
            samples,
            frames_left,
            first: None,
            channels,
            sample_rate,
            seeks_exactly: matches!(encoding::wav_format(&head), Some([1 | 3 | 6 | 7 | 0xfe, ..]))
                || head.starts_with(b"fLaC"),
        };
        decoder.first =
            Some(decoder.next().ok_or_else(|| undecodable("it has no samples".to_owned()))?);
        Ok(decoder)
    }

    pub(crate) fn declared_frames(&self) -> Option<u64> {
        self.samples
            .total_duration()
            .map(|length| (length.as_secs_f64() * f64::from(self.sample_rate)).round() as u64)
    }

    /// Jumps to a frame, give or take one. False if it cannot, after which it must be opened again.
    pub(crate) fn jump(&mut self, frame: u64) -> bool {
        self.first = None;
        let time = Duration::from_secs_f64((frame as f64 + 0.25) / f64::from(self.sample_rate));
        self.seeks_exactly && self.samples.try_seek(time).is_ok()
    }
}

impl Iterator for FrameDecoder {
    type Item = [f32; 2];

    fn next(&mut self) -> Option<[f32; 2]> {
        self.first.take().or_else(|| {
            self.frames_left = self.frames_left.checked_sub(1)?;
            mix_down(self.channels, &mut self.samples)
        })
    }
}

/// Takes one frame of any number of channels as stereo. Those past the front pair go to their own
/// side, or to both, at −3 dB; none is dropped.
pub(super) fn mix_down(
    channels: usize,
    mut samples: impl Iterator<Item = f32>,
) -> Option<[f32; 2]> {
    const LEFT: [f32; 2] = [FRAC_1_SQRT_2, 0.0];
    const RIGHT: [f32; 2] = [0.0, FRAC_1_SQRT_2];
    const BOTH: [f32; 2] = [FRAC_1_SQRT_2; 2];
    // One NaN or infinity would stay in a filter for good.
    let mut next = || samples.next().map(|sample| if sample.abs() < 1e9 { sample } else { 0.0 });
    let first = next()?;
    let mut frame = [first, if channels == 1 { first } else { next()? }];
    let others: &[[f32; 2]] = match channels {
        4 => &[LEFT, RIGHT],
        5 => &[BOTH, LEFT, RIGHT],
        7 => &[BOTH, BOTH, BOTH, LEFT, RIGHT],
        _ => &[BOTH, BOTH, LEFT, RIGHT, LEFT, RIGHT],
    };
    for index in 2..channels {
        let (sample, [left, right]) = (next()?, *others.get(index - 2).unwrap_or(&BOTH));
        frame = [frame[0] + sample * left, frame[1] + sample * right];
    }
    Some(frame)
}

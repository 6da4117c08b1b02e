//! A sound file as a source of stereo frames.

use std::f32::consts::FRAC_1_SQRT_2;
use std::io::{Read, Seek};

use koma_assets::FileStream;

use super::packets::Packets;
use super::repair::{Repaired, ogg_frames};
use super::{SoundError, check_rate, encoding};
use crate::frames::sane;

/// A jump lands this many frames early. An MP3 frame can keep its bits up to 30 frames back, and
/// both it and Vorbis overlap each block with the one before.
const RUN_UP: u64 = 24_000;

pub(crate) struct FrameDecoder {
    packets: Packets,
    /// How many samples of the last packet have been given out.
    taken: usize,
    /// The time stamp of frame 0.
    origin: i64,
    /// The next frame to give out.
    pub(crate) frame: u64,
    /// Frames from here on are padding.
    end: u64,
    pub(crate) channels: usize,
    pub(crate) sample_rate: u32,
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
        let end = ogg_frames(file.clone(), &head).unwrap_or(u64::MAX);
        let mut packets = Packets::open(Repaired::new(file, &head))
            .map_err(|error| undecodable(error.to_string()))?;
        // The first packet proves that the file can be decoded.
        let origin = packets.decode().filter(|_| end > 0 && packets.shape().0 > 0);
        let origin = origin.ok_or_else(|| undecodable("it has no samples".to_owned()))?;
        let (channels, sample_rate) = packets.shape();
        Ok(Self {
            packets,
            taken: 0,
            origin,
            frame: 0,
            end,
            channels,
            sample_rate: check_rate(sample_rate)?,
        })
    }

    pub(crate) fn declared_frames(&self) -> Option<u64> {
        self.packets.declared_frames().map(|frames| frames.min(self.end))
    }

    /// Its whole length, which must be asked before any frame is.
    pub(crate) fn into_length(mut self) -> u64 {
        match self.declared_frames() {
            // With no header for it, what an MP3 declares is a guess.
            _ if self.packets.is_mp3() => {
                (self.packets.samples().len() / self.channels) as u64 + self.packets.count_rest()
            }
            Some(frames) => frames,
            None => self.count() as u64,
        }
    }

    /// Goes from its start to a little before a frame. `None` if the file does not allow that.
    pub(crate) fn jump_toward(mut self, goal: u64) -> Option<Self> {
        if goal > 2 * RUN_UP {
            self.packets.seek((goal - RUN_UP).checked_add_signed(self.origin)?)?;
            self.frame = self.packets.decode()?.checked_sub(self.origin)?.try_into().ok()?;
        }
        (self.frame <= goal).then_some(self)
    }
}

impl Iterator for FrameDecoder {
    type Item = [f32; 2];

    fn next(&mut self) -> Option<[f32; 2]> {
        while self.frame < self.end {
            if let Some(frame) = self.packets.samples().get(self.taken..self.taken + self.channels)
            {
                (self.taken, self.frame) = (self.taken + self.channels, self.frame + 1);
                return mix_down(self.channels, frame.iter().copied());
            }
            self.packets.decode()?;
            self.taken = 0;
        }
        None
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
    let mut next = || samples.next().map(sane);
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

//! symphonia's reader and codec for one file, a packet at a time.

use symphonia::core::audio::{SampleBuffer, SignalSpec};
use symphonia::core::codecs::{CODEC_TYPE_MP3, CODEC_TYPE_NULL, Decoder};
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatOptions, FormatReader, Packet, SeekMode, SeekTo};
use symphonia::core::io::{MediaSource, MediaSourceStream};
use symphonia::default::{get_codecs, get_probe};

use super::repair::Repaired;

impl MediaSource for Repaired {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.size())
    }
}

pub(super) struct Packets {
    format: Box<dyn FormatReader>,
    codec: Box<dyn Decoder>,
    track: u32,
    decoded: Option<(SampleBuffer<f32>, SignalSpec)>,
}

impl Packets {
    pub(super) fn open(file: Repaired) -> Result<Self, Error> {
        let source = MediaSourceStream::new(Box::new(file), Default::default());
        let options = FormatOptions { enable_gapless: true, ..Default::default() };
        let format =
            get_probe().format(&Default::default(), source, &options, &Default::default())?.format;
        let track =
            format.tracks().iter().find(|track| track.codec_params.codec != CODEC_TYPE_NULL);
        let track = track.ok_or(Error::Unsupported("its codec"))?;
        let codec = get_codecs().make(&track.codec_params, &Default::default())?;
        Ok(Self { track: track.id, format, codec, decoded: None })
    }

    pub(super) fn is_mp3(&self) -> bool {
        self.codec.codec_params().codec == CODEC_TYPE_MP3
    }

    pub(super) fn declared_frames(&self) -> Option<u64> {
        self.codec.codec_params().n_frames.filter(|&frames| frames > 0)
    }

    fn next_packet(&mut self) -> Option<Packet> {
        std::iter::from_fn(|| self.format.next_packet().ok())
            .find(|packet| packet.track_id() == self.track)
    }

    /// The frames in the packets that are left, with no decoding.
    pub(super) fn count_rest(&mut self) -> u64 {
        std::iter::from_fn(|| self.next_packet()).map(|packet| packet.dur()).sum()
    }

    /// Decodes the next packet that has samples, and returns the time stamp of its first.
    pub(super) fn decode(&mut self) -> Option<i64> {
        loop {
            let packet = self.next_packet()?;
            let audio = match self.codec.decode(&packet) {
                Ok(audio) if audio.frames() > 0 => audio,
                Ok(_) | Err(Error::DecodeError(_)) => continue,
                Err(_) => return None,
            };
            let (spec, frames) = (*audio.spec(), audio.frames());
            self.decoded
                .take_if(|(samples, _)| samples.capacity() < frames * spec.channels.count());
            let (samples, own_spec) = self
                .decoded
                .get_or_insert_with(|| (SampleBuffer::new(audio.capacity() as u64, spec), spec));
            *own_spec = spec;
            samples.copy_interleaved_ref(audio);
            return Some(
                (packet.ts().wrapping_add(packet.dur()) as i64).wrapping_sub(frames as i64),
            );
        }
    }

    /// The interleaved samples of the last packet.
    pub(super) fn samples(&self) -> &[f32] {
        self.decoded.as_ref().map_or(&[], |(samples, _)| samples.samples())
    }

    /// The channels and the sample rate of the last packet.
    pub(super) fn shape(&self) -> (usize, u32) {
        self.decoded.as_ref().map_or((0, 0), |(_, spec)| (spec.channels.count(), spec.rate))
    }

    /// Goes to a packet at or before a time stamp.
    pub(super) fn seek(&mut self, stamp: u64) -> Option<()> {
        self.format
            .seek(SeekMode::Accurate, SeekTo::TimeStamp { ts: stamp, track_id: self.track })
            .ok()?;
        self.codec.reset();
        Some(())
    }
}

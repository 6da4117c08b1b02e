//! A voice's frames in playing order, with its loop unrolled.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::clip::Clip;
use crate::frames::Frames;
use crate::generator::Guarded;
use crate::streamer::StreamEnd;

/// A stream gets past more frames than this sooner by a seek.
const MAX_SKIP: u64 = 16_384;

enum Origin {
    Clip(Arc<Clip>),
    /// With how much of its front chunk has been read.
    Stream(StreamEnd, usize),
    Generator(Guarded),
}

pub(crate) struct Reader {
    origin: Origin,
    pub(crate) stereo: bool,
    length: u64,
    /// The next frame to read.
    pub(crate) frame: u64,
    /// The same, counting on through loops.
    pub(crate) played: u64,
    looped: Option<Range<u64>>,
    /// Whether it has gone round the loop since the last seek.
    wrapped: bool,
    /// It has run out, rather than being short for the moment.
    pub(crate) ended: bool,
}

impl Reader {
    pub(crate) fn of_clip(clip: Arc<Clip>) -> Self {
        Self::new(clip.channels.len() == 2, clip.channels[0].len() as u64, Origin::Clip(clip))
    }

    pub(crate) fn of_stream(stream: StreamEnd) -> Self {
        Self::new(stream.stereo, stream.frames, Origin::Stream(stream, 0))
    }

    pub(crate) fn of_generator(generator: Guarded) -> Self {
        Self::new(true, u64::MAX, Origin::Generator(generator))
    }

    fn new(stereo: bool, length: u64, origin: Origin) -> Self {
        Self {
            origin,
            stereo,
            length,
            frame: 0,
            played: 0,
            looped: None,
            wrapped: false,
            ended: false,
        }
    }

    /// An empty range means the whole sound.
    pub(crate) fn set_loop(&mut self, frames: Option<Range<u64>>) {
        if matches!(self.origin, Origin::Generator(_)) {
            return;
        }
        // A stream's declared length may be a little short, so its loop runs to wherever it ends.
        let last = if matches!(self.origin, Origin::Clip(_)) { self.length } else { u64::MAX };
        self.looped =
            frames.map(
                |Range { start, end }| {
                    if start < end.min(self.length) { start..end.min(last) } else { 0..last }
                },
            );
        if let Origin::Stream(stream, _) = &self.origin {
            let Range { start, end } = self.looped.clone().unwrap_or_default();
            stream
                .orders
                .loop_frames
                .iter()
                .zip([start, end])
                .for_each(|(shared, frame)| shared.store(frame, Ordering::Relaxed));
        }
    }

    pub(crate) fn seek(&mut self, frame: u64) {
        let past_loop = self.looped.as_ref().filter(|looped| frame >= looped.end.min(self.length));
        self.frame = past_loop.map_or(frame.min(self.length), |looped| looped.start);
        (self.played, self.ended, self.wrapped) = (self.frame, self.frame == self.length, false);
        if let (Origin::Stream(stream, taken), false) = (&mut self.origin, self.ended) {
            // Emptied now, so that the decoder has room as soon as it sees the order.
            while stream.chunks.pop().is_ok() {}
            *taken = 0;
            stream.orders.seek_frame.store(self.frame, Ordering::Relaxed);
            stream.orders.epoch.fetch_add(1, Ordering::Release);
        }
    }

    /// Passes over up to this many frames, and returns how many.
    pub(crate) fn skip(&mut self, frames: u64) -> u64 {
        if matches!(self.origin, Origin::Stream(..)) && frames <= MAX_SKIP {
            let (mut spare, before) = ([[0.0; 256]; 2], self.played);
            while let left @ 1.. = (before + frames - self.played).min(256) as usize
                && self.read(spare.each_mut().map(|plane| &mut plane[..left])) == left
            {}
            return self.played - before;
        }
        let (frame, played) =
            (self.frame.saturating_add(frames), self.played.saturating_add(frames));
        let lap = self.looped.as_ref().map(|looped| looped.start..looped.end.min(self.length));
        let lap = lap.filter(|lap| frame >= lap.end);
        self.seek(
            lap.as_ref()
                .map_or(frame, |lap| lap.start + (frame - lap.start) % (lap.end - lap.start)),
        );
        (self.played, self.wrapped) = (played, lap.is_some());
        frames
    }

    /// The frame that it will end at, if that is known.
    pub(crate) fn end(&self) -> Option<u64> {
        match self.looped {
            _ if self.ended => Some(self.frame),
            None if self.length < u64::MAX => Some(self.length),
            _ => None,
        }
    }

    /// Whether a read would give frames or the end, rather than waiting for the decoder.
    pub(crate) fn is_ready(&mut self) -> bool {
        let Origin::Stream(stream, _) = &mut self.origin else { return true };
        let epoch = stream.orders.epoch.load(Ordering::Relaxed);
        while stream.chunks.peek().is_ok_and(|chunk| chunk.epoch != epoch) {
            let _ = stream.chunks.pop();
        }
        self.ended || stream.chunks.peek().is_ok() || stream.chunks.is_abandoned()
    }

    /// The frame that was read this many frames ago.
    pub(crate) fn frame_before(&self, lag: f64) -> f64 {
        let frame = self.frame as f64 - lag;
        match self.looped.as_ref().filter(|looped| self.wrapped && frame < looped.start as f64) {
            Some(looped) => {
                let span = (looped.end.min(self.length) - looped.start) as f64;
                looped.start as f64 + (frame - looped.start as f64).rem_euclid(span)
            }
            None => frame.max(0.0),
        }
    }

    /// Copies frames that lie together, and returns how many. 0 means the end or a wait.
    fn read_stretch(&mut self, mut planes: [&mut [f32]; 2]) -> usize {
        let wanted = planes[0].len();
        match &mut self.origin {
            Origin::Clip(clip) => {
                if let Some(looped) = self.looped.as_ref().filter(|looped| self.frame >= looped.end)
                {
                    (self.frame, self.wrapped) = (looped.start, true);
                }
                let count = wanted.min(
                    (self.looped.as_ref().map_or(self.length, |looped| looped.end) - self.frame)
                        as usize,
                );
                for (plane, channel) in planes.iter_mut().zip(&clip.channels) {
                    plane[..count].copy_from_slice(&channel[self.frame as usize..][..count]);
                }
                (self.frame, self.ended) = (self.frame + count as u64, count == 0);
                count
            }
            Origin::Generator(generator) => {
                let (count, is_last) = generator.read(planes);
                (self.frame, self.ended) = (self.frame + count as u64, is_last);
                count
            }
            Origin::Stream(stream, taken) => {
                let Ok(chunk) = stream.chunks.peek() else {
                    self.ended = stream.chunks.is_abandoned();
                    return 0;
                };
                // The decoder may have gone round the loop before that was turned off.
                if self.looped.is_none()
                    && self.frame >= self.length
                    && chunk.first_frame + (*taken as u64) < self.frame
                {
                    self.ended = true;
                    return 0;
                }
                let count = wanted.min(chunk.length - *taken);
                for (plane, channel) in planes.iter_mut().zip(&chunk.channels) {
                    plane[..count].copy_from_slice(&channel[*taken..][..count]);
                }
                self.wrapped |= chunk.first_frame + (*taken as u64) < self.frame;
                *taken += count;
                (self.frame, self.ended) = (chunk.first_frame + *taken as u64, count == 0);
                if *taken == chunk.length {
                    *taken = 0;
                    let _ = stream.chunks.pop();
                }
                count
            }
        }
    }
}

impl Frames for Reader {
    fn read(&mut self, [left, right]: [&mut [f32]; 2]) -> usize {
        let mut filled = 0;
        while filled < left.len() && !self.ended {
            match self.read_stretch([&mut left[filled..], &mut right[filled..]]) {
                0 => break,
                count => filled += count,
            }
        }
        self.played += filled as u64;
        filled
    }
}

//! Decodes music ahead of the mixer, into a ring of chunks for each voice.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use koma_assets::{FileStream, Warnings};
use rtrb::{Consumer, Producer, RingBuffer};

use crate::clip::{FrameDecoder, Track};
use crate::clock::Clock;
use crate::lock::lock;
use crate::platform::{Decoders, Refill};

pub(crate) const CHUNK_FRAMES: usize = 512;
/// How many frames one turn may skip, so that a long seek does not starve the other streams.
const SKIP_PER_TURN: usize = 32_768;
/// How long a file that was written over must rest before it is opened, and how long it may then
/// stay unreadable.
const REST_SECONDS: f64 = 0.2;
const PATIENCE_SECONDS: f64 = 2.0;

pub(crate) struct Chunk {
    /// Which seek it follows from.
    pub(crate) epoch: u64,
    pub(crate) first_frame: u64,
    /// 0 marks the end of the track.
    pub(crate) length: usize,
    pub(crate) channels: [[f32; CHUNK_FRAMES]; 2],
}

/// What the mixer asks of the decoder.
#[derive(Default)]
pub(crate) struct Orders {
    /// Goes up after `seek_frame` is set. Nothing is decoded while it is 0.
    pub(crate) epoch: AtomicU64,
    pub(crate) seek_frame: AtomicU64,
    /// The loop's first frame, and the one past its last; that is 0 for no loop.
    pub(crate) loop_frames: [AtomicU64; 2],
}

/// The mixer's end of a stream.
pub(crate) struct StreamEnd {
    pub(crate) chunks: Consumer<Chunk>,
    pub(crate) orders: Arc<Orders>,
    pub(crate) stereo: bool,
    pub(crate) frames: u64,
}

/// A decoder on its way to a frame.
struct Cursor {
    decoder: FrameDecoder,
    goal: u64,
}

impl Cursor {
    fn toward(file: &FileStream, goal: u64) -> Result<Self, String> {
        let open = || FrameDecoder::open(file.clone()).map_err(|error| error.to_string());
        // Where it cannot jump it decodes all the way, which is slow but as exact.
        Ok(Self { decoder: open()?.jump_toward(goal).map_or_else(open, Ok)?, goal })
    }

    /// Whether it has arrived, or found the end.
    fn approach(&mut self) -> bool {
        let step = self.goal.saturating_sub(self.decoder.frame).min(SKIP_PER_TURN as u64) as usize;
        self.decoder.by_ref().take(step).count() < SKIP_PER_TURN
    }
}

/// A file that is being exported over.
struct Rewrite {
    /// When it last changed, on the mixer's clock.
    since: f64,
    /// Why it could not be played after that.
    failure: Option<String>,
}

pub(crate) struct Stream {
    file: FileStream,
    sample_rate: u32,
    clock: Arc<Clock>,
    chunks: Producer<Chunk>,
    orders: Arc<Orders>,
    epoch: u64,
    /// The frame after the last that was sent, unless that was the end.
    next_frame: Option<u64>,
    cursor: Option<Cursor>,
    /// A second decoder that waits at the start of the loop, so that the seam is instant.
    loop_cursor: Option<Cursor>,
    rewrite: Option<Rewrite>,
}

impl Stream {
    /// Drops the decoders if the file has changed under them.
    fn notice_rewrite(&mut self) -> bool {
        let Some(file) = self.file.rewritten() else { return false };
        (self.file, self.cursor, self.loop_cursor) = (file, None, None);
        self.rewrite = Some(Rewrite { since: self.clock.mixed.get(), failure: None });
        true
    }

    /// Whether a file that was written over is still to be waited for.
    fn awaits_rewrite(&mut self) -> Result<bool, String> {
        if self.rewrite.is_some() {
            self.notice_rewrite();
        }
        let Some(Rewrite { since, failure }) = &mut self.rewrite else { return Ok(false) };
        let rested = self.clock.mixed.get() - *since;
        if rested > REST_SECONDS && failure.is_none() {
            match FrameDecoder::open(self.file.clone()) {
                Ok(decoder) if decoder.sample_rate == self.sample_rate => {
                    self.rewrite = None;
                    return Ok(false);
                }
                Ok(_) => {
                    *failure =
                        Some("its file was replaced by one of another sample rate".to_owned())
                }
                Err(error) => *failure = Some(error.to_string()),
            }
        }
        failure.take_if(|_| rested > PATIENCE_SECONDS).map_or(Ok(true), Err)
    }

    /// Does a bounded piece of work, and returns whether there was any.
    fn turn(&mut self) -> Result<bool, String> {
        let epoch = self.orders.epoch.load(Ordering::Acquire);
        if std::mem::replace(&mut self.epoch, epoch) != epoch {
            self.next_frame = Some(self.orders.seek_frame.load(Ordering::Relaxed));
            self.cursor = None;
        }
        if self.awaits_rewrite()? {
            return Ok(false);
        }
        if let (None, Some(frame)) = (&self.cursor, self.next_frame) {
            self.cursor = Some(Cursor::toward(&self.file, frame)?);
        }
        let Some(cursor) = &mut self.cursor else { return Ok(false) };
        if !cursor.approach() {
            return Ok(true);
        }
        let [loop_start, loop_end] =
            self.orders.loop_frames.each_ref().map(|frame| frame.load(Ordering::Relaxed));
        let looping = loop_start < loop_end;
        self.loop_cursor.take_if(|waiting| !looping || waiting.goal != loop_start);
        if looping && self.loop_cursor.is_none() {
            self.loop_cursor = Some(Cursor::toward(&self.file, loop_start)?);
        }
        let loop_ready = self.loop_cursor.as_mut().is_none_or(Cursor::approach);
        if self.chunks.is_full() {
            return Ok(!loop_ready);
        }

        let room = if looping { loop_end.saturating_sub(cursor.decoder.frame) } else { u64::MAX };
        let mut chunk = Chunk {
            epoch,
            first_frame: cursor.decoder.frame,
            length: 0,
            channels: [[0.0; CHUNK_FRAMES]; 2],
        };
        for [left, right] in cursor.decoder.by_ref().take(room.min(CHUNK_FRAMES as u64) as usize) {
            (chunk.channels[0][chunk.length], chunk.channels[1][chunk.length]) = (left, right);
            chunk.length += 1;
        }
        if self.notice_rewrite() {
            return Ok(false);
        }
        self.next_frame = Some(chunk.first_frame + chunk.length as u64);
        if chunk.length == 0 {
            // A loop that starts where the file really ends has nothing in it to repeat.
            self.cursor = self.loop_cursor.take().filter(|own| own.goal < chunk.first_frame);
            self.next_frame = self.cursor.as_ref().map(|cursor| cursor.goal);
            if self.cursor.is_some() {
                return Ok(true);
            }
        }
        Ok(self.chunks.push(chunk).is_ok())
    }

    /// A stream that fails is closed, which ends its voice.
    fn guarded_turn(&mut self, failures: &Mutex<Vec<String>>) -> Option<bool> {
        let outcome = catch_unwind(AssertUnwindSafe(|| self.turn()))
            .unwrap_or_else(|_| Err("its decoder panicked".to_owned()));
        outcome
            .or_else(|reason| if self.notice_rewrite() { Ok(false) } else { Err(reason) })
            .map_err(|reason| lock(failures).push(reason))
            .ok()
            .filter(|_| !self.chunks.is_abandoned())
    }
}

/// Gives each stream turns until none has work. `between` runs after every round.
pub(crate) fn fill(
    streams: &mut Vec<Stream>,
    failures: &Mutex<Vec<String>>,
    mut between: impl FnMut(&mut Vec<Stream>),
) {
    let mut busy = true;
    while std::mem::take(&mut busy) {
        streams.retain_mut(|stream| {
            stream.guarded_turn(failures).map(|worked| busy |= worked).is_some()
        });
        between(streams);
    }
}

/// Offline, streams are filled on the game's thread before each block, which keeps the mix exact.
#[derive(Default)]
pub(crate) struct Streamer {
    local: Vec<Stream>,
    /// Once the mixer is live.
    ahead: Option<Decoders>,
    failures: Arc<Mutex<Vec<String>>>,
}

impl Streamer {
    pub(crate) fn open(&mut self, track: &Track, clock: Arc<Clock>) -> StreamEnd {
        // Half a second, whatever the track's length.
        let (producer, chunks) =
            RingBuffer::new((track.sample_rate as usize / 2 / CHUNK_FRAMES).max(16));
        let end = StreamEnd {
            chunks,
            orders: Arc::default(),
            stereo: track.stereo,
            frames: track.frames,
        };
        self.local.push(Stream {
            file: track.file.clone(),
            sample_rate: track.sample_rate,
            clock,
            next_frame: None,
            rewrite: None,
            chunks: producer,
            orders: end.orders.clone(),
            epoch: 0,
            cursor: None,
            loop_cursor: None,
        });
        if self.ahead.is_some() {
            self.go_live();
        }
        end
    }

    pub(crate) fn fill_now(&mut self) {
        fill(&mut self.local, &self.failures, |_| ());
    }

    pub(crate) fn go_live(&mut self) -> Refill {
        let decoders = self.ahead.get_or_insert_default();
        self.local.drain(..).for_each(|stream| decoders.add(stream, &self.failures));
        decoders.refill(&self.failures)
    }

    pub(crate) fn report(&self, warnings: &mut Warnings) {
        lock(&self.failures)
            .drain(..)
            .for_each(|reason| warnings.add(format_args!("music stopped, because {reason}")));
    }
}

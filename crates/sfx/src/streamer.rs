//! Decodes music ahead of the mixer, into a ring of chunks for each voice.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use koma_assets::Warnings;
use rtrb::{Consumer, Producer, RingBuffer};

use crate::clip::{FrameDecoder, Track};
use crate::lock::lock;

pub(crate) const CHUNK_FRAMES: usize = 512;
/// How many frames one turn may skip, so that a long seek does not starve the other streams.
const SKIP_PER_TURN: usize = 32_768;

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
    frame: u64,
    goal: u64,
}

impl Cursor {
    /// Without `may_jump` it decodes all the way, which is slow but exact in every format.
    fn toward(track: &Track, goal: u64, may_jump: bool) -> Result<Self, String> {
        let open = || FrameDecoder::open(track.file.clone()).map_err(|error| error.to_string());
        if may_jump && goal > 0 {
            let mut decoder = open()?;
            if decoder.jump(goal) {
                return Ok(Self { decoder, frame: goal, goal });
            }
        }
        Ok(Self { decoder: open()?, frame: 0, goal })
    }

    /// Whether it had already arrived.
    fn approach(&mut self) -> bool {
        let step = self.goal.saturating_sub(self.frame).min(SKIP_PER_TURN as u64);
        self.decoder.by_ref().take(step as usize).for_each(drop);
        self.frame += step;
        step == 0
    }
}

struct Stream {
    track: Arc<Track>,
    chunks: Producer<Chunk>,
    orders: Arc<Orders>,
    epoch: u64,
    /// `None` before the first seek and after the end.
    cursor: Option<Cursor>,
    /// A second decoder that waits at the start of the loop, so that the seam is exact and instant.
    loop_cursor: Option<Cursor>,
}

impl Stream {
    /// Does a bounded piece of work, and returns whether there was any.
    fn turn(&mut self) -> Result<bool, String> {
        let epoch = self.orders.epoch.load(Ordering::Acquire);
        if std::mem::replace(&mut self.epoch, epoch) != epoch {
            self.cursor = None;
            self.cursor = Some(Cursor::toward(
                &self.track,
                self.orders.seek_frame.load(Ordering::Relaxed),
                true,
            )?);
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
            self.loop_cursor = Some(Cursor::toward(&self.track, loop_start, false)?);
        }
        let loop_ready = self.loop_cursor.as_mut().is_none_or(Cursor::approach);
        if self.chunks.is_full() {
            return Ok(!loop_ready);
        }

        let room = if looping { loop_end.saturating_sub(cursor.frame) } else { u64::MAX };
        let mut chunk = Chunk {
            epoch,
            first_frame: cursor.frame,
            length: 0,
            channels: [[0.0; CHUNK_FRAMES]; 2],
        };
        for [left, right] in cursor.decoder.by_ref().take(room.min(CHUNK_FRAMES as u64) as usize) {
            (chunk.channels[0][chunk.length], chunk.channels[1][chunk.length]) = (left, right);
            chunk.length += 1;
        }
        cursor.frame += chunk.length as u64;
        if chunk.length == 0 {
            // A loop that starts where the file really ends has nothing in it to repeat.
            self.cursor = self.loop_cursor.take().filter(|_| chunk.first_frame != loop_start);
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
            .map_err(|reason| lock(failures).push(reason))
            .ok()
            .filter(|_| !self.chunks.is_abandoned())
    }
}

/// Gives each stream turns until none has work. `between` runs after every round.
fn fill(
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
    threaded: bool,
    thread: Option<Sender<Stream>>,
    failures: Arc<Mutex<Vec<String>>>,
}

impl Streamer {
    pub(crate) fn open(&mut self, track: Arc<Track>) -> StreamEnd {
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
            track,
            chunks: producer,
            orders: end.orders.clone(),
            epoch: 0,
            cursor: None,
            loop_cursor: None,
        });
        if self.threaded {
            self.move_to_thread();
        }
        end
    }

    pub(crate) fn fill_now(&mut self) {
        fill(&mut self.local, &self.failures, |_| ());
    }

    pub(crate) fn move_to_thread(&mut self) {
        self.threaded = true;
        for stream in self.local.drain(..) {
            let thread = self.thread.get_or_insert_with(|| {
                let ((sender, arrivals), failures) = (channel(), self.failures.clone());
                let spawned = std::thread::Builder::new()
                    .name("koma-music".into())
                    .spawn(move || decode_ahead(&arrivals, &failures));
                lock(&self.failures).extend(
                    spawned.err().map(|error| format!("its thread could not start: {error}")),
                );
                sender
            });
            // With no thread the stream is dropped, which ends its voice.
            let _ = thread.send(stream);
        }
    }

    pub(crate) fn report(&self, warnings: &mut Warnings) {
        lock(&self.failures)
            .drain(..)
            .for_each(|reason| warnings.add(format_args!("music stopped, because {reason}")));
    }
}

fn decode_ahead(arrivals: &Receiver<Stream>, failures: &Mutex<Vec<String>>) {
    let mut streams = Vec::new();
    loop {
        // The audio thread must not make system calls to wake this one, so it looks for itself.
        match arrivals.recv_timeout(if streams.is_empty() {
            Duration::from_secs(3600)
        } else {
            Duration::from_millis(4)
        }) {
            Ok(stream) => streams.push(stream),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        fill(&mut streams, failures, |streams| streams.extend(arrivals.try_iter()));
    }
}

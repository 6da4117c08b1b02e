//! What the game's thread and the audio thread share.
//!
//! The game writes the latest settings under a lock, and the audio thread takes them only when the
//! lock is free. Nothing queues up, so nothing can overflow, and the audio thread never waits.

mod bus;
mod cue;
mod fader;
mod mailbox;
mod rack;
mod voice;

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use koma_math::Vec2;

pub(crate) use self::bus::{BusControls, EFFECTS, MASTER, MAX_BUSES, MUSIC, Meter, Routing};
pub(crate) use self::cue::{Action, Cue, Order, Setting, Transport};
pub(crate) use self::fader::{DECLICK, Fader, Move, fade_seconds};
pub(crate) use self::mailbox::Mailbox;
pub(crate) use self::rack::{MAX_EFFECTS, Rack, RackEnd, Slot, SlotControls};
pub(crate) use self::voice::{VoiceControls, VoiceShared};
use crate::clock::Clock;
use crate::kernels::Kernels;
use crate::lock::lock;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Globals {
    pub(crate) listener: Vec2,
    pub(crate) max_voices: usize,
    pub(crate) paused: bool,
}

impl Default for Globals {
    fn default() -> Self {
        Self { listener: Vec2::ZERO, max_voices: 128, paused: false }
    }
}

/// What music is told in one of the game's frames is a batch, which the mixer carries out on one
/// sample. They count from 1.
#[derive(Debug, Default)]
pub(crate) struct Batches {
    pub(crate) last_closed: AtomicU64,
    /// The first batch that waits for music to load, and the one past the last.
    pub(crate) loading: [AtomicU64; 2],
}

impl Batches {
    pub(crate) fn open(&self) -> u64 {
        self.last_closed.load(Ordering::Acquire) + 1
    }
}

#[derive(Debug)]
pub(crate) struct Console {
    pub(crate) buses: [Mailbox<BusControls>; MAX_BUSES],
    pub(crate) meters: [Meter; MAX_BUSES],
    pub(crate) routing: Mailbox<Routing>,
    pub(crate) rack: Mutex<Rack>,
    pub(crate) globals: Mailbox<Globals>,
    pub(crate) batches: Batches,
    pub(crate) kernels: Kernels,
    pub(crate) clock: Arc<Clock>,
    pub(crate) sample_rate: AtomicU32,
    /// Warnings from handles, on their way to the `Sfx`.
    pub(crate) problems: Mutex<Vec<String>>,
}

impl Console {
    pub(crate) fn new(rack: Rack) -> Self {
        Self {
            buses: Default::default(),
            meters: Default::default(),
            routing: Mailbox::default(),
            rack: Mutex::new(rack),
            globals: Mailbox::default(),
            batches: Batches::default(),
            kernels: Kernels::default(),
            clock: Arc::default(),
            sample_rate: AtomicU32::new(0),
            problems: Mutex::default(),
        }
    }

    pub(crate) fn sample_rate(&self) -> u32 {
        self.sample_rate.load(Ordering::Relaxed)
    }

    pub(crate) fn warn(&self, problem: String) {
        let mut problems = lock(&self.problems);
        if !problems.contains(&problem) {
            problems.push(problem);
        }
    }
}

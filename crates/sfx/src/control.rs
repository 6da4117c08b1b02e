//! What the game's thread and the audio thread share.
//!
//! The game writes the latest settings under a lock, and the audio thread takes them only when the
//! lock is free. Nothing queues up, so nothing can overflow, and the audio thread never waits.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock};

use koma_math::Vec2;

use crate::lock::lock;
use crate::stretcher::Stretcher;

/// The shortest that any change takes, so that none clicks.
pub(crate) const DECLICK: f32 = 0.005;
pub(crate) const MAX_BUSES: usize = 32;
pub(crate) const MASTER: usize = 0;
pub(crate) const MUSIC: usize = 1;
pub(crate) const EFFECTS: usize = 2;

#[derive(Debug, Default)]
pub(crate) struct Mailbox<T> {
    value: Mutex<T>,
    changed: AtomicBool,
}

impl<T> Mailbox<T> {
    pub(crate) fn new(value: T) -> Self {
        Self { value: Mutex::new(value), changed: AtomicBool::new(false) }
    }

    pub(crate) fn read(&self) -> MutexGuard<'_, T> {
        lock(&self.value)
    }

    pub(crate) fn write(&self) -> MutexGuard<'_, T> {
        let value = lock(&self.value);
        self.changed.store(true, Ordering::Release);
        value
    }

    pub(crate) fn has_changes(&self) -> bool {
        self.changed.load(Ordering::Acquire)
    }

    /// For the audio thread: the settings, if they have changed and are not being written.
    pub(crate) fn take_changes(&self) -> Option<MutexGuard<'_, T>> {
        let value = self.has_changes().then(|| self.value.try_lock().ok())??;
        self.changed.store(false, Ordering::Release);
        Some(value)
    }
}

/// A value, and the move to it that the audio thread has yet to start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fader {
    pub(crate) target: f32,
    pub(crate) pending: Option<Move>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    /// A value that was set outright just before the fade, and that the fade starts from.
    pub(crate) from: Option<f32>,
    pub(crate) delay: f32,
    pub(crate) seconds: f32,
}

impl Fader {
    pub(crate) fn new(value: f32) -> Self {
        Self { target: value, pending: Some(Move { from: Some(value), delay: 0.0, seconds: 0.0 }) }
    }

    /// NaN changes nothing.
    pub(crate) fn set(&mut self, target: f32, delay: f32, seconds: f32) {
        if !target.is_nan() {
            let from = self.pending.and_then(|unseen| {
                if unseen.seconds + unseen.delay == 0.0 { Some(self.target) } else { unseen.from }
            });
            *self = Self { target, pending: Some(Move { from, delay, seconds }) };
        }
    }
}

/// A time for a fade: never negative, NaN or infinite.
pub(crate) fn fade_seconds(seconds: f32) -> f32 {
    if seconds > 0.0 { seconds.min(1e6) } else { 0.0 }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transport {
    Playing,
    Paused,
    Stopped,
}

#[derive(Debug)]
pub(crate) struct VoiceControls {
    pub(crate) transport: Transport,
    /// How long the last change of `transport` takes.
    pub(crate) transport_seconds: f32,
    /// Counts the starts and seeks, so that the end of an earlier one is not taken for this one's.
    pub(crate) run: u32,
    /// The seconds to jump to.
    pub(crate) seek: Option<f64>,
    pub(crate) volume: Fader,
    pub(crate) pan: Fader,
    pub(crate) rate: Fader,
    /// A second volume, for crossfades.
    pub(crate) mix: Fader,
    pub(crate) ends_when_mixed_out: bool,
    pub(crate) looping: bool,
    pub(crate) loop_seconds: (f64, f64),
    pub(crate) place: Option<Vec2>,
    pub(crate) range: (f32, f32),
    pub(crate) keep_pitch: bool,
    /// Made here when first needed, since the audio thread must not allocate.
    pub(crate) stretcher: Option<Box<Stretcher>>,
    pub(crate) has_stretcher: bool,
}

impl VoiceControls {
    pub(crate) fn new() -> Self {
        Self {
            transport: Transport::Playing,
            transport_seconds: 0.0,
            run: 1,
            seek: Some(0.0),
            volume: Fader::new(1.0),
            pan: Fader::new(0.0),
            rate: Fader::new(1.0),
            mix: Fader::new(1.0),
            ends_when_mixed_out: false,
            looping: false,
            loop_seconds: (0.0, f64::INFINITY),
            place: None,
            range: (100.0, 1000.0),
            keep_pitch: false,
            stretcher: None,
            has_stretcher: false,
        }
    }
}

#[derive(Debug)]
pub(crate) struct VoiceShared {
    pub(crate) controls: Mailbox<VoiceControls>,
    /// The sample rate and the length in frames, once loaded.
    pub(crate) extent: OnceLock<(u32, u64)>,
    /// As the mixer has it.
    pub(crate) live: Progress,
    /// As the game is shown it, while `is_latched`.
    pub(crate) latched: Progress,
    pub(crate) is_latched: AtomicBool,
}

/// How far a voice has got.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    /// The bits of an `f64` of seconds.
    position: AtomicU64,
    /// The last run that ended by itself; `u32::MAX` if it can never play.
    ended_run: AtomicU32,
}

impl Progress {
    pub(crate) fn position(&self) -> f64 {
        f64::from_bits(self.position.load(Ordering::Relaxed))
    }

    pub(crate) fn set_position(&self, seconds: f64) {
        self.position.store(seconds.to_bits(), Ordering::Relaxed);
    }

    pub(crate) fn ended_run(&self) -> u32 {
        self.ended_run.load(Ordering::Acquire)
    }

    pub(crate) fn set_ended_run(&self, run: u32) {
        self.ended_run.store(run, Ordering::Release);
    }
}

impl VoiceShared {
    pub(crate) fn new() -> Self {
        let shared = Self {
            controls: Mailbox::new(VoiceControls::new()),
            extent: OnceLock::new(),
            live: Progress::default(),
            latched: Progress::default(),
            is_latched: AtomicBool::new(false),
        };
        drop(shared.controls.write());
        shared
    }

    pub(crate) fn shown(&self) -> &Progress {
        if self.is_latched.load(Ordering::Relaxed) { &self.latched } else { &self.live }
    }

    /// For a change that the game makes, and so sees at once.
    pub(crate) fn change(&self, change: impl Fn(&Progress)) {
        change(&self.live);
        change(&self.latched);
    }

    /// Makes the time-stretcher if it is wanted and the sample rate is known.
    pub(crate) fn provide_stretcher(&self, controls: &mut VoiceControls) {
        if let (true, Some(&(rate, _))) =
            (controls.keep_pitch && !controls.has_stretcher, self.extent.get())
        {
            (controls.stretcher, controls.has_stretcher) =
                (Some(Box::new(Stretcher::new(rate))), true);
        }
    }
}

#[derive(Debug)]
pub(crate) struct BusControls {
    pub(crate) volume: Fader,
    pub(crate) paused: bool,
    pub(crate) pause_seconds: f32,
    /// The base-2 logarithm of the cutoff, so that a sweep sounds even.
    pub(crate) cutoff: Fader,
}

impl BusControls {
    /// A filter with this cutoff is off.
    pub(crate) const OPEN_HERTZ: f32 = 32_768.0;
}

impl Default for BusControls {
    fn default() -> Self {
        Self {
            volume: Fader::new(1.0),
            paused: false,
            pause_seconds: 0.0,
            cutoff: Fader::new(Self::OPEN_HERTZ.log2()),
        }
    }
}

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

#[derive(Debug, Default)]
pub(crate) struct Console {
    pub(crate) buses: [Mailbox<BusControls>; MAX_BUSES],
    pub(crate) globals: Mailbox<Globals>,
    pub(crate) sample_rate: AtomicU32,
    /// Counts the mixed blocks, to tell when a device has stopped asking for them.
    pub(crate) blocks: AtomicU64,
}

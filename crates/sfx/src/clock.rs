//! The mixer's time, and how much of it has left the speakers.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::platform::Instant;

#[derive(Debug, Default)]
pub(crate) struct AtomicSeconds(AtomicU64);

impl AtomicSeconds {
    pub(crate) fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Ordering::Relaxed))
    }

    pub(crate) fn set(&self, seconds: f64) {
        self.0.store(seconds.to_bits(), Ordering::Relaxed);
    }
}

#[derive(Debug)]
pub(crate) struct Clock {
    /// The time of the next sample to be mixed.
    pub(crate) mixed: AtomicSeconds,
    epoch: Instant,
    /// What is added to the time since `epoch` to give the time being heard.
    offset: AtomicSeconds,
    is_live: AtomicBool,
}

impl Default for Clock {
    fn default() -> Self {
        Self {
            mixed: AtomicSeconds::default(),
            epoch: Instant::now(),
            offset: AtomicSeconds::default(),
            is_live: AtomicBool::new(false),
        }
    }
}

impl Clock {
    /// A device takes whole buffers, so this runs on the system's clock in between.
    pub(crate) fn heard(&self) -> f64 {
        match self.is_live.load(Ordering::Acquire) {
            true => self.epoch.elapsed().as_secs_f64() + self.offset.get(),
            false => self.mixed.get(),
        }
    }
}

/// Keeps a clock's heard time in step with a device, whose requests come at uneven times.
#[derive(Default)]
pub(crate) struct Follower {
    requests: f64,
    last_request: f64,
}

impl Follower {
    /// Jitter is averaged over about this long.
    const SMOOTHING_SECONDS: f64 = 0.5;
    /// A larger error is a break in the sound, and is put right at once.
    const BREAK_SECONDS: f64 = 0.1;

    /// Notes that the next sample to be mixed will be heard this many seconds from now.
    pub(crate) fn observe(&mut self, clock: &Clock, delay: f64) {
        let now = clock.epoch.elapsed().as_secs_f64();
        let error = clock.mixed.get() - delay - now - clock.offset.get();
        self.requests = if error.abs() > Self::BREAK_SECONDS { 1.0 } else { self.requests + 1.0 };
        let passed = now - std::mem::replace(&mut self.last_request, now);
        let weight = (passed / Self::SMOOTHING_SECONDS).clamp(self.requests.recip(), 1.0);
        clock.offset.set(clock.offset.get() + error * weight);
        clock.is_live.store(true, Ordering::Release);
    }
}

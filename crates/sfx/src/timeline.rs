//! Where a voice is against the mixer's clock, for what waits on it and for the game.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering, fence};

use crate::clock::AtomicSeconds;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    Held,
    /// Also after its sound has ended, so that a beat on its last sample still comes.
    Running,
    Stopped,
}

/// Times in the sound count on through loops.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub(crate) motion: Motion,
    /// Which of the voice's starts and seeks it follows from.
    pub(crate) run: u32,
    /// The time on the mixer's clock at which it was at `seconds`.
    pub(crate) clock: f64,
    pub(crate) seconds: f64,
    pub(crate) speed: f64,
    /// Where it last came out of silence.
    pub(crate) since: f64,
    /// How much of `seconds` was spent going round a loop.
    pub(crate) looped: f64,
    /// Infinite while it loops.
    pub(crate) end: f64,
}

impl Mark {
    pub(crate) const START: Self = Self {
        motion: Motion::Held,
        run: 0,
        clock: 0.0,
        seconds: 0.0,
        speed: 1.0,
        since: 0.0,
        looped: 0.0,
        end: f64::INFINITY,
    };

    pub(crate) fn heard(&self, heard_clock: f64) -> f64 {
        let unheard = (self.clock - heard_clock).max(0.0) * self.speed;
        (self.seconds - unheard).max(self.since).min(self.end)
    }
}

/// A sequence lock around a mark. Only the audio thread writes, so it never has to wait.
#[derive(Debug, Default)]
pub(crate) struct Timeline {
    /// Odd during a write, and 0 before the first.
    sequence: AtomicU32,
    fields: [AtomicSeconds; 8],
    /// Its voice will never reach the mixer.
    is_abandoned: AtomicBool,
}

impl Timeline {
    pub(crate) fn abandon(&self) {
        self.is_abandoned.store(true, Ordering::Relaxed);
    }

    pub(crate) fn write(&self, mark: &Mark) {
        let Mark { motion, run, clock, seconds, speed, since, looped, end } = *mark;
        let sequence = self.sequence.load(Ordering::Relaxed);
        self.sequence.store(sequence + 1, Ordering::Relaxed);
        fence(Ordering::Release);
        let values = [(motion as u8).into(), run.into(), clock, seconds, speed, since, looped, end];
        self.fields.iter().zip(values).for_each(|(field, value)| field.set(value));
        self.sequence.store(sequence.wrapping_add(2).max(2), Ordering::Release);
    }

    pub(crate) fn read(&self) -> Mark {
        loop {
            let sequence = self.sequence.load(Ordering::Acquire);
            if sequence == 0 {
                return match self.is_abandoned.load(Ordering::Relaxed) {
                    true => Mark { motion: Motion::Stopped, run: u32::MAX, ..Mark::START },
                    false => Mark::START,
                };
            }
            let [motion, run, clock, seconds, speed, since, looped, end] =
                self.fields.each_ref().map(AtomicSeconds::get);
            fence(Ordering::Acquire);
            if sequence.is_multiple_of(2) && sequence == self.sequence.load(Ordering::Relaxed) {
                let motion = [Motion::Held, Motion::Running, Motion::Stopped][motion as usize];
                return Mark { motion, run: run as u32, clock, seconds, speed, since, looped, end };
            }
            std::thread::yield_now();
        }
    }
}

//! A voice as a clock.

use std::sync::atomic::Ordering;

use crate::{Moment, Tempo, Voice};

impl Voice {
    /// The seconds of it that have left the speakers, allowing for the device's delay. Unlike
    /// [`time`](Self::time), it moves smoothly from frame to frame, and counts on through loops.
    pub fn heard_time(&self) -> f64 {
        match self.shared.is_latched.load(Ordering::Relaxed) {
            true => self.shared.latched_heard.get(),
            false => self.shared.live_heard(),
        }
    }

    /// When it reaches a time, counted as [`heard_time`](Self::heard_time) is.
    pub fn moment(&self, seconds: f64) -> Moment {
        Moment::start_of(&self.shared.timeline, self.shared.controls.read().jumped.0).later(seconds)
    }

    /// When its last sample ends, or it is stopped. What starts then follows it with no gap. That
    /// does not come while it loops.
    pub fn ending(&self) -> Moment {
        Moment::end_of(&self.shared.timeline, self.shared.controls.read().jumped.0)
    }

    /// The first beat of it that has not been mixed yet.
    pub fn next_beat(&self, tempo: Tempo) -> Moment {
        self.next(|seconds| tempo.next_beat(seconds))
    }

    /// The first start of a bar in it that has not been mixed yet.
    pub fn next_bar(&self, tempo: Tempo) -> Moment {
        self.next(|seconds| tempo.next_bar(seconds))
    }

    /// Beats belong to places in the sound, so a loop of any length stays in step with them.
    fn next(&self, next: impl Fn(f64) -> f64) -> Moment {
        let mark = self.shared.mark();
        let mut seconds = next(mark.seconds - mark.looped);
        let looped =
            Some(self.shared.controls.read()).filter(|own| own.looping).map(|own| own.loop_seconds);
        if let Some(((start, end), &(rate, frames))) = looped.zip(self.shared.extent.get()) {
            let rate = f64::from(rate);
            let [start, end] =
                [start, end].map(|seconds| ((seconds * rate).round() as u64).min(frames));
            let [start, end] = if start < end { [start, end] } else { [0, frames] }
                .map(|frame| frame as f64 / rate);
            if seconds > end - 0.5 / rate {
                seconds = end + (next(start - 0.5 / rate) - start).max(0.0);
            }
        }
        self.moment(mark.looped + seconds)
    }
}

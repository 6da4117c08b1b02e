//! Starting, stopping and jumping, each behind a gate that keeps it from clicking.

use koma_math::Vec2;

use super::{Now, Player};
use crate::control::{Order, Transport};
use crate::mixer::buses::Hold;
use crate::mixer::ramp::Ramp;
use crate::timeline::Motion;

impl Player {
    pub(in crate::mixer) fn has_order(&self) -> bool {
        self.order.is_some()
    }

    /// Finishes, with a fade of this many seconds.
    pub(in crate::mixer) fn end(&mut self, seconds: f32) {
        (self.ended, self.transport_seconds) = (true, seconds);
        self.shared.live.set_ended_run(self.run);
    }

    /// Follows its buses' pauses, and its order if that is of a batch up to `released`.
    pub(in crate::mixer) fn obey(&mut self, hold: Hold, released: u64) {
        let changed = std::mem::replace(&mut self.held, hold.seconds.is_some()) != self.held;
        if changed && self.is_playing() {
            self.transport_seconds = hold.seconds.unwrap_or(hold.release);
        }
        if let Some(order) = self.order.take_if(|order| order.batch <= released) {
            self.carry_out(order);
            self.entry = None;
            self.starting = Some(order.batch).filter(|&batch| batch > 0);
        } else if self.run == 0
            && let Some(seconds) = self.order.as_mut().and_then(|order| order.seek.take())
        {
            // The decoder can make a start while the batch is still open.
            self.seek = Some((seconds * self.source_rate).round() as u64);
        }
        if let Some(seconds) = hold
            .seconds
            .filter(|&seconds| changed && seconds < self.transport_seconds && self.is_audible())
        {
            // A pause cuts short a fade out that is under way.
            self.gate.go_to(0.0, seconds);
        }
        if self.stretching.0 != self.stretching.1 && self.seek.is_none() {
            self.seek = Some(self.reader.frame_before(self.lag()) as u64);
        }
    }

    pub(super) fn carry_out(&mut self, order: Order) {
        // Stopping again may cut a long fade short, but must not restart it.
        if self.transport != order.transport || order.seconds < self.transport_seconds {
            self.gate = Ramp::new(self.gate.value());
        }
        self.ended &= self.run == order.run;
        (self.transport, self.transport_seconds, self.run) =
            (order.transport, order.seconds, order.run);
        self.seek =
            order.seek.map(|seconds| (seconds * self.source_rate).round() as u64).or(self.seek);
    }

    pub(in crate::mixer) fn jump_if_silent(&mut self) {
        let Some(frame) = self.seek.take_if(|_| self.gate.value() == 0.0) else { return };
        self.reader.seek(frame);
        if self.mark.run == self.run && self.run > 0 {
            // Only the stretcher changed, so the loops that it has played still count.
            self.reader.played += (self.mark.looped * self.source_rate).round() as u64;
        }
        self.resampler.reset();
        self.stretcher.iter_mut().for_each(|stretcher| stretcher.reset());
        (self.stretching.0, self.at_start) = (self.stretching.1, self.reader.frame == 0);
        (self.mark.run, self.mark.since) = (self.run, self.reader.played as f64 / self.source_rate);
        self.publish(0.0, Motion::Held);
    }

    fn wants_to_sound(&self) -> bool {
        self.is_playing() && !self.held
    }

    /// Its batch, if it cannot start yet.
    pub(in crate::mixer) fn unready_batch(&mut self) -> Option<u64> {
        self.starting.filter(|_| {
            self.wants_to_sound()
                && (self.seek.is_some() || !(self.is_audible() || self.reader.is_ready()))
        })
    }

    pub(in crate::mixer) fn move_gate(
        &mut self,
        now: Now,
        listener: Vec2,
        must_wait: impl Fn(u64) -> bool,
    ) {
        let was_shut = self.gate.is_settled_at(0.0);
        if self.held {
            self.entry = None;
        }
        let open = self.wants_to_sound()
            && self.seek.is_none()
            && (!was_shut
                || (!self.starting.is_some_and(must_wait)
                    && self.reader.is_ready()
                    && self.enter(now)));
        if open || !was_shut {
            self.aim_at(listener, !self.is_audible());
        }
        if open && std::mem::take(&mut self.at_start) && self.transport_seconds == 0.0 {
            // The attack of a sound is its own, and must not be softened.
            self.gate = Ramp::new(1.0);
        } else if self.gate.target() != f32::from(open) {
            let is_jumping = self.seek.is_some() && self.is_playing();
            self.gate.go_to(open.into(), if is_jumping { 0.0 } else { self.transport_seconds });
        }
        if open {
            (self.starting, self.entry) = (None, None);
        }
        if !was_shut {
            return;
        }
        let motion = match self.transport {
            _ if open => Motion::Running,
            Transport::Stopped => Motion::Stopped,
            // Its beats go on, unless it never had any.
            _ if self.ended && self.mark.motion == Motion::Running => Motion::Running,
            _ if self.ended => Motion::Stopped,
            _ => Motion::Held,
        };
        if open {
            self.mark.since =
                ((self.reader.played as f64 - self.lag()) / self.source_rate).max(0.0);
            self.mark.run = self.run;
            self.publish(now.clock, motion);
        } else if (self.mark.motion, self.mark.run) != (motion, self.run) && self.run > 0 {
            (self.mark.motion, self.mark.run) = (motion, self.run);
            self.shared.timeline.write(&self.mark);
        }
    }

    /// Lines it up with the time that it was cued for. False if it must stay silent for now.
    fn enter(&mut self, now: Now) -> bool {
        let Some(entry) = &mut self.entry else { return true };
        let (late, half_sample) = (now.clock - entry.clock, 0.5 / now.sample_rate);
        let speed = self.source_rate * f64::from(self.rate.value());
        if late < -half_sample && !entry.is_seam {
            return false;
        }
        let slack = if entry.is_seam { 1e-9 } else { half_sample };
        if late > slack && self.is_music {
            // Music leaves out what it has missed, so as to be in time from here on.
            let missed = (late * speed - 1e-3).ceil() as u64;
            let skipped = self.reader.skip(missed);
            (entry.clock, self.at_start) = (entry.clock + skipped as f64 / speed, false);
            if skipped < missed || !self.reader.is_ready() {
                entry.is_seam = true;
                return self.reader.ended;
            }
        }
        let early = (entry.clock - now.clock).max(0.0);
        self.resampler.delay(early * if self.stretching.0 { self.source_rate } else { speed });
        true
    }
}

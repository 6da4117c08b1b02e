//! Turns frames of any length into ticks of one length.

/// How far the ticks may run ahead of or behind the clock, as a share of a tick, to keep one tick
/// for each frame. Without it, jitter on a 60 Hz display gives frames with none and frames with two.
const SLACK: f64 = 0.25;

#[derive(Debug)]
pub(super) struct Ticker {
    rate: f64,
    /// Time that no tick has covered yet, in ticks. None is ever lost to the slack.
    owed: f64,
    due: u32,
}

impl Ticker {
    pub(super) fn new() -> Self {
        Self { rate: 60.0, owed: 0.0, due: 0 }
    }

    pub(super) fn set_rate(&mut self, rate: f64) {
        self.rate = rate;
    }

    pub(super) fn length(&self) -> f64 {
        self.rate.recip()
    }

    pub(super) fn advance(&mut self, seconds: f64) {
        let ticks = seconds * self.rate;
        self.owed += ticks;
        let in_step =
            (ticks - 1.0).abs() < SLACK && (1.0 - SLACK..2.0 + SLACK).contains(&self.owed);
        // The margin keeps a rounding error from putting a tick off by a frame.
        let due = if in_step { 1.0 } else { (self.owed + 1e-4).floor().max(0.0) };
        self.owed -= due;
        self.due = due as u32;
    }

    pub(super) fn take(&mut self) -> bool {
        self.due.checked_sub(1).map(|left| self.due = left).is_some()
    }

    pub(super) fn blend(&self) -> f32 {
        self.owed.clamp(0.0, 1.0) as f32
    }
}

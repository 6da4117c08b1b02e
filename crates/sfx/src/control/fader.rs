/// The shortest that any change takes, so that none clicks.
pub(crate) const DECLICK: f32 = 0.005;

/// A value, and the move to it that the audio thread has yet to start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fader {
    pub(crate) target: f32,
    /// How long the move to `target` was to take. `None` if it waits for a moment.
    seconds: Option<f32>,
    pub(crate) pending: Option<Move>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    /// A value that was set outright just before the fade, and that the fade starts from.
    pub(crate) from: Option<f32>,
    pub(crate) to: f32,
    pub(crate) delay: f32,
    pub(crate) seconds: f32,
}

impl Fader {
    pub(crate) fn new(value: f32) -> Self {
        let jump = Move { from: Some(value), to: value, delay: 0.0, seconds: 0.0 };
        Self { target: value, seconds: Some(0.0), pending: Some(jump) }
    }

    /// NaN changes nothing, and neither does the fade that was last asked for.
    pub(crate) fn set(&mut self, target: f32, delay: f32, seconds: f32) {
        if target.is_nan() || (self.target, self.seconds) == (target, Some(seconds)) {
            return;
        }
        let from = self.pending.and_then(|unseen| {
            if unseen.seconds + unseen.delay == 0.0 { Some(unseen.to) } else { unseen.from }
        });
        let pending = Some(Move { from, to: target, delay, seconds });
        *self = Self { target, seconds: Some(seconds), pending };
    }

    /// Shows a value that a cue is going to set.
    pub(crate) fn promise(&mut self, target: f32) {
        (self.target, self.seconds) = (target, None);
    }
}

/// A time for a fade: never negative, NaN or infinite.
pub(crate) fn fade_seconds(seconds: f32) -> f32 {
    if seconds > 0.0 { seconds.min(1e6) } else { 0.0 }
}

use crate::control::{DECLICK, Fader, Move};

/// A value on a straight line to its target.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ramp {
    value: f64,
    target: f64,
    delay: f64,
    seconds_left: f64,
    /// A value to get to quickly, before the fade proper.
    via: Option<(f64, f64)>,
}

impl Ramp {
    pub(super) fn new(value: f32) -> Self {
        Self { value: value.into(), target: value.into(), delay: 0.0, seconds_left: 0.0, via: None }
    }

    pub(super) fn value(&self) -> f32 {
        self.value as f32
    }

    pub(super) fn target(&self) -> f32 {
        self.target as f32
    }

    pub(super) fn is_settled_at(&self, value: f32) -> bool {
        self.value() == value && self.target() == value
    }

    pub(super) fn go_to(&mut self, target: f32, seconds: f32) {
        *self = Self {
            target: target.into(),
            delay: 0.0,
            seconds_left: seconds.max(DECLICK).into(),
            via: None,
            ..*self
        };
    }

    /// Starts the fader's move, if it has one. What is `silent` can jump with no click.
    pub(super) fn follow(&mut self, fader: &mut Fader, silent: bool) {
        if let Some(change) = fader.pending.take() {
            self.start(change, silent);
        }
    }

    pub(super) fn start(&mut self, change: Move, silent: bool) {
        let is_instant = change.seconds + change.delay == 0.0;
        if let Some(value) =
            if is_instant { Some(change.to) } else { change.from }.filter(|_| silent)
        {
            *self = Self::new(value);
        }
        self.go_to(change.to, change.seconds);
        self.delay = change.delay.into();
        self.via = change
            .from
            .filter(|_| !silent && !is_instant)
            .map(|from| (from.into(), DECLICK.into()));
    }

    /// Returns the value after this much more time.
    pub(super) fn advance(&mut self, seconds: f32) -> f32 {
        fn approach(value: &mut f64, target: f64, left: &mut f64, seconds: f64) {
            // A fade that was to end on this sample must not be left a rounding error short.
            *value = if seconds < *left - 1e-7 {
                *value + (target - *value) * seconds / *left
            } else {
                target
            };
            *left -= seconds;
        }
        let mut seconds = f64::from(seconds);
        if let Some((via, left)) = &mut self.via {
            approach(&mut self.value, *via, left, seconds);
            self.via.take_if(|(_, left)| *left <= 0.0);
        } else if self.value != self.target {
            let waited = seconds.min(self.delay);
            (self.delay, seconds) = (self.delay - waited, seconds - waited);
            approach(&mut self.value, self.target, &mut self.seconds_left, seconds);
        }
        self.value()
    }
}

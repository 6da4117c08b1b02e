use std::sync::Arc;

use crate::timeline::{Motion, Timeline};

/// A point in time that the mixer keeps to the sample, for [`Play::on`](crate::Play::on) and
/// [`Voice::on`](crate::Voice::on).
///
/// One from [`Sfx::now`](crate::Sfx::now) is on the mixer's clock. One from a voice is on that
/// voice's: it waits while the voice loads or is paused, and comes sooner when it plays faster.
#[derive(Clone, Debug)]
pub struct Moment {
    anchor: Anchor,
    seconds: f64,
}

#[derive(Clone, Debug)]
enum Anchor {
    Clock,
    /// With the run that it was asked of, which the mixer may not have started yet.
    Start(Arc<Timeline>, u32),
    End(Arc<Timeline>, u32),
}

pub(crate) enum Wait {
    /// Negative once it has passed.
    Seconds(f64),
    Unknown,
    /// Its voice was stopped first.
    Never,
}

impl Moment {
    pub(crate) fn on_clock(seconds: f64) -> Self {
        Self { anchor: Anchor::Clock, seconds }
    }

    pub(crate) fn start_of(timeline: &Arc<Timeline>, run: u32) -> Self {
        Self { anchor: Anchor::Start(timeline.clone(), run), seconds: 0.0 }
    }

    pub(crate) fn end_of(timeline: &Arc<Timeline>, run: u32) -> Self {
        Self { anchor: Anchor::End(timeline.clone(), run), seconds: 0.0 }
    }

    /// The moment this many seconds after it on the same clock, or before it if they are negative.
    #[must_use]
    pub fn later(&self, seconds: f64) -> Self {
        let seconds = if seconds.is_nan() { 0.0 } else { seconds.clamp(-1e9, 1e9) };
        Self { anchor: self.anchor.clone(), seconds: self.seconds + seconds }
    }

    /// Whether what starts on it must join a sound's last sample.
    pub(crate) fn is_seam(&self) -> bool {
        matches!(self.anchor, Anchor::End(..)) && self.seconds == 0.0
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        (self.seconds - other.seconds).abs() < 1e-7
            && match (&self.anchor, &other.anchor) {
                (Anchor::Clock, Anchor::Clock) => true,
                (Anchor::Start(a, _), Anchor::Start(b, _))
                | (Anchor::End(a, _), Anchor::End(b, _)) => Arc::ptr_eq(a, b),
                _ => false,
            }
    }

    /// How far off it is from a time on the mixer's clock.
    pub(crate) fn wait_from(&self, now: f64) -> Wait {
        let (mark, run, from_end) = match &self.anchor {
            Anchor::Clock => return Wait::Seconds(self.seconds - now),
            Anchor::Start(timeline, run) => (timeline.read(), *run, false),
            Anchor::End(timeline, run) => (timeline.read(), *run, true),
        };
        let goal = self.seconds + if from_end { mark.end } else { 0.0 };
        match mark.motion {
            _ if mark.run < run => Wait::Unknown,
            Motion::Held => Wait::Unknown,
            Motion::Running => Wait::Seconds((goal - mark.seconds) / mark.speed + mark.clock - now),
            Motion::Stopped => Wait::Never,
        }
    }
}

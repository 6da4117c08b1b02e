use crate::effects::within;

/// How a bus makes room for another, for [`Bus::duck_under`](crate::Bus::duck_under).
///
/// It falls in a straight line when the other sounds, stays down for a tenth of a second after the
/// other is last heard, and then rises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ducking {
    pub(crate) volume: f32,
    pub(crate) threshold: f32,
    pub(crate) attack: f32,
    pub(crate) release: f32,
}

impl Ducking {
    /// Down to this share of its volume.
    pub fn to(volume: f32) -> Self {
        Self { volume: within(volume, 0.0, 1.0), threshold: 0.01, attack: 0.05, release: 0.5 }
    }

    /// Sets the level above which the other bus counts as sounding; 0.01 by default.
    #[must_use]
    pub fn threshold(self, level: f32) -> Self {
        Self { threshold: within(level, 0.0, 10.0), ..self }
    }

    /// Sets how long the fall takes; 0.05 seconds by default.
    #[must_use]
    pub fn attack(self, seconds: f32) -> Self {
        Self { attack: within(seconds, 0.005, 60.0), ..self }
    }

    /// Sets how long the rise takes; 0.5 seconds by default.
    #[must_use]
    pub fn release(self, seconds: f32) -> Self {
        Self { release: within(seconds, 0.005, 60.0), ..self }
    }
}

/// Goes off at a steady period, for spawning and firing. Time that is left over carries on, so the
/// rate is the same at any frame rate.
///
/// ```
/// let mut spawner = koma_anim::Timer::every(0.5);
/// assert_eq!([0.25, 0.5, 1.25].map(|delta| spawner.update(delta)), [0, 1, 3]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timer {
    period: f64,
    elapsed: f64,
}

impl Timer {
    /// A timer with a period of at least a microsecond.
    pub fn every(seconds: f32) -> Self {
        Self { period: f64::from(seconds).max(1e-6), elapsed: 0.0 }
    }

    /// Moves it on, and returns how many times it went off.
    pub fn update(&mut self, delta: f32) -> u32 {
        let elapsed =
            self.elapsed + f64::from(if delta.is_finite() { delta.max(0.0) } else { 0.0 });
        self.elapsed = elapsed % self.period;
        (elapsed / self.period) as u32
    }

    /// How far it is through its period, from 0 to 1.
    pub fn progress(&self) -> f32 {
        (self.elapsed / self.period) as f32
    }

    /// Starts the period again.
    pub fn reset(&mut self) {
        self.elapsed = 0.0;
    }
}

/// How far the current loads have got, for a loading screen.
///
/// The counts start again with the first load after a frame in which nothing was loading, so each
/// loading screen runs from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// How many are ready.
    pub loaded: usize,
    /// How many could not be loaded.
    pub failed: usize,
    /// How many were asked for. It can grow while assets load further ones.
    pub total: usize,
}

impl Progress {
    /// The share that has ended, well or badly, from 0 to 1. With nothing to load it is 1.
    pub fn fraction(&self) -> f32 {
        if self.is_finished() {
            1.0
        } else {
            (self.loaded + self.failed) as f32 / self.total as f32
        }
    }

    /// Whether every load has ended, well or badly.
    pub fn is_finished(&self) -> bool {
        self.loaded + self.failed == self.total
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self {
            loaded: self.loaded + other.loaded,
            failed: self.failed + other.failed,
            total: self.total + other.total,
        }
    }
}

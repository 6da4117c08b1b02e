use std::fmt;

/// Gives back what it was given a fixed number of samples ago.
#[derive(Clone)]
pub(super) struct Line {
    samples: Vec<f32>,
    place: usize,
}

impl Line {
    pub(super) fn new(length: usize) -> Self {
        Self { samples: vec![0.0; length.max(1)], place: 0 }
    }

    pub(super) fn oldest(&self) -> f32 {
        self.samples[self.place]
    }

    pub(super) fn push(&mut self, sample: f32) {
        self.samples[self.place] = super::flush(sample);
        self.place = if self.place + 1 == self.samples.len() { 0 } else { self.place + 1 };
    }
}

impl Default for Line {
    fn default() -> Self {
        Self::new(1)
    }
}

impl fmt::Debug for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} samples", self.samples.len())
    }
}

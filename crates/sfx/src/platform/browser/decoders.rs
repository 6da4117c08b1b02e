//! With no thread for it, a live mixer decodes its own music.

use std::sync::{Arc, Mutex};

use crate::lock::lock;
use crate::streamer::{Stream, fill};

#[derive(Default)]
pub(crate) struct Decoders(Arc<Mutex<Vec<Stream>>>);

/// What the mixer must do for its streams.
pub(crate) struct Refill {
    streams: Arc<Mutex<Vec<Stream>>>,
    failures: Arc<Mutex<Vec<String>>>,
}

impl Decoders {
    pub(crate) fn add(&mut self, stream: Stream, _: &Arc<Mutex<Vec<String>>>) {
        lock(&self.0).push(stream);
    }

    pub(crate) fn refill(&self, failures: &Arc<Mutex<Vec<String>>>) -> Refill {
        Refill { streams: self.0.clone(), failures: failures.clone() }
    }
}

impl Refill {
    pub(crate) fn run(&self) {
        fill(&mut lock(&self.streams), &self.failures, |_| ());
    }
}

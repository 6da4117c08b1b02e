//! The thread that decodes music ahead of a live mixer.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::lock::lock;
use crate::streamer::{Stream, fill};

/// The thread starts with the first stream.
#[derive(Default)]
pub(crate) struct Decoders(Option<Sender<Stream>>);

/// What the mixer must do for its streams, which here is nothing.
pub(crate) struct Refill(());

impl Decoders {
    pub(crate) fn add(&mut self, stream: Stream, failures: &Arc<Mutex<Vec<String>>>) {
        let thread = self.0.get_or_insert_with(|| {
            let ((sender, arrivals), shared) = (channel(), failures.clone());
            let spawned = std::thread::Builder::new()
                .name("koma-music".into())
                .spawn(move || decode_ahead(&arrivals, &shared));
            lock(failures)
                .extend(spawned.err().map(|error| format!("its thread could not start: {error}")));
            sender
        });
        // With no thread the stream is dropped, which ends its voice.
        let _ = thread.send(stream);
    }

    pub(crate) fn refill(&self, _: &Arc<Mutex<Vec<String>>>) -> Refill {
        Refill(())
    }
}

impl Refill {
    pub(crate) fn run(&self) {}
}

fn decode_ahead(arrivals: &Receiver<Stream>, failures: &Mutex<Vec<String>>) {
    let mut streams = Vec::new();
    loop {
        // The audio thread must not make system calls to wake this one, so it looks for itself.
        match arrivals.recv_timeout(if streams.is_empty() {
            Duration::from_secs(3600)
        } else {
            Duration::from_millis(2)
        }) {
            Ok(stream) => streams.push(stream),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        fill(&mut streams, failures, |streams| streams.extend(arrivals.try_iter()));
    }
}

//! The threads that decode assets.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread;

use crate::slot::lock;

pub(crate) type Task = Box<dyn FnOnce() + Send>;

/// Threads start with the first task and end when this is dropped.
#[derive(Debug, Default)]
pub(crate) struct Workers {
    tasks: Option<Sender<Task>>,
}

impl Workers {
    /// Hands the task back if no thread could be started.
    pub(crate) fn run(&mut self, task: Task) -> Result<(), Task> {
        self.tasks.get_or_insert_with(start).send(task).map_err(|unsent| unsent.0)
    }
}

fn start() -> Sender<Task> {
    let (sender, receiver) = channel();
    let receiver = Arc::new(Mutex::new(receiver));
    // One core is left to the game.
    let cores = thread::available_parallelism().map_or(1, usize::from);
    for _ in 0..(cores - 1).clamp(1, 8) {
        let receiver = receiver.clone();
        let builder = thread::Builder::new().name("koma-assets".into());
        if let Err(error) = builder.spawn(move || work(&receiver)) {
            log::warn!(target: "koma::assets", "a loader thread could not start: {error}");
        }
    }
    sender
}

fn work(tasks: &Mutex<Receiver<Task>>) {
    loop {
        let Ok(task) = lock(tasks).recv() else { return };
        // A game's own `on_loaded` callback may panic, and the other loads must go on.
        let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(task));
    }
}

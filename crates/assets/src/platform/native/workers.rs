//! The threads that decode assets.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, Weak};
use std::thread;

use crate::loader::{Loader, Task};
use crate::path::AssetPath;
use crate::slot::{AnySlot, lock};

/// Threads start with the first task and end when this is dropped.
#[derive(Debug, Default)]
pub(crate) struct Workers {
    tasks: Option<Sender<Task>>,
}

impl Workers {
    /// Sees to a new load, unless it is `deferred` until it is asked for.
    pub(crate) fn load(
        &mut self,
        slot: Weak<dyn AnySlot>,
        _: (&Loader, &AssetPath),
        deferred: bool,
    ) -> Result<(), Task> {
        match deferred {
            true => Ok(()),
            false => self.run(Box::new(move || {
                slot.upgrade().iter().for_each(|slot| slot.run_job(&mut Default::default()))
            })),
        }
    }

    /// The threads need no share of the frame.
    pub(crate) fn take_turn(_: &Loader) {}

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

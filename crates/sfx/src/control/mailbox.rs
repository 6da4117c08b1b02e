use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard};

use crate::lock::lock;

#[derive(Debug)]
pub(crate) struct Mailbox<T> {
    value: Mutex<T>,
    changed: AtomicBool,
}

impl<T: Default> Default for Mailbox<T> {
    fn default() -> Self {
        Self { value: Mutex::default(), changed: AtomicBool::new(true) }
    }
}

impl<T> Mailbox<T> {
    pub(crate) fn read(&self) -> MutexGuard<'_, T> {
        lock(&self.value)
    }

    /// Call it once before the audio thread sees this: on some systems a lock allocates when first
    /// used.
    pub(crate) fn write(&self) -> MutexGuard<'_, T> {
        let value = lock(&self.value);
        self.changed.store(true, Ordering::Release);
        value
    }

    pub(crate) fn has_changes(&self) -> bool {
        self.changed.load(Ordering::Acquire)
    }

    /// For the audio thread: the settings, if they have changed and are not being written.
    pub(crate) fn take_changes(&self) -> Option<MutexGuard<'_, T>> {
        let value = self.has_changes().then(|| self.value.try_lock().ok())??;
        self.changed.store(false, Ordering::Release);
        Some(value)
    }
}

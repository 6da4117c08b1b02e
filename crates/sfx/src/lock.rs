use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic elsewhere leaves these values usable, and sound should go on.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

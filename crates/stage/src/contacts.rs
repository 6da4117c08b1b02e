//! Which objects the game has found touching, so that it hears of each meeting once.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Id;

/// The pairs from before the last update, and those since.
type Pairs = [HashSet<(Id, Id)>; 2];

#[derive(Debug, Default)]
pub(crate) struct Contacts(Mutex<Pairs>);

impl Contacts {
    /// Notes that two touch, and returns whether they were found to before the last update.
    pub(crate) fn note(&self, a: Id, b: Id) -> bool {
        let (pair, [before, now]) = ((a.min(b), a.max(b)), &mut *self.pairs());
        now.insert(pair);
        before.contains(&pair)
    }

    pub(crate) fn update(&mut self) {
        let [before, now] = &mut *self.pairs();
        std::mem::swap(before, now);
        now.clear();
    }

    fn pairs(&self) -> MutexGuard<'_, Pairs> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for Contacts {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.pairs().clone()))
    }
}

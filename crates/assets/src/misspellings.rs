use std::collections::HashSet;
use std::sync::{Arc, Mutex};

use crate::path::nearest;
use crate::slot::lock;

/// Names that change in every frame must not fill memory.
const LIMIT: usize = 64;
const MAX_LISTED: usize = 20;

/// Logs each name that a game asks of an asset in vain, once. Clones share their memory.
#[derive(Clone, Debug, Default)]
pub struct Misspellings(Arc<Mutex<HashSet<String>>>);

impl Misspellings {
    /// `what` is as in "the map has no layer". A name that was logged before costs no allocation.
    #[cold]
    pub fn report<'a>(
        &self,
        target: &str,
        what: &str,
        name: &str,
        known: impl Iterator<Item = &'a str> + Clone,
    ) {
        let mut seen = lock(&self.0);
        if seen.len() == LIMIT || seen.contains(name) {
            return;
        }
        seen.insert(name.to_owned());
        drop(seen);
        let mut listed = HashSet::new();
        match nearest(name, known.clone()) {
            Some(near) => log::warn!(target: target, "{what} \"{name}\"; did you mean \"{near}\"?"),
            None => {
                let known: Vec<_> =
                    known.filter(|name| listed.insert(*name)).take(MAX_LISTED).collect();
                log::warn!(target: target, "{what} \"{name}\"; it has {known:?}");
            }
        }
    }
}

use std::collections::HashSet;
use std::fmt::Display;

/// Enough to show what is wrong, while a message that changes every frame cannot fill memory.
const LIMIT: usize = 256;

/// The problems that a manager had no caller to return to, such as a failed background load.
///
/// Each distinct message goes to the `log` crate once, and the first 256 are kept, so a test can
/// check that a game ran without any.
#[derive(Debug)]
pub struct Warnings {
    target: &'static str,
    messages: Vec<String>,
    seen: HashSet<String>,
}

impl Warnings {
    /// An empty list that logs under `target`, such as `"koma::gfx"`.
    pub fn new(target: &'static str) -> Self {
        Self { target, messages: Vec::new(), seen: HashSet::new() }
    }

    /// Logs and keeps a message, unless it has been seen before.
    #[cold]
    pub fn add(&mut self, message: impl Display) {
        if self.messages.len() == LIMIT {
            return;
        }
        let message = message.to_string();
        if self.seen.insert(message.clone()) {
            log::warn!(target: self.target, "{message}");
            self.messages.push(message);
            if self.messages.len() == LIMIT {
                log::warn!(target: self.target, "{LIMIT} warnings so far; no more will be shown");
            }
        }
    }

    /// The messages so far, oldest first.
    pub fn messages(&self) -> &[String] {
        &self.messages
    }
}

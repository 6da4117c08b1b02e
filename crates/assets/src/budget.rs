//! The memory that one load may take, with all the files that it opens.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::AssetError;

/// So that a tiny limit still leaves room to parse a tiny file.
const SLACK: u64 = 1 << 20;

/// The asset itself may take the whole limit. With its files and whatever is made of them on the way,
/// it may take half as much again.
#[derive(Debug)]
pub(crate) struct Budget {
    /// The asset's own, which errors name.
    path: Arc<str>,
    pub(crate) limit: u64,
    kept: AtomicU64,
    total: AtomicU64,
}

impl Budget {
    pub(crate) fn new(path: Arc<str>, limit: u64) -> Self {
        Self { path, limit, kept: 0.into(), total: 0.into() }
    }

    pub(crate) fn kept(&self) -> u64 {
        self.kept.load(Ordering::Relaxed)
    }

    pub(crate) fn working_room(&self) -> u64 {
        let most = self.limit.saturating_add(self.limit / 2 + SLACK);
        most.saturating_sub(self.total.load(Ordering::Relaxed))
    }

    /// For what the finished asset will hold.
    pub(crate) fn keep(&self, bytes: u64) -> Result<(), AssetError> {
        AssetError::check_size(&self.path, self.kept().saturating_add(bytes), self.limit)?;
        self.work(bytes)?;
        self.kept.fetch_add(bytes, Ordering::Relaxed);
        Ok(())
    }

    /// For what is needed only while loading.
    pub(crate) fn work(&self, bytes: u64) -> Result<(), AssetError> {
        if bytes > self.working_room() {
            let size = self.total.load(Ordering::Relaxed).saturating_add(bytes);
            return Err(AssetError::TooLarge {
                path: self.path.to_string(),
                size,
                limit: self.limit,
            });
        }
        self.total.fetch_add(bytes, Ordering::Relaxed);
        Ok(())
    }

    /// Gives back what `work` took.
    pub(crate) fn release(&self, bytes: u64) {
        self.total.fetch_sub(bytes, Ordering::Relaxed);
    }
}

//! Loads that run between frames, as their files arrive.

use std::cell::Cell;
use std::sync::Weak;
use std::sync::atomic::Ordering;
use std::time::Duration;

use koma_web::Instant;

use super::{Attempt, files};
use crate::loader::{Loader, Task};
use crate::path::AssetPath;
use crate::slot::{AnySlot, lock};

/// No further decoder starts in a frame that has spent this long on them.
const SHARE_OF_A_FRAME: Duration = Duration::from_millis(6);
const LOOKS_IN_A_SPIN: u32 = 1 << 20;

thread_local! {
    /// How often unfinished loads have been asked about in this frame.
    static LOOKS: Cell<u32> = const { Cell::new(0) };
}

#[derive(Default)]
pub(crate) struct Workers {
    waiting: Vec<(Weak<dyn AnySlot>, Attempt)>,
}

impl Workers {
    /// Its download starts at once, even if the load is deferred.
    pub(crate) fn load(
        &mut self,
        slot: Weak<dyn AnySlot>,
        (loader, path): (&Loader, &AssetPath),
        _deferred: bool,
    ) -> Result<(), Task> {
        let mut attempt = Attempt::in_background();
        if let (AssetPath::InSource(path), Some(folder)) = (path, lock(&loader.source).top_folder())
        {
            attempt.fetch(
                &files::address(&folder.join(&**path)),
                loader.size_limit.load(Ordering::Relaxed),
            );
        }
        self.waiting.push((slot, attempt));
        Ok(())
    }

    /// There is no thread, so it always hands the task back.
    #[cfg(feature = "hot-reload")]
    pub(crate) fn run(&mut self, task: Task) -> Result<(), Task> {
        Err(task)
    }

    pub(crate) fn take_turn(loader: &Loader) {
        LOOKS.set(0);
        // Out of the registry, since decoders start loads of their own.
        let mut waiting = std::mem::take(&mut lock(&loader.registry).workers.waiting);
        let started = Instant::now();
        let mut has_time = true;
        waiting.retain_mut(|(slot, attempt)| {
            let Some(slot) = slot.upgrade() else { return false };
            if has_time && !slot.is_settled() && attempt.can_go_on() {
                slot.run_job(attempt);
                has_time = started.elapsed() < SHARE_OF_A_FRAME;
            }
            !slot.is_settled()
        });
        lock(&loader.registry).workers.waiting.splice(..0, waiting);
    }
}

/// Whether a game that asks about a load again would wait for ever, as it never ends its frame.
pub(crate) fn is_spinning() -> bool {
    LOOKS.replace(LOOKS.get().saturating_add(1)) >= LOOKS_IN_A_SPIN
}

//! Fast-forwarding that leaves canvases as they would have been.

use std::sync::{Arc, Weak};

use super::Gfx;
use crate::record::{Frame, Target};

/// The canvases that the last frame drew to.
#[derive(Default)]
pub(super) struct Skimming(Vec<Weak<Target>>);

impl Skimming {
    /// Whether all that the frame draws is replaced by the next: the screen, and canvases that are
    /// cleared in every frame. A canvas that is painted once, or bit by bit, is not.
    pub(super) fn can_skip(&mut self, frame: &Frame) -> bool {
        let (before, mut can_skip) = (std::mem::take(&mut self.0), true);
        for pass in frame.passes.all() {
            for canvas in pass.targets.iter().filter(|target| !target.is_screen).map(Arc::downgrade)
            {
                if !self.0.iter().any(|seen| seen.ptr_eq(&canvas)) {
                    can_skip &=
                        pass.clear.is_some() && before.iter().any(|old| old.ptr_eq(&canvas));
                    self.0.push(canvas);
                }
            }
        }
        can_skip
    }
}

/// For Koma's live replay. It is not part of the API.
#[doc(hidden)]
impl Gfx {
    /// Sets whether frames that leave nothing behind are dropped. Reading pixels still works.
    pub fn set_skimming(&mut self, skimming: bool) {
        self.skimming = skimming.then(Skimming::default);
    }
}

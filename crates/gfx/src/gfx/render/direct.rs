//! Drawing straight into a window, which saves copying the screen there.
//!
//! The screen must still keep its pixels. So the frame's draw calls are kept, and made again on the
//! screen's own texture if anything but a clear comes next. That is done before any other work reaches
//! the GPU, while all that they read is unchanged.

use std::sync::{Arc, Mutex};

use super::lent::Borrowed;
use crate::record::{Binding, Frame, Target};

/// After one frame had to be drawn twice, so many are copied, since the game is likely to need them too.
const FRAMES_OF_COPYING: u32 = 120;

/// A screen's last frame. Its window owns it, since it refers to the device.
#[derive(Debug)]
pub(super) struct Shown {
    pub(super) frame: Frame,
    frames_to_copy: u32,
}

impl Shown {
    pub(super) fn new() -> Arc<Mutex<Self>> {
        Arc::new(Mutex::new(Self { frame: Frame::new(), frames_to_copy: 0 }))
    }

    pub(super) fn note_drawn_twice(&mut self) {
        self.frame.reset();
        self.frames_to_copy = FRAMES_OF_COPYING;
    }

    /// Whether this frame can be drawn again later with the same result. Due once for each frame.
    pub(super) fn admits(&mut self, frame: &Frame, screen: &Arc<Target>) -> bool {
        self.frames_to_copy = self.frames_to_copy.saturating_sub(1);
        let passes = &frame.passes.closed;
        let Some(own) = passes.iter().position(|pass| pass.targets.includes(screen)) else {
            return false;
        };
        let stays = |target: &Arc<Target>| {
            !target.is_exposed()
                && !passes[own + 1..].iter().any(|pass| pass.targets.includes(target))
        };
        let is_steady = |binding: &Binding| match binding {
            Binding::Pages => true,
            Binding::Lone(lone, _) => lone.backing.get::<Borrowed>().is_none(),
            Binding::Canvas(canvas, _) => !canvas.is_screen && stays(canvas),
        };
        self.frames_to_copy == 0
            && passes[own].clear.is_some()
            && stays(screen)
            && frame.bindings.iter().all(is_steady)
    }
}

/// Whether the frame has no use for what the screen holds.
pub(super) fn starts_with_a_clear(frame: &Frame, screen: &Arc<Target>) -> bool {
    frame
        .passes
        .closed
        .iter()
        .find(|pass| pass.targets.includes(screen))
        .is_some_and(|pass| pass.clear.is_some())
}

use std::sync::Arc;

use crate::control::{Mailbox, SlotControls, fade_seconds};

/// An effect on a bus, from [`Bus::add_effect`](crate::Bus::add_effect).
///
/// Clones are cheap, control the same effect, and work from any thread. Dropping them all leaves it
/// on the bus.
#[derive(Clone, Debug)]
pub struct Insert {
    controls: Arc<Mailbox<SlotControls>>,
    seconds: f32,
}

impl Insert {
    pub(crate) fn new(controls: Arc<Mailbox<SlotControls>>) -> Self {
        Self { controls, seconds: 0.0 }
    }

    /// The same effect, on which every change is a fade of this many seconds.
    #[must_use]
    pub fn over(&self, seconds: f32) -> Self {
        Self { seconds: fade_seconds(seconds), ..self.clone() }
    }

    /// Sets how much of it is heard, from 0 (the bus as it would be without it) to 1.
    pub fn set_amount(&self, amount: f32) {
        let mut controls = self.controls.write();
        if !controls.is_removed {
            controls.amount.set(amount.clamp(0.0, 1.0), 0.0, self.seconds);
        }
    }

    /// Fades it out and takes it off its bus. It is dropped in a later
    /// [`Sfx::update`](crate::Sfx::update).
    pub fn remove(&self) {
        let mut controls = self.controls.write();
        controls.amount.set(0.0, 0.0, self.seconds);
        controls.is_removed = true;
    }
}

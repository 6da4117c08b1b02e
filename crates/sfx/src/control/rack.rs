//! Effects on their way to and from the audio thread.

use std::fmt;
use std::sync::Arc;

use rtrb::{Consumer, Producer, RingBuffer};

use super::{Fader, Mailbox};
use crate::effects::BusEffect;

/// On all buses together.
pub(crate) const MAX_EFFECTS: usize = 256;

#[derive(Debug)]
pub(crate) struct SlotControls {
    pub(crate) amount: Fader,
    pub(crate) is_removed: bool,
}

impl Default for SlotControls {
    fn default() -> Self {
        Self { amount: Fader::new(0.0), is_removed: false }
    }
}

pub(crate) struct Slot {
    pub(crate) bus: usize,
    pub(crate) effect: Box<dyn BusEffect>,
    pub(crate) controls: Arc<Mailbox<SlotControls>>,
    pub(crate) has_panicked: bool,
}

/// The mixer's end of the rings.
pub(crate) struct RackEnd {
    pub(crate) arrivals: Consumer<Slot>,
    pub(crate) departures: Producer<Slot>,
}

pub(crate) struct Rack {
    arrivals: Producer<Slot>,
    departures: Consumer<Slot>,

    /// Those that were sent and have not come back, with their buses.
    pub(crate) in_use: Vec<(usize, Arc<Mailbox<SlotControls>>)>,
}

impl Rack {
    pub(crate) fn new() -> (Self, RackEnd) {
        let (arrivals, departures) = (RingBuffer::new(MAX_EFFECTS), RingBuffer::new(MAX_EFFECTS));
        let end = RackEnd { arrivals: arrivals.1, departures: departures.0 };
        (Self { arrivals: arrivals.0, departures: departures.1, in_use: Vec::new() }, end)
    }

    /// There must be room.
    pub(crate) fn send(&mut self, slot: Slot) {
        self.in_use.push((slot.bus, slot.controls.clone()));
        let _ = self.arrivals.push(slot);
    }

    /// The effects that the mixer is done with.
    pub(crate) fn collect(&mut self) -> Vec<Slot> {
        let done: Vec<_> = std::iter::from_fn(|| self.departures.pop().ok()).collect();
        self.in_use.retain(|(_, own)| !done.iter().any(|slot| Arc::ptr_eq(&slot.controls, own)));
        done
    }
}

impl fmt::Debug for Rack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} effects", self.in_use.len())
    }
}

//! What a voice can be told to do, now or on a moment.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::moment::Moment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transport {
    Playing,
    Paused,
    Stopped,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Order {
    pub(crate) transport: Transport,
    /// How long the change takes.
    pub(crate) seconds: f32,
    pub(crate) run: u32,
    /// The seconds to jump to.
    pub(crate) seek: Option<f64>,
    /// 0 if it waits for none.
    pub(crate) batch: u64,
}

impl Order {
    /// This and an earlier one that has not been carried out, as one.
    pub(crate) fn after(self, earlier: Option<Self>) -> Self {
        earlier.map_or(self, |earlier| Self {
            seek: self.seek.or(earlier.seek),
            // The earlier batch, or a game that gives an order every frame might wait for ever.
            batch: if earlier.batch == 0 { self.batch } else { earlier.batch },
            ..self
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Volume,
    Pan,
    Rate,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Order(Order),
    /// Fade out over these seconds, and finish.
    End(f32),
    Fade {
        setting: Setting,
        to: f32,
        seconds: f32,
    },
}

#[derive(Debug)]
pub(crate) struct Cue {
    pub(crate) moment: Moment,
    pub(crate) action: Action,
    /// It was carried out, or called off.
    is_spent: AtomicBool,
}

impl Cue {
    pub(crate) fn new(moment: Moment, action: Action) -> Self {
        Self { moment, action, is_spent: AtomicBool::new(false) }
    }

    pub(crate) fn is_waiting(&self) -> bool {
        !self.is_spent.load(Ordering::Relaxed)
    }

    pub(crate) fn spend(&self) {
        self.is_spent.store(true, Ordering::Relaxed);
    }
}

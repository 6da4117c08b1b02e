//! Runs the effects that the game has put on buses.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::ramp::Ramp;
use super::{BLOCK, Planes};
use crate::control::{MAX_EFFECTS, RackEnd, Slot};
use crate::frames::sane;

struct Running {
    slot: Slot,
    amount: Ramp,
    is_removed: bool,
}

pub(super) struct Inserts {
    /// In the order that they were added.
    running: Vec<Running>,
    rings: RackEnd,
}

impl Inserts {
    pub(super) fn new(rings: RackEnd) -> Self {
        Self { running: Vec::with_capacity(MAX_EFFECTS), rings }
    }

    fn take_arrivals(&mut self) {
        while let Ok(slot) = self.rings.arrivals.pop() {
            self.running.push(Running { slot, amount: Ramp::new(0.0), is_removed: false });
        }
    }

    /// Not for the audio thread.
    pub(super) fn prepare(&mut self, sample_rate: u32) {
        self.take_arrivals();
        for Running { slot, .. } in &mut self.running {
            let prepared = catch_unwind(AssertUnwindSafe(|| slot.effect.prepare(sample_rate)));
            slot.has_panicked |= prepared.is_err();
        }
    }

    pub(super) fn take_settings(&mut self, is_silent: bool) {
        self.take_arrivals();
        for Running { slot, amount, is_removed } in &mut self.running {
            if let Some(mut controls) = slot.controls.take_changes() {
                amount.follow(&mut controls.amount, is_silent);
                *is_removed = controls.is_removed;
            }
        }
        let is_done = |own: &mut Running| {
            own.slot.has_panicked || (own.is_removed && own.amount.is_settled_at(0.0))
        };
        for done in self.running.extract_if(.., is_done) {
            // The ring has room for every effect that can exist.
            let _ = self.rings.departures.push(done.slot);
        }
    }

    /// Returns whether the bus has any.
    pub(super) fn process(
        &mut self,
        bus: usize,
        planes: &mut Planes,
        frames: usize,
        seconds: f32,
    ) -> bool {
        let mut has_any = false;
        for Running { slot, amount, .. } in &mut self.running {
            if slot.bus != bus || slot.has_panicked {
                continue;
            }
            let mut wet: [[f32; 2]; BLOCK] =
                std::array::from_fn(|index| [planes[0][index], planes[1][index]]);
            slot.has_panicked =
                catch_unwind(AssertUnwindSafe(|| slot.effect.process(&mut wet[..frames]))).is_err();
            if slot.has_panicked {
                continue;
            }
            let from = amount.value();
            let slope = (amount.advance(seconds) - from) / frames as f32;
            for (side, plane) in planes.iter_mut().enumerate() {
                for (index, (sample, wet)) in plane[..frames].iter_mut().zip(&wet).enumerate() {
                    let share = from + slope * index as f32;
                    *sample = *sample * (1.0 - share) + sane(wet[side]) * share;
                }
            }
            has_any = true;
        }
        has_any
    }
}

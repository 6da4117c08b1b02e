use std::sync::atomic::{AtomicU32, Ordering};

use super::Fader;
use crate::ducking::Ducking;

pub(crate) const MAX_BUSES: usize = 32;
pub(crate) const MASTER: usize = 0;
pub(crate) const MUSIC: usize = 1;
pub(crate) const EFFECTS: usize = 2;

#[derive(Debug)]
pub(crate) struct BusControls {
    pub(crate) volume: Fader,
    pub(crate) paused: bool,
    pub(crate) pause_seconds: f32,
    /// The base-2 logarithms of the cutoffs, so that a sweep sounds even.
    pub(crate) low_pass: Fader,
    pub(crate) high_pass: Fader,
    /// By the bus that it ducks under.
    pub(crate) ducking: [Option<Ducking>; MAX_BUSES],
}

impl BusControls {
    /// Filters with these cutoffs are off.
    pub(crate) const LOW_PASS_OFF: f32 = 32_768.0;
    pub(crate) const HIGH_PASS_OFF: f32 = 8.0;
}

impl Default for BusControls {
    fn default() -> Self {
        Self {
            volume: Fader::new(1.0),
            paused: false,
            pause_seconds: 0.0,
            low_pass: Fader::new(Self::LOW_PASS_OFF.log2()),
            high_pass: Fader::new(Self::HIGH_PASS_OFF.log2()),
            ducking: [None; _],
        }
    }
}

/// The peak and the RMS level of a bus.
#[derive(Debug, Default)]
pub(crate) struct Meter([AtomicU32; 2]);

impl Meter {
    pub(crate) fn get(&self) -> [f32; 2] {
        self.0.each_ref().map(|level| f32::from_bits(level.load(Ordering::Relaxed)))
    }

    pub(crate) fn set(&self, levels: [f32; 2]) {
        self.0
            .iter()
            .zip(levels)
            .for_each(|(own, level)| own.store(level.to_bits(), Ordering::Relaxed));
    }
}

/// Which bus feeds which. It never has a cycle, and every bus leads to the master.
#[derive(Debug)]
pub(crate) struct Routing {
    pub(crate) outputs: [usize; MAX_BUSES],
    /// By the bus that feeds, and then the one that is fed.
    sends: Vec<[f32; MAX_BUSES]>,
    /// The same, with the outputs added.
    pub(crate) gains: Vec<[Fader; MAX_BUSES]>,
    /// Each bus comes before those that it feeds.
    pub(crate) order: [usize; MAX_BUSES],
}

impl Default for Routing {
    fn default() -> Self {
        let gains =
            |from| std::array::from_fn(|to| Fader::new((to == MASTER && from != to).into()));
        Self {
            outputs: [MASTER; _],
            sends: vec![[0.0; _]; MAX_BUSES],
            gains: (0..MAX_BUSES).map(gains).collect(),
            order: std::array::from_fn(|place| MAX_BUSES - 1 - place),
        }
    }
}

impl Routing {
    fn feeds(&self, from: usize, to: usize) -> bool {
        self.gains[from][to].target > 0.0
    }

    /// A bus and all that its sound reaches.
    fn downstream(&self, bus: usize) -> [bool; MAX_BUSES] {
        let mut reached = std::array::from_fn(|other| other == bus);
        for from in self.order {
            if reached[from] {
                (0..MAX_BUSES).for_each(|to| reached[to] |= self.feeds(from, to));
            }
        }
        reached
    }

    pub(crate) fn would_loop(&self, from: usize, to: usize) -> bool {
        self.downstream(to)[from]
    }

    pub(crate) fn is_music(&self, mut bus: usize) -> bool {
        while bus != MUSIC && bus != MASTER {
            bus = self.outputs[bus];
        }
        bus == MUSIC
    }

    pub(crate) fn set_output(&mut self, from: usize, to: usize, seconds: f32) {
        let old = std::mem::replace(&mut self.outputs[from], to);
        [old, to].into_iter().for_each(|to| self.connect(from, to, seconds));
    }

    pub(crate) fn set_send(&mut self, from: usize, to: usize, level: f32, seconds: f32) {
        self.sends[from][to] = level;
        self.connect(from, to, seconds);
    }

    fn connect(&mut self, from: usize, to: usize, seconds: f32) {
        let gain = self.sends[from][to] + f32::from(self.outputs[from] == to && from != to);
        let place = |bus| self.order.iter().position(|&other| other == bus);
        if gain > 0.0 && place(from) > place(to) {
            // No more moves than must, so that a connection that is fading out still comes in order.
            let later = self.downstream(to);
            self.order.sort_by_key(|&bus| later[bus]);
        }
        self.gains[from][to].set(gain, 0.0, seconds);
    }
}

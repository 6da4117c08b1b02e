use std::sync::{Arc, MutexGuard};

use crate::control::{BusControls, Console, fade_seconds};

/// A group of voices with one volume, pause and filter. Every bus feeds the master bus.
///
/// Clones are cheap, control the same bus, and work from any thread.
///
/// ```
/// # let sfx = koma_sfx::Sfx::offline(48_000);
/// // Under water:
/// sfx.effects().over(0.5).set_low_pass(Some(600.0));
/// sfx.music().over(0.5).set_volume(0.3);
/// ```
#[derive(Clone, Debug)]
pub struct Bus {
    console: Arc<Console>,
    pub(crate) index: usize,
    seconds: f32,
}

impl Bus {
    pub(crate) fn new(console: &Arc<Console>, index: usize) -> Self {
        Self { console: console.clone(), index, seconds: 0.0 }
    }

    fn read(&self) -> MutexGuard<'_, BusControls> {
        self.console.buses[self.index].read()
    }

    fn write(&self) -> MutexGuard<'_, BusControls> {
        self.console.buses[self.index].write()
    }

    /// The same bus, on which every change is a fade of this many seconds.
    #[must_use]
    pub fn over(&self, seconds: f32) -> Self {
        Self { seconds: fade_seconds(seconds), ..self.clone() }
    }

    /// Its volume, or the one that it is fading to.
    pub fn volume(&self) -> f32 {
        self.read().volume.target
    }

    /// Sets its volume, from 0 to 1. It reaches the voices that are already playing.
    pub fn set_volume(&self, volume: f32) {
        self.write().volume.set(volume.clamp(0.0, 1.0), 0.0, self.seconds);
    }

    /// Whether it is paused.
    pub fn is_paused(&self) -> bool {
        self.read().paused
    }

    /// Holds its voices where they are, or lets them go on. Their own states do not change.
    pub fn set_paused(&self, paused: bool) {
        let mut controls = self.write();
        (controls.paused, controls.pause_seconds) = (paused, self.seconds);
    }

    /// Its filter's cutoff in hertz, or the one that it is fading to.
    pub fn low_pass(&self) -> Option<f32> {
        Some(self.read().cutoff.target.exp2()).filter(|&hertz| hertz < BusControls::OPEN_HERTZ)
    }

    /// Muffles it above a frequency from 20 to 20,000 Hz, by 12 dB an octave. `None` turns that off.
    pub fn set_low_pass(&self, hertz: Option<f32>) {
        let hertz = hertz.map_or(BusControls::OPEN_HERTZ, |hertz| hertz.clamp(20.0, 20_000.0));
        self.write().cutoff.set(hertz.log2(), 0.0, self.seconds);
    }
}

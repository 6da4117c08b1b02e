use std::sync::{Arc, MutexGuard};

use crate::control::{BusControls, Console, MAX_EFFECTS, Mailbox, Routing, Slot, fade_seconds};
use crate::lock::lock;
use crate::{BusEffect, Ducking, Insert};

/// A group of voices. Its sound goes through its filters, its effects and its volume, and on to the
/// master bus or another.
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

    /// Its low-pass filter's cutoff in hertz, or the one that it is fading to.
    pub fn low_pass(&self) -> Option<f32> {
        Some(self.read().low_pass.target.exp2()).filter(|&hertz| hertz < BusControls::LOW_PASS_OFF)
    }

    /// Muffles it above a frequency from 20 to 20,000 Hz, by 12 dB an octave. `None` turns that off.
    pub fn set_low_pass(&self, hertz: Option<f32>) {
        let hertz = hertz.map_or(BusControls::LOW_PASS_OFF, |hertz| hertz.clamp(20.0, 20_000.0));
        self.write().low_pass.set(hertz.log2(), 0.0, self.seconds);
    }

    /// Its high-pass filter's cutoff in hertz, or the one that it is fading to.
    pub fn high_pass(&self) -> Option<f32> {
        Some(self.read().high_pass.target.exp2())
            .filter(|&hertz| hertz > BusControls::HIGH_PASS_OFF)
    }

    /// Thins it below a frequency from 20 to 20,000 Hz, by 12 dB an octave. `None` turns that off.
    pub fn set_high_pass(&self, hertz: Option<f32>) {
        let hertz = hertz.map_or(BusControls::HIGH_PASS_OFF, |hertz| hertz.clamp(20.0, 20_000.0));
        self.write().high_pass.set(hertz.log2(), 0.0, self.seconds);
    }

    /// Puts an effect after those that it has. All buses together can have 256; one more is dropped,
    /// with a warning.
    pub fn add_effect(&self, mut effect: impl BusEffect) -> Insert {
        let controls = Arc::<Mailbox<_>>::default();
        let insert = Insert::new(controls.clone());
        insert.over(self.seconds).set_amount(1.0);
        let mut rack = lock(&self.console.rack);
        if rack.in_use.len() < MAX_EFFECTS {
            effect.prepare(self.console.sample_rate());
            rack.send(Slot {
                bus: self.index,
                effect: Box::new(effect),
                controls,
                has_panicked: false,
            });
        } else {
            self.console.warn(format!("an effect was dropped, since {MAX_EFFECTS} exist already"));
        }
        insert
    }

    /// Removes all its effects.
    pub fn clear_effects(&self) {
        for (_, controls) in
            lock(&self.console.rack).in_use.iter().filter(|(bus, _)| *bus == self.index)
        {
            Insert::new(controls.clone()).over(self.seconds).remove();
        }
    }

    /// Makes it a part of another bus, whose pause then holds its voices too. If that would make a
    /// circle, nothing changes and there is a warning.
    pub fn set_output(&self, bus: &Bus) {
        if let Some(mut routing) = self.routing_to(bus) {
            routing.set_output(self.index, bus.index, self.seconds);
        }
    }

    /// Also gives a share of its sound, from 0 to 1, to another bus, such as one with a reverb that
    /// several use. If that would make a circle, nothing changes and there is a warning.
    pub fn set_send(&self, bus: &Bus, share: f32) {
        if let Some(mut routing) = self.routing_to(bus).filter(|_| !share.is_nan()) {
            routing.set_send(self.index, bus.index, share.clamp(0.0, 1.0), self.seconds);
        }
    }

    fn routing_to(&self, bus: &Bus) -> Option<MutexGuard<'_, Routing>> {
        let routing = self.console.routing.write();
        if routing.would_loop(self.index, bus.index) {
            self.console.warn("a bus cannot feed itself, or one that leads to it".to_owned());
            return None;
        }
        Some(routing)
    }

    /// Turns it down while another bus sounds, as music under speech. `None` turns that off. Under
    /// several, the deepest wins.
    pub fn duck_under(&self, bus: &Bus, ducking: impl Into<Option<Ducking>>) {
        self.write().ducking[bus.index] = ducking.into();
    }

    /// Its highest recent sample, after its volume, for a meter. It falls to a tenth in 0.23 seconds.
    /// On the master, more than 1 means that the limiter is at work.
    pub fn peak(&self) -> f32 {
        self.console.meters[self.index].get()[0]
    }

    /// Its RMS level over about a tenth of a second, after its volume, for a meter.
    pub fn level(&self) -> f32 {
        self.console.meters[self.index].get()[1]
    }
}

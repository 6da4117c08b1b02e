//! Each bus filters its sound, runs its effects, turns it down, and hands it on.

use super::filter::PassFilter;
use super::inserts::Inserts;
use super::ramp::Ramp;
use super::{BLOCK, Planes, add_scaled};
use crate::control::{Console, MASTER, MAX_BUSES, Meter};
use crate::ducking::Ducking;

/// How long a meter takes to fall to 37%.
const METER_SECONDS: f32 = 0.1;
/// Longer than the gaps within a word, so that ducking does not pump.
const DUCK_HOLD_SECONDS: f32 = 0.1;

/// What the pauses of a bus, and of those that it leads to, ask of its voices.
#[derive(Clone, Copy, Default)]
pub(super) struct Hold {
    /// The time to fade out in, if any is paused.
    pub(super) seconds: Option<f32>,
    /// The time to fade back in.
    pub(super) release: f32,
}

#[derive(Clone, Copy)]
struct Duck {
    /// The last that were set, which it also rises by once it is turned off.
    settings: Ducking,
    is_on: bool,
    gain: f32,
    hold: f32,
}

impl Duck {
    fn advance(&mut self, other_peak: f32, seconds: f32) -> f32 {
        let Ducking { volume, threshold, attack, release } = self.settings;
        let is_sounding = self.is_on && other_peak > threshold;
        self.hold = if is_sounding { DUCK_HOLD_SECONDS } else { self.hold - seconds };
        let (target, depth) =
            (if self.hold > 0.0 { volume } else { 1.0 }, 1.0 - volume.min(self.gain));
        self.gain +=
            (target - self.gain).clamp(-depth * seconds / attack, depth * seconds / release);
        self.gain
    }
}

pub(super) struct Strip {
    pub(super) planes: Planes,
    pub(super) has_sound: bool,
    pub(super) hold: Hold,
    /// How long its own last pause or resumption takes, and which that was.
    pause: (f32, bool),
    filters: [PassFilter; 2],
    volume: Ramp,
    /// By the bus that it ducks under. This and `feeds` have room for every bus.
    ducks: Vec<(usize, Duck)>,
    duck_gain: f32,
    feeds: Vec<(usize, Ramp)>,
    /// Of the last block.
    peak: f32,
    /// The falling peak and the mean square, for the meter.
    levels: [f32; 2],
}

impl Strip {
    fn new() -> Self {
        Self {
            planes: [[0.0; BLOCK]; 2],
            has_sound: false,
            hold: Hold::default(),
            pause: (0.0, false),
            filters: [false, true].map(PassFilter::new),
            volume: Ramp::new(1.0),
            ducks: Vec::with_capacity(MAX_BUSES),
            duck_gain: 1.0,
            feeds: Vec::with_capacity(MAX_BUSES),
            peak: 0.0,
            levels: [0.0; 2],
        }
    }

    fn set_ducking(&mut self, under: usize, wanted: Option<Ducking>) {
        match (self.ducks.iter_mut().find(|(other, _)| *other == under), wanted) {
            (Some((_, duck)), _) => {
                (duck.settings, duck.is_on) = (wanted.unwrap_or(duck.settings), wanted.is_some());
            }
            (None, Some(settings)) => {
                self.ducks.push((under, Duck { settings, is_on: true, gain: 1.0, hold: 0.0 }));
            }
            (None, None) => {}
        }
    }

    fn filter(&mut self, frames: usize, seconds: f32, sample_rate: f32) {
        for filter in &mut self.filters {
            filter.cutoff.advance(seconds);
            self.has_sound |= !filter.is_at_rest();
            match self.has_sound {
                true => filter.process(&mut self.planes, frames, sample_rate),
                false => filter.idle(),
            }
        }
    }

    fn turn_down(&mut self, frames: usize, seconds: f32, peaks: &[f32; MAX_BUSES]) {
        let from = self.volume.value() * self.duck_gain;
        let ducks = self.ducks.iter_mut().map(|(under, duck)| duck.advance(peaks[*under], seconds));
        self.duck_gain = ducks.fold(1.0, f32::min);
        let slope = (self.volume.advance(seconds) * self.duck_gain - from) / frames as f32;
        if self.has_sound {
            for plane in &mut self.planes {
                let samples = plane[..frames].iter_mut().enumerate();
                samples.for_each(|(index, sample)| *sample *= from + slope * index as f32);
            }
        }
    }

    fn measure(&mut self, frames: usize, seconds: f32, meter: &Meter) {
        let (mut peak, mut energy) = (0.0_f32, 0.0);
        if self.has_sound {
            for sample in self.planes.iter().flat_map(|plane| &plane[..frames]) {
                (peak, energy) = (peak.max(sample.abs()), energy + sample * sample);
            }
        }
        self.peak = peak;
        if peak > 0.0 || self.levels != [0.0; 2] {
            let (kept, square) = ((-seconds / METER_SECONDS).exp(), energy / (2 * frames) as f32);
            let [held, mean] = self.levels;
            self.levels = match peak.max(held * kept) {
                ..1e-6 => [0.0; 2],
                held => [held, square + (mean - square) * kept],
            };
            meter.set([self.levels[0], self.levels[1].sqrt()]);
        }
    }
}

pub(super) struct Buses {
    pub(super) strips: Vec<Strip>,
    pub(super) inserts: Inserts,
    outputs: [usize; MAX_BUSES],
    /// Each bus comes before those that it feeds.
    order: [usize; MAX_BUSES],
}

impl Buses {
    pub(super) fn new(inserts: Inserts, console: &Console) -> Self {
        let strips = (0..MAX_BUSES).map(|_| Strip::new()).collect();
        let mut buses = Self { strips, inserts, outputs: [MASTER; _], order: [MASTER; _] };
        console.buses.iter().for_each(|bus| drop(bus.write()));
        drop(console.routing.write());
        buses.take_settings(console, true, false);
        buses
    }

    pub(super) fn take_settings(&mut self, console: &Console, has_no_voice: bool, is_paused: bool) {
        // With nothing sounding there is nothing to click, so a setting applies at once.
        let is_silent = has_no_voice && self.strips.iter().all(|strip| strip.peak == 0.0);
        self.inserts.take_settings(is_silent);
        for (strip, mailbox) in self.strips.iter_mut().zip(&console.buses) {
            let Some(mut controls) = mailbox.take_changes() else { continue };
            strip.volume.follow(&mut controls.volume, is_silent);
            strip.filters[0].cutoff.follow(&mut controls.low_pass, is_silent);
            strip.filters[1].cutoff.follow(&mut controls.high_pass, is_silent);
            if is_silent {
                strip.filters.iter_mut().for_each(PassFilter::idle);
            }
            strip.pause = (controls.pause_seconds, controls.paused);
            (0..MAX_BUSES).for_each(|under| strip.set_ducking(under, controls.ducking[under]));
        }
        if let Some(mut routing) = console.routing.take_changes() {
            (self.outputs, self.order) = (routing.outputs, routing.order);
            for (Strip { feeds, .. }, gains) in self.strips.iter_mut().zip(&mut routing.gains) {
                for (to, fader) in
                    gains.iter_mut().enumerate().filter(|(_, fader)| fader.pending.is_some())
                {
                    let known = feeds.iter().position(|(other, _)| *other == to);
                    let mut gain = known.map_or(Ramp::new(0.0), |place| feeds.remove(place).1);
                    gain.follow(fader, is_silent);
                    feeds.extend((!gain.is_settled_at(0.0)).then_some((to, gain)));
                }
            }
        }
        for bus in self.order.into_iter().rev() {
            let Hold { seconds, release } = match bus {
                MASTER => Hold { seconds: is_paused.then_some(0.0), release: 0.0 },
                _ => self.strips[self.outputs[bus]].hold,
            };
            let (own, paused) = self.strips[bus].pause;
            let seconds = seconds.into_iter().chain(paused.then_some(own)).reduce(f32::min);
            self.strips[bus].hold = Hold { seconds, release: release.max(own) };
        }
    }

    pub(super) fn mix(&mut self, block: &mut [[f32; 2]], console: &Console, sample_rate: f32) {
        let (frames, seconds) = (block.len(), block.len() as f32 / sample_rate);
        // Ducking goes by the last block, so that any bus can duck under any other.
        let peaks = std::array::from_fn(|bus| self.strips[bus].peak);
        let mut is_mixed = [false; MAX_BUSES];
        block.fill([0.0; 2]);
        for bus in self.order {
            let strip = &mut self.strips[bus];
            strip.filter(frames, seconds, sample_rate);
            strip.has_sound |= self.inserts.process(bus, &mut strip.planes, frames, seconds);
            strip.turn_down(frames, seconds, &peaks);
            strip.measure(frames, seconds, &console.meters[bus]);
            is_mixed[bus] = true;
            for feed in 0..strip.feeds.len() {
                let (to, gain) = &mut self.strips[bus].feeds[feed];
                let (to, from) = (*to, gain.value());
                let slope = (gain.advance(seconds) - from) / frames as f32;
                if let Ok([own, fed]) = self.strips.get_disjoint_mut([bus, to])
                    && own.has_sound
                    && !is_mixed[to]
                {
                    for (sum, plane) in fed.planes.iter_mut().zip(&own.planes) {
                        add_scaled(&mut sum[..frames], plane, from, slope);
                    }
                    fed.has_sound = true;
                }
            }
            let strip = &mut self.strips[bus];
            if std::mem::take(&mut strip.has_sound) {
                if bus == MASTER {
                    let [left, right] = &strip.planes;
                    for (index, frame) in block.iter_mut().enumerate() {
                        *frame = [left[index], right[index]];
                    }
                }
                strip.planes = [[0.0; BLOCK]; 2];
            }
        }
    }
}

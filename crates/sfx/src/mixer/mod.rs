//! Everything that runs on the audio thread. None of it blocks, allocates or frees: voices arrive
//! and leave through rings, and all other memory is made up front.

mod filter;
mod limiter;
mod player;
mod ramp;
mod resampler;

use std::sync::Arc;
use std::sync::atomic::Ordering;

use rtrb::{Consumer, Producer, RingBuffer};

use self::filter::LowPass;
use self::limiter::Limiter;
pub(crate) use self::player::Player;
use self::player::Surroundings;
use self::ramp::Ramp;
use self::resampler::Workspace;
use crate::control::{BusControls, Console, Globals, MASTER, MAX_BUSES};

/// The most frames mixed at once: 2.7 ms at 48 kHz. Settings are taken between blocks.
pub(crate) const BLOCK: usize = 128;
/// How many voices can exist at once, playing or not.
pub(crate) const MAX_VOICES: usize = 4096;

/// A block with its channels apart.
type Planes = [[f32; BLOCK]; 2];

/// The game's end of the rings.
pub(crate) struct Link {
    arrivals: Producer<Box<Player>>,
    departures: Consumer<Box<Player>>,
    tap: Consumer<[f32; 2]>,
    /// Voices that were sent and have not come back.
    outstanding: usize,
}

impl Link {
    pub(crate) fn has_room(&mut self) -> bool {
        self.outstanding -= std::iter::from_fn(|| self.departures.pop().ok()).count();
        self.outstanding < MAX_VOICES
    }

    pub(crate) fn send(&mut self, player: Player) {
        self.outstanding += usize::from(self.arrivals.push(Box::new(player)).is_ok());
    }

    /// Frees the voices that are done, and takes the frames that a live mixer has made.
    pub(crate) fn collect(&mut self, samples: &mut Vec<[f32; 2]>) {
        self.has_room();
        samples.extend(self.tap.read_chunk(self.tap.slots()).into_iter().flatten());
    }
}

struct BusState {
    planes: Planes,
    has_sound: bool,
    volume: Ramp,
    /// Its volume at the end of the last block.
    gain: f32,
    cutoff: Ramp,
    filter: LowPass,
    /// How long its last pause or resumption takes, and which that was.
    pause: (f32, bool),
}

pub(crate) struct Mixer {
    console: Arc<Console>,
    globals: Globals,
    sample_rate: f32,
    #[expect(clippy::vec_box, reason = "the box goes back to the game's thread to be freed")]
    players: Vec<Box<Player>>,
    /// Priorities and indices of the voices that the cap applies to.
    ranking: Vec<(i32, usize)>,
    buses: Vec<BusState>,
    workspace: Box<Workspace>,
    limiter: Limiter,
    arrivals: Consumer<Box<Player>>,
    departures: Producer<Box<Player>>,
    tap: Producer<[f32; 2]>,
}

impl Mixer {
    pub(crate) fn new(console: Arc<Console>, sample_rate: u32) -> (Self, Link) {
        let (arrivals, departures, tap) =
            (RingBuffer::new(MAX_VOICES), RingBuffer::new(MAX_VOICES), RingBuffer::new(1 << 16));
        // On some systems a lock allocates when first used, which must not be on the audio thread.
        console.buses.iter().for_each(|bus| drop(bus.write()));
        drop(console.globals.write());
        let bus = |_| BusState {
            planes: [[0.0; BLOCK]; 2],
            has_sound: false,
            volume: Ramp::new(1.0),
            gain: 1.0,
            cutoff: Ramp::new(BusControls::OPEN_HERTZ.log2()),
            filter: LowPass::default(),
            pause: (0.0, false),
        };
        let mut mixer = Self {
            console,
            globals: Globals::default(),
            sample_rate: 0.0,
            players: Vec::with_capacity(MAX_VOICES),
            ranking: Vec::with_capacity(MAX_VOICES),
            buses: (0..MAX_BUSES).map(bus).collect(),
            workspace: Workspace::new(),
            limiter: Limiter::default(),
            arrivals: arrivals.1,
            departures: departures.0,
            tap: tap.0,
        };
        mixer.set_sample_rate(sample_rate);
        (mixer, Link { arrivals: arrivals.0, departures: departures.1, tap: tap.1, outstanding: 0 })
    }

    pub(crate) fn set_sample_rate(&mut self, sample_rate: u32) {
        self.sample_rate = sample_rate as f32;
        self.console.sample_rate.store(sample_rate, Ordering::Relaxed);
    }

    /// Mixes for a device, and copies the result to the game if it has room for it.
    pub(crate) fn mix_live(&mut self, block: &mut [[f32; 2]]) {
        self.mix_with(block, || ());
        let _ = self.tap.push_entire_slice(block);
        self.console.blocks.fetch_add(1, Ordering::Relaxed);
    }

    /// Mixes up to `BLOCK` frames. `fill_streams` runs once the voices know what they need.
    pub(crate) fn mix_with(&mut self, block: &mut [[f32; 2]], fill_streams: impl FnOnce()) {
        self.take_settings();
        self.enforce_cap();
        fill_streams();

        let (frames, seconds) = (block.len(), block.len() as f32 / self.sample_rate);
        for player in &mut self.players {
            let surroundings =
                Surroundings { sample_rate: self.sample_rate, listener: self.globals.listener };
            let bus = &mut self.buses[player.bus];
            bus.has_sound |= player.mix(&mut bus.planes, frames, surroundings, &mut self.workspace);
        }
        for done in self.players.extract_if(.., |player| player.is_forgotten()) {
            // The ring has room for every voice that can exist.
            let _ = self.departures.push(done);
        }

        let [master, others @ ..] = &mut self.buses[MASTER..] else { return };
        for bus in others {
            if bus.process(frames, seconds, self.sample_rate) {
                let samples = bus.planes.as_flattened_mut().iter_mut();
                master
                    .planes
                    .as_flattened_mut()
                    .iter_mut()
                    .zip(samples)
                    .for_each(|(sum, sample)| *sum += std::mem::take(sample));
                master.has_sound = true;
            }
        }
        master.process(frames, seconds, self.sample_rate);
        for (index, frame) in block.iter_mut().enumerate() {
            *frame = master.planes.each_mut().map(|plane| std::mem::take(&mut plane[index]));
        }
        self.limiter.process(block, self.sample_rate);
    }

    fn take_settings(&mut self) {
        while let Some(player) =
            (self.players.len() < MAX_VOICES).then(|| self.arrivals.pop().ok()).flatten()
        {
            self.players.push(player);
        }
        // Settings come after the voices, so that no voice arrives ahead of one made before it.
        if let Some(globals) = self.console.globals.take_changes() {
            self.globals = *globals;
        }
        let is_silent = self.players.iter().all(|player| !player.is_audible());
        for (bus, mailbox) in self.buses.iter_mut().zip(&self.console.buses) {
            if let Some(mut controls) = mailbox.take_changes() {
                // With nothing sounding there is nothing to click, so a setting applies at once.
                bus.volume.follow(&mut controls.volume, is_silent);
                bus.cutoff.follow(&mut controls.cutoff, is_silent);
                bus.gain = if is_silent { bus.volume.value() } else { bus.gain };
                bus.pause = (controls.pause_seconds, controls.paused);
            }
        }
        for player in &mut self.players {
            let holds = [
                self.buses[player.bus].pause,
                self.buses[MASTER].pause,
                (0.0, self.globals.paused),
            ];
            player.prepare(
                holds
                    .into_iter()
                    .filter(|(_, paused)| *paused)
                    .map(|(seconds, _)| seconds)
                    .reduce(f32::min),
                holds[0].0.max(holds[1].0),
            );
        }
    }

    fn enforce_cap(&mut self) {
        self.ranking.clear();
        self.ranking.extend(
            self.players
                .iter()
                .enumerate()
                .filter_map(|(index, player)| Some((player.rank()?, index))),
        );
        let Some(excess) =
            self.ranking.len().checked_sub(self.globals.max_voices).filter(|&excess| excess > 0)
        else {
            return;
        };
        // Voices are in the order that they arrived, so the oldest of the lowest priority come first.
        self.ranking.select_nth_unstable(excess - 1);
        self.ranking[..excess].iter().for_each(|&(_, index)| self.players[index].end());
    }
}

impl BusState {
    /// Applies the filter and the volume. Returns whether the planes now hold any sound.
    fn process(&mut self, frames: usize, seconds: f32, sample_rate: f32) -> bool {
        let (from, cutoff) = (
            std::mem::replace(&mut self.gain, self.volume.advance(seconds)),
            self.cutoff.advance(seconds),
        );
        if !std::mem::take(&mut self.has_sound) && self.filter.is_at_rest() {
            return false;
        }
        self.filter.process(&mut self.planes, frames, cutoff.exp2(), sample_rate);
        let slope = (self.gain - from) / frames as f32;
        for plane in &mut self.planes {
            plane[..frames]
                .iter_mut()
                .enumerate()
                .for_each(|(index, sample)| *sample *= from + slope * index as f32);
        }
        true
    }
}

//! Everything that runs on the audio thread. None of it blocks, allocates or frees: voices arrive
//! and leave through rings, and all other memory is made up front.

mod buses;
mod filter;
mod inserts;
mod limiter;
mod player;
mod ramp;
mod resampler;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use koma_math::Vec4;
use rtrb::{Consumer, Producer, RingBuffer};

use self::buses::Buses;
use self::inserts::Inserts;
use self::limiter::Limiter;
use self::player::Now;
pub(crate) use self::player::{Casting, Player};
use self::resampler::Workspace;
use crate::clock::Follower;
use crate::control::{Console, Globals, Rack};
use crate::lock::lock;
use crate::platform::Refill;

/// The most frames mixed at once: 2.7 ms at 48 kHz. Settings are taken between blocks.
pub(crate) const BLOCK: usize = 128;
/// How many voices can exist at once, playing or not.
pub(crate) const MAX_VOICES: usize = 4096;
/// How long music's orders wait for the end of the game's frame: in a program that has yet to end
/// one, and may never, and in any other.
const BATCH_PATIENCE_SECONDS: [f64; 2] = [0.1, 0.25];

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
        if let Ok(chunk) = self.tap.read_chunk(self.tap.slots()) {
            let (first, second) = chunk.as_slices();
            samples.extend_from_slice(first);
            samples.extend_from_slice(second);
            chunk.commit_all();
        }
    }
}

pub(crate) struct Mixer {
    console: Arc<Console>,
    globals: Globals,
    sample_rate: f64,
    /// The clock when the sample rate was set, and the frames since.
    time: (f64, u64),
    follower: Follower,
    #[expect(clippy::vec_box, reason = "the box goes back to the game's thread to be freed")]
    players: Vec<Box<Player>>,
    /// Priorities and indices of the voices that the cap applies to.
    ranking: Vec<(i32, usize)>,
    /// Since when an order has waited for its batch to close.
    batch_awaited: Option<f64>,
    /// The batches with a voice that is not loaded, and those with one that is not decoded.
    loading_batches: Range<u64>,
    unready_batches: Vec<u64>,
    buses: Buses,
    workspace: Box<Workspace>,
    limiter: Limiter,
    arrivals: Consumer<Box<Player>>,
    departures: Producer<Box<Player>>,
    tap: Producer<[f32; 2]>,
    /// Once it is live.
    pub(crate) refill: Option<Refill>,
}

impl Mixer {
    pub(crate) fn new(sample_rate: u32) -> (Self, Link, Arc<Console>) {
        let (arrivals, departures, tap) =
            (RingBuffer::new(MAX_VOICES), RingBuffer::new(MAX_VOICES), RingBuffer::new(1 << 16));
        let (rack, rack_end) = Rack::new();
        let console = Arc::new(Console::new(rack));
        drop(console.globals.write());
        let mut mixer = Self {
            console: console.clone(),
            globals: Globals::default(),
            sample_rate: 1.0,
            time: (0.0, 0),
            follower: Follower::default(),
            players: Vec::with_capacity(MAX_VOICES),
            ranking: Vec::with_capacity(MAX_VOICES),
            batch_awaited: None,
            loading_batches: 0..0,
            unready_batches: Vec::with_capacity(MAX_VOICES),
            buses: Buses::new(Inserts::new(rack_end), &console),
            workspace: Workspace::new(),
            limiter: Limiter::default(),
            arrivals: arrivals.1,
            departures: departures.0,
            tap: tap.0,
            refill: None,
        };
        mixer.set_sample_rate(sample_rate);
        let link =
            Link { arrivals: arrivals.0, departures: departures.1, tap: tap.1, outstanding: 0 };
        (mixer, link, console)
    }

    /// Not for the audio thread.
    pub(crate) fn set_sample_rate(&mut self, sample_rate: u32) {
        self.follower = Follower::default();
        if self.sample_rate == f64::from(sample_rate) {
            return;
        }
        (self.time, self.sample_rate) = ((self.now().clock, 0), sample_rate.into());
        // Held so that no effect is prepared for the old rate and arrives after this.
        let _rack = lock(&self.console.rack);
        self.console.sample_rate.store(sample_rate, Ordering::Relaxed);
        self.console.kernels.provide(0.0, sample_rate);
        self.buses.inserts.prepare(sample_rate);
    }

    fn now(&self) -> Now {
        let clock = self.time.0 + self.time.1 as f64 / self.sample_rate;
        Now { clock, sample_rate: self.sample_rate }
    }

    /// Notes that the next frame to be mixed will be heard this many seconds from now.
    pub(crate) fn expect_heard_in(&mut self, seconds: f64) {
        self.follower.observe(&self.console.clock, seconds);
    }

    /// Mixes for a device, and copies the result to the game if it has room for it.
    pub(crate) fn mix_live(&mut self, block: &mut [[f32; 2]]) {
        let refill = self.refill.take();
        self.mix_with(block, || refill.iter().for_each(Refill::run));
        self.refill = refill;
        let _ = self.tap.push_entire_slice(block);
    }

    /// Mixes up to `BLOCK` frames. `fill_streams` runs once the voices know what they need.
    pub(crate) fn mix_with(&mut self, block: &mut [[f32; 2]], mut fill_streams: impl FnMut()) {
        self.take_settings();
        // The block is cut wherever something is due, which puts that on its very sample.
        let mut rest = &mut *block;
        while !rest.is_empty() {
            let frames = self.settle(&mut fill_streams).min(rest.len());
            let (part, later) = rest.split_at_mut(frames);
            rest = later;
            if frames > 0 {
                self.mix_part(part);
            }
        }
        for mut done in self.players.extract_if(.., |player| player.is_forgotten()) {
            done.leave();
            // The ring has room for every voice that can exist.
            let _ = self.departures.push(done);
        }
        self.limiter.process(block, self.sample_rate as f32);
    }

    fn mix_part(&mut self, part: &mut [[f32; 2]]) {
        self.time.1 += part.len() as u64;
        let end = self.now();
        for player in &mut self.players {
            let strip = &mut self.buses.strips[player.bus];
            strip.has_sound |= player.mix(&mut strip.planes, part.len(), end, &mut self.workspace);
        }
        self.buses.mix(part, &self.console, self.sample_rate as f32);
        self.console.clock.mixed.set(end.clock);
    }

    fn take_settings(&mut self) {
        // Read first, so that every voice and order of these batches is there to be taken below.
        let closed = self.console.batches.open() - 1;
        let [first, end] =
            self.console.batches.loading.each_ref().map(|batch| batch.load(Ordering::Acquire));
        self.loading_batches = first..end;
        while let Some(player) =
            (self.players.len() < MAX_VOICES).then(|| self.arrivals.pop().ok()).flatten()
        {
            self.players.push(player);
        }
        // Settings come after the voices, so that no voice arrives ahead of one made before it.
        if let Some(globals) = self.console.globals.take_changes() {
            self.globals = *globals;
        }
        let has_no_voice = self.players.iter().all(|player| !player.is_audible());
        self.buses.take_settings(&self.console, has_no_voice, self.globals.paused);
        let mut is_whole = true;
        for player in &mut self.players {
            is_whole &= player.take_controls() || !player.is_music;
        }
        let now = self.now().clock;
        let patience = BATCH_PATIENCE_SECONDS[usize::from(closed > 0)];
        let released = match self.batch_awaited {
            Some(since) if now - since > patience => u64::MAX,
            _ if is_whole => closed,
            _ => 0,
        };
        let (mut has_waiting, mut has_released) = (false, false);
        for player in &mut self.players {
            let had_order = player.has_order();
            player.obey(self.buses.strips[player.bus].hold, released);
            has_waiting |= player.has_order();
            has_released |= player.is_music && had_order && !player.has_order();
        }
        self.batch_awaited =
            has_waiting.then(|| self.batch_awaited.filter(|_| !has_released).unwrap_or(now));
    }

    /// Does what is due on this sample, and returns the frames until more is. That is 0 if a voice
    /// has just started, and something waits on its first sample.
    fn settle(&mut self, fill_streams: &mut impl FnMut()) -> usize {
        let now = self.now();
        // All cues come before any jump, which would take a moment away from those that follow.
        self.players.iter_mut().for_each(|player| player.fire_cues(now));
        self.players.iter_mut().for_each(|player| player.jump_if_silent());
        self.enforce_cap();
        fill_streams();
        self.unready_batches.clear();
        self.unready_batches
            .extend(self.players.iter_mut().filter_map(|player| player.unready_batch()));
        for player in &mut self.players {
            let must_wait = |batch| {
                self.loading_batches.contains(&batch) || self.unready_batches.contains(&batch)
            };
            player.move_gate(now, self.globals.listener, must_wait);
        }
        self.players.iter().map(|player| player.frames_until_due(now)).min().unwrap_or(BLOCK)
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
        self.ranking[..excess].iter().for_each(|&(_, index)| self.players[index].end(0.0));
    }
}

#[inline]
fn add_scaled(sum: &mut [f32], samples: &[f32], gain: f32, slope: f32) {
    let (fours, rest) = sum.as_chunks_mut::<4>();
    let mut gains = Vec4::new(0.0, 1.0, 2.0, 3.0) * slope + gain;
    for (sum, samples) in fours.iter_mut().zip(samples.as_chunks::<4>().0) {
        *sum = (Vec4::from_array(*sum) + Vec4::from_array(*samples) * gains).to_array();
        gains += 4.0 * slope;
    }
    for ((sum, sample), gain) in
        rest.iter_mut().zip(&samples[fours.len() * 4..]).zip(gains.to_array())
    {
        *sum += sample * gain;
    }
}

//! The audio thread's side of a voice.

mod cues;
mod transport;

use std::sync::Arc;
use std::sync::atomic::{Ordering, fence};

use koma_math::Vec2;

use super::ramp::Ramp;
use super::resampler::{Resampler, Workspace};
use super::{Planes, add_scaled};
use crate::control::{Cue, Order, Transport, VoiceShared};
use crate::reader::Reader;
use crate::stretcher::{Stretched, Stretcher};
use crate::timeline::{Mark, Motion};

/// Places come once a frame, so their gains glide for about that long.
const PLACE_SECONDS: f32 = 0.016;

/// A sample on the mixer's clock.
#[derive(Clone, Copy)]
pub(super) struct Now {
    pub(super) clock: f64,
    pub(super) sample_rate: f64,
}

/// What is settled about a voice when it is played.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Casting {
    pub(crate) bus: usize,
    pub(crate) priority: i32,
    /// The voice cap spares it, and it keeps in time with other music.
    pub(crate) is_music: bool,
    pub(crate) is_smooth: bool,
}

/// When a voice that was cued is to be heard.
#[derive(Clone, Copy)]
struct Entry {
    clock: f64,
    /// It joins another sound, so it may lie between samples, and its filter must ring in early.
    is_seam: bool,
}

pub(crate) struct Player {
    shared: Arc<VoiceShared>,
    pub(super) bus: usize,
    pub(super) is_music: bool,
    priority: i32,
    source_rate: f64,
    reader: Reader,
    resampler: Resampler,
    stretcher: Option<Box<Stretcher>>,
    /// Whether the pitch is being kept, and whether it should be.
    stretching: (bool, bool),
    /// One that waits for its batch to close.
    order: Option<Order>,
    cues: Vec<Arc<Cue>>,
    transport: Transport,
    transport_seconds: f32,
    run: u32,
    ended: bool,
    /// The frame to jump to, once the gate has closed.
    seek: Option<u64>,
    /// It has not sounded since it jumped to its very start, so it needs no fade in.
    at_start: bool,
    /// The batch that it is about to come out of silence with.
    starting: Option<u64>,
    entry: Option<Entry>,
    /// The time by which a cue has it silent.
    exit: f64,
    held: bool,
    mark: Mark,
    /// Opens and closes around every start, stop and jump.
    gate: Ramp,
    volume: Ramp,
    pan: Ramp,
    rate: Ramp,
    mix: Ramp,
    ends_when_mixed_out: bool,
    place: Option<(Vec2, (f32, f32))>,
    place_gains: [Ramp; 2],
}

impl Player {
    pub(crate) fn new(
        shared: Arc<VoiceShared>,
        reader: Reader,
        source_rate: u32,
        casting: Casting,
    ) -> Self {
        // With room for a slower device than this one.
        let largest_step =
            10.0 * f64::from(source_rate) / f64::from(shared.console.sample_rate().min(44_100));
        Self {
            shared,
            bus: casting.bus,
            is_music: casting.is_music,
            priority: casting.priority,
            source_rate: source_rate.into(),
            resampler: Resampler::new(reader.stereo, casting.is_smooth, largest_step),
            reader,
            stretcher: None,
            stretching: (false, false),
            order: None,
            cues: Vec::new(),
            transport: Transport::Stopped,
            transport_seconds: 0.0,
            run: 0,
            ended: false,
            seek: None,
            at_start: false,
            starting: None,
            entry: None,
            exit: 0.0,
            held: false,
            mark: Mark::START,
            gate: Ramp::new(0.0),
            volume: Ramp::new(1.0),
            pan: Ramp::new(0.0),
            rate: Ramp::new(1.0),
            mix: Ramp::new(1.0),
            ends_when_mixed_out: false,
            place: None,
            place_gains: [Ramp::new(1.0); 2],
        }
    }

    pub(super) fn is_audible(&self) -> bool {
        self.gate.value() > 0.0
    }

    fn is_playing(&self) -> bool {
        self.transport == Transport::Playing && !self.ended
    }

    /// Its priority, if it counts toward the voice cap.
    pub(super) fn rank(&self) -> Option<i32> {
        (!self.is_music && self.is_playing() && !self.held).then_some(self.priority)
    }

    /// It is silent, and no handle or cue is left that could start it again.
    pub(super) fn is_forgotten(&self) -> bool {
        let unowned =
            !self.is_playing() && !self.is_audible() && Arc::strong_count(&self.shared) == 1;
        // The last handle may have changed something just before it was dropped.
        fence(Ordering::Acquire);
        unowned
            && !self.shared.controls.has_changes()
            && !self.has_order()
            && !self.has_cued_order()
    }

    /// Lets go of whatever still waits for it to go on.
    pub(super) fn leave(&mut self) {
        if self.mark.motion == Motion::Held {
            self.mark.motion = Motion::Stopped;
        }
        self.shared.timeline.write(&Mark { run: u32::MAX, ..self.mark });
    }

    /// False if there are changes that it could not get at.
    pub(super) fn take_controls(&mut self) -> bool {
        let silent = !self.is_audible();
        if !self.shared.controls.has_changes() {
            return true;
        }
        let Some(mut controls) = self.shared.controls.take_changes() else { return false };
        self.order = controls.order.take().map(|order| order.after(self.order)).or(self.order);
        if std::mem::take(&mut controls.has_new_cues) {
            std::mem::swap(&mut self.cues, &mut controls.cues_to_swap);
        }
        let frame = |seconds: f64| (seconds * self.source_rate).round() as u64;
        self.reader.set_loop(
            controls
                .looping
                .then(|| frame(controls.loop_seconds.0)..frame(controls.loop_seconds.1)),
        );
        self.volume.follow(&mut controls.volume, silent);
        self.pan.follow(&mut controls.pan, silent);
        self.rate.follow(&mut controls.rate, silent);
        self.mix.follow(&mut controls.mix, silent);
        self.ends_when_mixed_out = controls.ends_when_mixed_out;
        self.place = controls.place.map(|place| (place, controls.range));
        if self.stretcher.is_none() {
            self.stretcher = controls.stretcher.take();
        }
        self.stretching.1 = controls.keep_pitch && self.stretcher.is_some();
        true
    }

    /// How many frames have been read and not yet played.
    fn lag(&self) -> f64 {
        let stretcher = self.stretcher.as_ref().filter(|_| self.stretching.0);
        let lag = self.resampler.lag() + stretcher.map_or(0.0, |stretcher| stretcher.lag());
        // Waiting for the decoder is no progress.
        if self.reader.ended { lag } else { lag.max(0.0) }
    }

    /// Tells the game, and the voices that wait on it, that it is here at this time. Returns the
    /// seconds in its sound.
    fn publish(&mut self, clock: f64, motion: Motion) -> f64 {
        let (lag, seconds_per_frame) = (self.lag(), self.source_rate.recip());
        let (played, frame) = (self.reader.played as f64 - lag, self.reader.frame_before(lag));
        let (seconds, looped) =
            (played * seconds_per_frame, (played - frame).max(0.0) * seconds_per_frame);
        self.mark = Mark {
            motion,
            clock,
            seconds,
            speed: self.rate.value().into(),
            looped,
            end: self
                .reader
                .end()
                .map_or(f64::INFINITY, |end| end as f64 * seconds_per_frame + looped),
            ..self.mark
        };
        self.shared.timeline.write(&self.mark);
        frame * seconds_per_frame
    }

    fn aim_at(&mut self, listener: Vec2, silent: bool) {
        let Some((place, (near, far))) = self.place else { return };
        let offset = place - listener;
        let loudness = ((far - offset.length()) / (far - near)).clamp(0.0, 1.0).powi(2);
        for (ramp, gain) in
            self.place_gains.iter_mut().zip(balance((2.0 * offset.x / far).clamp(-1.0, 1.0)))
        {
            let gain = if loudness > 0.0 { gain * loudness } else { 0.0 };
            if silent {
                *ramp = Ramp::new(gain);
            } else if ramp.target() != gain {
                ramp.go_to(gain, PLACE_SECONDS);
            }
        }
    }

    fn gains(&self) -> Vec2 {
        let level = self.gate.value() * self.volume.value() * self.mix.value();
        Vec2::from(balance(self.pan.value()))
            * Vec2::from(self.place_gains.map(|ramp| ramp.value()))
            * level
    }

    /// Adds the frames that come before `end` to a bus, and returns whether there were any.
    pub(super) fn mix(
        &mut self,
        bus: &mut Planes,
        frames: usize,
        end: Now,
        workspace: &mut Workspace,
    ) -> bool {
        if self.gate.is_settled_at(0.0) {
            return false;
        }
        let (from, seconds, speed_before) =
            (self.gains(), frames as f32 / end.sample_rate as f32, self.rate.value());
        let [left, right] = &mut self.place_gains;
        for ramp in [
            &mut self.gate,
            &mut self.volume,
            &mut self.pan,
            &mut self.rate,
            &mut self.mix,
            left,
            right,
        ] {
            ramp.advance(seconds);
        }
        let speed = f64::from(speed_before + self.rate.value()) * 0.5;
        let (step, kernels) = (self.source_rate / end.sample_rate, &self.shared.console.kernels);
        let source_drained = match self.stretcher.as_deref_mut().filter(|_| self.stretching.0) {
            Some(stretcher) => {
                let mut source = Stretched { stretcher, source: &mut self.reader, speed };
                self.resampler.run(&mut source, (step, frames), kernels, workspace);
                stretcher.is_drained()
            }
            None => {
                self.resampler.run(&mut self.reader, (step * speed, frames), kernels, workspace);
                self.reader.ended
            }
        };
        let slopes = (self.gains() - from) / frames as f32;
        for (side, sum) in bus.iter_mut().enumerate() {
            let samples = &workspace.output[side * usize::from(self.reader.stereo)];
            add_scaled(&mut sum[..frames], samples, from[side], slopes[side]);
        }
        let position = self.publish(end.clock, Motion::Running);
        if self.seek.is_none() && !self.has_order() && !self.shared.controls.has_changes() {
            self.shared.live.position.set(position);
        }
        let mixed_out = self.ends_when_mixed_out && self.mix.is_settled_at(0.0);
        if (source_drained && self.resampler.is_drained()) || mixed_out {
            self.gate = Ramp::new(0.0);
            if self.seek.is_none() {
                self.end(0.0);
            }
        }
        true
    }
}

/// The near side stays at full level, and the far side falls away.
fn balance(pan: f32) -> [f32; 2] {
    [(1.0 - pan).min(1.0), (1.0 + pan).min(1.0)]
}

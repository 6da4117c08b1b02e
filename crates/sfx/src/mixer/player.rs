//! The audio thread's side of a voice.

use std::sync::Arc;
use std::sync::atomic::{Ordering, fence};

use koma_math::{Vec2, Vec4};

use super::Planes;
use super::ramp::Ramp;
use super::resampler::{Resampler, Workspace};
use crate::control::{Transport, VoiceShared};
use crate::reader::Reader;
use crate::stretcher::{Stretched, Stretcher};

/// Places come once a frame, so their gains glide for about that long.
const PLACE_SECONDS: f32 = 0.016;

#[derive(Clone, Copy)]
pub(super) struct Surroundings {
    pub(super) sample_rate: f32,
    pub(super) listener: Vec2,
}

pub(crate) struct Player {
    shared: Arc<VoiceShared>,
    pub(super) bus: usize,
    /// `None` if the voice cap does not apply to it.
    priority: Option<i32>,
    source_rate: f64,
    reader: Reader,
    resampler: Resampler,
    stretcher: Option<Box<Stretcher>>,
    /// Whether the pitch is being kept, and whether it should be.
    stretching: (bool, bool),

    transport: Transport,
    transport_seconds: f32,
    run: u32,
    ended: bool,
    /// The frame to jump to, once the gate has closed.
    seek: Option<u64>,
    /// It has not sounded since it jumped to its very start, so it needs no fade in.
    at_start: bool,
    held: bool,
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
        bus: usize,
        priority: Option<i32>,
    ) -> Self {
        Self {
            shared,
            bus,
            priority,
            source_rate: source_rate.into(),
            reader,
            resampler: Resampler::default(),
            stretcher: None,
            stretching: (false, false),
            transport: Transport::Stopped,
            transport_seconds: 0.0,
            run: 0,
            ended: false,
            seek: None,
            at_start: false,
            held: false,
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
        self.priority.filter(|_| self.is_playing() && !self.held)
    }

    /// It is silent, and no handle is left that could start it again.
    pub(super) fn is_forgotten(&self) -> bool {
        let unowned =
            !self.is_playing() && !self.is_audible() && Arc::strong_count(&self.shared) == 1;
        // The last handle may have changed something just before it was dropped.
        fence(Ordering::Acquire);
        unowned && !self.shared.controls.has_changes()
    }

    pub(super) fn end(&mut self) {
        (self.ended, self.transport_seconds) = (true, 0.0);
        self.shared.live.set_ended_run(self.run);
    }

    /// Takes new settings, and makes a jump that is due. `hold` is the time to fade out in if a bus
    /// is paused, and `release` the time to fade back in.
    pub(super) fn prepare(&mut self, hold: Option<f32>, release: f32) {
        let changed = std::mem::replace(&mut self.held, hold.is_some()) != self.held;
        if changed && self.is_playing() {
            self.transport_seconds = hold.unwrap_or(release);
        }
        self.take_controls();
        if let Some(seconds) =
            hold.filter(|&seconds| changed && seconds < self.transport_seconds && self.is_audible())
        {
            // A pause cuts short a fade out that is under way.
            self.gate.go_to(0.0, seconds);
        }
        if self.stretching.0 != self.stretching.1 && self.seek.is_none() {
            self.seek = Some(self.frame() as u64);
        }
        if let Some(frame) = self.seek.take_if(|_| self.gate.value() == 0.0) {
            self.reader.seek(frame);
            self.resampler.reset();
            self.stretcher.iter_mut().for_each(|stretcher| stretcher.reset());
            (self.stretching.0, self.at_start) = (self.stretching.1, self.reader.frame == 0);
        }
    }

    fn take_controls(&mut self) {
        let silent = !self.is_audible();
        let Some(mut controls) = self.shared.controls.take_changes() else { return };
        if (self.transport, self.run) != (controls.transport, controls.run)
            || controls.transport == Transport::Stopped
        {
            // Stopping again may cut a long fade short, but other changes must not restart it.
            if self.transport != controls.transport
                || controls.transport_seconds < self.transport_seconds
            {
                self.gate = Ramp::new(self.gate.value());
            }
            self.ended &= self.run == controls.run;
            (self.transport, self.transport_seconds, self.run) =
                (controls.transport, controls.transport_seconds, controls.run);
        }
        let frame = |seconds: f64| (seconds * self.source_rate).round() as u64;
        self.seek = controls.seek.take().map(frame).or(self.seek);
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
    }

    /// The frame of the sound that is being heard.
    fn frame(&self) -> f64 {
        let stretcher = self.stretcher.as_ref().filter(|_| self.stretching.0);
        self.reader
            .frame_before(self.resampler.lag() + stretcher.map_or(0.0, |stretcher| stretcher.lag()))
    }

    fn move_gate(&mut self) {
        let open = self.is_playing()
            && !self.held
            && self.seek.is_none()
            && (self.is_audible() || self.reader.is_ready());
        if open && std::mem::take(&mut self.at_start) && self.transport_seconds == 0.0 {
            // The attack of a sound is its own, and must not be softened.
            self.gate = Ramp::new(1.0);
        } else if self.gate.target() != f32::from(open) {
            self.gate.go_to(
                open.into(),
                if self.seek.is_some() && self.is_playing() { 0.0 } else { self.transport_seconds },
            );
        }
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

    /// Adds its next frames to a bus, and returns whether there were any.
    pub(super) fn mix(
        &mut self,
        bus: &mut Planes,
        frames: usize,
        surroundings: Surroundings,
        workspace: &mut Workspace,
    ) -> bool {
        let was_silent = !self.is_audible();
        self.move_gate();
        if self.gate.is_settled_at(0.0) {
            return false;
        }
        self.aim_at(surroundings.listener, was_silent);
        let (from, seconds, speed_before) =
            (self.gains(), frames as f32 / surroundings.sample_rate, self.rate.value());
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
        let (step, stereo) =
            (self.source_rate / f64::from(surroundings.sample_rate), self.reader.stereo);
        let source_drained = match self.stretcher.as_deref_mut().filter(|_| self.stretching.0) {
            Some(stretcher) => {
                self.resampler.run(
                    &mut Stretched { stretcher, source: &mut self.reader, speed },
                    stereo,
                    step,
                    frames,
                    workspace,
                );
                stretcher.is_drained()
            }
            None => {
                self.resampler.run(&mut self.reader, stereo, step * speed, frames, workspace);
                self.reader.ended
            }
        };

        let slopes = (self.gains() - from) / frames as f32;
        for (side, sum) in bus.iter_mut().enumerate() {
            add_scaled(
                &mut sum[..frames],
                &workspace.output[side * usize::from(stereo)],
                from[side],
                slopes[side],
            );
        }
        if self.seek.is_none() && !self.shared.controls.has_changes() {
            self.shared.live.set_position(self.frame() / self.source_rate);
        }
        let mixed_out = self.ends_when_mixed_out && self.mix.is_settled_at(0.0);
        if (source_drained && self.resampler.is_drained()) || mixed_out {
            self.gate = Ramp::new(0.0);
            if self.seek.is_none() {
                self.end();
            }
        }
        true
    }
}

/// The near side stays at full level, and the far side falls away.
fn balance(pan: f32) -> [f32; 2] {
    [(1.0 - pan).min(1.0), (1.0 + pan).min(1.0)]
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

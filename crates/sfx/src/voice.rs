use std::ops::Range;
use std::sync::Arc;

use koma_math::Vec2;

use crate::Moment;
use crate::control::{Action, Order, Setting, Transport, VoiceControls, VoiceShared, fade_seconds};

/// What a [`Voice`] is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VoiceState {
    /// It is playing, or will be as soon as its sound has loaded, its moment comes or its bus goes on.
    Playing,
    /// It is held where it is.
    Paused,
    /// It was stopped, and is back at its start.
    Stopped,
    /// It ended by itself: it ran out, was crossfaded away, reached the moment to stop on, lost its
    /// place to the voice cap, or its sound failed to load.
    Finished,
}

/// One playing copy of a sound, from [`Play::voice`](crate::Play::voice).
///
/// Clones are cheap, control the same copy, and work from any thread. Dropping them all lets it
/// play on. A change takes 5 ms, so that it does not click, or as long as [`over`](Self::over) says.
///
/// ```
/// # use koma_sfx::{Sfx, Sound};
/// # let (mut sfx, hum) = (Sfx::offline(48_000), Sound::from_samples(8000, 1, [0.0; 80])?);
/// let engine = sfx.play(&hum).looping(true).volume(0.5).voice();
/// engine.over(0.3).set_rate(1.8);
/// engine.over(2.0).stop();
/// # Ok::<(), koma_sfx::SoundError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Voice {
    pub(crate) shared: Arc<VoiceShared>,
    seconds: f32,
    moment: Option<Moment>,
}

impl Voice {
    pub(crate) fn new(shared: Arc<VoiceShared>) -> Self {
        Self { shared, seconds: 0.0, moment: None }
    }

    /// The same voice, on which changes of volume, pan and rate are fades of this many seconds, as
    /// are playing, pausing and stopping.
    #[must_use]
    pub fn over(&self, seconds: f32) -> Self {
        Self { seconds: fade_seconds(seconds), ..self.clone() }
    }

    /// The same voice, on which playing, pausing, stopping, seeking and changes of volume, pan and rate
    /// wait for a moment. Any number can wait, and a change made at once calls off those of its kind.
    ///
    /// A fade starts on the moment. A plain stop is silent from it on, and leaves the voice
    /// [`Finished`](VoiceState::Finished) then. The others show in its state and settings at once.
    #[must_use]
    pub fn on(&self, moment: &Moment) -> Self {
        Self { moment: Some(moment.clone()), ..self.clone() }
    }

    /// What it is doing.
    pub fn state(&self) -> VoiceState {
        self.state_under(&self.shared.controls.read())
    }

    fn state_under(&self, controls: &VoiceControls) -> VoiceState {
        match controls.transport {
            Transport::Stopped => VoiceState::Stopped,
            _ if self.shared.shown().ended_run() >= controls.run => VoiceState::Finished,
            Transport::Playing => VoiceState::Playing,
            Transport::Paused => VoiceState::Paused,
        }
    }

    /// Whether its state is [`VoiceState::Playing`].
    pub fn is_playing(&self) -> bool {
        self.state() == VoiceState::Playing
    }

    /// Goes on from a pause, or starts again after stopping or finishing. If it is playing, nothing
    /// happens.
    pub fn play(&self) {
        self.play_under(&mut self.shared.controls.write());
    }

    pub(crate) fn play_under(&self, controls: &mut VoiceControls) {
        let will_end = controls.waiting_cues().any(|cue| matches!(cue.action, Action::End(_)));
        match self.state_under(controls) {
            VoiceState::Playing if will_end && self.moment.is_some() => self.restart(controls),
            VoiceState::Playing => {}
            VoiceState::Paused => self.order(controls, Transport::Playing, self.seconds, None),
            VoiceState::Stopped | VoiceState::Finished if self.moment.is_some() => {
                // Rewound now, so that music is decoded by then.
                Self::new(self.shared.clone()).seek_under(controls, 0.0);
                self.order(controls, Transport::Playing, self.seconds, None);
            }
            VoiceState::Stopped | VoiceState::Finished => self.restart(controls),
        }
    }

    fn restart(&self, controls: &mut VoiceControls) {
        if self.moment.is_none() {
            controls.call_off(|action| matches!(action, Action::End(_)));
        }
        controls.forget_crossfade();
        self.order(controls, Transport::Playing, self.seconds, Some(0.0));
    }

    /// Holds it where it is.
    pub fn pause(&self) {
        let mut controls = self.shared.controls.write();
        let is_due = controls.waiting_cues().any(|cue| matches!(cue.action, Action::Order(_)));
        let state = self.state_under(&controls);
        if state == VoiceState::Playing
            || (state == VoiceState::Paused && is_due && self.moment.is_none())
        {
            self.order(&mut controls, Transport::Paused, self.seconds, None);
        }
    }

    /// Stops it and puts it back at its start.
    pub fn stop(&self) {
        let mut controls = self.shared.controls.write();
        match &self.moment {
            Some(moment) => controls.add_cue(moment, Action::End(self.seconds)),
            None => {
                controls.call_off(|action| matches!(action, Action::End(_)));
                self.order(&mut controls, Transport::Stopped, self.seconds, None);
            }
        }
    }

    /// Plays it from its start, whatever it was doing.
    pub fn replay(&self) {
        self.restart(&mut self.shared.controls.write());
    }

    /// Jumps to a time in the sound. Past the end, it finishes or loops. One that had stopped or
    /// finished is left paused there.
    pub fn seek(&self, seconds: f32) {
        self.seek_under(&mut self.shared.controls.write(), fade_seconds(seconds).into());
    }

    fn seek_under(&self, controls: &mut VoiceControls, seconds: f64) {
        if matches!(self.state_under(controls), VoiceState::Stopped | VoiceState::Finished) {
            controls.transport = Transport::Paused;
            controls.forget_crossfade();
        }
        self.order(controls, controls.transport, 0.0, Some(seconds));
    }

    fn order(
        &self,
        controls: &mut VoiceControls,
        transport: Transport,
        seconds: f32,
        seek: Option<f64>,
    ) {
        (controls.transport, controls.run) =
            (transport, controls.run.saturating_add(seek.is_some().into()));
        let mut order = Order { transport, seconds, run: controls.run, seek, batch: 0 };
        if let Some(moment) = &self.moment {
            return controls.add_cue(moment, Action::Order(order));
        }
        controls.call_off(|action| matches!(action, Action::Order(_)));
        if let Some(seconds) = seek {
            controls.jumped = (controls.run, seconds);
            self.shared.show_jump(seconds);
        }
        if controls.is_music {
            order.batch = self.shared.console.batches.open();
        }
        controls.order = Some(order.after(controls.order));
    }

    fn set(&self, setting: Setting, to: f32) {
        if to.is_nan() {
            return;
        }
        let mut controls = self.shared.controls.write();
        if let Some(moment) = &self.moment {
            controls.fader(setting).promise(to);
            controls.add_cue(moment, Action::Fade { setting, to, seconds: self.seconds });
        } else {
            controls.call_off(
                |action| matches!(action, Action::Fade { setting: own, .. } if own == setting),
            );
            controls.fader(setting).set(to, 0.0, self.seconds);
        }
        if setting == Setting::Rate {
            self.shared.provide(&mut controls);
        }
    }

    /// The time that it has reached in the sound, in seconds.
    pub fn time(&self) -> f32 {
        if self.state() == VoiceState::Stopped {
            0.0
        } else {
            (self.shared.shown().position.get() as f32).min(self.duration())
        }
    }

    /// The sound's length in seconds: 0 until it has loaded, and infinite for a generator.
    pub fn duration(&self) -> f32 {
        self.shared.extent.get().map_or(0.0, |&(rate, frames)| {
            if frames == u64::MAX {
                f32::INFINITY
            } else {
                (frames as f64 / f64::from(rate)) as f32
            }
        })
    }

    /// Its volume, or the one that it is fading to.
    pub fn volume(&self) -> f32 {
        self.shared.controls.read().volume.target
    }

    /// Sets its volume, from 0 to 1.
    pub fn set_volume(&self, volume: f32) {
        self.set(Setting::Volume, volume.clamp(0.0, 1.0));
    }

    /// Its pan, or the one that it is fading to.
    pub fn pan(&self) -> f32 {
        self.shared.controls.read().pan.target
    }

    /// Sets its balance, from −1 (left alone) to 1 (right alone).
    pub fn set_pan(&self, pan: f32) {
        self.set(Setting::Pan, pan.clamp(-1.0, 1.0));
    }

    /// Its rate, or the one that it is fading to.
    pub fn rate(&self) -> f32 {
        self.shared.controls.read().rate.target
    }

    /// Sets its speed, from 0.1 to 10. The pitch follows, unless it is kept.
    pub fn set_rate(&self, rate: f32) {
        self.set(Setting::Rate, rate.clamp(0.1, 10.0));
    }

    /// Sets whether the pitch stays the same at any rate. That costs about five ordinary voices.
    pub fn set_keep_pitch(&self, keep_pitch: bool) {
        let mut controls = self.shared.controls.write();
        controls.keep_pitch = keep_pitch;
        self.shared.provide(&mut controls);
    }

    /// Sets whether it loops. [`Music`](crate::Music) decodes half a second ahead, so within that time
    /// of the loop's end it is too late to start looping, or to leave a loop that is not the whole.
    pub fn set_looping(&self, looping: bool) {
        self.shared.controls.write().looping = looping;
    }

    /// Makes it loop between two times, after playing whatever comes before them. They are `f64`
    /// so that they can name any sample of a long track. An empty range means the whole sound.
    pub fn set_loop_between(&self, seconds: Range<f64>) {
        let mut controls = self.shared.controls.write();
        (controls.looping, controls.loop_seconds) = (true, (seconds.start, seconds.end));
    }

    /// Places it in the world, so that it is panned and fades with distance from the listener.
    pub fn set_position(&self, position: impl Into<Vec2>) {
        let (position, mut controls) = (position.into(), self.shared.controls.write());
        controls.place = Some(position).filter(|position| position.is_finite()).or(controls.place);
    }

    /// Sets how far a placed voice carries: full volume within `near`, and silence past `far`. The
    /// defaults are 100 and 1,000.
    pub fn set_range(&self, near: f32, far: f32) {
        let near = if near > 0.0 { near.min(f32::MAX / 2.0) } else { 0.0 };
        self.shared.controls.write().range = (near, far.max(near + 1e-3).min(f32::MAX));
    }
}

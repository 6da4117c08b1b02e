use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};

use koma_math::Vec2;

use super::{Action, Console, Cue, Fader, Mailbox, Order, Setting, Transport};
use crate::clock::AtomicSeconds;
use crate::moment::Moment;
use crate::stretcher::Stretcher;
use crate::timeline::{Mark, Timeline};

#[derive(Debug)]
pub(crate) struct VoiceControls {
    /// As the game last asked, whether for now or for a moment.
    pub(crate) transport: Transport,
    /// Counts the starts and seeks, so that the end of an earlier one is not taken for this one's.
    pub(crate) run: u32,
    /// The last run that did not wait for a moment, and the seconds that it began at.
    pub(crate) jumped: (u32, f64),
    pub(crate) order: Option<Order>,
    /// Its orders go in batches.
    pub(crate) is_music: bool,
    cues: Vec<Arc<Cue>>,
    /// The mixer swaps its own list for this one, which leaves the old one here to be freed.
    pub(crate) cues_to_swap: Vec<Arc<Cue>>,
    pub(crate) has_new_cues: bool,
    pub(crate) volume: Fader,
    pub(crate) pan: Fader,
    pub(crate) rate: Fader,
    /// A second volume, for crossfades.
    pub(crate) mix: Fader,
    pub(crate) ends_when_mixed_out: bool,
    /// The voice, if any, that a running crossfade brought this one in from.
    pub(crate) faded_from: Option<Option<u64>>,
    pub(crate) looping: bool,
    pub(crate) loop_seconds: (f64, f64),
    pub(crate) place: Option<Vec2>,
    pub(crate) range: (f32, f32),
    pub(crate) keep_pitch: bool,
    /// Made here when first needed, since the audio thread must not allocate.
    pub(crate) stretcher: Option<Box<Stretcher>>,
    has_stretcher: bool,
}

impl Default for VoiceControls {
    fn default() -> Self {
        let transport = Transport::Playing;
        Self {
            transport,
            run: 1,
            jumped: (1, 0.0),
            order: Some(Order { transport, seconds: 0.0, run: 1, seek: Some(0.0), batch: 0 }),
            is_music: false,
            cues: Vec::new(),
            cues_to_swap: Vec::new(),
            has_new_cues: false,
            volume: Fader::new(1.0),
            pan: Fader::new(0.0),
            rate: Fader::new(1.0),
            mix: Fader::new(1.0),
            ends_when_mixed_out: false,
            faded_from: None,
            looping: false,
            loop_seconds: (0.0, f64::INFINITY),
            place: None,
            range: (100.0, 1000.0),
            keep_pitch: false,
            stretcher: None,
            has_stretcher: false,
        }
    }
}

impl VoiceControls {
    /// Whether it has been told to end before its sound does.
    pub(crate) fn is_cut_short(&self) -> bool {
        self.transport == Transport::Stopped
            || self.ends_when_mixed_out
            || self.cues.iter().any(|cue| matches!(cue.action, Action::End(_)))
    }

    pub(crate) fn fader(&mut self, setting: Setting) -> &mut Fader {
        match setting {
            Setting::Volume => &mut self.volume,
            Setting::Pan => &mut self.pan,
            Setting::Rate => &mut self.rate,
        }
    }

    pub(crate) fn forget_crossfade(&mut self) {
        (self.mix, self.ends_when_mixed_out, self.faded_from) = (Fader::new(1.0), false, None);
    }

    pub(crate) fn add_cue(&mut self, moment: &Moment, action: Action) {
        self.cues.retain(|cue| cue.is_waiting());
        if !self.cues.iter().any(|cue| cue.action == action && cue.moment.is_same(moment)) {
            self.cues.push(Arc::new(Cue::new(moment.clone(), action)));
            self.cues_to_swap.clone_from(&self.cues);
            self.has_new_cues = true;
        }
    }

    pub(crate) fn waiting_cues(&self) -> impl Iterator<Item = &Cue> {
        self.cues.iter().map(|cue| &**cue).filter(|cue| cue.is_waiting())
    }

    pub(crate) fn call_off(&self, which: impl Fn(Action) -> bool) {
        self.waiting_cues().filter(|cue| which(cue.action)).for_each(Cue::spend);
    }
}

#[derive(Debug)]
pub(crate) struct VoiceShared {
    /// How many voices were played before it.
    pub(crate) number: u64,
    pub(crate) console: Arc<Console>,
    pub(crate) controls: Mailbox<VoiceControls>,
    /// The sample rate and the length in frames, once loaded. A generator's is `u64::MAX`.
    pub(crate) extent: OnceLock<(u32, u64)>,
    pub(crate) timeline: Arc<Timeline>,
    /// As the mixer has it.
    pub(crate) live: Progress,
    /// As the game is shown it, while `is_latched`.
    pub(crate) latched: Progress,
    pub(crate) latched_heard: AtomicSeconds,
    pub(crate) is_latched: AtomicBool,
}

/// How far a voice has got.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    pub(crate) position: AtomicSeconds,
    /// The last run that ended by itself; `u32::MAX` if it can never play.
    ended_run: AtomicU32,
}

impl Progress {
    pub(crate) fn ended_run(&self) -> u32 {
        self.ended_run.load(Ordering::Acquire)
    }

    pub(crate) fn set_ended_run(&self, run: u32) {
        self.ended_run.store(run, Ordering::Release);
    }
}

impl VoiceShared {
    pub(crate) fn new(number: u64, console: Arc<Console>) -> Self {
        let shared = Self {
            number,
            console,
            controls: Mailbox::default(),
            extent: OnceLock::new(),
            timeline: Arc::default(),
            live: Progress::default(),
            latched: Progress::default(),
            latched_heard: AtomicSeconds::default(),
            is_latched: AtomicBool::new(false),
        };
        drop(shared.controls.write());
        shared
    }

    pub(crate) fn shown(&self) -> &Progress {
        if self.is_latched.load(Ordering::Relaxed) { &self.latched } else { &self.live }
    }

    /// For a jump that the game makes, and so sees at once.
    pub(crate) fn show_jump(&self, seconds: f64) {
        for place in [&self.live.position, &self.latched.position, &self.latched_heard] {
            place.set(seconds);
        }
    }

    /// For one that will never reach the mixer.
    pub(crate) fn abandon(&self) {
        [&self.live, &self.latched].iter().for_each(|own| own.set_ended_run(u32::MAX));
        self.timeline.abandon();
    }

    /// Where it is, counting a jump that the mixer has yet to make.
    pub(crate) fn mark(&self) -> Mark {
        let ((run, seconds), mark) = (self.controls.read().jumped, self.timeline.read());
        if mark.run < run { Mark { run, seconds, since: seconds, ..Mark::START } } else { mark }
    }

    pub(crate) fn live_heard(&self) -> f64 {
        self.mark().heard(self.console.clock.heard())
    }

    /// Makes the time-stretcher and the filters that it will need, once its sample rate is known.
    pub(crate) fn provide(&self, controls: &mut VoiceControls) {
        let Some(&(rate, _)) = self.extent.get() else { return };
        if controls.keep_pitch && !std::mem::replace(&mut controls.has_stretcher, true) {
            controls.stretcher = Some(Box::new(Stretcher::new(rate)));
        }
        let cued = controls.waiting_cues().filter_map(|cue| match cue.action {
            Action::Fade { setting: Setting::Rate, to, .. } => Some(to),
            _ => None,
        });
        let unseen =
            controls.rate.pending.into_iter().flat_map(|fade| [fade.to, fade.from.unwrap_or(0.0)]);
        let speed = cued.chain(unseen).fold(1.0, f32::max);
        self.console.kernels.provide(rate as f32 * speed, self.console.sample_rate());
    }
}

use std::fmt;
use std::ops::Range;
use std::sync::Mutex;

use koma_math::Vec2;

use crate::clip::Recording;
use crate::control::{Action, Order, Transport, fade_seconds};
use crate::mixer::Casting;
use crate::{Bus, Generator, Moment, Sfx, Voice};

#[derive(Default)]
pub(crate) enum Origin {
    Recording(Recording),
    /// The lock is only there to make it `Sync`.
    Generator(Mutex<Box<dyn Generator>>),
    #[default]
    Nothing,
}

/// A voice that the mixer has not been given yet.
pub(crate) struct Request {
    pub(crate) voice: Voice,
    pub(crate) origin: Origin,
    pub(crate) casting: Casting,
}

impl Request {
    pub(crate) fn is_loading(&self) -> bool {
        matches!(&self.origin, Origin::Recording(recording) if recording.is_loading())
    }
}

/// The options of [`Sfx::play`]. The sound starts when this is dropped, or at
/// [`voice`](Self::voice).
pub struct Play<'a> {
    pub(crate) sfx: &'a mut Sfx,
    pub(crate) request: Request,
    moment: Option<Moment>,
    pub(crate) playing_copy: Option<Voice>,
    pub(crate) max_copies: Option<usize>,
    pub(crate) pitch_variation: f32,
}

impl<'a> Play<'a> {
    pub(crate) fn new(sfx: &'a mut Sfx, request: Request) -> Self {
        Self {
            sfx,
            request,
            moment: None,
            playing_copy: None,
            max_copies: None,
            pitch_variation: 0.0,
        }
    }
}

impl Play<'_> {
    /// The volume, from 0 to 1.
    pub fn volume(self, volume: f32) -> Self {
        self.request.voice.set_volume(volume);
        self
    }

    /// The balance, from −1 (left alone) to 1 (right alone).
    pub fn pan(self, pan: f32) -> Self {
        self.request.voice.set_pan(pan);
        self
    }

    /// The speed, from 0.1 to 10. The pitch follows, unless it is kept.
    pub fn rate(self, rate: f32) -> Self {
        self.request.voice.set_rate(rate);
        self
    }

    /// Whether the pitch stays the same at any rate.
    pub fn keep_pitch(self, keep_pitch: bool) -> Self {
        self.request.voice.set_keep_pitch(keep_pitch);
        self
    }

    /// Whether it loops. Keep its [`voice`](Self::voice) to be able to stop it by itself.
    pub fn looping(self, looping: bool) -> Self {
        self.request.voice.set_looping(looping);
        self
    }

    /// Loops between two times, after playing whatever comes before them.
    pub fn loop_between(self, seconds: Range<f64>) -> Self {
        self.request.voice.set_loop_between(seconds);
        self
    }

    /// Starts at a time in the sound.
    pub fn start_at(self, seconds: f32) -> Self {
        let (shared, seconds) = (&self.request.voice.shared, fade_seconds(seconds).into());
        shared.show_jump(seconds);
        shared.controls.write().jumped.1 = seconds;
        self.with_order(|order| order.seek = Some(seconds))
    }

    fn with_order(self, change: impl FnMut(&mut Order)) -> Self {
        self.request.voice.shared.controls.write().order.iter_mut().for_each(change);
        self
    }

    /// Rises from silence over this many seconds.
    pub fn fade_in(self, seconds: f32) -> Self {
        self.with_order(|order| order.seconds = fade_seconds(seconds))
    }

    /// Starts on a moment, to the sample.
    ///
    /// If that has passed, a sound starts at once, and music starts where it would have got to. If it
    /// belongs to a voice that is stopped first, this finishes unheard.
    pub fn on(mut self, moment: &Moment) -> Self {
        self.moment = Some(moment.clone());
        self
    }

    /// Whether it is filtered when it plays at another rate than the device's. Without that, each
    /// sample is held until the next, as old hardware did. See also [`Sfx::set_smoothing`].
    pub fn smoothing(mut self, smoothing: bool) -> Self {
        self.request.casting.is_smooth = smoothing;
        self
    }

    /// Places it in the world, so that it is panned and fades with distance from the listener.
    pub fn at(self, position: impl Into<Vec2>) -> Self {
        self.request.voice.set_position(position);
        self
    }

    /// How far it carries once placed: full volume within `near`, and silence past `far`.
    pub fn range(self, near: f32, far: f32) -> Self {
        self.request.voice.set_range(near, far);
        self
    }

    /// The bus that it plays on: by default effects for a sound, and music for music.
    pub fn bus(mut self, bus: &Bus) -> Self {
        self.request.casting.bus = bus.index;
        self
    }

    /// At the voice cap, the oldest voice of the lowest priority ends. The default is 0.
    pub fn priority(mut self, priority: i32) -> Self {
        self.request.casting.priority = priority;
        self
    }

    /// Starts it, and gives a handle to control it by.
    pub fn voice(self) -> Voice {
        self.playing_copy.as_ref().unwrap_or(&self.request.voice).clone()
    }

    /// Gives a handle to it without starting it, for a [`Crossfade`](crate::Crossfade) or for later.
    pub fn paused(self) -> Voice {
        self.request.voice.pause();
        self.voice()
    }
}

impl Drop for Play<'_> {
    fn drop(&mut self) {
        if !self.make_way() {
            return self.request.voice.shared.abandon();
        }
        let Request { voice, origin, casting } = &mut self.request;
        let console = &voice.shared.console;
        casting.is_music = matches!(origin, Origin::Recording(Recording::Music(_)))
            || console.routing.read().is_music(casting.bus);
        let mut controls = voice.shared.controls.write();
        controls.is_music = casting.is_music;
        if let Some(order) = controls.order.filter(|order| order.transport == Transport::Playing) {
            controls.order = Some(match &self.moment {
                Some(moment) => {
                    controls.add_cue(moment, Action::Order(Order { seek: None, ..order }));
                    Order { transport: Transport::Paused, ..order }
                }
                None if casting.is_music => Order { batch: console.batches.open(), ..order },
                None => order,
            });
        }
        drop(controls);
        self.sfx.add(Request {
            voice: voice.clone(),
            origin: std::mem::take(origin),
            casting: *casting,
        });
    }
}

impl<'a> fmt::Debug for Play<'a> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Play").field("casting", &self.request.casting).finish_non_exhaustive()
    }
}

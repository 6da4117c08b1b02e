use std::ops::Range;

use koma_math::Vec2;

use crate::clip::Recording;
use crate::control::Transport;
use crate::{Bus, Sfx, Voice};

/// A voice that the mixer has not been given yet.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) voice: Voice,
    pub(crate) recording: Recording,
    pub(crate) bus: usize,
    pub(crate) priority: i32,
}

/// The options of [`Sfx::play`]. The sound starts when this is dropped, or at
/// [`voice`](Self::voice).
#[derive(Debug)]
pub struct Play<'a> {
    pub(crate) sfx: &'a mut Sfx,
    pub(crate) request: Request,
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
        let fade_in = self.request.voice.shared.controls.read().transport_seconds;
        self.request.voice.seek(seconds);
        self.fade_in(fade_in)
    }

    /// Rises from silence over this many seconds.
    pub fn fade_in(self, seconds: f32) -> Self {
        self.request.voice.shared.controls.write().transport_seconds =
            crate::control::fade_seconds(seconds);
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
        self.request.bus = bus.index;
        self
    }

    /// At the voice cap, the oldest voice of the lowest priority ends. The default is 0.
    pub fn priority(mut self, priority: i32) -> Self {
        self.request.priority = priority;
        self
    }

    /// Starts it, and gives a handle to control it by.
    pub fn voice(self) -> Voice {
        self.request.voice.clone()
    }

    /// Gives a handle to it without starting it, for a [`Crossfade`](crate::Crossfade) or for later.
    pub fn paused(self) -> Voice {
        self.request.voice.shared.controls.write().transport = Transport::Paused;
        self.voice()
    }
}

impl Drop for Play<'_> {
    fn drop(&mut self) {
        self.sfx.submit(self.request.clone());
    }
}

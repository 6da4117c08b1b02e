use crate::control::{Fader, fade_seconds};
use crate::{Voice, VoiceState};

/// A fade from one voice to another. Each keeps its own volume, which the fade multiplies.
///
/// Step it with [`set_progress`](Self::set_progress), or leave it to [`run`](Self::run).
///
/// ```
/// # use koma_sfx::{Crossfade, Sfx, Sound};
/// # let (mut sfx, calm) = (Sfx::offline(48_000), Sound::from_samples(8000, 1, [0.0; 80])?);
/// # let battle = calm.clone();
/// let current = sfx.play(&calm).looping(true).voice();
/// let next = sfx.play(&battle).looping(true).paused();
/// Crossfade::new(&current, &next).run(2.0);
/// # Ok::<(), koma_sfx::SoundError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Crossfade {
    from: Option<Voice>,
    to: Option<Voice>,
    overlap: bool,
    progress: f32,
}

impl Crossfade {
    /// Starts `to` in silence, at progress 0. Either voice may be `None`, for a plain fade in or out.
    pub fn new<'a>(from: impl Into<Option<&'a Voice>>, to: impl Into<Option<&'a Voice>>) -> Self {
        let [from, to] = [from.into(), to.into()]
            .map(|voice| voice.map(|voice| Voice::new(voice.shared.clone())));
        let is_leaving = from.as_ref().is_none_or(|from| {
            !from.is_playing() || from.shared.controls.read().ends_when_mixed_out
        });
        if let Some(to) = &to {
            let was_playing = to.state() == VoiceState::Playing;
            let mut controls = to.shared.controls.write();
            // One that is still fading out of an earlier crossfade turns around from where it is.
            let turning_around = was_playing && std::mem::take(&mut controls.ends_when_mixed_out);
            // A game may ask for the same crossfade every frame.
            let is_repeat = was_playing
                && is_leaving
                && controls.faded_from == Some(from.as_ref().map(|from| from.shared.number));
            to.play_under(&mut controls);
            if !turning_around && !is_repeat {
                controls.mix = Fader::new(0.0);
            }
        }
        // Fading a voice to itself must leave it playing.
        let from = from.filter(|from| {
            to.as_ref().is_none_or(|to| !std::sync::Arc::ptr_eq(&from.shared, &to.shared))
        });
        Self { from, to, overlap: true, progress: 0.0 }
    }

    /// Fades the first voice out over the first half, and the second in over the second half.
    #[must_use]
    pub fn without_overlap(self) -> Self {
        Self { overlap: false, ..self }
    }

    /// How far it has got, from 0 to 1.
    pub fn progress(&self) -> f32 {
        self.progress
    }

    /// Whether it has reached 1.
    pub fn is_finished(&self) -> bool {
        self.progress >= 1.0
    }

    /// Sets how far it has got. At 1 the first voice stops.
    pub fn set_progress(&mut self, progress: f32) {
        if progress.is_nan() {
            return;
        }
        self.progress = progress.clamp(0.0, 1.0);
        let speed = if self.overlap { 1.0 } else { 2.0 };
        let gains = [1.0 - speed * self.progress, 1.0 - speed * (1.0 - self.progress)];
        for (voice, gain) in [&self.from, &self.to].into_iter().zip(gains) {
            voice
                .iter()
                .for_each(|voice| voice.shared.controls.write().mix.set(gain.max(0.0), 0.0, 0.0));
        }
        if self.is_finished() {
            self.from.take().iter().for_each(Voice::stop);
        }
    }

    /// Moves it on by a share of the whole, such as `delta / seconds`.
    pub fn step(&mut self, share: f32) {
        self.set_progress(self.progress + share);
    }

    /// Leaves the rest of it to run by itself over this many seconds. The first voice then finishes.
    pub fn run(self, seconds: f32) {
        let seconds = fade_seconds(seconds);
        let to_middle = seconds * ((0.5 - self.progress) / (1.0 - self.progress)).max(0.0);
        let (out, delay) = if self.overlap { (seconds, 0.0) } else { (to_middle, to_middle) };
        if let Some(from) = &self.from {
            let mut controls = from.shared.controls.write();
            controls.mix.set(0.0, 0.0, out);
            controls.ends_when_mixed_out = true;
        }
        if let Some(to) = self.to {
            let mut controls = to.shared.controls.write();
            controls.mix.set(1.0, delay, seconds - delay);
            controls.faded_from = Some(self.from.map(|from| from.shared.number));
        }
    }
}

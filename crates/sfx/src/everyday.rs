//! Calls that a game can make every frame, or every footstep, with no bookkeeping of its own.

use crate::clip::Recording;
use crate::control::MUSIC;
use crate::play::Origin;
use crate::{Play, Playable, Sfx, Voice, VoiceState};

/// How many sets of variations have their last pick remembered.
const REMEMBERED_PICKS: usize = 64;

impl Sfx {
    /// Loops this music, unless it is playing already. Whatever else is on the music bus fades out
    /// over these seconds, as it fades in.
    pub fn play_music(&mut self, music: &impl Playable, fade_seconds: f32) -> Voice {
        if let Some(voice) = self.copies(&music.recording()).last() {
            return voice;
        }
        let others =
            self.voices.iter().filter(|known| known.bus == MUSIC).filter_map(|known| known.voice());
        others.filter(Voice::is_playing).for_each(|voice| voice.over(fade_seconds).stop());
        let bus = self.music();
        self.play(music).bus(&bus).looping(true).fade_in(fade_seconds).voice()
    }

    /// Plays one of these at random, and never the same one twice running.
    pub fn play_any(&mut self, variations: &[impl Playable]) -> Play<'_> {
        let Some(first) = variations.first() else {
            self.warn("play_any was given no sounds");
            return self.request(Origin::Nothing);
        };
        let (key, count) = (first.recording().key(), variations.len());
        let last = self.last_picks.iter().position(|(other, _)| *other == key);
        let pick = match last.map(|place| self.last_picks.remove(place).1) {
            Some(last) if count > 1 => (last + self.random.range(1..count)) % count,
            _ => self.random.range(0..count),
        };
        self.last_picks.insert(0, (key, pick));
        self.last_picks.truncate(REMEMBERED_PICKS);
        self.play(&variations[pick])
    }

    /// Those that are playing or paused, oldest first.
    pub(crate) fn copies(&self, recording: &Recording) -> impl Iterator<Item = Voice> {
        let copies =
            self.voices.iter().filter(move |known| known.recording.as_ref() == Some(recording));
        copies.filter_map(|known| known.voice()).filter(|voice| {
            matches!(voice.state(), VoiceState::Playing | VoiceState::Paused)
                && !voice.shared.controls.read().ends_when_mixed_out
        })
    }
}

impl Play<'_> {
    /// Does nothing if a copy of the sound is playing or paused. [`voice`](Self::voice) then gives
    /// that copy.
    pub fn unless_playing(mut self) -> Self {
        self.playing_copy = self.copies().pop();
        self
    }

    /// Stops the oldest copies of the sound, so that with this one there are no more than `count`.
    pub fn max_copies(mut self, count: usize) -> Self {
        self.max_copies = Some(count);
        self
    }

    /// Makes its rate, and so its pitch, up to this share higher or lower at random. 0.06 is about
    /// a semitone.
    pub fn vary_pitch(mut self, share: f32) -> Self {
        self.pitch_variation = crate::effects::within(share, 0.0, 1.0);
        self
    }

    fn copies(&self) -> Vec<Voice> {
        match &self.request.origin {
            Origin::Recording(recording) => self.sfx.copies(recording).collect(),
            _ => Vec::new(),
        }
    }

    /// Applies the three options above. False if the sound is not to play.
    pub(crate) fn make_way(&mut self) -> bool {
        if self.playing_copy.is_some() || self.max_copies == Some(0) {
            return false;
        }
        if let Some(count) = self.max_copies {
            self.copies().iter().rev().skip(count - 1).for_each(Voice::stop);
        }
        if self.pitch_variation > 0.0 {
            let (voice, throw) = (&self.request.voice, self.sfx.random.unit() * 2.0 - 1.0);
            voice.set_rate(voice.rate() * (1.0 + self.pitch_variation).powf(throw));
        }
        true
    }
}

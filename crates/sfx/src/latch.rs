//! Shows the game its voices as they were at the start of the frame, so that a recording can hold all
//! that the audio thread's timing decides.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::control::VoiceShared;
use crate::{Sfx, Voice};

/// A voice's number, the last of its runs that has ended, and its place in seconds. Recordings store
/// these, so their meaning is part of that format.
type Change = (u64, u32, f32);

/// Added to a voice's number for its heard time, as whole seconds and the rest.
const HEARD: u64 = 1 << 40;

#[derive(Default)]
pub(crate) struct Latch {
    /// In order of number. Holding them keeps the mixer from dropping one before the game has seen it
    /// end.
    voices: Vec<(u64, Arc<VoiceShared>)>,
    played: u64,
}

impl Latch {
    pub(crate) fn add(&mut self, voice: &Arc<VoiceShared>) {
        voice.is_latched.store(true, Ordering::Relaxed);
        self.voices.push((self.played, voice.clone()));
        self.played += 1;
    }

    /// Returns them, by address and in order of that.
    fn forget_ended(&mut self) -> Vec<*const VoiceShared> {
        let ended = self.voices.extract_if(.., |(_, voice)| {
            !has_handle(voice) && !Voice::new(voice.clone()).is_playing()
        });
        let mut addresses: Vec<_> = ended.map(|(_, voice)| Arc::as_ptr(&voice)).collect();
        addresses.sort_unstable();
        addresses
    }
}

impl Drop for Latch {
    fn drop(&mut self) {
        self.voices.iter().for_each(|(_, voice)| voice.is_latched.store(false, Ordering::Relaxed));
    }
}

/// Besides the latch's own, and the mixer's.
fn has_handle(voice: &Arc<VoiceShared>) -> bool {
    Arc::strong_count(voice) > 2
}

/// Whether a recording that ends this run at `place` is ahead of the mixer by no more than a device's timing.
fn is_about_to_end(voice: &Arc<VoiceShared>, run: u32, place: f32) -> bool {
    let duration = Voice::new(voice.clone()).duration();
    let controls = voice.controls.read();
    let may_end_anywhere = run != controls.run || duration.is_infinite() || controls.is_cut_short();
    let end = if may_end_anywhere { place } else { duration };
    (voice.live.position.get() - f64::from(end)).abs() < 0.5
}

/// For Koma's recordings. These are not part of the API.
#[doc(hidden)]
impl Sfx {
    /// Sets whether the voices that start from now change only in the two calls below.
    pub fn set_latched(&mut self, latched: bool) {
        self.latch = latched.then(Latch::default);
    }

    /// Shows the voices as they are now, and returns what that changed.
    pub fn record_changes(&mut self) -> Vec<Change> {
        let changes =
            self.latch.iter().flat_map(|latch| &latch.voices).filter_map(|(number, voice)| {
                let [(ended, place), shown] = [&voice.live, &voice.latched]
                    .map(|own| (own.ended_run(), own.position.get() as f32));
                // Only a handle can ask for the place.
                (ended != shown.0 || (place != shown.1 && has_handle(voice)))
                    .then_some((*number, ended, place))
            });
        let held = self
            .latch
            .iter()
            .flat_map(|latch| &latch.voices)
            .filter(|(_, voice)| has_handle(voice));
        let heard = held.filter_map(|(number, voice)| {
            let heard = voice.live_heard();
            ((heard - voice.latched_heard.get()).abs() > 1e-6).then_some((
                number + HEARD,
                heard as u32,
                heard.fract() as f32,
            ))
        });
        let changes: Vec<_> = changes.chain(heard).collect();
        self.replay_changes(&changes);
        changes
    }

    /// Whether each voice that these end is really near that end. After an edit that adds or removes a
    /// sound, their numbers mean other voices.
    pub fn could_have_changed_so(&self, changes: &[Change]) -> bool {
        let voices = self.latch.as_ref().map_or(&[][..], |latch| &latch.voices);
        changes.iter().all(|&(number, ended, place)| {
            let index = voices.binary_search_by_key(&number, |(number, _)| *number).ok();
            index.map(|index| &voices[index].1).is_none_or(|voice| {
                [&voice.latched, &voice.live].iter().any(|own| own.ended_run() == ended)
                    || is_about_to_end(voice, ended, place)
            })
        })
    }

    /// Shows the voices as they were when these were recorded.
    pub fn replay_changes(&mut self, changes: &[Change]) {
        let Some(latch) = &mut self.latch else { return };
        for &(number, ended, place) in changes {
            let Ok(index) =
                latch.voices.binary_search_by_key(&(number % HEARD), |(number, _)| *number)
            else {
                continue;
            };
            let voice = &latch.voices[index].1;
            if number >= HEARD {
                voice.latched_heard.set(f64::from(ended) + f64::from(place));
            } else {
                voice.latched.set_ended_run(ended);
                voice.latched.position.set(place.into());
            }
        }
        // Their sounds are let go now, and not when the mixer gets to it, since the game can tell whether
        // an asset is still loaded.
        let ended = latch.forget_ended();
        self.voices.retain(|known| ended.binary_search(&known.shared.as_ptr()).is_err());
    }
}

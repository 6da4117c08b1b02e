//! A voice's way from being played to the mixer.

use std::sync::atomic::Ordering;
use std::sync::{Arc, PoisonError, Weak};

use crate::clip::{Loaded, Recording};
use crate::control::{EFFECTS, MUSIC, Transport, VoiceShared};
use crate::generator::Guarded;
use crate::mixer::{Casting, MAX_VOICES, Player};
use crate::play::{Origin, Request};
use crate::reader::Reader;
use crate::{Play, Sfx, Voice};

/// A voice that may still exist.
pub(crate) struct Known {
    pub(crate) shared: Weak<VoiceShared>,
    pub(crate) recording: Option<Recording>,
    pub(crate) bus: usize,
}

impl Known {
    pub(crate) fn voice(&self) -> Option<Voice> {
        self.shared.upgrade().map(Voice::new)
    }
}

impl Sfx {
    pub(crate) fn request(&mut self, origin: Origin) -> Play<'_> {
        let shared = Arc::new(VoiceShared::new(self.played, self.console.clone()));
        self.played += 1;
        self.latch.iter_mut().for_each(|latch| latch.add(&shared));
        let bus =
            if matches!(origin, Origin::Recording(Recording::Music(_))) { MUSIC } else { EFFECTS };
        let casting = Casting { bus, priority: 0, is_music: false, is_smooth: self.is_smooth };
        Play::new(self, Request { voice: Voice::new(shared), origin, casting })
    }

    pub(crate) fn add(&mut self, request: Request) {
        let recording = match &request.origin {
            Origin::Recording(recording) => Some(recording.clone()),
            _ => None,
        };
        self.voices.push(Known {
            shared: Arc::downgrade(&request.voice.shared),
            recording,
            bus: request.casting.bus,
        });
        if request.is_loading() && self.waiting.len() < MAX_VOICES {
            self.waiting.push(request);
        } else {
            self.submit(request);
        }
    }

    fn submit(&mut self, Request { voice: Voice { shared, .. }, origin, casting }: Request) {
        if !self.link.has_room() {
            self.warn(format_args!("a sound was dropped, since {MAX_VOICES} voices exist already"));
            return shared.abandon();
        }
        let Some((reader, extent)) = self.open(origin) else { return shared.abandon() };
        shared.extent.get_or_init(|| extent);
        shared.provide(&mut shared.controls.write());
        self.link.send(Player::new(shared, reader, extent.0, casting));
    }

    /// With its sample rate and its length in frames.
    fn open(&mut self, origin: Origin) -> Option<(Reader, (u32, u64))> {
        match origin {
            Origin::Recording(recording) => {
                let loaded = recording.loaded()?;
                let extent = loaded.extent();
                let reader = match loaded {
                    Loaded::Clip(clip) => Reader::of_clip(clip),
                    Loaded::Track(track) => {
                        Reader::of_stream(self.streamer.open(&track, self.console.clock.clone()))
                    }
                };
                Some((reader, extent))
            }
            Origin::Generator(generator) => {
                let generator = generator.into_inner().unwrap_or_else(PoisonError::into_inner);
                let rate = crate::clip::check_rate(generator.sample_rate());
                let rate = rate
                    .map_err(|error| self.warn(format_args!("a generator was dropped: {error}")))
                    .ok()?;
                let guarded = Guarded::new(generator, self.generator_panicked.clone());
                Some((Reader::of_generator(guarded), (rate, u64::MAX)))
            }
            Origin::Nothing => None,
        }
    }

    /// Sends the voices whose sounds have loaded, and lets the mixer have what music was told.
    pub(crate) fn end_batch(&mut self) {
        let ready: Vec<_> = self.waiting.extract_if(.., |request| !request.is_loading()).collect();
        ready.into_iter().for_each(|request| self.submit(request));
        let orders =
            self.waiting.iter().filter_map(|request| request.voice.shared.controls.read().order);
        let loading =
            orders.filter(|order| order.batch > 0 && order.transport == Transport::Playing);
        let range = loading.fold([u64::MAX, 0], |[first, end], order| {
            [first.min(order.batch), end.max(order.batch + 1)]
        });
        let batches = &self.console.batches;
        batches
            .loading
            .iter()
            .zip(range)
            .for_each(|(own, batch)| own.store(batch, Ordering::Release));
        batches.last_closed.fetch_add(1, Ordering::Release);
    }
}

use std::fmt;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use koma_assets::Warnings;
use koma_math::Vec2;

use crate::clip::{Loaded, Recording};
use crate::control::{Console, EFFECTS, MASTER, MAX_BUSES, MUSIC, VoiceShared};
#[cfg(feature = "device")]
use crate::device::Device;
use crate::latch::Latch;
use crate::mixer::{BLOCK, Link, MAX_VOICES, Mixer, Player};
use crate::play::Request;
use crate::reader::Reader;
use crate::streamer::Streamer;
use crate::{Bus, Play, Playable, Voice};

/// Where the sound is going.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// To [`Sfx::samples`] or a [`raw::source`](crate::raw::source) alone.
    Offline,
    /// A device is being opened.
    Opening,
    /// To the device of this name.
    Device(String),
    /// Nowhere, for this reason. Sounds still advance and finish, and a device is sought every
    /// half second.
    Silent(String),
}

/// What moves the mixer on.
pub(crate) enum Driver {
    /// `update` does, with the frames that it owes.
    Offline(Box<Mixer>, f64),
    #[cfg(feature = "device")]
    Device(Device),
    /// The caller of `raw::source` does.
    Caller,
}

/// Plays sounds.
///
/// ```
/// use koma_sfx::{Sfx, Sound};
///
/// let mut sfx = Sfx::offline(48_000);
/// let click = Sound::from_samples(48_000, 1, [0.8; 100])?;
/// sfx.play(&click).volume(0.5).pan(-1.0);
/// sfx.update(1.0 / 60.0);
/// assert_eq!(sfx.samples()[0], [0.4, 0.0]);
/// # Ok::<(), koma_sfx::SoundError>(())
/// ```
pub struct Sfx {
    console: Arc<Console>,
    link: Link,
    pub(crate) driver: Driver,
    pub(crate) streamer: Streamer,
    voices: Vec<Weak<VoiceShared>>,
    pub(crate) latch: Option<Latch>,
    /// Voices whose sounds are still loading.
    waiting: Vec<Request>,
    bus_names: Vec<String>,
    samples: Vec<[f32; 2]>,
    warnings: Warnings,
}

impl Sfx {
    /// The default for [`with_buffer`](Self::with_buffer): 512 frames at 48 kHz.
    pub const DEFAULT_BUFFER: f32 = 512.0 / 48_000.0;

    /// Plays through the system's default device, which is opened in the background. With no device
    /// it plays silently, and it follows a device that comes, goes or changes.
    #[cfg(feature = "device")]
    #[expect(clippy::new_without_default, reason = "opening a device is no plain default")]
    pub fn new() -> Self {
        Self::with_buffer(Self::DEFAULT_BUFFER)
    }

    /// As [`new`](Self::new), with a device buffer of about this many seconds, from 0.001 to 0.5.
    /// A shorter one is heard sooner, and a longer one survives a busier machine.
    #[cfg(feature = "device")]
    pub fn with_buffer(seconds: f32) -> Self {
        let mut sfx = Self::offline(48_000);
        if let Some(mixer) = sfx.take_mixer() {
            sfx.driver = Driver::Device(Device::start(
                mixer,
                sfx.console.clone(),
                crate::control::fade_seconds(seconds).clamp(0.001, 0.5),
            ));
        }
        sfx
    }

    /// Opens no device, and mixes only in [`update`](Self::update), at a rate from 8,000 to 192,000.
    /// The same calls always give the same samples.
    pub fn offline(sample_rate: u32) -> Self {
        let console = Arc::<Console>::default();
        let (mixer, link) = Mixer::new(console.clone(), sample_rate.clamp(8_000, 192_000));
        Self {
            console,
            link,
            driver: Driver::Offline(Box::new(mixer), 0.0),
            streamer: Streamer::default(),
            voices: Vec::new(),
            latch: None,
            waiting: Vec::new(),
            bus_names: ["master", "music", "effects"].map(String::from).into(),
            samples: Vec::new(),
            warnings: Warnings::new("koma::sfx"),
        }
    }

    /// Hands an offline mixer over to another thread.
    pub(crate) fn take_mixer(&mut self) -> Option<Mixer> {
        match std::mem::replace(&mut self.driver, Driver::Caller) {
            Driver::Offline(mixer, _) => {
                self.streamer.move_to_thread();
                Some(*mixer)
            }
            other => {
                self.driver = other;
                None
            }
        }
    }

    /// Plays a [`Sound`](crate::Sound) or [`Music`](crate::Music). Options chain on the call, and
    /// copies overlap. One that is still loading starts when it is ready.
    pub fn play(&mut self, sound: &impl Playable) -> Play<'_> {
        let (recording, shared) = (sound.recording(), Arc::new(VoiceShared::new()));
        self.voices.push(Arc::downgrade(&shared));
        self.latch.iter_mut().for_each(|latch| latch.add(&shared));
        let bus = if matches!(recording, Recording::Music(_)) { MUSIC } else { EFFECTS };
        Play {
            sfx: self,
            request: Request { voice: Voice::new(shared), recording, bus, priority: 0 },
        }
    }

    pub(crate) fn submit(&mut self, request: Request) {
        if request.recording.is_loading() && self.waiting.len() < MAX_VOICES {
            return self.waiting.push(request);
        }
        let Request { voice: Voice { shared, .. }, recording, bus, priority } = request;
        let loaded = recording.loaded();
        let has_room = self.link.has_room();
        let Some(loaded) = loaded.filter(|_| has_room) else {
            if !has_room {
                self.warnings.add(format_args!(
                    "a sound was dropped, since {MAX_VOICES} voices exist already"
                ));
            }
            return shared.change(|progress| progress.set_ended_run(u32::MAX));
        };
        let (sample_rate, _) = *shared.extent.get_or_init(|| loaded.extent());
        shared.provide_stretcher(&mut shared.controls.write());
        let protected = bus == MUSIC || matches!(loaded, Loaded::Track(_));
        let reader = match loaded {
            Loaded::Clip(clip) => Reader::of_clip(clip),
            Loaded::Track(track) => Reader::of_stream(self.streamer.open(track)),
        };
        self.link.send(Player::new(
            shared,
            reader,
            sample_rate,
            bus,
            (!protected).then_some(priority),
        ));
    }

    /// The bus that every other one feeds. A limiter after it keeps the output within ±1.
    pub fn master(&self) -> Bus {
        Bus::new(&self.console, MASTER)
    }

    /// The default bus for music. The voice cap never stops what plays on it.
    pub fn music(&self) -> Bus {
        Bus::new(&self.console, MUSIC)
    }

    /// The default bus for sounds.
    pub fn effects(&self) -> Bus {
        Bus::new(&self.console, EFFECTS)
    }

    /// The bus with this name, made if need be. There can be 32, counting the three above; past
    /// that it gives the effects bus, with a warning.
    pub fn bus(&mut self, name: &str) -> Bus {
        let index = self.bus_names.iter().position(|known| known == name).unwrap_or_else(|| {
            if self.bus_names.len() == MAX_BUSES {
                self.warnings.add(format_args!(
                    "the bus \"{name}\" is past the limit of {MAX_BUSES}, so it is the effects bus"
                ));
                return EFFECTS;
            }
            self.bus_names.push(name.to_owned());
            self.bus_names.len() - 1
        });
        Bus::new(&self.console, index)
    }

    /// Sets where placed voices are heard from, which is usually the camera or the hero.
    pub fn set_listener(&mut self, position: impl Into<Vec2>) {
        let position = position.into();
        if position.is_finite() {
            self.console.globals.write().listener = position;
        }
    }

    /// Sets how many voices can play at once, not counting music; 128 by default.
    pub fn set_max_voices(&mut self, count: usize) {
        self.console.globals.write().max_voices = count;
    }

    /// Holds every voice where it is, or lets them go on, apart from the buses' own pauses.
    /// `Koma::set_paused` calls this.
    pub fn set_paused(&mut self, paused: bool) {
        self.console.globals.write().paused = paused;
    }

    fn live_voices(&self) -> impl Iterator<Item = Voice> {
        self.voices.iter().filter_map(Weak::upgrade).map(Voice::new)
    }

    /// Stops every voice, with or without a handle.
    pub fn stop_all(&mut self) {
        self.live_voices().for_each(|voice| voice.stop());
    }

    /// How many voices are playing.
    pub fn playing_count(&self) -> usize {
        self.live_voices().filter(Voice::is_playing).count()
    }

    /// Where the sound is going.
    pub fn output(&self) -> Output {
        match &self.driver {
            Driver::Offline(..) | Driver::Caller => Output::Offline,
            #[cfg(feature = "device")]
            Driver::Device(device) => device.output(),
        }
    }

    /// The frames a second that are being mixed, which follows the device.
    pub fn sample_rate(&self) -> u32 {
        self.console.sample_rate.load(Ordering::Relaxed)
    }

    /// Starts the voices whose sounds have loaded, and frees those that are done. Offline, it also
    /// mixes this many seconds, up to an hour. `Koma` calls this every frame.
    pub fn update(&mut self, seconds: f64) {
        let ready: Vec<_> =
            self.waiting.extract_if(.., |request| !request.recording.is_loading()).collect();
        ready.into_iter().for_each(|request| self.submit(request));
        self.samples.clear();
        let rate = f64::from(self.sample_rate());
        if let Driver::Offline(mixer, owed) = &mut self.driver {
            *owed += if seconds > 0.0 { seconds.min(3600.0) * rate } else { 0.0 };
            self.samples.resize(owed.round() as usize, [0.0; 2]);
            *owed -= self.samples.len() as f64;
            for block in self.samples.chunks_mut(BLOCK) {
                mixer.mix_with(block, || self.streamer.fill_now());
            }
        }
        self.link.collect(&mut self.samples);
        self.voices.retain(|voice| voice.strong_count() > 0);
        self.streamer.report(&mut self.warnings);
        if let Output::Silent(reason) = self.output() {
            self.warnings.add(format_args!("sound is silent: {reason}"));
        }
    }

    /// The left and right samples that were mixed between the last two updates, for a test or a
    /// waveform.
    pub fn samples(&self) -> &[[f32; 2]] {
        &self.samples
    }

    /// The problems that sound went on despite, such as a missing device.
    pub fn warnings(&self) -> &[String] {
        self.warnings.messages()
    }
}

impl fmt::Debug for Sfx {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sfx")
            .field("output", &self.output())
            .field("playing", &self.playing_count())
            .finish_non_exhaustive()
    }
}

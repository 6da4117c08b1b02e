use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use koma_assets::Warnings;
use koma_math::{Random, Vec2};

use crate::control::{Console, EFFECTS, MASTER, MAX_BUSES, MUSIC};
use crate::latch::Latch;
use crate::lock::lock;
use crate::mixer::{BLOCK, Link, Mixer};
#[cfg(feature = "device")]
use crate::platform::Device;
use crate::play::{Origin, Request};
use crate::streamer::Streamer;
use crate::submit::Known;
use crate::{Bus, Generator, Moment, Play, Playable, Tempo, Voice};

/// Where the sound is going.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// To [`Sfx::samples`] or a [`raw::source`](crate::raw::source) alone.
    Offline,
    /// A device is being opened, or a browser waits for the player's first gesture.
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
    pub(crate) console: Arc<Console>,
    pub(crate) link: Link,
    pub(crate) driver: Driver,
    pub(crate) streamer: Streamer,
    pub(crate) voices: Vec<Known>,
    pub(crate) played: u64,
    pub(crate) is_smooth: bool,
    /// Its own, with a fixed seed, so that the same calls give the same samples.
    pub(crate) random: Random,
    /// By the key of the first of each set of variations, latest first.
    pub(crate) last_picks: Vec<(u64, usize)>,
    pub(crate) generator_panicked: Arc<AtomicBool>,
    pub(crate) latch: Option<Latch>,
    /// Voices whose sounds are still loading.
    pub(crate) waiting: Vec<Request>,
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
        sfx.open_device(seconds);
        sfx
    }

    /// Moves an offline mixer, with all that it is playing, to the device. It is for Koma's live replay,
    /// and not part of the API.
    #[cfg(feature = "device")]
    #[doc(hidden)]
    pub fn open_device(&mut self, buffer_seconds: f32) {
        if let Some(mixer) = self.take_mixer() {
            let seconds = crate::control::fade_seconds(buffer_seconds).clamp(0.001, 0.5);
            self.driver = Driver::Device(Device::start(mixer, self.console.clone(), seconds));
        }
    }

    /// Opens no device, and mixes only in [`update`](Self::update), at a rate from 8,000 to 192,000.
    /// The same calls always give the same samples.
    pub fn offline(sample_rate: u32) -> Self {
        let (mixer, link, console) = Mixer::new(sample_rate.clamp(8_000, 192_000));
        Self {
            console,
            link,
            driver: Driver::Offline(Box::new(mixer), 0.0),
            streamer: Streamer::default(),
            voices: Vec::new(),
            played: 0,
            is_smooth: true,
            random: Random::new(0),
            last_picks: Vec::new(),
            generator_panicked: Arc::default(),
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
            Driver::Offline(mut mixer, _) => {
                mixer.refill = Some(self.streamer.go_live());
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
        self.request(Origin::Recording(sound.recording()))
    }

    /// Plays sound that is made as it is needed. Options chain on the call, though it can neither loop
    /// nor seek.
    pub fn generate(&mut self, generator: impl Generator) -> Play<'_> {
        self.request(Origin::Generator(Mutex::new(Box::new(generator))))
    }

    pub(crate) fn warn(&mut self, problem: impl fmt::Display) {
        self.warnings.add(format_args!("{problem}"));
    }

    /// The next sample to be mixed, on the mixer's own clock, which never pauses. With a device it is
    /// about to pass, so start from a little [`later`](Moment::later).
    pub fn now(&self) -> Moment {
        Moment::on_clock(self.console.clock.mixed.get())
    }

    /// The next beat of a tempo that has run since the mixer started. For that of a piece of music, see
    /// [`Voice::next_beat`].
    pub fn next_beat(&self, tempo: Tempo) -> Moment {
        Moment::on_clock(tempo.next_beat(self.console.clock.mixed.get()))
    }

    /// Sets [`Play::smoothing`] for the sounds that are played from now on. It is on by default.
    pub fn set_smoothing(&mut self, smoothing: bool) {
        self.is_smooth = smoothing;
    }

    /// The bus that every other one leads to. A limiter after it keeps the output within ±1.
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
        self.voices.iter().filter_map(Known::voice)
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
        self.console.sample_rate()
    }

    /// Ends a frame: starts the voices whose sounds have loaded, carries out all that music was told on
    /// one sample, and frees what is done. Offline, it also mixes this many seconds, up to an hour.
    /// `Koma` calls this every frame.
    pub fn update(&mut self, seconds: f64) {
        self.end_batch();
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
        self.voices.retain(|known| known.shared.strong_count() > 0);
        self.report();
    }

    fn report(&mut self) {
        self.streamer.report(&mut self.warnings);
        let problems = std::mem::take(&mut *lock(&self.console.problems));
        problems.into_iter().for_each(|problem| self.warn(problem));
        let removed = lock(&self.console.rack).collect();
        for slot in removed.iter().filter(|slot| slot.has_panicked) {
            let bus = &self.bus_names[slot.bus.min(self.bus_names.len() - 1)];
            self.warnings
                .add(format_args!("an effect on the bus \"{bus}\" panicked, and was removed"));
        }
        if self.generator_panicked.swap(false, Ordering::Relaxed) {
            self.warn("a generator panicked, and its voice ended");
        }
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

use std::sync::mpsc::{Sender, channel};

use koma_assets::{LoadState, Warnings};

use crate::Sound;
use crate::mixer::{Command, Mixer, SAMPLE_RATE, Voice};

#[derive(Debug)]
struct Request {
    sound: Sound,
    volume: f32,
    pan: f32,
    rate: f32,
}

/// Plays sounds.
#[derive(Debug)]
pub struct Sfx {
    commands: Sender<Command>,
    /// The mixer, unless a device's thread has it.
    mixer: Option<Mixer>,
    #[cfg(feature = "device")]
    _sink: Option<rodio::MixerDeviceSink>,
    /// Sounds that were played before they had loaded.
    waiting: Vec<Request>,
    samples: Vec<[f32; 2]>,
    frames_owed: f64,
    warnings: Warnings,
}

impl Sfx {
    /// Plays through the default device. With no device, sounds play silently.
    #[cfg(feature = "device")]
    #[expect(clippy::new_without_default, reason = "opening a device is no plain default")]
    pub fn new() -> Self {
        let mut sfx = Self::offline();
        match crate::device::open() {
            Ok(sink) => {
                sfx.mixer
                    .take()
                    .into_iter()
                    .for_each(|mixer| sink.mixer().add(crate::device::Feed::new(mixer)));
                sfx._sink = Some(sink);
            }
            Err(error) => sfx.warnings.add(format_args!("sound is silent: {error}")),
        }
        sfx
    }

    /// Mixes into [`samples`](Self::samples) at 48 kHz, and opens no device.
    pub fn offline() -> Self {
        let (commands, receiver) = channel();
        Self {
            commands,
            mixer: Some(Mixer::new(receiver)),
            #[cfg(feature = "device")]
            _sink: None,
            waiting: Vec::new(),
            samples: Vec::new(),
            frames_owed: 0.0,
            warnings: Warnings::new("koma::sfx"),
        }
    }

    /// Plays a sound once; copies overlap. One that is still loading starts when it is ready.
    pub fn play(&mut self, sound: &Sound) -> Play<'_> {
        Play {
            sfx: self,
            request: Some(Request { sound: sound.clone(), volume: 1.0, pan: 0.0, rate: 1.0 }),
        }
    }

    fn start(&mut self, request: Request) {
        if let Some(clip) = request.sound.0.get() {
            let gains =
                [1.0 - request.pan, 1.0 + request.pan].map(|side| side.min(1.0) * request.volume);
            let step =
                f64::from(request.rate) * f64::from(clip.sample_rate) / f64::from(SAMPLE_RATE);
            self.send(Command::Play(Voice { clip, gains, step, position: 0.0 }));
        } else if !matches!(request.sound.state(), LoadState::Failed(_)) {
            self.waiting.push(request);
        }
    }

    fn send(&self, command: Command) {
        // The mixer is gone only if the device's thread is, and then there is nothing to hear.
        let _ = self.commands.send(command);
    }

    /// Holds every sound where it is, or lets them go on.
    pub fn set_paused(&mut self, paused: bool) {
        self.send(Command::Pause(paused));
    }

    /// Moves on by `seconds` when there is no device to do so. `Koma` calls this every frame.
    pub fn update(&mut self, seconds: f64) {
        std::mem::take(&mut self.waiting).into_iter().for_each(|request| self.start(request));
        if let Some(mixer) = &mut self.mixer {
            self.frames_owed += seconds.max(0.0) * f64::from(SAMPLE_RATE);
            let frames = self.frames_owed.round();
            self.frames_owed -= frames;
            self.samples.resize(frames as usize, [0.0; 2]);
            mixer.mix(&mut self.samples);
        }
    }

    /// The left and right samples of the last update; empty when a device is playing them.
    pub fn samples(&self) -> &[[f32; 2]] {
        &self.samples
    }

    /// The problems that sound went on despite, such as a missing device.
    pub fn warnings(&self) -> &[String] {
        self.warnings.messages()
    }
}

/// The options of [`Sfx::play`]. The sound starts when this is dropped.
#[derive(Debug)]
pub struct Play<'a> {
    sfx: &'a mut Sfx,
    request: Option<Request>,
}

impl Play<'_> {
    /// The loudness, from 0 to 1.
    pub fn volume(self, volume: f32) -> Self {
        self.set(volume, |request| request.volume = volume.clamp(0.0, 1.0))
    }

    /// The balance, from −1 (left) to 1 (right).
    pub fn pan(self, pan: f32) -> Self {
        self.set(pan, |request| request.pan = pan.clamp(-1.0, 1.0))
    }

    /// The speed and pitch, from 0.1 to 10.
    pub fn rate(self, rate: f32) -> Self {
        self.set(rate, |request| request.rate = rate.clamp(0.1, 10.0))
    }

    fn set(mut self, value: f32, change: impl FnOnce(&mut Request)) -> Self {
        self.request.as_mut().filter(|_| !value.is_nan()).map(change);
        self
    }
}

impl Drop for Play<'_> {
    fn drop(&mut self) {
        if let Some(request) = self.request.take() {
            self.sfx.start(request);
        }
    }
}

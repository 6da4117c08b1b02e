//! Keeps the mixer attached to the system's default device, from a thread of its own, so that
//! opening or losing one never holds the game up.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rodio::cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use rodio::cpal::{self, BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample};

use crate::Output;
use crate::control::Console;
use crate::feed::{Feed, USUAL_DELAY};
use crate::lock::lock;
use crate::mixer::{BLOCK, Mixer};

const RETRY_PERIOD: Duration = Duration::from_millis(500);
/// A device that asks for nothing for this long has gone, though it reported no error. A sleeping
/// output can take a second or two to start, so it gets longer for its first block.
const STALL_TIME: Duration = Duration::from_millis(1200);
const START_TIME: Duration = Duration::from_secs(5);

pub(crate) struct Device {
    output: Arc<Mutex<Output>>,
    /// Dropping this ends the thread.
    _alive: Sender<()>,
}

impl Device {
    pub(crate) fn start(mixer: Mixer, console: Arc<Console>, buffer_seconds: f32) -> Self {
        let (output, (alive, dropped)) = (Arc::new(Mutex::new(Output::Opening)), channel());
        let keeper = Keeper {
            mixer: Arc::new(Mutex::new(mixer)),
            console,
            buffer_seconds,
            output: output.clone(),
            dropped,
        };
        if let Err(error) =
            std::thread::Builder::new().name("koma-sound-device".into()).spawn(move || keeper.run())
        {
            *lock(&output) = Output::Silent(format!("its thread could not start: {error}"));
        }
        Self { output, _alive: alive }
    }

    pub(crate) fn output(&self) -> Output {
        lock(&self.output).clone()
    }
}

struct Keeper {
    mixer: Arc<Mutex<Mixer>>,
    console: Arc<Console>,
    buffer_seconds: f32,
    output: Arc<Mutex<Output>>,
    dropped: Receiver<()>,
}

struct Open {
    _stream: cpal::Stream,
    id: Option<cpal::DeviceId>,
    failed: Arc<AtomicBool>,
}

impl Keeper {
    /// Returns when the `Sfx` is dropped.
    fn run(self) -> Option<()> {
        let mut mixed_until = None;
        loop {
            // ALSA prints several lines to stderr for each failed attempt. This gathers them instead.
            #[cfg(target_os = "linux")]
            let _messages = alsa::Output::local_error_handler();
            match self.open() {
                Ok(open) => {
                    self.watch(&open)?;
                    mixed_until = None;
                }
                Err(reason) => {
                    *lock(&self.output) = Output::Silent(reason);
                    self.mix_silently(mixed_until.get_or_insert_with(Instant::now))?;
                }
            }
        }
    }

    fn sleep(&self, time: Duration) -> Option<()> {
        (self.dropped.recv_timeout(time) == Err(RecvTimeoutError::Timeout)).then_some(())
    }

    fn open(&self) -> Result<Open, String> {
        let device =
            cpal::default_host().default_output_device().ok_or("there is no sound device")?;
        let unusable =
            |error: &dyn std::fmt::Display| format!("no sound device can be opened ({error})");
        let usual = device.default_output_config().map_err(|error| unusable(&error))?;
        let (id, name) = (
            device.id().ok(),
            device.description().map(|about| about.name().to_owned()).unwrap_or_default(),
        );

        let failed = Arc::new(AtomicBool::new(false));
        let mut frames = ((self.buffer_seconds * usual.sample_rate() as f32).round() as u32)
            .next_multiple_of(32);
        if let cpal::SupportedBufferSize::Range { min, max } = *usual.buffer_size() {
            frames = frames.min(max).max(min);
        }
        // Another rate would, on macOS, change that of every program. So the device's own size of buffer
        // comes before it.
        let stream = (self.start(&device, &usual, BufferSize::Fixed(frames), &failed))
            .or_else(|_| self.start(&device, &usual, BufferSize::Default, &failed))
            .or_else(|error| {
                let mut others =
                    rodio::stream::supported_output_configs(&device).into_iter().flatten();
                others
                    .find_map(|other| {
                        self.start(&device, &other, BufferSize::Default, &failed).ok()
                    })
                    .ok_or(error)
            })
            .map_err(|error| unusable(&error))?;
        *lock(&self.output) = Output::Device(name);
        Ok(Open { _stream: stream, id, failed })
    }

    /// Through cpal itself, since rodio does not pass on the device's delay.
    fn start(
        &self,
        device: &cpal::Device,
        format: &cpal::SupportedStreamConfig,
        buffer_size: BufferSize,
        failed: &Arc<AtomicBool>,
    ) -> Result<cpal::Stream, cpal::Error> {
        let build = match format.sample_format() {
            SampleFormat::F32 => build::<f32>,
            SampleFormat::F64 => build::<f64>,
            SampleFormat::I8 => build::<i8>,
            SampleFormat::I16 => build::<i16>,
            SampleFormat::I24 => build::<cpal::I24>,
            SampleFormat::I32 => build::<i32>,
            SampleFormat::I64 => build::<i64>,
            SampleFormat::U8 => build::<u8>,
            SampleFormat::U16 => build::<u16>,
            SampleFormat::U24 => build::<cpal::U24>,
            SampleFormat::U32 => build::<u32>,
            SampleFormat::U64 => build::<u64>,
            _ => return Err(ErrorKind::UnsupportedConfig.into()),
        };
        let feed = Feed::new(self.mixer.clone(), format.channels(), format.sample_rate());
        let stream = build(
            device,
            cpal::StreamConfig { buffer_size, ..format.config() },
            feed,
            failed.clone(),
        )?;
        stream.play().map(|()| stream)
    }

    /// Returns when the device fails, stalls, or is no longer the default.
    fn watch(&self, open: &Open) -> Option<()> {
        let mixed = || self.console.clock.mixed.get();
        let (mut seen, mut deadline) = (mixed(), Instant::now() + START_TIME);
        for round in 1.. {
            self.sleep(RETRY_PERIOD / 5)?;
            if std::mem::replace(&mut seen, mixed()) != seen {
                deadline = Instant::now() + STALL_TIME;
            }
            let default_id =
                || cpal::default_host().default_output_device().and_then(|device| device.id().ok());
            if open.failed.load(Ordering::Relaxed)
                || Instant::now() > deadline
                || (round % 5 == 0 && default_id() != open.id)
            {
                break;
            }
        }
        Some(())
    }

    /// Keeps sounds moving at their real speed until it is time to try for a device again.
    fn mix_silently(&self, mixed_until: &mut Instant) -> Option<()> {
        let block = Duration::from_secs_f64(BLOCK as f64 / f64::from(self.console.sample_rate()));
        let retry = Instant::now() + RETRY_PERIOD;
        while Instant::now() < retry {
            self.sleep(Duration::from_millis(8))?;
            // After the machine has slept, there is no point in catching up.
            if mixed_until.elapsed() > Duration::from_secs(2) {
                *mixed_until = Instant::now();
            }
            lock(&self.mixer)
                .expect_heard_in(2.0 * USUAL_DELAY - mixed_until.elapsed().as_secs_f64());
            while mixed_until.elapsed() > block {
                lock(&self.mixer).mix_live(&mut [[0.0; 2]; BLOCK]);
                *mixed_until += block;
            }
        }
        Some(())
    }
}

fn build<T: SizedSample + FromSample<f32>>(
    device: &cpal::Device,
    config: cpal::StreamConfig,
    mut feed: Feed,
    failed: Arc<AtomicBool>,
) -> Result<cpal::Stream, cpal::Error> {
    let samples_per_second = f64::from(config.sample_rate) * f64::from(config.channels);
    let fill = move |samples: &mut [T], request: &cpal::OutputCallbackInfo| {
        let stamps = request.timestamp();
        let delay = stamps.playback.saturating_duration_since(stamps.callback).as_secs_f64();
        // With no word from the device, it is at least playing the buffer before this one.
        feed.start_request(if delay > 0.0 {
            delay
        } else {
            samples.len() as f64 / samples_per_second
        });
        // Full scale is one step past what an integer holds.
        let mixed = feed.by_ref().map(|sample| T::from_sample(sample.min(0.999_999_9)));
        samples.iter_mut().zip(mixed).for_each(|(sample, mixed)| *sample = mixed);
    };
    let on_error = move |error: cpal::Error| {
        if !matches!(
            error.kind(),
            ErrorKind::Xrun | ErrorKind::RealtimeDenied | ErrorKind::DeviceChanged
        ) {
            failed.store(true, Ordering::Relaxed);
        }
    };
    device.build_output_stream(config, fill, on_error, None)
}

//! Keeps the mixer attached to the system's default device, from a thread of its own, so that
//! opening or losing one never holds the game up.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rodio::cpal::traits::{DeviceTrait, HostTrait};
use rodio::cpal::{self, ErrorKind};
use rodio::{DeviceSinkBuilder, MixerDeviceSink};

use crate::Output;
use crate::control::Console;
use crate::feed::Feed;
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
    _sink: MixerDeviceSink,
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
        let flag = failed.clone();
        let on_error = move |error: cpal::Error| {
            if !matches!(
                error.kind(),
                ErrorKind::Xrun | ErrorKind::RealtimeDenied | ErrorKind::DeviceChanged
            ) {
                flag.store(true, Ordering::Relaxed);
            }
        };
        let mut frames = ((self.buffer_seconds * usual.sample_rate() as f32).round() as u32)
            .next_multiple_of(32);
        if let cpal::SupportedBufferSize::Range { min, max } = *usual.buffer_size() {
            frames = frames.min(max).max(min);
        }
        // rodio's own fallback tries other rates, and on macOS would change that of every program. So
        // the device's own size of buffer comes before it.
        let open = |size| {
            let builder = DeviceSinkBuilder::from_device(device.clone())?;
            Ok(builder.with_buffer_size(size).with_error_callback(on_error.clone()))
        };
        let mut sink = (open(cpal::BufferSize::Fixed(frames))
            .and_then(DeviceSinkBuilder::open_stream))
        .or_else(|_| open(cpal::BufferSize::Default)?.open_sink_or_fallback())
        .map_err(|error: rodio::DeviceSinkError| unusable(&error))?;
        sink.log_on_drop(false);
        sink.mixer().add(Feed::new(
            self.mixer.clone(),
            sink.config().channel_count().get(),
            sink.config().sample_rate().get(),
        ));
        *lock(&self.output) = Output::Device(name);
        Ok(Open { _sink: sink, id, failed })
    }

    /// Returns when the device fails, stalls, or is no longer the default.
    fn watch(&self, open: &Open) -> Option<()> {
        let blocks = || self.console.blocks.load(Ordering::Relaxed);
        let (mut seen, mut deadline) = (blocks(), Instant::now() + START_TIME);
        for round in 1.. {
            self.sleep(RETRY_PERIOD / 5)?;
            if std::mem::replace(&mut seen, blocks()) != seen {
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
        let block = Duration::from_secs_f64(
            BLOCK as f64 / f64::from(self.console.sample_rate.load(Ordering::Relaxed)),
        );
        let retry = Instant::now() + RETRY_PERIOD;
        while Instant::now() < retry {
            self.sleep(Duration::from_millis(8))?;
            // After the machine has slept, there is no point in catching up.
            if mixed_until.elapsed() > Duration::from_secs(2) {
                *mixed_until = Instant::now();
            }
            while mixed_until.elapsed() > block {
                lock(&self.mixer).mix_live(&mut [[0.0; 2]; BLOCK]);
                *mixed_until += block;
            }
        }
        Some(())
    }
}

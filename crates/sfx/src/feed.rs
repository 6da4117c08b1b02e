//! The mixer as an endless run of samples, for a device or for rodio.

use std::num::NonZero;
use std::sync::{Arc, Mutex};

use crate::platform::Instant;

use crate::lock::lock;
use crate::mixer::{BLOCK, Mixer};

/// What is taken for the delay of a device that does not say.
pub(crate) const USUAL_DELAY: f64 = 512.0 / 48_000.0;

pub(crate) struct Feed {
    /// Shared so that it outlives a device. Others lock it only while no device is playing.
    mixer: Arc<Mutex<Mixer>>,
    channels: NonZero<u16>,
    sample_rate: NonZero<u32>,
    block: [[f32; 2]; BLOCK],
    frame: usize,
    channel: u16,
    /// When the last block was mixed. `None` once a device says when it asks.
    last_block: Option<Instant>,
}

impl Feed {
    /// It has the device's own format, so that nothing is converted twice.
    pub(crate) fn new(mixer: Arc<Mutex<Mixer>>, channels: u16, sample_rate: u32) -> Self {
        let channels = NonZero::new(channels).unwrap_or(NonZero::<u16>::MIN);
        let sample_rate = NonZero::new(sample_rate).unwrap_or(NonZero::<u32>::MIN);
        lock(&mixer).set_sample_rate(sample_rate.get());
        let (block, last_block) = ([[0.0; 2]; BLOCK], Some(Instant::now()));
        Self { mixer, channels, sample_rate, block, frame: BLOCK, channel: 0, last_block }
    }

    /// Notes a device's request for samples, the first of which is heard after `delay` seconds.
    #[allow(dead_code, reason = "only a desktop's device asks")]
    pub(crate) fn start_request(&mut self, delay: f64) {
        self.last_block = None;
        if let Ok(mut mixer) = self.mixer.try_lock() {
            mixer.expect_heard_in(
                delay + (BLOCK - self.frame) as f64 / f64::from(self.sample_rate.get()),
            );
        }
    }

    fn mix(&mut self) {
        let Ok(mut mixer) = self.mixer.try_lock() else { return self.block.fill([0.0; 2]) };
        // A rodio source is not told of requests, but there is a pause before each.
        let block_seconds = BLOCK as f64 / f64::from(self.sample_rate.get());
        if self.last_block.is_some_and(|last| last.elapsed().as_secs_f64() > block_seconds / 4.0) {
            mixer.expect_heard_in(USUAL_DELAY);
        }
        mixer.mix_live(&mut self.block);
        self.last_block = self.last_block.map(|_| Instant::now());
    }
}

impl Iterator for Feed {
    type Item = f32;

    #[inline]
    fn next(&mut self) -> Option<f32> {
        if self.frame == BLOCK {
            self.frame = 0;
            self.mix();
        }
        let frame = self.block[self.frame];
        let sample = match self.channels.get() {
            1 => (frame[0] + frame[1]) * 0.5,
            _ => frame.get(usize::from(self.channel)).copied().unwrap_or(0.0),
        };
        self.channel += 1;
        if self.channel == self.channels.get() {
            (self.frame, self.channel) = (self.frame + 1, 0);
        }
        Some(sample)
    }
}

impl rodio::Source for Feed {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> rodio::ChannelCount {
        self.channels
    }

    fn sample_rate(&self) -> rodio::SampleRate {
        self.sample_rate
    }

    fn total_duration(&self) -> Option<std::time::Duration> {
        None
    }
}

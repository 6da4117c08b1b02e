//! The mixer as an endless rodio source.

use std::num::NonZero;
use std::sync::{Arc, Mutex};

use crate::lock::lock;
use crate::mixer::{BLOCK, Mixer};

pub(crate) struct Feed {
    /// Shared so that it outlives a device. Others lock it only while no device is playing.
    mixer: Arc<Mutex<Mixer>>,
    channels: NonZero<u16>,
    sample_rate: NonZero<u32>,
    block: [[f32; 2]; BLOCK],
    frame: usize,
    channel: u16,
}

impl Feed {
    /// It has the device's own format, so that rodio converts nothing.
    pub(crate) fn new(mixer: Arc<Mutex<Mixer>>, channels: u16, sample_rate: u32) -> Self {
        let channels = NonZero::new(channels).unwrap_or(NonZero::<u16>::MIN);
        let sample_rate = NonZero::new(sample_rate).unwrap_or(NonZero::<u32>::MIN);
        lock(&mixer).set_sample_rate(sample_rate.get());
        Self { mixer, channels, sample_rate, block: [[0.0; 2]; BLOCK], frame: BLOCK, channel: 0 }
    }
}

impl Iterator for Feed {
    type Item = f32;

    #[inline]
    fn next(&mut self) -> Option<f32> {
        if self.frame == BLOCK {
            self.frame = 0;
            match self.mixer.try_lock() {
                Ok(mut mixer) => mixer.mix_live(&mut self.block),
                Err(_) => self.block.fill([0.0; 2]),
            }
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

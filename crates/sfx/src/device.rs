//! The system's sound device, through rodio.

use std::num::NonZero;

use rodio::{DeviceSinkBuilder, DeviceSinkError, MixerDeviceSink};

use crate::mixer::{Mixer, SAMPLE_RATE};

pub(crate) fn open() -> Result<MixerDeviceSink, DeviceSinkError> {
    let builder = DeviceSinkBuilder::from_default_device()?;
    let mut sink =
        builder.with_buffer_size(rodio::cpal::BufferSize::Fixed(512)).open_sink_or_fallback()?;
    sink.log_on_drop(false);
    Ok(sink)
}

/// The mixer as an endless rodio source.
pub(crate) struct Feed {
    mixer: Mixer,
    block: [[f32; 2]; 128],
    next: usize,
}

impl Feed {
    pub(crate) fn new(mixer: Mixer) -> Self {
        Self { mixer, block: [[0.0; 2]; 128], next: 0 }
    }
}

impl Iterator for Feed {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        if self.next == 0 {
            self.mixer.mix(&mut self.block);
        }
        let samples = self.block.as_flattened();
        let sample = samples[self.next];
        self.next = (self.next + 1) % samples.len();
        Some(sample)
    }
}

impl rodio::Source for Feed {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> rodio::ChannelCount {
        const { NonZero::new(2).unwrap() }
    }

    fn sample_rate(&self) -> rodio::SampleRate {
        const { NonZero::new(SAMPLE_RATE).unwrap() }
    }

    fn total_duration(&self) -> Option<std::time::Duration> {
        None
    }
}

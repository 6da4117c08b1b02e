//! The mixer, run by the page between frames.

use std::sync::Arc;

use koma_web::sound::Speaker;

use crate::Output;
use crate::control::Console;
use crate::mixer::{BLOCK, Mixer};

pub(crate) struct Device(Speaker);

impl Device {
    pub(crate) fn start(mut mixer: Mixer, _: Arc<Console>, buffer_seconds: f32) -> Self {
        let speaker = Speaker::open(buffer_seconds);
        mixer.set_sample_rate(speaker.sample_rate());
        speaker.play(move |frames, delay| {
            let mut mixed = vec![[0.0; 2]; frames];
            mixer.expect_heard_in(delay);
            mixed.chunks_mut(BLOCK).for_each(|block| mixer.mix_live(block));
            mixed.into_flattened()
        });
        Self(speaker)
    }

    pub(crate) fn output(&self) -> Output {
        match self.0.problem() {
            Some(reason) => Output::Silent(reason),
            None if self.0.is_playing() => Output::Device("Web Audio".to_owned()),
            None => Output::Opening,
        }
    }
}

//! One second of 256 looping voices, each resampled at a rate of its own. 10 ms is 1% of a core.

use std::hint::black_box;
use std::num::NonZero;

use criterion::Criterion;
use koma::prelude::*;
use koma::sfx::raw::rodio::{self, Source, buffer::SamplesBuffer};

const VOICES: u16 = 256;

fn rate(voice: u16) -> f32 {
    0.8 + 0.4 * f32::from(voice) / f32::from(VOICES)
}

pub(crate) fn run(criterion: &mut Criterion) {
    for (name, channels) in [("mono", 1), ("stereo", 2)] {
        let samples: Vec<f32> =
            (0..44_100 * u32::from(channels)).map(|index| (index as f32 * 0.05).sin()).collect();
        criterion.bench_function(&format!("mixing/{VOICES} {name} voices"), |bencher| {
            let sound = Sound::from_samples(44_100, channels.into(), samples.clone()).unwrap();
            let mut sfx = Sfx::offline(48_000);
            sfx.set_max_voices(VOICES.into());
            for voice in 0..VOICES {
                sfx.play(&sound).looping(true).rate(rate(voice)).volume(0.003);
            }
            bencher.iter(|| sfx.update(1.0));
            assert_eq!(sfx.playing_count(), usize::from(VOICES));
        });
        criterion.bench_function(&format!("mixing/{VOICES} {name} rodio players"), |bencher| {
            let sound = SamplesBuffer::new(
                NonZero::new(channels).unwrap(),
                NonZero::new(44_100).unwrap(),
                samples.clone(),
            );
            let (mixer, mut output) =
                rodio::mixer::mixer(NonZero::new(2).unwrap(), NonZero::new(48_000).unwrap());
            let players: Vec<_> = (0..VOICES).map(|_| rodio::Player::connect_new(&mixer)).collect();
            for (player, voice) in players.iter().zip(0..) {
                player.set_speed(rate(voice));
                player.set_volume(0.003);
                player.append(sound.clone().repeat_infinite());
            }
            bencher.iter(|| black_box(output.by_ref().take(96_000).sum::<f32>()));
        });
    }
}

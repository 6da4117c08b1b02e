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

/// From the call until half a second is decoded, five minutes into a file that SoX makes.
fn seeking(criterion: &mut Criterion, extension: &str) {
    let (folder, name) = (tempfile::tempdir().unwrap(), format!("long.{extension}"));
    let mut made = None;
    criterion.bench_function(&format!("mixing/seek five minutes into {extension}"), |bencher| {
        let music = made.get_or_insert_with(|| {
            let mut sox = std::process::Command::new("sox");
            sox.args(["-n", "-r", "44100", "-c", "2"]).arg(folder.path().join(&name));
            assert!(
                sox.args(["synth", "310", "pinknoise"]).status().expect("sox is needed").success()
            );
            Assets::new(koma::assets::Source::folder(folder.path()))
                .load::<Music>(&name)
                .wait()
                .unwrap()
        });
        let mut sfx = Sfx::offline(48_000);
        let voice = sfx.play(music).voice();
        bencher.iter(|| {
            voice.seek(300.0);
            sfx.update(0.01);
        });
        assert!(voice.time() > 300.0);
    });
}

pub(crate) fn run(criterion: &mut Criterion) {
    ["ogg", "mp3"].into_iter().for_each(|extension| seeking(criterion, extension));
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

//! Koma's mixer and kira's on the same sounds, for cost and for cleanliness.

use std::f64::consts::TAU;
use std::time::Instant;

use kira::backend::{Backend, Renderer};
use kira::sound::static_sound::StaticSoundData;
use kira::track::MainTrackBuilder;
use kira::{AudioManager, AudioManagerSettings, Frame};
use koma_sfx::{Sfx, Sound};

/// Gives the left side of the next second, at 48 kHz.
type Mixer = Box<dyn FnMut() -> Vec<f32>>;

/// Looping copies of a 44.1 kHz sound, one for each rate.
struct Scene {
    samples: Vec<f32>,
    channels: usize,
    rates: Vec<f32>,
}

fn koma(scene: &Scene) -> Mixer {
    let sound = Sound::from_samples(44_100, scene.channels, scene.samples.clone()).unwrap();
    let mut sfx = Sfx::offline(48_000);
    sfx.set_max_voices(scene.rates.len());
    for &rate in &scene.rates {
        sfx.play(&sound).looping(true).rate(rate).volume(1.0 / scene.rates.len() as f32);
    }
    Box::new(move || {
        sfx.update(1.0);
        sfx.samples().iter().map(|frame| frame[0]).collect()
    })
}

struct Offline(Option<Renderer>);

impl Backend for Offline {
    type Settings = ();
    type Error = ();

    fn setup((): (), _: usize) -> Result<(Self, u32), ()> {
        Ok((Self(None), 48_000))
    }

    fn start(&mut self, renderer: Renderer) -> Result<(), ()> {
        self.0 = Some(renderer);
        Ok(())
    }
}

fn kira(scene: &Scene) -> Mixer {
    let main_track_builder = MainTrackBuilder::new().sound_capacity(scene.rates.len());
    let settings = AudioManagerSettings { main_track_builder, ..Default::default() };
    let mut manager = AudioManager::<Offline>::new(settings).unwrap();
    let frames =
        scene.samples.chunks(scene.channels).map(|own| Frame::new(own[0], own[own.len() - 1]));
    let sound = StaticSoundData {
        sample_rate: 44_100,
        frames: frames.collect(),
        settings: Default::default(),
        slice: None,
    };
    let volume = -20.0 * (scene.rates.len() as f32).log10();
    for &rate in &scene.rates {
        manager.play(sound.loop_region(..).playback_rate(f64::from(rate)).volume(volume)).unwrap();
    }
    Box::new(move || {
        let (renderer, mut samples) =
            (manager.backend_mut().0.as_mut().unwrap(), vec![0.0; 96_000]);
        for buffer in samples.chunks_mut(1024) {
            renderer.on_start_processing();
            renderer.process(buffer, 2);
        }
        samples.into_iter().step_by(2).collect()
    })
}

fn tone(hertz: f64, channels: usize, rates: Vec<f32>) -> Scene {
    let sample = |index| (0.5 * (TAU * hertz * (index / channels) as f64 / 44_100.0).sin()) as f32;
    Scene { samples: (0..44_100 * channels).map(sample).collect(), channels, rates }
}

/// The median share of a core, in percent.
fn cost(mut mixer: Mixer) -> f64 {
    let mut times = [0; 15].map(|_| {
        let start = Instant::now();
        assert!(mixer().iter().any(|&sample| sample != 0.0));
        start.elapsed()
    });
    times.sort();
    times[7].as_secs_f64() * 100.0
}

/// The decibels of all but one frequency, against the tone that was played.
fn all_but(hertz: f64, mut mixer: Mixer) -> f64 {
    mixer();
    let samples = mixer();
    let points = || {
        (0..)
            .zip(&samples)
            .map(|(frame, &x)| (f64::from(x), (TAU * hertz * f64::from(frame) / 48e3).sin_cos()))
    };
    let (a, b) = points()
        .fold((0.0, 0.0), |(a, b), (x, (sin, cos))| (a + x * sin / 24e3, b + x * cos / 24e3));
    10.0 * (points().map(|(x, (sin, cos))| (x - a * sin - b * cos).powi(2)).sum::<f64>() / 6000.0)
        .log10()
}

fn main() {
    let row = |name: String, scene: Scene, measure: &dyn Fn(Mixer) -> f64| {
        println!("| {name} | {:.1} | {:.1} |", measure(koma(&scene)), measure(kira(&scene)));
    };
    println!("| | Koma | kira |");
    for (channels, slowest, fastest) in [(1, 0.8, 1.2), (2, 0.8, 1.2), (2, 0.5, 2.0)] {
        let rates = (0..256).map(|voice| slowest + (fastest - slowest) * voice as f32 / 256.0);
        let name = format!("% of a core, {channels} channels at {slowest} to {fastest}");
        row(name, tone(440.0, channels, rates.collect()), &cost);
    }
    for hertz in [1e3, 5e3, 10e3, 15e3, 18e3] {
        row(format!("THD+N at {hertz} Hz"), tone(hertz, 1, vec![1.0]), &|mixer| {
            all_but(hertz, mixer)
        });
    }
    row("15 kHz at rate 2".to_owned(), tone(15e3, 1, vec![2.0]), &|mixer| all_but(1.0, mixer));
}

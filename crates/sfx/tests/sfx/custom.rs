//! Generators, queues and effects of the game's own.

use std::sync::Arc;

use koma_sfx::{BusEffect, Generator, SoundQueue, VoiceState};

use crate::*;

struct Samples<I>(u32, I);

impl<I: Iterator<Item = f32> + Send + 'static> Generator for Samples<I> {
    fn sample_rate(&self) -> u32 {
        self.0
    }

    fn fill(&mut self, frames: &mut [[f32; 2]]) -> usize {
        frames.iter_mut().zip(&mut self.1).map(|(frame, sample)| *frame = [sample; 2]).count()
    }
}

struct Each<F>(F);

impl<F: FnMut(f32) -> f32 + Send + 'static> BusEffect for Each<F> {
    fn process(&mut self, frames: &mut [[f32; 2]]) {
        frames.as_flattened_mut().iter_mut().for_each(|sample| *sample = self.0(*sample));
    }
}

#[test]
fn a_generator_sounds_as_its_samples_would_with_every_option() {
    for (rate, speed) in [(RATE, 1.0), (22_050, 1.0), (44_100, 3.0)] {
        let (mut stored, mut made) = (sfx(), sfx());
        let start = stored.now().later(0.0123);
        stored.play(&tone(440.0, rate, 0.3)).rate(speed).pan(0.5).fade_in(0.1).on(&start);
        let voice = made
            .generate(Samples(rate, sine(440.0, rate, 0.3)))
            .rate(speed)
            .pan(0.5)
            .fade_in(0.1)
            .on(&start)
            .voice();
        assert!(render(&mut stored, 0.4) == render(&mut made, 0.4));
        assert_eq!((voice.state(), voice.duration()), (VoiceState::Finished, f32::INFINITY));
    }
}

#[test]
fn a_queue_plays_all_that_it_took_and_runs_dry_with_no_step() {
    let (mut sfx, (mut queue, source)) = (sfx(), SoundQueue::new(RATE, 0.05));
    let voice = sfx.generate(source).voice();
    let all: Vec<_> = sine(440.0, RATE, 0.5).map(|sample| [sample, -sample]).collect();
    let (mut sent, mut heard) = (0, Vec::new());
    while heard.len() < all.len() {
        sent += queue.push(&all[sent..]);
        assert!(queue.room() == 0 || sent == all.len());
        heard.extend(render(&mut sfx, 0.01));
    }
    assert!(heard == all);
    let mut samples = left(&mut sfx, 0.1);
    queue.push(&[[0.8; 2]; 2000]);
    samples.extend(left(&mut sfx, 0.1));
    assert!(largest_step(&samples) < 0.02 && samples.contains(&0.8) && voice.is_playing());
    drop(queue);
    assert_eq!((after(&mut sfx, 0.01), voice.state()), ([0.0; 2], VoiceState::Finished));
}

#[test]
fn effects_run_in_order_fade_and_are_dropped_once_removed() {
    let (mut sfx, token) = (sfx(), Arc::new(()));
    let (bus, held) = (sfx.effects(), token.clone());
    bus.add_effect(Each(move |sample| sample + 0.125 * Arc::strong_count(&held) as f32));
    let half = bus.add_effect(Each(|sample| sample * 0.5));
    sfx.play(&steady(0.25));
    assert_eq!(render(&mut sfx, 0.1)[0], [0.25; 2]);
    half.over(0.2).set_amount(0.0);
    assert_near(after(&mut sfx, 0.1)[0], 0.375, 1e-3);
    bus.clear_effects();
    let samples = left(&mut sfx, 0.1);
    assert!(largest_step(&samples) < 0.002 && samples.last() == Some(&0.25));
    assert_eq!(Arc::strong_count(&token), 1);
    (0..300).for_each(|_| drop(bus.add_effect(Each(|sample| sample))));
    assert!(after(&mut sfx, 0.01) == [0.25; 2] && sfx.warnings()[0].contains("256 exist"));
}

#[test]
fn faulty_code_costs_only_its_own_sound() {
    let mut sfx = sfx();
    sfx.master().set_high_pass(Some(20.0));
    sfx.bus("broken").add_effect(Each(|_| f32::NAN));
    sfx.effects().add_effect(Each(|_| panic!("a test of a faulty effect")));
    sfx.generate(Samples(RATE, std::iter::repeat(f32::INFINITY)));
    let ended = [
        sfx.generate(Samples(RATE, std::iter::from_fn(|| panic!("a test of a faulty generator"))))
            .voice(),
        sfx.generate(Samples(0, std::iter::repeat(1.0))).voice(),
    ];
    sfx.play(&tone(2000.0, RATE, 1.0));
    assert_near(rms(&left(&mut sfx, 0.5)), 0.3536, 1e-3);
    assert!(ended.iter().all(|voice| voice.state() == VoiceState::Finished));
    let warnings = sfx.warnings().join("\n");
    assert!(
        ["0 Hz", "\"effects\" panicked", "generator panicked"]
            .iter()
            .all(|part| warnings.contains(part))
    );
}

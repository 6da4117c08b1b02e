use koma_math::Random;

use crate::*;

/// A quarter of a second of a tone of amplitude 0.5, once its start has left the filter.
fn played(hertz: f64, file_rate: u32, speed: f32, device_rate: u32) -> Vec<f32> {
    let mut sfx = Sfx::offline(device_rate);
    sfx.play(&tone(hertz, file_rate, 0.3 * f64::from(speed))).rate(speed);
    left(&mut sfx, 0.27).split_off(device_rate as usize / 50)
}

/// The level of a tone against 0.5, and of all else against that tone, in decibels.
fn level_and_noise(samples: &[f32], cycles_per_frame: f64) -> (f64, f64) {
    let (wave, rest) = fit(samples, cycles_per_frame);
    (decibels(wave / 0.5), decibels(rest / (wave / 2_f64.sqrt())))
}

#[test]
fn distortion_and_noise_are_ninety_decibels_down_across_the_band() {
    let mut random = Random::new(24);
    let pairs = [
        (44_100, 48_000),
        (48_000, 44_100),
        (22_050, 48_000),
        (22_050, 44_100),
        (96_000, 48_000),
        (88_200, 48_000),
        (32_000, 48_000),
        (8_000, 48_000),
        (44_100, 96_000),
        (192_000, 44_100),
    ];
    for (file_rate, device_rate) in pairs {
        let top = if file_rate < 44_100 { 0.4 * file_rate as f32 } else { 18_000.0 };
        for hertz in (0..12).map(|_| random.range(50.0..top)).chain([top]).map(f64::from) {
            let samples = played(hertz, file_rate, 1.0, device_rate);
            let (level, noise) = level_and_noise(&samples, hertz / f64::from(device_rate));
            let case = format!("{hertz} Hz from {file_rate} to {device_rate}");
            assert!(noise < -90.0, "{noise} dB of noise for {case}");
            assert!(
                level.abs() < if hertz < 15_000.0 { 0.1 } else { 3.0 },
                "{level} dB for {case}"
            );
        }
    }
}

#[test]
fn what_would_fold_back_is_seventy_decibels_down_and_the_rest_stays_clean() {
    let mut random = Random::new(25);
    for _ in 0..150 {
        let file_rate = *random.pick(&[22_050, 44_100, 48_000, 96_000, 192_000]).unwrap();
        let speed = 10_f32.powf(random.range(-0.5..1.0));
        let band = 0.5 * f64::from(file_rate) * f64::from(speed);
        let folded = 24_000.0 + (band - 24_000.0) * f64::from(random.unit()).powi(3);
        if band > 24_000.0 {
            let level = decibels(
                rms(&played(folded / f64::from(speed), file_rate, speed, RATE)) / 0.353_553,
            );
            assert!(level < -70.0, "{level} dB at {folded} Hz, from {file_rate} at {speed}");
        }
        let kept = (0.8 * band).min(15_000.0) * f64::from(random.range(0.05..1.0_f32));
        let samples = played(kept / f64::from(speed), file_rate, speed, RATE);
        let (level, noise) = level_and_noise(&samples, kept / 48_000.0);
        assert!(
            level.abs() < 0.1 && noise < -85.0,
            "{level}, {noise} dB at {kept} Hz, from {file_rate} at {speed}"
        );
    }
}

#[test]
fn a_glide_through_every_filter_makes_no_step() {
    let mut sfx = sfx();
    let voice = sfx.play(&tone(100.0, RATE, 1.0)).looping(true).voice();
    let mut samples = left(&mut sfx, 0.1);
    for (rate, seconds) in [(10.0, 1.0), (0.1, 1.0), (10.0, 0.0), (1.0, 0.0)] {
        voice.over(seconds).set_rate(rate);
        samples.extend(left(&mut sfx, f64::from(seconds) + 0.1));
    }
    assert!(f64::from(largest_step(&samples)) < 0.5 * TAU * 1000.0 / 48_000.0 * 1.01);
}

#[test]
fn without_smoothing_each_sample_is_held() {
    let (mut sfx, steps) = (sfx(), [0.5, -0.25, 0.125]);
    let sound = Sound::from_samples(12_000, 1, steps).unwrap();
    let expected: Vec<_> = steps.iter().flat_map(|&step| [step; 4]).chain([0.0; 4]).collect();
    sfx.play(&sound).smoothing(false);
    assert_eq!(left(&mut sfx, 0.01)[..16], expected);
    sfx.set_smoothing(false);
    sfx.play(&sound);
    assert_eq!(left(&mut sfx, 0.01)[..16], expected);
}

#[test]
fn no_overload_makes_a_step_in_another_voice_wherever_it_starts() {
    for offset in (0..130).step_by(3) {
        let mut sfx = sfx();
        sfx.play(&steady(0.8)).pan(-1.0);
        let mut frames = render(&mut sfx, 0.1);
        let hit =
            Sound::from_samples(RATE, 1, std::iter::repeat_n(0.0, offset).chain([0.95; 1000]))
                .unwrap();
        (0..2 + offset % 20).for_each(|_| drop(sfx.play(&hit).pan(1.0)));
        frames.extend(render(&mut sfx, 0.3));
        let note: Vec<_> = frames.iter().map(|frame| frame[0]).collect();
        assert!(largest_step(&note) < 0.8 / 95.0, "{} at {offset}", largest_step(&note));
        assert!(frames.iter().all(|frame| frame[1] <= 1.0));
    }
}

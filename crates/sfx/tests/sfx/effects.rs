use koma_math::Random;
use koma_sfx::{BusEffect, Compressor, Delay, Ducking, Filter, Reverb};

use crate::*;

/// The left side's answer to one sample, at full scale.
fn impulse_response(seconds: f64, set_up: impl FnOnce(&mut Sfx)) -> Vec<f32> {
    let mut sfx = sfx();
    set_up(&mut sfx);
    sfx.play(&Sound::from_samples(RATE, 1, [0.125]).unwrap());
    left(&mut sfx, seconds).into_iter().map(|sample| sample * 8.0).collect()
}

fn gain_at(response: &[f32], hertz: f64) -> f64 {
    let (real, imaginary) = response.iter().zip(0..).fold((0.0, 0.0), |sums, (&sample, frame)| {
        let (sin, cos) = (TAU * hertz * f64::from(frame) / 48_000.0).sin_cos();
        (sums.0 + f64::from(sample) * cos, sums.1 + f64::from(sample) * sin)
    });
    f64::hypot(real, imaginary)
}

/// The analogue prototypes of the Audio EQ Cookbook, under the bilinear transform.
#[test]
fn every_filter_has_the_response_of_its_formula() {
    let mut random = Random::new(5);
    for _ in 0..12 {
        let (centre, q, boost) =
            (random.range(300.0..12_000.0), random.range(0.4..4.0), random.range(-12.0..12.0));
        let with =
            |filter: Filter| impulse_response(0.2, |sfx| drop(sfx.effects().add_effect(filter)));
        let responses = [
            impulse_response(0.2, |sfx| sfx.effects().set_high_pass(Some(centre))),
            with(Filter::band_pass(centre, q)),
            with(Filter::notch(centre, q)),
            with(Filter::peak(centre, q, boost)),
        ];
        let (q, a) = (f64::from(q), 10_f64.powf(f64::from(boost) / 40.0));
        for hertz in [40.0, 500.0, centre.into(), 3000.0, 18_000.0] {
            let warped = |hertz: f64| (TAU / 2.0 * hertz / 48_000.0).tan();
            let w = warped(hertz) / warped(centre.into());
            let size = |damping: f64| f64::hypot(1.0 - w * w, w * damping);
            let expected = [
                w * w / size(2_f64.sqrt()),
                w / q / size(1.0 / q),
                size(0.0) / size(1.0 / q),
                size(a / q) / size(1.0 / (a * q)),
            ];
            for (response, expected) in responses.iter().zip(expected) {
                assert_near(gain_at(response, hertz), expected, 2e-3);
            }
        }
    }
    let off = impulse_response(0.01, |sfx| {
        [Some(900.0), None].into_iter().for_each(|hertz| sfx.effects().set_high_pass(hertz))
    });
    assert!(off[0] == 1.0 && rms(&off[1..]) == 0.0);
}

#[test]
fn a_delay_repeats_at_its_interval_and_falls_by_its_feedback() {
    let echo = Delay::new(0.05).feedback(0.5).wet(0.25).dry(0.75);
    for (frame, sample) in
        impulse_response(0.5, |sfx| drop(sfx.effects().add_effect(echo))).into_iter().enumerate()
    {
        let expected = match (frame / 2400, frame % 2400) {
            (0, 0) => 0.75,
            (count, 0) => 0.5 / (1 << count) as f32,
            _ => 0.0,
        };
        assert_eq!(sample, expected, "frame {frame}");
    }
}

/// Schroeder's method: the time for the energy still to come to fall from −5 to −35 dB, doubled.
fn decay_seconds(response: &[f32]) -> f64 {
    let total = rms(response).powi(2) * response.len() as f64;
    let frame_at = |decibels: f64| {
        let mut left = total;
        response.iter().position(|&sample| {
            left -= f64::from(sample).powi(2);
            left < total * 10_f64.powf(decibels / 10.0)
        })
    };
    2.0 * (frame_at(-35.0).unwrap() - frame_at(-5.0).unwrap()) as f64 / 48_000.0
}

#[test]
fn a_reverb_decays_in_its_time_with_a_dense_wide_tail_of_even_loudness() {
    for (seconds, size) in [(0.5, 0.1), (1.0, 0.5), (3.0, 1.0)] {
        let (room, time) = (Reverb::new(seconds).size(size).wet(1.0).dry(0.0), f64::from(seconds));
        let mut sfx = sfx();
        sfx.effects().add_effect(room.clone().damping(0.0));
        sfx.play(&Sound::from_samples(RATE, 1, [1.0]).unwrap());
        let (tail, right): (Vec<_>, Vec<_>) =
            render(&mut sfx, time * 1.2).into_iter().map(<(f32, f32)>::from).unzip();
        assert_near(decay_seconds(&tail) / time, 1.0, 0.07);
        assert_near(decibels(rms(&tail) * (tail.len() as f64).sqrt()), 0.0, 3.0);
        // In Gaussian noise 32% of the samples are past the RMS, and far fewer in separate echoes.
        let late = &tail[14_400..16_800];
        let level = rms(late);
        assert_near(
            late.iter().filter(|sample| f64::from(sample.abs()) > level).count() as f64 / 2400.0,
            0.32,
            0.05,
        );
        let shared: f32 = tail.iter().zip(&right).map(|(left, right)| left * right).sum();
        assert!(shared.abs() < 0.2, "the sides are {shared} alike");

        let damped =
            impulse_response(time * 1.2, |sfx| drop(sfx.effects().add_effect(room.damping(1.0))));
        let band = |hertz| {
            let (mut filter, mut frames) = (
                Filter::band_pass(hertz, 4.0),
                damped.iter().map(|&sample| [sample; 2]).collect::<Vec<_>>(),
            );
            filter.prepare(RATE);
            (0..3).for_each(|_| filter.process(&mut frames));
            decay_seconds(&frames.iter().map(|frame| frame[0]).collect::<Vec<_>>()) / time
        };
        assert!(band(250.0) > 0.8 && band(5000.0) < 0.5, "{}, {}", band(250.0), band(5000.0));
    }
}

#[test]
fn a_compressor_follows_its_curve_and_its_times() {
    for level in [-40.0, -21.0, -12.0, -3.0_f64] {
        let mut sfx = sfx();
        sfx.effects().add_effect(Compressor::new(-20.0, 4.0).attack(0.02).release(0.1).makeup(2.0));
        let amplitude = 10_f32.powf(level as f32 / 20.0);
        let steps = std::iter::repeat_n(amplitude, 24_000).chain([0.01; 24_000]);
        sfx.play(&Sound::from_samples(RATE, 1, steps).unwrap());
        let (samples, full) = (left(&mut sfx, 1.0), (level + 20.0).max(0.0) * 0.75);
        let taken = |frame: usize, level: f64| level + 2.0 - decibels(samples[frame].into());
        assert_near(taken(960, level), full * (1.0 - (-1.0_f64).exp()), 0.02);
        assert_near(taken(23_999, level), full, 0.01);
        // Two lags in a row, of 0.1 and 0.02 seconds.
        let left_over = (0.1 * (-1.0_f64).exp() - 0.02 * (-5.0_f64).exp()) / 0.08;
        assert_near(taken(28_800, -40.0), full * left_over, 0.02);
    }
}

#[test]
fn a_bus_ducks_while_another_sounds() {
    let mut sfx = sfx();
    let (music, speech) = (sfx.music(), sfx.bus("speech"));
    music.duck_under(&speech, Ducking::to(0.25).attack(0.1).release(0.4));
    sfx.play(&steady(0.8)).bus(&music).pan(-1.0);
    assert_eq!(after(&mut sfx, 0.1)[0], 0.8);
    sfx.play(&tone(90.0, RATE, 0.5)).bus(&speech).pan(1.0);
    for (frame, sample) in left(&mut sfx, 1.2).into_iter().enumerate() {
        let time = frame as f64 / 48_000.0;
        let depth = (time / 0.1).min(1.0 - (time - 0.6) / 0.4).clamp(0.0, 1.0);
        assert_near(sample, 0.8 - 0.6 * depth, 0.02);
    }
    sfx.play(&steady(0.5)).bus(&speech).pan(1.0);
    assert_eq!(after(&mut sfx, 0.2)[0], 0.2);
    music.duck_under(&speech, None);
    assert_eq!(after(&mut sfx, 0.6)[0], 0.8);
}

/// Any graph gives the sum over its paths of the gains along each, with no delay.
#[test]
fn buses_feed_buses_and_circles_are_refused() {
    fn reaches(links: &[[f32; 7]; 7], from: usize, to: usize) -> bool {
        from == to || (0..7).any(|next| links[from][next] > 0.0 && reaches(links, next, to))
    }
    fn gain(links: &[[f32; 7]; 7], from: usize) -> f32 {
        let onward = (0..7).filter(|&next| links[from][next] > 0.0);
        if from == 0 {
            1.0
        } else {
            0.5 * onward.map(|next| links[from][next] * gain(links, next)).sum::<f32>()
        }
    }
    let mut random = Random::new(6);
    for _ in 0..40 {
        let mut sfx = sfx();
        let buses = ["master", "a", "b", "c", "d", "e", "f"].map(|name| sfx.bus(name));
        buses[1..].iter().for_each(|bus| bus.set_volume(0.5));
        let (mut outputs, mut sends, mut refused) = ([0; 7], [[0.0; 7]; 7], false);
        let links = |outputs: [usize; 7], mut sends: [[f32; 7]; 7]| {
            (1..7).for_each(|from| sends[from][outputs[from]] += 1.0);
            sends
        };
        for _ in 0..random.range(1..14) {
            let (from, to, share) =
                (random.range(0..7), random.range(0..7), random.range(0..4) as f32 / 4.0);
            let is_circle = reaches(&links(outputs, sends), to, from);
            refused |= is_circle;
            if random.chance(0.5) {
                buses[from].set_output(&buses[to]);
                outputs[from] = if is_circle { outputs[from] } else { to };
            } else {
                buses[from].set_send(&buses[to], share);
                sends[from][to] = if is_circle { sends[from][to] } else { share };
            }
        }
        let source = random.range(1..7);
        sfx.play(&steady(0.125)).bus(&buses[source]);
        assert_near(
            left(&mut sfx, 0.01)[0],
            (0.125 * gain(&links(outputs, sends), source)).into(),
            1e-6,
        );
        assert_eq!(sfx.warnings().len(), usize::from(refused));
    }
}

#[test]
fn a_bus_within_another_shares_its_pause_and_moves_with_no_step() {
    let mut sfx = sfx();
    let (stems, music) = (sfx.bus("stems"), sfx.music());
    music.set_volume(0.5);
    stems.set_output(&music);
    sfx.set_max_voices(0);
    let voice = sfx.play(&steady(0.8)).bus(&stems).voice();
    let mut samples = left(&mut sfx, 0.1);
    music.set_paused(true);
    samples.extend(left(&mut sfx, 0.5));
    assert_near(voice.time(), 0.1, 0.01);
    music.set_paused(false);
    samples.extend(left(&mut sfx, 0.1));
    stems.set_output(&sfx.master());
    samples.extend(left(&mut sfx, 0.1));
    assert!(samples[0] == 0.4 && samples.last() == Some(&0.8) && largest_step(&samples) < 0.002);
}

#[test]
fn meters_give_the_peak_and_the_rms_after_the_volume_and_fall() {
    let mut sfx = sfx();
    sfx.effects().set_volume(0.5);
    sfx.play(&tone(1000.0, RATE, 1.0));
    render(&mut sfx, 1.0);
    for bus in [sfx.effects(), sfx.master()] {
        assert_near(bus.peak(), 0.25, 1e-3);
        assert_near(bus.level(), 0.25 / 2_f64.sqrt(), 1e-3);
    }
    render(&mut sfx, 0.23);
    assert_near(sfx.effects().peak(), 0.025, 1e-3);
    assert_eq!(sfx.music().peak(), 0.0);
}

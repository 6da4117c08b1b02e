use koma_sfx::VoiceState;

use crate::*;

/// How far the samples are from a tone that starts at phase 0, against the tone's own level.
pub(crate) fn noise_decibels(samples: &[f32], hertz: f64) -> f64 {
    let errors: Vec<_> = samples
        .iter()
        .zip(sine(hertz, RATE, 100.0))
        .skip(32)
        .map(|(actual, ideal)| actual - ideal)
        .collect();
    20.0 * (rms(&errors) / (0.5 / 2_f64.sqrt())).log10()
}

#[test]
fn a_resampled_loop_has_no_seam() {
    let mut sfx = sfx();
    sfx.play(&tone(1000.0, 44_100, 0.01)).looping(true);
    assert!(noise_decibels(&left(&mut sfx, 2.0), 1000.0) < -90.0);
}

#[test]
fn pitch_and_length_hold_at_any_rate_and_a_left_only_sound_stays_left() {
    for (file_rate, speed) in
        [(8000, 1.0), (35_467, 1.0), (192_000, 1.0), (44_100, 2.5), (44_100, 0.5), (44_100, 99.0)]
    {
        let (mut sfx, heard_speed) = (sfx(), f64::from(speed).min(10.0));
        let left_only = sine(440.0, file_rate, 1.0).flat_map(|sample| [sample, 0.0]);
        sfx.play(&Sound::from_samples(file_rate, 2, left_only).unwrap()).rate(speed);
        let frames = render(&mut sfx, 2.2);
        assert!(frames.iter().all(|frame| frame[1] == 0.0));
        let samples: Vec<_> = frames.iter().map(|frame| frame[0]).collect();
        let length = samples.iter().rposition(|sample| sample.abs() > 0.01).unwrap();
        assert_near(length as f64 * heard_speed / 48_000.0, 1.0, 0.001);
        assert_near(pitch(&samples[100..length - 100]) / heard_speed, 440.0, 0.44);
    }
}

#[test]
fn keeping_the_pitch_changes_only_the_length() {
    for (hertz, speed) in [(440.0, 0.5), (440.0, 2.0), (97.0, 1.3), (2500.0, 0.75), (440.0, 10.0)] {
        let (mut sfx, length) = (sfx(), 2.0 / f64::from(speed));
        let voice = sfx.play(&tone(hertz, 44_100, 2.0)).rate(speed).keep_pitch(true).voice();
        let samples = left(&mut sfx, length * 0.8);
        assert_near(pitch(&samples[500..]) / hertz, 1.0, 0.002);
        assert_near(rms(&samples), 0.3536, 0.005);
        assert!(
            f64::from(largest_step(&samples[32..])) < 0.5 * TAU * hertz / 48_000.0 * 1.05,
            "the pieces join smoothly"
        );
        assert_near(voice.time(), 1.6, 0.01);
        render(&mut sfx, length * 0.2 - 0.02);
        assert!(voice.is_playing());
        render(&mut sfx, 0.04);
        assert_eq!(voice.state(), VoiceState::Finished);
    }
}

#[test]
fn rate_can_fade_and_pitch_keeping_can_be_switched_while_playing() {
    let mut sfx = sfx();
    let voice = sfx.play(&tone(500.0, RATE, 6.0)).voice();
    render(&mut sfx, 0.1);
    voice.over(1.0).set_rate(2.0);
    assert_near(pitch(&left(&mut sfx, 1.0)), 750.0, 2.0);
    for (keep, hertz, time) in [(true, 500.0, 2.6), (false, 1000.0, 3.6)] {
        voice.set_keep_pitch(keep);
        assert_near(pitch(&left(&mut sfx, 0.5)[1000..]), hertz, 1.0);
        assert_near(voice.time(), time, 0.03);
    }
}

use koma_sfx::{Voice, VoiceState};

use crate::*;

#[test]
fn copies_overlap_start_at_once_and_are_freed_at_their_end() {
    let (mut sfx, blip) = (sfx(), Sound::from_samples(RATE, 1, [0.25, -0.125, 0.0625]).unwrap());
    sfx.play(&blip);
    sfx.play(&blip).volume(0.5).pan(1.0);
    assert_eq!(sfx.playing_count(), 2);
    assert_eq!(
        render(&mut sfx, 0.01)[..4],
        [[0.25, 0.375], [-0.125, -0.1875], [0.0625, 0.09375], [0.0, 0.0]]
    );
    assert_eq!(sfx.playing_count(), 0);
}

#[test]
fn pausing_keeps_the_place_and_stopping_rewinds() {
    let mut sfx = sfx();
    let voice = sfx.play(&Sound::from_samples(RATE, 1, clock(2)).unwrap()).voice();
    render(&mut sfx, 0.5);
    voice.play();
    assert_near(after(&mut sfx, 0.1)[0], 0.06, 1e-5);
    voice.pause();
    assert_eq!((voice.state(), after(&mut sfx, 1.0)), (VoiceState::Paused, [0.0; 2]));
    assert_near(voice.time(), 0.6, 0.01);
    voice.play();
    assert_near(after(&mut sfx, 0.1)[0], 0.07, 0.001);

    voice.stop();
    assert_eq!(
        (voice.state(), voice.time(), after(&mut sfx, 0.1)),
        (VoiceState::Stopped, 0.0, [0.0; 2])
    );
    voice.play();
    assert_near(after(&mut sfx, 0.3)[0], 0.03, 1e-5);
    voice.replay();
    assert_near(after(&mut sfx, 0.2)[0], 0.02, 0.001);

    render(&mut sfx, 2.0);
    assert_eq!((voice.state(), voice.time(), voice.duration()), (VoiceState::Finished, 2.0, 2.0));
    voice.play();
    assert_near(after(&mut sfx, 0.1)[0], 0.01, 1e-5);
}

#[test]
fn seeking_lands_within_ten_milliseconds_and_is_harmless_past_the_end() {
    let mut sfx = sfx();
    let voice = sfx.play(&Sound::from_samples(RATE, 1, clock(4)).unwrap()).start_at(1.0).voice();
    assert_near(after(&mut sfx, 0.1)[0], 0.11, 1e-5);
    voice.seek(3.0);
    assert_eq!(voice.time(), 3.0);
    assert_near(after(&mut sfx, 0.1)[0], 0.31, 0.001);
    assert_near(voice.time(), 3.1, 0.01);
    voice.seek(1e9);
    assert_eq!((after(&mut sfx, 0.1), voice.state()), ([0.0; 2], VoiceState::Finished));
    voice.seek(2.0);
    voice.play();
    assert_near(after(&mut sfx, 0.1)[0], 0.21, 1e-5);

    drop(sfx);
    voice.replay();
    assert_eq!(voice.time(), 0.0, "a handle that outlives the mixer is harmless");
}

#[test]
fn no_change_to_a_loud_steady_sound_makes_a_step() {
    let changes: [fn(&Voice, &mut Sfx); 14] = [
        |voice, _| voice.stop(),
        |voice, _| voice.pause(),
        |voice, _| voice.seek(2.0),
        |voice, _| voice.replay(),
        |voice, _| voice.set_volume(0.0),
        |voice, _| voice.set_pan(1.0),
        |voice, _| voice.set_rate(3.0),
        |voice, _| voice.set_keep_pitch(true),
        |voice, _| voice.set_position((5000.0, 0.0)),
        |_, sfx| sfx.stop_all(),
        |_, sfx| sfx.set_max_voices(0),
        |_, sfx| sfx.master().set_volume(0.0),
        |_, sfx| sfx.effects().set_paused(true),
        |_, sfx| sfx.effects().set_low_pass(Some(100.0)),
    ];
    // It rises from zero by itself, so that starting it again is no step either.
    let sound =
        Sound::from_samples(RATE, 1, (0..4 * RATE).map(|frame| (frame as f32 / 480.0).min(1.0)))
            .unwrap();
    for (index, change) in changes.into_iter().enumerate() {
        let mut sfx = sfx();
        let voice = sfx.play(&sound).voice();
        let mut samples = left(&mut sfx, 0.1);
        change(&voice, &mut sfx);
        samples.extend(left(&mut sfx, 0.1));
        voice.play();
        sfx.effects().set_paused(false);
        samples.extend(left(&mut sfx, 0.1));
        assert!(
            largest_step(&samples) <= 1.01 / 240.0,
            "change {index}: {}",
            largest_step(&samples)
        );
    }
}

#[test]
fn fades_are_straight_lines_of_the_length_asked_for() {
    let mut sfx = sfx();
    let voice = sfx.play(&steady(0.8)).fade_in(0.5).looping(true).voice();
    let mut assert_line = |from: f32, to: f32, seconds: f32| {
        for (index, sample) in left(&mut sfx, f64::from(seconds) + 0.05).into_iter().enumerate() {
            let share = (index as f32 / RATE as f32 / seconds).min(1.0);
            assert_near(sample, (from + (to - from) * share).into(), 0.003);
        }
    };
    assert_line(0.0, 0.8, 0.5);
    voice.over(1.0).set_volume(0.25);
    assert_line(0.8, 0.2, 1.0);
    voice.over(0.25).pause();
    assert_line(0.2, 0.0, 0.25);
    voice.set_volume(0.0);
    voice.over(0.5).set_volume(1.0);
    voice.play();
    assert_line(0.0, 0.8, 0.5);
    voice.over(0.5).set_pan(0.5);
    assert_line(0.8, 0.4, 0.5);
    voice.over(2.0).stop();
    drop(voice);
    assert_line(0.4, 0.0, 2.0);
}

#[test]
fn a_long_fade_out_can_be_cut_short() {
    let mut sfx = sfx();
    let voice = sfx.play(&steady(0.8)).voice();
    render(&mut sfx, 0.1);
    voice.over(3.0).stop();
    render(&mut sfx, 0.1);
    voice.play();
    assert_eq!(after(&mut sfx, 0.05), [0.8; 2]);
    voice.over(3.0).pause();
    render(&mut sfx, 0.1);
    sfx.set_paused(true);
    assert_eq!(after(&mut sfx, 0.02), [0.0; 2]);
}

#[test]
fn a_loop_after_an_intro_adds_and_loses_no_sample() {
    let (mut sfx, samples) = (sfx(), clock(1).take(1000).collect::<Vec<_>>());
    let frames = |count: f64| count / f64::from(RATE);
    let voice = sfx
        .play(&Sound::from_samples(RATE, 1, samples.clone()).unwrap())
        .loop_between(frames(300.0)..frames(811.0))
        .voice();
    let expected = samples[..300].iter().chain(samples[300..811].iter().cycle());
    assert!(left(&mut sfx, 1.0).iter().eq(expected.take(48_000)));
    assert_near(voice.time(), frames(300.0 + f64::from(47_700 % 511)), 1e-6);
    voice.set_looping(false);
    assert!(left(&mut sfx, 0.1).contains(&samples[999]) && voice.state() == VoiceState::Finished);
}

#[test]
fn placed_sounds_fade_with_distance_and_pan_with_direction() {
    let mut sfx = sfx();
    sfx.set_listener((1000.0, 0.0));
    let voice = sfx.play(&steady(0.8)).at((1000.0, 50.0)).range(100.0, 500.0).voice();
    assert_eq!(render(&mut sfx, 0.1)[0], [0.8; 2]);
    for (position, expected) in [
        ((1000.0, 300.0), [0.2, 0.2]),
        ((1100.0, 0.0), [0.48, 0.8]),
        ((700.0, 0.0), [0.2, 0.0]),
        ((1e30, 0.0), [0.0, 0.0]),
    ] {
        voice.set_position(position);
        after(&mut sfx, 0.1)
            .into_iter()
            .zip(expected)
            .for_each(|(actual, expected)| assert_near(actual, expected, 1e-6));
    }
}

#[test]
fn five_hundred_copies_stay_within_the_cap_and_full_scale_and_spare_the_music() {
    let (mut sfx, boom) = (sfx(), tone(200.0, 44_100, 1.0));
    let music_bus = sfx.music();
    let music = sfx.play(&boom).bus(&music_bus).priority(-9).voice();
    let (vital, oldest) = (sfx.play(&boom).priority(1).voice(), sfx.play(&boom).voice());
    render(&mut sfx, 0.05);
    (0..500).for_each(|_| drop(sfx.play(&boom)));
    let (newest, trifle) = (sfx.play(&boom).voice(), sfx.play(&boom).priority(-1).voice());
    let samples = left(&mut sfx, 0.5);

    assert_eq!(sfx.playing_count(), 129);
    assert_eq!(
        [&music, &vital, &oldest, &newest, &trifle].map(Voice::is_playing),
        [true, true, false, true, false]
    );
    assert!(samples.iter().all(|sample| sample.abs() <= 1.0));
    // Limited rather than clipped: it is still a sine wave, whose RMS is 0.707 of its peak.
    assert_near(rms(&samples[4800..]), 0.707, 0.01);
    sfx.stop_all();
    assert_eq!((sfx.playing_count(), after(&mut sfx, 0.02)), (0, [0.0; 2]));

    sfx.play(&steady(0.9));
    assert_eq!(after(&mut sfx, 1.0), [0.9; 2], "the limiter lets go again");
}

#[test]
fn wild_values_are_clamped_or_ignored_and_the_mix_repeats_exactly() {
    let run = || {
        let (mut sfx, mut random, mut all) = (sfx(), koma_math::Random::new(1), Vec::new());
        let sounds = [
            tone(440.0, 8000, 0.2),
            Sound::from_samples(384_000, 2, [f32::NAN, 1e30, 0.5, -0.5]).unwrap(),
        ];
        let music: koma_sfx::Music =
            load::<koma_sfx::Music>(wav(22_050, 1, sine(300.0, 22_050, 0.3))).wait().unwrap();
        let mut voices = vec![sfx.play(&music).voice()];
        for _ in 0..6000 {
            let mut value = || {
                *random
                    .pick(&[
                        f32::NAN,
                        f32::INFINITY,
                        -1e30,
                        -1.0,
                        0.0,
                        1e-9,
                        0.01,
                        0.1,
                        0.7,
                        1.0,
                        10.0,
                    ])
                    .unwrap()
            };
            let (a, b) = (value(), value());
            let voice =
                random.pick(&voices).unwrap().over(if random.chance(0.5) { 0.0 } else { b });
            let leader = random.pick(&voices).unwrap();
            let moments =
                [sfx.now(), leader.ending(), leader.next_bar(koma_sfx::Tempo::new(a.into()))];
            let moment = random.pick(&moments).unwrap().later(b.into());
            let voice = if random.chance(0.3) { voice.on(&moment) } else { voice };
            assert!(voice.heard_time().is_finite());
            match random.range(0..18) {
                13 => voices.insert(1, sfx.play(&music).rate(a).looping(a > b).on(&moment).voice()),
                14 => drop(sfx.play(&sounds[1]).rate(a).vary_pitch(b).on(&moment)),
                0 => voices.insert(
                    1,
                    sfx.play(random.pick(&sounds).unwrap())
                        .rate(a)
                        .start_at(b)
                        .keep_pitch(a > b)
                        .voice(),
                ),
                1 => voice.set_volume(a),
                2 => voice.set_pan(a),
                3 => voice.set_rate(a),
                4 => voice.seek(a),
                5 => voice.set_loop_between(a.into()..b.into()),
                6 => voice.set_keep_pitch(a > b),
                7 => voice.set_range(a, b),
                8 => voice.set_position((a, b)),
                9 => [Voice::play, Voice::replay, Voice::pause, Voice::stop][random.range(0..4)](
                    &voice,
                ),
                10 => sfx.master().over(b).set_low_pass(Some(a)),
                11 => koma_sfx::Crossfade::new(&voice, random.pick(&voices)).run(a),
                12 => voice.set_looping(a > b),
                _ => all.extend(render(&mut sfx, 0.004)),
            }
            voices.truncate(6);
            assert!(voice.time().is_finite() && (0.1..=10.0).contains(&voice.rate()));
        }
        assert!(
            all.as_flattened().iter().all(|sample| sample.abs() <= 1.0)
                && rms(all.as_flattened()) > 0.001
        );
        all
    };
    assert!(run() == run());
}

#[test]
fn sounds_made_and_dropped_leave_nothing_behind() {
    let mut sfx = sfx();
    let mut frames = |count| {
        for _ in 0..count {
            sfx.play(&tone(440.0, RATE, 0.002));
            drop(sfx.play(&tone(440.0, RATE, 0.002)).paused());
            sfx.update(0.003);
        }
    };
    frames(10);
    assert_eq!(allocation_counter::measure(|| frames(10_000)).bytes_current, 0);
}

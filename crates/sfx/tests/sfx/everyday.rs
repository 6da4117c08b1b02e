use koma_sfx::{Crossfade, Voice};

use crate::*;

#[test]
fn music_that_is_asked_for_every_frame_plays_once_and_gives_way_to_other_music() {
    let (mut sfx, [calm, battle]) = (sfx(), [0.8, 0.4].map(steady));
    let mut samples = Vec::new();
    for frame in 0..420 {
        sfx.play_music(if frame < 60 { &calm } else { &battle }, 0.5);
        samples.extend(left(&mut sfx, 1.0 / 60.0));
    }
    for (seconds, expected) in [(0.25, 0.4), (0.75, 0.8), (1.25, 0.6), (2.0, 0.4), (6.9, 0.4)] {
        assert_near(samples[(seconds * 48_000.0) as usize], expected, 1e-3);
    }
    assert_eq!(sfx.playing_count(), 1);
}

#[test]
fn copies_can_be_limited_or_left_out() {
    let (mut sfx, [coin, alarm]) = (sfx(), [0.125, 0.25].map(steady));
    let coins: Vec<_> = (0..5).map(|_| sfx.play(&coin).max_copies(3).voice()).collect();
    assert_eq!(
        coins.iter().map(Voice::is_playing).collect::<Vec<_>>(),
        [false, false, true, true, true]
    );
    sfx.play(&alarm).max_copies(0);
    sfx.play(&alarm).unless_playing();
    let same = sfx.play(&alarm).unless_playing().volume(0.1).voice();
    assert_eq!(after(&mut sfx, 0.1), [0.625; 2]);
    same.stop();
    assert_eq!(after(&mut sfx, 0.1), [0.375; 2]);
}

#[test]
fn variations_never_repeat_and_pitch_varies_evenly_within_its_share() {
    let (mut sfx, steps) =
        (sfx(), [1, 2, 3].map(|length| Sound::from_samples(1000, 1, vec![0.0; length]).unwrap()));
    let played: Vec<_> =
        (0..600).map(|_| sfx.play_any(&steps).vary_pitch(0.25).rate(2.0).voice()).collect();
    assert!(played.windows(2).all(|pair| pair[0].duration() != pair[1].duration()));
    for step in &steps {
        assert_near(
            played.iter().filter(|voice| voice.duration() == step.duration()).count() as f64,
            200.0,
            30.0,
        );
    }
    let mut rates: Vec<_> = played.iter().map(Voice::rate).collect();
    rates.sort_by(f32::total_cmp);
    [(0, 1.6), (300, 2.0), (599, 2.5)]
        .into_iter()
        .for_each(|(rank, rate)| assert_near(rates[rank], rate, 0.05));
    assert!(
        !sfx.play_any(&steps[..0]).voice().is_playing() && sfx.warnings()[0].contains("no sounds")
    );
}

#[test]
fn a_fade_that_is_asked_for_every_frame_is_the_same_fade() {
    let fades: [fn(&Voice, &Voice, &Sfx); 10] = [
        |voice, _, _| voice.over(0.5).set_volume(0.2),
        |voice, _, _| voice.over(0.5).set_pan(1.0),
        |voice, _, _| voice.over(0.5).set_rate(2.0),
        |voice, _, _| voice.over(0.5).stop(),
        |voice, _, _| voice.over(0.5).pause(),
        |voice, _, _| {
            voice.on(&voice.next_beat(koma_sfx::Tempo::new(400.0))).over(0.5).set_volume(0.0)
        },
        |voice, other, _| Crossfade::new(voice, other).run(0.5),
        |_, _, sfx| sfx.effects().over(0.5).set_volume(0.0),
        |_, _, sfx| sfx.effects().over(0.5).set_low_pass(Some(100.0)),
        |_, _, sfx| sfx.effects().over(0.5).set_paused(true),
    ];
    for (index, fade) in fades.into_iter().enumerate() {
        let [never, once, always] = [0, 1, 50].map(|times| {
            let mut sfx = sfx();
            let (voice, other) =
                (sfx.play(&tone(440.0, RATE, 3.0)).voice(), sfx.play(&steady(0.3)).paused());
            render(&mut sfx, 0.1);
            let frames = (0..50).flat_map(|frame| {
                if frame < times {
                    fade(&voice, &other, &sfx);
                }
                render(&mut sfx, 1.0 / 60.0)
            });
            frames.collect::<Vec<_>>()
        });
        assert!(once == always && once != never, "fade {index}");
    }
}

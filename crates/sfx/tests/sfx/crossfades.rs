use koma_sfx::{Crossfade, Voice, VoiceState};

use crate::*;

/// One voice on the left at 0.8, and one on the right at 0.5 that has not started.
fn pair() -> (Sfx, Voice, Voice) {
    let (mut sfx, sound) = (sfx(), steady(1.0));
    let first = sfx.play(&sound).volume(0.8).pan(-1.0).looping(true).voice();
    let second = sfx.play(&sound).volume(0.5).pan(1.0).looping(true).paused();
    assert_eq!(after(&mut sfx, 0.1), [0.8, 0.0]);
    (sfx, first, second)
}

fn start(first: &Voice, second: &Voice, overlap: bool) -> Crossfade {
    if overlap {
        Crossfade::new(first, second)
    } else {
        Crossfade::new(first, second).without_overlap()
    }
}

#[track_caller]
fn assert_gains([first, second]: [f32; 2], progress: f64, overlap: bool, tolerance: f64) {
    let p = progress.clamp(0.0, 1.0);
    let (out, into) =
        if overlap { (1.0 - p, p) } else { ((1.0 - 2.0 * p).max(0.0), (2.0 * p - 1.0).max(0.0)) };
    assert_near(first, 0.8 * out, tolerance);
    assert_near(second, 0.5 * into, tolerance);
}

#[test]
fn a_stepped_crossfade_follows_its_formula_and_stops_the_first_voice() {
    for overlap in [true, false] {
        let (mut sfx, first, second) = pair();
        let mut fade = start(&first, &second, overlap);
        for progress in [-1.0, 0.25, 0.5, 0.125, 0.75] {
            fade.set_progress(progress);
            assert_gains(after(&mut sfx, 0.02), progress.into(), overlap, 1e-6);
        }
        fade.step(0.5);
        assert_eq!(
            (fade.is_finished(), first.state(), after(&mut sfx, 0.02)),
            (true, VoiceState::Stopped, [0.0, 0.5])
        );
    }
}

#[test]
fn a_crossfade_left_to_run_follows_the_same_formula_and_can_go_back() {
    for overlap in [true, false] {
        let (mut sfx, first, second) = pair();
        start(&first, &second, overlap).run(2.0);
        for (index, frame) in render(&mut sfx, 2.1).into_iter().enumerate() {
            assert_gains(frame, index as f64 / 96_000.0, overlap, 0.002);
        }
        assert_eq!(first.state(), VoiceState::Finished);
        start(&second, &first, overlap).run(0.2);
        assert_eq!(after(&mut sfx, 0.3), [0.8, 0.0]);
    }
}

#[test]
fn a_crossfade_turns_around_midway_with_no_step_and_either_voice_may_be_absent() {
    let (mut sfx, first, second) = pair();
    Crossfade::new(&first, &second).run(1.0);
    let mut samples = left(&mut sfx, 0.5);
    Crossfade::new(&second, &first).run(1.0);
    samples.extend(left(&mut sfx, 1.1));
    assert!(largest_step(&samples) < 1e-4 && first.is_playing() && !second.is_playing());

    Crossfade::new(&first, None).run(1.0);
    assert_near(after(&mut sfx, 0.5)[0], 0.4, 0.001);
    Crossfade::new(None, &second).run(2.0);
    assert_near(after(&mut sfx, 1.0)[1], 0.25, 0.001);
}

use koma::WindowEvent;
use koma::prelude::*;

use crate::{config, headless, step};

/// The ticks that a frame of this length runs.
fn ticks_in(k: &mut Koma, seconds: f32) -> u32 {
    k.time.set_step(Some(seconds));
    assert!(k.start_frame());
    let ticks = std::iter::from_fn(|| k.tick().then_some(1)).sum();
    assert!((0.0..=1.0).contains(&k.time.tick_blend()));
    k.end_frame().unwrap();
    ticks
}

#[test]
fn the_first_delta_is_zero_and_headless_frames_are_a_sixtieth() {
    let mut k = headless();
    step(&mut k);
    assert_eq!((k.time.frame(), k.time.delta(), k.time.fps()), (0, 0.0, 0.0));
    k.run_frames(90, |_| Ok(())).unwrap();
    assert_eq!((k.time.frame(), k.time.delta(), k.time.elapsed()), (90, 1.0 / 60.0, 1.5));
    assert_eq!((k.time.elapsed_exact().as_secs_f32(), k.time.fps()), (1.5, 60.0));
    assert!(k.time.work_time() > 0.0);
}

#[test]
fn ten_seconds_give_six_hundred_ticks_on_any_display() {
    for rate in [30.0_f32, 59.94, 60.0, 75.0, 144.0, 240.0] {
        let mut k = headless();
        step(&mut k);
        let ticks: u32 =
            (0..(rate * 10.0).round() as u32).map(|_| ticks_in(&mut k, 1.0 / rate)).sum();
        assert!(ticks.abs_diff(600) <= 1, "{ticks} ticks at {rate} Hz");
    }
}

#[test]
fn jitter_at_sixty_hertz_still_gives_one_tick_a_frame() {
    let (mut k, mut random, mut last_lateness) = (headless(), Random::new(1), 0.0);
    step(&mut k);
    for _ in 0..600 {
        let lateness = random.range(-0.0015..0.0015);
        assert_eq!(ticks_in(&mut k, 1.0 / 60.0 + lateness - last_lateness), 1);
        last_lateness = lateness;
    }
}

#[test]
fn the_blend_is_the_share_of_a_tick_left_over() {
    let mut k = headless();
    k.time.set_tick_rate(20.0);
    step(&mut k);
    assert_eq!(ticks_in(&mut k, 0.08), 1);
    assert!((k.time.tick_blend() - 0.6).abs() < 1e-5);
}

#[test]
fn a_stall_is_capped_and_speed_scales_the_clock() {
    let mut k = headless();
    step(&mut k);
    assert_eq!((ticks_in(&mut k, 10.0), k.time.delta(), k.time.real_delta()), (6, 0.1, 10.0));
    k.time.set_speed(3.0);
    k.time.set_speed(f32::NAN);
    assert_eq!((ticks_in(&mut k, 0.05), k.time.delta()), (9, 0.15));
}

#[test]
fn each_kind_of_pause_freezes_time_but_not_input_and_resumes_with_no_leap() {
    let pauses: [fn(&mut Koma, bool); 3] = [
        |k, paused| k.time.set_paused(paused),
        |k, paused| k.set_paused(paused),
        |k, paused| k.window.send(WindowEvent::Focused(!paused)),
    ];
    for set_paused in pauses {
        let mut k = Koma::new(config().pause_when_unfocused(true)).unwrap();
        k.run_frames(7, |_| Ok(())).unwrap();
        set_paused(&mut k, true);
        k.input.tap(Key::Space);
        step(&mut k);
        assert!(k.time.is_paused() && k.input.pressed(Key::Space));
        set_paused(&mut k, false);
        step(&mut k);
        assert_eq!((k.time.delta(), k.time.elapsed()), (0.0, 0.1));
        assert!(k.start_frame() && k.tick());
        assert!(!k.input.pressed(Key::Space), "a press in the pause menu does not reach the game");
    }
}

#[test]
fn one_tick_sees_each_press_on_a_fast_display_and_on_a_slow_one() {
    for seconds in [1.0 / 240.0, 1.0 / 15.0] {
        let (mut k, mut seen) = (headless(), 0);
        k.time.set_step(Some(seconds));
        k.run_frames(80, |k| {
            if k.time.frame() % 10 == 1 {
                k.input.tap(Key::Space);
            }
            while k.tick() {
                assert_eq!(k.time.delta(), 1.0 / 60.0);
                seen += u32::from(k.input.pressed(Key::Space));
            }
            Ok(())
        })
        .unwrap();
        assert_eq!(seen, 8);
    }
}

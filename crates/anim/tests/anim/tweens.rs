use koma_anim::Tween;
use koma_math::{Color, Ease, Rect, vec2};

fn values<const N: usize>(mut tween: Tween<f32>, delta: f32) -> [f32; N] {
    [(); N].map(|()| tween.update(delta))
}

#[test]
fn a_sequence_has_a_delay_curves_and_waits() {
    let tween = Tween::new(0.0, 8.0).ease(Ease::QuadOut).wait(0.5).then(0.0).over(2.0).delay(0.5);
    assert_eq!((tween.duration(), tween.value_at(3.0)), (4.0, 4.0));
    assert_eq!(values(tween, 0.5), [0.0, 6.0, 8.0, 8.0, 6.0, 4.0, 2.0, 0.0, 0.0]);
}

#[test]
fn repeats_carry_leftover_time_and_end_on_the_final_value() {
    assert_eq!(values(Tween::new(0.0, 4.0).repeat(2), 0.75), [3.0, 2.0, 1.0, 4.0, 4.0]);
    assert_eq!(values(Tween::new(0.0, 4.0).ping_pong(), 0.75), [3.0, 2.0, 0.0, 0.0]);
    assert_eq!(values(Tween::new(0.0, 4.0).ping_pong().repeat(2), 1.0), [4.0, 0.0, 4.0, 4.0]);
    assert_eq!(Tween::new(0.0, 4.0).ping_pong().forever().value_at(1_000_001.25), 3.0);
}

#[test]
fn each_event_is_seen_once() {
    let mut tween = Tween::new(0.0, 1.0).over(0.25).then(2.0).over(0.75).ping_pong().repeat(3);
    let seen = [0.25, 0.5, 0.25, 0.75, 0.25, 9.0, 9.0].map(|delta| {
        tween.update(delta);
        (
            tween.just_finished_step(0),
            tween.just_finished_step(1),
            tween.runs_just_finished(),
            tween.just_finished(),
        )
    });
    let expected = [
        (true, false, 0, false),
        (false, false, 0, false),
        (false, true, 1, false),
        (false, true, 0, false),
        (true, false, 1, false),
        (true, true, 2, true),
        (false, false, 0, false),
    ];
    assert_eq!(seen, expected);
    tween.reset();
    assert!(!tween.is_finished() && tween.update(0.125) == 0.5);
}

#[test]
fn it_can_start_from_what_it_finds_chase_a_target_and_then_let_go() {
    let (mut tween, mut x) = (Tween::to(10.0), 2.0);
    tween.apply(&mut x, 0.5);
    assert_eq!(x, 6.0);
    tween.set_target(20.0);
    tween.apply(&mut x, 0.5);
    assert_eq!(std::mem::take(&mut x), 20.0);
    tween.apply(&mut x, 0.5);
    assert_eq!(x, 0.0);
}

#[test]
fn several_values_move_together() {
    let from = (vec2(0.0, 0.0), Color::BLACK, Rect::default(), [0, 10]);
    let to = (vec2(2.0, 4.0), Color::RED, Rect::new(2.0, 2.0, 4.0, 4.0), [4, 20]);
    assert_eq!(
        Tween::new(from, to).update(0.5),
        (vec2(1.0, 2.0), Color::rgb(0.5, 0.0, 0.0), Rect::new(1.0, 1.0, 2.0, 2.0), [2, 15])
    );
}

#[test]
fn wild_times_neither_hang_nor_spoil_the_value() {
    for seconds in [0.0, -1.0, f32::NAN] {
        let mut instant = Tween::new(0.0, 1.0).over(seconds);
        assert!(
            !instant.is_finished() && instant.update(seconds) == 1.0 && instant.just_finished()
        );
        assert!(Tween::new(0.0_f32, 1.0).over(seconds).forever().update(1.0).is_finite());
    }
    assert!(Tween::new(0.0_f32, 1.0).over(1e-30).forever().update(f32::INFINITY).is_finite());
}

#[test]
fn a_timer_keeps_its_rate_at_any_frame_rate_and_shrugs_off_bad_steps() {
    for frames_per_second in [3_u16, 60, 144] {
        let mut timer = koma_anim::Timer::every(0.3);
        assert_eq!([f32::NAN, -1.0, f32::INFINITY].map(|delta| timer.update(delta)), [0; 3]);
        let count: u32 = (0..10 * frames_per_second)
            .map(|_| timer.update(1.0 / f32::from(frames_per_second)))
            .sum();
        assert!(count == 33 && (timer.progress() - 1.0 / 3.0).abs() < 1e-3);
    }
}

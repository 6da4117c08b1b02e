use crate::*;

fn stick(slot: u8, place: Vec2) -> [Event; 2] {
    [
        Event::GamepadMoved(slot, PadAxis::LeftX, place.x),
        Event::GamepadMoved(slot, PadAxis::LeftY, place.y),
    ]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_dead_zone_is_radial_and_continuous(x in -1.0..=1.0_f32, y in -1.0..=1.0_f32, zone in 0.0..0.9_f32) {
        let mut input = after(stick(0, vec2(x, y)));
        input.set_dead_zone(zone);
        let length = ((x.hypot(y) - zone) / (1.0 - zone)).clamp(0.0, 1.0);
        let expected = Vec2::from_angle(y.atan2(x)) * length;
        prop_assert!(input.gamepads()[0].left_stick().abs_diff_eq(expected, 1e-5));
        prop_assert!(input.direction(Control::LEFT_STICK).abs_diff_eq(expected, 1e-5));
    }
}

#[test]
fn a_stick_direction_is_a_button_that_does_not_chatter() {
    let mut input = Input::new();
    let seen = [0.79, 0.81, 0.78, 0.82, 0.6, f32::NAN].map(|push| {
        frame(&mut input, stick(2, vec2(0.0, -push)));
        (input.pressed(Pad::LeftStickUp), input.down(Pad::LeftStickUp.on(2)))
    });
    assert_eq!(
        seen,
        [
            (false, false),
            (true, true),
            (false, true),
            (false, true),
            (false, false),
            (false, false)
        ]
    );
    input.set_stick_threshold(0.5);
    frame(&mut input, stick(2, vec2(0.7, 0.7)));
    assert_eq!(input.held_buttons().count(), 2);
}

#[test]
fn a_trigger_is_both_analogue_and_a_button() {
    let mut input = after([Event::GamepadMoved(0, PadAxis::RightTrigger, 0.25)]);
    assert_eq!((input.axis(Pad::RightTrigger), input.down(Pad::RightTrigger)), (0.25, false));
    frame(&mut input, [Event::GamepadMoved(0, PadAxis::LeftTrigger, 0.75)]);
    assert_eq!(
        (
            input.axis(Control::axis(Pad::LeftTrigger, Pad::RightTrigger)),
            input.pressed(Pad::LeftTrigger)
        ),
        (-0.5, true)
    );
}

#[test]
fn only_a_connected_gamepad_rumbles_and_within_range() {
    let mut input = after([Event::GamepadConnected(1, "pad".into())]);
    input.rumble(0, 1.0, 1.0, 1.0);
    input.rumble(1, 0.5, 0.5, 0.5);
    input.rumble(1, 7.0, f32::NAN, f32::INFINITY);
    let rumbles: Vec<_> = input
        .take_rumbles()
        .iter()
        .map(|rumble| (rumble.slot, rumble.strong, rumble.weak, rumble.seconds))
        .collect();
    assert_eq!(rumbles, [(1, 1.0, 0.0, 60.0)]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_held_direction_repeats_ten_times_a_second_at_any_frame_rate(rate in 11..500_u32, by_stick: bool) {
        let tilt = Event::GamepadMoved(0, PadAxis::LeftY, 1.0);
        let mut input = after([if by_stick { tilt } else { press(Pad::Down) }, press(Pad::A)]);
        let mut times = Vec::new();
        for frame in 1..=2 * rate {
            input.start_frame(1.0 / f64::from(rate));
            prop_assert!(!input.pressed_or_repeated(Pad::A) && !input.any_pressed());
            if input.pressed_or_repeated([Pad::Down, Pad::LeftStickDown]) {
                times.push(f64::from(frame) / f64::from(rate));
            }
        }
        prop_assert_eq!(times.len(), 17);
        for (time, index) in times.into_iter().zip(0..) {
            let late = time - (0.4 + 0.1 * f64::from(index));
            prop_assert!((-1e-5..1.0 / f64::from(rate)).contains(&late));
        }
    }
}

#[test]
fn a_repeat_is_single_after_a_stall_seen_by_one_tick_and_can_be_claimed_or_turned_off() {
    let mut input = after([press(Pad::Left)]);
    let mut repeats_after = |seconds, prepare: fn(&mut Input)| {
        input.start_frame(seconds);
        prepare(&mut input);
        input.pressed_or_repeated(Pad::Left)
    };
    assert!(repeats_after(5.05, Input::start_tick));
    assert!(!repeats_after(0.01, Input::start_tick));
    assert!(!repeats_after(1.0, Input::claim_all));
    assert!(repeats_after(1.0, |input| input.set_pad_repeat(f32::INFINITY, 0.0)));
    assert!(!repeats_after(1e6, |_| {}));
}

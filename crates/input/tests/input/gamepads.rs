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

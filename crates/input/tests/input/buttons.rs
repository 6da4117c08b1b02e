use std::collections::BTreeMap;

use crate::*;

#[test]
fn two_clicks_inside_one_frame_give_both_edges_twice() {
    let mut input = Input::new();
    input.tap(Mouse::Left);
    input.tap(Mouse::Left);
    assert!(!input.any_pressed(), "events wait for the next frame");
    frame(&mut input, []);
    assert!(input.pressed((Key::Space, Mouse::Left)) && input.released(Mouse::Left));
    assert!(
        input.press_count(Mouse::Left) == 2
            && input.double_pressed(Mouse::Left)
            && !input.any_down()
    );
    frame(&mut input, []);
    assert!(
        !input.any_pressed() && !input.released(Mouse::Left) && !input.double_pressed(Mouse::Left)
    );
}

#[test]
fn key_repeat_is_not_a_press() {
    let mut input = after([press(Key::A)]);
    frame(&mut input, [press(Key::A)]);
    assert!(input.down(Key::A) && !input.pressed(Key::A) && input.pressed_or_repeated(Key::A));
    frame(&mut input, []);
    assert!(!input.pressed_or_repeated(Key::A));
}

#[test]
fn losing_focus_releases_once_and_keeps_the_pointer() {
    let held = || [press(Key::A), press(Pad::B), Event::Touched(1, vec2(3.0, 4.0))];
    let mut input = after(held());
    frame(&mut input, [Event::FocusLost, Event::FocusLost, release(Key::A)]);
    assert_eq!(
        (input.released_buttons().count(), input.any_down(), input.mouse_position()),
        (4, false, vec2(3.0, 4.0))
    );
    input.set_release_on_focus_loss(false);
    frame(&mut input, held().into_iter().chain([Event::FocusLost]));
    assert_eq!(input.held_buttons().count(), 4);
}

#[test]
fn a_modifier_means_either_side() {
    let input = after([press(Key::RightShift), press(Key::Ctrl)]);
    assert!(
        input.pressed(Key::Shift)
            && input.down(Key::LeftCtrl)
            && !input.down([Key::LeftShift, Key::Alt])
    );
}

#[test]
fn doubles_are_timed_from_press_to_press_and_from_release_to_release() {
    let mut input = after([press(Key::A)]);
    assert!(!input.double_pressed_within(Key::A, f32::INFINITY));
    (0..7).for_each(|_| frame(&mut input, []));
    frame(&mut input, [release(Key::A)]);
    frame(&mut input, [press(Key::A)]);
    assert!(!input.double_pressed(Key::A) && input.double_pressed_within(Key::A, 0.5625));
    (0..2).for_each(|_| frame(&mut input, []));
    frame(&mut input, [release(Key::A)]);
    assert!(input.double_released(Key::A) && !input.double_released_within(Key::A, 0.24));
    assert_eq!(
        (input.since_pressed([Key::A, Key::B]), input.since_released(Key::A)),
        (0.1875, 0.0)
    );
    assert_eq!(input.since_pressed(Key::B), f32::INFINITY);
}

#[test]
fn a_custom_button_has_edges_and_can_be_removed() {
    const FIRE: Custom = Custom::new("fire");
    let mut input = Input::new();
    let seen = [true, true, false, true].map(|down| {
        input.set_down(FIRE, down);
        frame(&mut input, []);
        (input.pressed_or_repeated(FIRE), input.released(FIRE), input.double_pressed(FIRE))
    });
    assert_eq!(
        seen,
        [(true, false, false), (false, false, false), (false, true, false), (true, false, true)]
    );
    assert_eq!(input.since_pressed(FIRE), 0.0);
    input.remove_custom(FIRE);
    assert!(!input.down(FIRE) && input.since_pressed(FIRE).is_infinite());
}

fn any_event() -> impl Strategy<Value = Event> {
    let buttons: Vec<Button> = vec![
        Key::A.into(),
        Key::Shift.into(),
        Key::LeftShift.into(),
        Mouse::Left.into(),
        Mouse::WheelUp.into(),
        Pad::A.into(),
        Pad::LeftStickLeft.on(1),
        Pad::LeftTrigger.on(0),
        Button::Touch,
    ];
    let (button, axis) = (
        prop::sample::select(buttons),
        prop::sample::select(vec![PadAxis::LeftX, PadAxis::LeftTrigger]),
    );
    (0..10, button, 0..2_u8, axis, -1.5..1.5_f32).prop_map(|(kind, button, number, axis, value)| {
        match kind {
            0 | 1 => press(button),
            2 => release(button),
            3 => Event::Touched(number.into(), Vec2::splat(value)),
            4 => Event::TouchEnded(number.into()),
            5 => Event::GamepadMoved(number, axis, value),
            6 => Event::GamepadDisconnected(number),
            7 => Event::Wheel(Vec2::splat(value)),
            8 => Event::Composing("x".repeat(number.into()), None),
            _ => Event::FocusLost,
        }
    })
}

/// For each button, its presses less its releases.
#[derive(Default)]
struct Balance(BTreeMap<Button, i32>, usize);

impl Balance {
    fn add(&mut self, input: &Input) {
        input.pressed_buttons().for_each(|button| *self.0.entry(button).or_default() += 1);
        input.released_buttons().for_each(|button| *self.0.entry(button).or_default() -= 1);
        self.1 += input.pressed_buttons().count();
        assert!(self.0.iter().all(|(button, balance)| *balance == i32::from(input.down(button))));
        assert!(input.held_buttons().all(|button| self.0.contains_key(&button)));
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn presses_and_releases_pair_up_in_frames_and_in_ticks(frames in prop::collection::vec((prop::collection::vec(any_event(), 0..6), 0..3), 0..40)) {
        let (mut input, mut by_frame, mut by_tick) = (Input::new(), Balance::default(), Balance::default());
        for (events, ticks) in frames.into_iter().chain([(vec![Event::FocusLost], 1)]) {
            frame(&mut input, events);
            for _ in 0..ticks {
                input.start_tick();
                by_tick.add(&input);
            }
            input.end_tick();
            by_frame.add(&input);
        }
        prop_assert!(!input.any_down());
        prop_assert_eq!(by_frame.1, by_tick.1);
    }
}

#[test]
fn claimed_input_leaves_no_trace_in_frames_or_ticks() {
    let mut input = Input::new();
    input.press(Key::W);
    input.start_frame(1.0);
    input.press(Key::Enter);
    input.tap(Key::A);
    input.type_text("a");
    input.press(Mouse::Left);
    input.send(Event::Wheel(koma_math::Vec2::Y));
    input.start_frame(1.0);
    input.claim_keyboard();
    assert!(input.pressed(Mouse::Left) && input.events().len() == 6);
    input.claim_pointer();
    assert!(!input.any_pressed() && input.text().is_empty() && input.wheel().y == 0.0);
    assert_eq!(input.since_pressed(Key::A), f32::INFINITY);

    // The first is the system's repeat.
    input.press(Key::Enter);
    input.release(Key::Enter);
    input.start_frame(1.0);
    input.start_tick();
    assert!(
        input.pressed_buttons().eq([Key::W.into()]) && input.held_buttons().eq([Key::W.into()])
    );
    assert!(
        input.released_buttons().count() == 0 && input.text().is_empty() && input.wheel().y == 0.0
    );
    input.press(Key::Enter);
    input.start_frame(1.0);
    assert!(input.pressed(Key::Enter));
}

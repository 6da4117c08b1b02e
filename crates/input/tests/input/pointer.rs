use crate::*;

#[test]
fn motion_and_wheel_add_up_over_a_frame() {
    let steps = [vec2(100.0, 100.0), vec2(103.0, 100.0), Vec2::NAN, vec2(105.0, 99.0)];
    let mut input = after(steps.into_iter().flat_map(|place| {
        [
            Event::MouseMoved(place),
            Event::Wheel(vec2(0.0, 0.625)),
            Event::MouseMotion(place * 0.0 + 2.0),
        ]
    }));
    assert_eq!((input.mouse_position(), input.previous_mouse_position()), (steps[3], steps[0]));
    assert_eq!(
        (input.mouse_delta(), input.wheel(), input.mouse_motion()),
        (vec2(5.0, -1.0), vec2(0.0, 2.5), vec2(6.0, 6.0))
    );
    assert!(
        input.press_count(Mouse::WheelDown) == 2 && input.mouse_moved() && input.is_mouse_inside()
    );
    frame(&mut input, [Event::Wheel(vec2(0.0, 0.5)), Event::MouseGone]);
    assert!(
        input.press_count(Mouse::WheelDown) == 1
            && !input.mouse_moved()
            && !input.is_mouse_inside()
    );
}

#[test]
fn the_first_finger_is_the_mouse_and_every_finger_is_listed() {
    let listed = |input: &Input| {
        input
            .touches()
            .map(|touch| (touch.id, touch.position.x, touch.start.x, touch.pressed, touch.released))
            .collect::<Vec<_>>()
    };
    let mut input = after([
        Event::MouseMoved(Vec2::ZERO),
        Event::Touched(4, vec2(10.0, 0.0)),
        Event::Touched(9, vec2(50.0, 0.0)),
    ]);
    assert_eq!(listed(&input), [(4, 10.0, 10.0, true, false), (9, 50.0, 50.0, true, false)]);
    assert!(input.pressed(Button::Touch) && input.pressed(Mouse::Left));
    assert_eq!((input.mouse_position().x, input.mouse_moved()), (10.0, false));
    frame(
        &mut input,
        [
            Event::Touched(4, vec2(12.0, 0.0)),
            Event::TouchEnded(4),
            Event::Touched(9, vec2(60.0, 0.0)),
        ],
    );
    assert_eq!(listed(&input), [(9, 60.0, 50.0, false, false), (4, 12.0, 10.0, false, true)]);
    assert!(
        input.released(Mouse::Left)
            && input.down(Button::Touch)
            && input.mouse_position().x == 12.0
    );
    frame(&mut input, [Event::TouchEnded(9)]);
    assert!(input.released(Button::Touch));

    input.set_touch_as_mouse(false);
    frame(&mut input, [Event::Touched(1, vec2(99.0, 0.0))]);
    assert!(
        input.down(Button::Touch) && !input.down(Mouse::Left) && input.mouse_position().x == 12.0
    );
}

#[test]
fn a_click_or_a_tap_is_where_the_pointer_was_then() {
    let mut input = Input::new();
    input.move_mouse((10.0, 20.0));
    input.tap(Mouse::Right);
    input.send(Event::Touched(1, koma_math::vec2(3.0, 4.0)));
    input.move_mouse((500.0, 500.0));
    input.start_frame(0.0);
    let places = [Mouse::Right, Mouse::Left, Mouse::Middle]
        .map(|button| input.pressed_at(button).map(Into::into));
    assert_eq!(places, [Some((10.0, 20.0)), Some((3.0, 4.0)), None]);
}

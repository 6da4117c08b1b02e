//! Tests of input state, from scripted events.

use koma_input::{Event, Input, Key, Mouse};
use koma_math::vec2;

#[test]
fn a_tap_inside_one_frame_gives_both_edges() {
    let mut input = Input::new();
    input.tap(Mouse::Left);
    assert!(!input.pressed(Mouse::Left), "events wait for the next frame");
    input.start_frame();
    assert!(input.pressed((Key::Space, Mouse::Left)) && input.released(Mouse::Left));
    assert!(!input.down(Mouse::Left));
}

#[test]
fn key_repeat_is_not_a_press_and_losing_focus_releases() {
    let mut input = Input::new();
    input.press(Key::A);
    input.start_frame();
    input.press(Key::A);
    input.start_frame();
    assert!(input.down(Key::A) && !input.pressed(Key::A));
    input.send(Event::FocusLost);
    input.start_frame();
    assert!(input.released(Key::A) && !input.down(Key::A));
}

#[test]
fn exactly_one_tick_sees_a_press() {
    let mut input = Input::new();
    input.tap(Key::A);
    input.start_frame();
    input.start_frame();
    let seen = [(); 3].map(|()| {
        input.start_tick();
        input.pressed(Key::A)
    });
    assert_eq!(seen, [true, false, false]);
}

#[test]
fn motion_and_wheel_add_up_over_a_frame() {
    let mut input = Input::new();
    for position in [(100.0, 100.0), (103.0, 100.0), (105.0, 99.0)] {
        input.move_mouse(position);
        input.send(Event::Wheel(vec2(0.0, 0.5)));
    }
    input.start_frame();
    assert_eq!(input.mouse_position(), vec2(105.0, 99.0));
    assert_eq!((input.mouse_delta(), input.wheel()), (vec2(5.0, -1.0), vec2(0.0, 1.5)));
}

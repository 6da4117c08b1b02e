use crate::*;

const FIXTURE: &str = include_str!("../fixtures/bindings-v1.bindings");

#[derive(Clone, Debug, PartialEq)]
enum Act {
    Move,
    Zoom,
    Jump,
    Pause,
}

fn defaults() -> Actions<Act> {
    Actions::new()
        .with(Act::Move, [Control::WASD, Control::LEFT_STICK])
        .with(Act::Zoom, Control::axis(Key::Q, Key::E))
        .with(Act::Jump, (Key::Space, Pad::A))
        .with(Act::Pause, Key::P)
}

#[test]
fn actions_are_buttons_axes_and_directions() {
    let (actions, mut input) = (defaults(), after([Key::W, Key::D, Key::Q, Key::Space].map(press)));
    assert!(input.direction(&actions[Act::Move]).abs_diff_eq(vec2(1.0, -1.0) / 2_f32.sqrt(), 1e-6));
    assert!(
        input.axis(&actions[Act::Zoom]) == -1.0
            && input.pressed(&actions[Act::Jump])
            && !input.down(&actions[Act::Pause])
    );
    frame(&mut input, [press(Key::E)]);
    assert!(input.axis(&actions[Act::Zoom]) == 0.0 && !input.down(&Actions::new()[Act::Jump]));
}

#[test]
fn each_player_hears_and_rebinds_only_their_own_gamepad() {
    let (mut players, input) = ([defaults(), defaults()], after([press(Pad::A.on(1))]));
    players.iter_mut().zip(0..).for_each(|(actions, slot)| actions.set_gamepad(Some(slot)));
    let seen = players.map(|actions| (input.pressed(&actions[Act::Jump]), actions.capture(&input)));
    assert_eq!(seen, [(false, None), (true, Some(Pad::A.into()))]);
}

#[test]
fn rebinding_to_a_taken_button_swaps_the_two() {
    let mut actions = defaults();
    actions.rebind(Act::Jump, 0, Key::W);
    actions.rebind(Act::Pause, 1, Pad::Start);
    actions.rebind(Act::Pause, 9, Pad::Start);
    let moving = [Control::direction(Key::A, Key::D, Key::Space, Key::S), Control::LEFT_STICK];
    assert_eq!(
        actions,
        defaults()
            .with(Act::Jump, (Key::W, Pad::A))
            .with(Act::Move, moving)
            .with(Act::Pause, (Key::P, Pad::Start))
    );
}

#[test]
fn version_one_opens_whole_and_round_trips() {
    let expected = defaults()
        .with(Act::Move, [Control::ARROWS, Control::LEFT_STICK])
        .with(
            Act::Zoom,
            [
                Control::axis(Key::Minus, Key::Equal),
                Control::axis(Mouse::WheelUp, Mouse::WheelDown),
            ],
        )
        .with(
            Act::Jump,
            (Key::Shift, Pad::LeftBumper.on(1), Pad::Raw(7), Button::Touch, Custom::new("big red")),
        )
        .with(Act::Pause, Vec::<Key>::new());
    for text in [
        FIXTURE.to_owned(),
        format!("\u{feff}{}", FIXTURE.replace('\n', " \r\n")),
        expected.to_text(),
    ] {
        let mut actions = defaults();
        actions.apply_text(&text).unwrap();
        assert_eq!(actions, expected);
    }
}

#[test]
fn an_action_that_the_file_lacks_keeps_its_default() {
    let mut actions = defaults();
    actions.apply_text("koma-bindings 1\njump=enter").unwrap();
    assert_eq!(actions, defaults().with(Act::Jump, Key::Enter));
}

#[test]
fn a_fault_has_a_place_and_a_remedy_and_changes_nothing() {
    let cases = [
        (
            "koma-bindings 1\nPause = x\nJump = a, spcae",
            "line 3, column 11: \"spcae\" is not a button; the nearest is \"space\"",
        ),
        (
            "koma-bindings 1\n\n  Jmup = a",
            "line 3, column 3: \"Jmup\" is not an action; the nearest is \"Jump\"",
        ),
        ("koma-bindings 1\nMove = a b c", "line 2, column 8: there must be one, two or four"),
        ("koma-bindings 1\nJump = a\nJump = b", "line 3, column 1: Jump is bound twice"),
        ("koma-bindings 1\nJump", "line 2, column 1: it must look like"),
        ("koma-bindings 2\nJump = a", "line 1, column 1: it has format version 2"),
        ("", "line 1, column 1: it must start with"),
    ];
    for (text, expected) in cases {
        let mut actions = defaults();
        let error = actions.apply_text(text).unwrap_err().to_string();
        assert!(error.starts_with(expected) && actions == defaults(), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_damaged_file_is_applied_whole_or_not_at_all(at in 0..FIXTURE.len(), cut in 0..9_usize, junk in "[ =,#%\né\u{feff}a-z]{0,4}") {
        let mut actions = defaults();
        let text = [&FIXTURE[..at], &junk, FIXTURE.get(at + cut..).unwrap_or("")].concat();
        prop_assert!(actions.apply_text(&text).is_ok() || actions == defaults());
    }
}

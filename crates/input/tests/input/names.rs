use crate::*;

#[test]
fn shakus_names_parse_and_print() {
    let names: [(&str, Button); 11] = [
        ("a", Key::A.into()),
        ("1", Key::Digit1.into()),
        ("left", Key::Left.into()),
        ("f1", Key::F1.into()),
        ("numpad_0", Key::Numpad0.into()),
        ("shift", Key::Shift.into()),
        ("grave_accent", Key::Backquote.into()),
        ("mouse_middle", Mouse::Middle.into()),
        ("touch", Button::Touch),
        ("gamepad0_a", Pad::A.on(0)),
        ("gamepad3_frontBottomLeft", Pad::LeftTrigger.on(3)),
    ];
    for (name, button) in names {
        assert_eq!((name.parse(), button.to_string()), (Ok(button), name.to_owned()));
    }
    for (alias, name) in [
        ("n1", "1"),
        (" PageUp ", "page_up"),
        ("close_braket", "close_bracket"),
        ("GAMEPAD_left_bumper", "gamepad_frontTopLeft"),
    ] {
        assert_eq!(alias.parse::<Button>().unwrap().to_string(), name);
    }
}

#[test]
fn an_unknown_name_gives_the_nearest() {
    for (name, nearest) in
        [("spcae", "space"), ("mouse_rigth", "mouse_right"), ("gamepad2_strat", "gamepad2_start")]
    {
        assert_eq!(name.parse::<Button>().unwrap_err().nearest, nearest);
    }
    assert!("é".repeat(1 << 20).parse::<Button>().unwrap_err().to_string().len() < 200);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_custom_name_comes_back(name in "(?s).{0,40}") {
        let button = Button::Custom(Custom::new(&name));
        prop_assert_eq!(button.to_string().parse(), Ok(button));
    }

    #[test]
    fn whatever_parses_prints_as_the_same_button(name in "(gamepad[0-9]{0,3}_(raw)?|custom_|mouse_|n|f)?[a-z0-9%é]{0,3}") {
        if let Ok(button) = name.parse::<Button>() {
            prop_assert_eq!(button.to_string().parse(), Ok(button));
        }
    }
}

use crate::*;

#[test]
fn text_comes_in_order_can_be_read_twice_and_expires() {
    let mut input = after(["é", "\u{8}a\r", "{b}日"].map(|text| Event::Text(text.into())));
    assert_eq!([input.text(), input.text()], ["éa{b}日"; 2]);
    frame(&mut input, []);
    assert_eq!(input.text(), "");
}

#[test]
fn keys_that_compose_are_not_presses() {
    let mut input = after([Event::Composing("にほ".into(), Some(4)), press(Key::Space)]);
    assert_eq!((input.composing(), input.any_pressed()), (Some(("にほ", Some(3))), false));
    frame(&mut input, [release(Key::Space), Event::Text("日本".into()), press(Key::Enter)]);
    assert!(
        input.composing().is_none() && !input.released(Key::Space) && input.pressed(Key::Enter)
    );
}

#[test]
fn labels_follow_the_layout_once_it_is_known() {
    let known = [(Key::W, 'ц'), (Key::Digit1, '&'), (Key::Minus, 'ß'), (Key::Space, ' ')];
    let input = after(known.map(|(key, character)| Event::KeyCharacter(key.into(), character)));
    let keys =
        [Key::W, Key::Digit1, Key::Minus, Key::Space, Key::LeftShift, Key::F11, Key::Numpad3];
    assert_eq!(
        keys.map(|key| input.label(key)),
        ["Ц", "1", "ß", "Space", "Left Shift", "F11", "Numpad 3"]
    );
    assert_eq!(
        [input.label(Pad::LeftStickUp.on(1)), input.label(Mouse::Left)],
        ["Pad 2 Left Stick Up", "Left Mouse"]
    );
}

#[test]
fn ending_text_entry_in_mid_composition_frees_the_keys_with_no_word_from_the_system() {
    let (mut input, area) = (Input::new(), Some(koma_math::Rect::default()));
    input.set_text_entry(area);
    frame(&mut input, [Event::Composing("に".into(), None)]);
    // Off and on again within a frame is no change.
    input.set_text_entry(None);
    input.set_text_entry(area);
    frame(&mut input, []);
    assert!(input.composing().is_some());
    input.set_text_entry(None);
    frame(&mut input, [press(Key::W)]);
    assert!(input.composing().is_none() && input.pressed(Key::W));
}

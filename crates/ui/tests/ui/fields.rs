use koma_gfx::{Font, TextLayout};

use crate::*;

/// With how often it has been entered.
fn field(text: &str, most: usize) -> Game<(String, usize)> {
    Game::new((text.to_owned(), 0), move |ui, (text, entered)| {
        *entered += usize::from(ui.max_length(most).text_field("Name", text).chosen);
        ui.button("Next");
    })
}

impl Game<(String, usize)> {
    fn text(&self) -> &str {
        &self.state.0
    }

    fn write(&mut self, text: &str) -> &mut Self {
        self.send([Event::Text(text.to_owned())])
    }

    /// All within one frame.
    fn chord(&mut self, keys: &[Key]) -> &mut Self {
        let (down, up) = (
            keys.iter().map(|&key| Event::Pressed(key.into())),
            keys.iter().rev().map(|&key| Event::Released(key.into())),
        );
        self.send(down.chain(up))
    }
}

/// Against a list of characters, each of which Unicode keeps whole and none of which join each other.
#[test]
fn random_editing_goes_by_whole_characters_and_all_of_it_can_be_undone() {
    let characters = ["a", "e\u{301}", " ", "👩‍👩‍👧", "🇫🇷", "한", "👍🏽", "{"];
    for seed in 0..30 {
        let (mut game, mut random) = (field("", 12), Random::new(seed));
        let (mut model, mut copied, mut anchor, mut caret) =
            (Vec::new(), Vec::new(), 0_usize, 0_usize);
        for _ in 0..80 {
            let (mut selection, selects) =
                (anchor.min(caret)..anchor.max(caret), random.chance(0.4));
            let mut inserted = None;
            match random.range(0..9) {
                0..=2 => {
                    let character = *random.pick(&characters).unwrap();
                    game.write(character);
                    inserted = Some(vec![character]).filter(|_| model.len() - selection.len() < 12);
                }
                3 | 4 => {
                    let key = *random
                        .pick(&[Key::Left, Key::Right, Key::Left, Key::Home, Key::End])
                        .unwrap();
                    game.chord(&[Key::LeftShift, key][usize::from(!selects)..]);
                    caret = match (key, selects || selection.is_empty()) {
                        (Key::Home, _) => 0,
                        (Key::End, _) => model.len(),
                        (Key::Left, true) => caret.saturating_sub(1),
                        (Key::Left, false) => selection.start,
                        (_, true) => model.len().min(caret + 1),
                        (_, false) => selection.end,
                    };
                    anchor = if selects { anchor } else { caret };
                }
                5 | 6 => {
                    game.chord(&[if selects { Key::Delete } else { Key::Backspace }]);
                    if selection.is_empty() {
                        selection = if selects {
                            caret..model.len().min(caret + 1)
                        } else {
                            caret.saturating_sub(1)..caret
                        };
                    }
                    inserted = Some(Vec::new());
                }
                7 => {
                    game.chord(&[Key::LeftCtrl, if selects { Key::X } else { Key::C }]);
                    copied = if selection.is_empty() {
                        copied
                    } else {
                        model[selection.clone()].to_vec()
                    };
                    inserted = selects.then(Vec::new);
                }
                _ => {
                    game.chord(&[Key::LeftCtrl, Key::V]);
                    let fitting: Vec<_> =
                        copied.iter().copied().take(12 + selection.len() - model.len()).collect();
                    inserted = Some(fitting).filter(|fitting| !fitting.is_empty());
                }
            }
            if let Some(inserted) = inserted {
                (anchor, caret) =
                    (selection.start + inserted.len(), selection.start + inserted.len());
                model.splice(selection, inserted);
            }
            assert_eq!(
                (game.text(), &game.machine.clipboard),
                (model.concat().as_str(), &copied.concat()),
                "seed {seed}"
            );
        }
        (0..80).for_each(|_| _ = game.chord(&[Key::LeftCtrl, Key::Z]));
        assert_eq!(game.text(), "");
        (0..80).for_each(|_| _ = game.chord(&[Key::LeftCtrl, Key::Y]));
        assert_eq!((game.text(), game.seen.len()), (model.concat().as_str(), 0));
    }
}

#[test]
fn words_are_stepped_over_deleted_and_undone_whole() {
    let mut game = field("", 99);
    "one two three".chars().for_each(|letter| _ = game.write(&letter.to_string()));
    assert_eq!(game.chord(&[Key::LeftCtrl, Key::Z]).text(), "one two ");
    assert_eq!(
        game.chord(&[Key::LeftCtrl, Key::Left])
            .write("2")
            .chord(&[Key::LeftCtrl, Key::Delete])
            .text(),
        "one 2 "
    );
    assert_eq!(
        game.tap([Key::Space, Key::Enter, Key::Down]).write("lost").state,
        ("one 2 ".to_owned(), 1)
    );
    assert_eq!((game.focused(), game.machine.input.text_entry()), ("Next", None));
}

#[test]
fn shortcuts_follow_the_layout_and_altgr_types() {
    let mut game = field("", 99);
    game.write("azerty")
        .send([Event::KeyCharacter(Key::W.into(), 'z'), Event::KeyCharacter(Key::Z.into(), 'w')]);
    assert_eq!(game.chord(&[Key::LeftCtrl, Key::Z]).text(), "azerty");
    assert_eq!(game.chord(&[Key::LeftCtrl, Key::W]).text(), "");
    let altgr = [Key::LeftCtrl, Key::RightAlt, Key::V].map(|key| Event::Pressed(key.into()));
    assert_eq!(game.send(altgr).write("@").text(), "@");
}

#[test]
fn what_is_pasted_becomes_one_line_within_the_limit_and_stays_text() {
    let mut game = field("", 16);
    game.machine.clipboard = format!("a\r\nb\t\0{{{{fc:red}}}}{}", "z".repeat(20_000_000));
    assert_eq!(game.chord(&[Key::LeftCtrl, Key::V]).text(), "a b {{fc:red}}zz");
    assert!(game.ui.find("a b {{fc:red}}zz").is_some());
}

#[test]
fn an_input_method_shows_its_text_at_the_caret_and_keeps_its_keys() {
    let mut game = field("ab", 99);
    game.tap([Key::Left]).send([Event::Composing("にほ".into(), Some(3))]);
    assert!(game.rect("aにほb").contains(game.machine.input.text_entry().unwrap().center()));
    game.tap([Key::Backspace, Key::Down]);
    game.send([
        Event::Composing(String::new(), None),
        Event::Text("日本".into()),
        Event::Pressed(Key::Enter.into()),
    ]);
    assert_eq!((game.focused(), &game.state), ("Name", &("a日本b".to_owned(), 0)));
}

#[test]
fn arrows_go_the_way_that_they_point_in_right_to_left_text() {
    let mut game = field("שלום", 99);
    let caret = |game: &mut Game<_>| game.machine.input.text_entry().unwrap().center().x;
    let (area, end) = (game.frames(1).rect("שלום"), caret(&mut game));
    assert!(end > area.center().x, "it is set from the right");
    assert!(caret(game.tap([Key::Right])) > end && caret(game.tap([Key::Left])) == end);
    assert_eq!(game.tap([Key::Right]).write("!").text(), "שלו!ם");
    assert_eq!(game.tap([Key::Home, Key::Delete]).text(), "לו!ם");
}

#[test]
fn the_mouse_places_the_caret_and_selects_and_a_long_text_keeps_the_caret_in_view() {
    let mut game = field("one two six", 99);
    let (area, layout) = (
        game.tap([Key::Down]).rect("one two six"),
        TextLayout::new("one two six", &Font::default(), 20.0, None),
    );
    let at = |index| vec2(area.x + 8.0 + layout.caret(index).x, area.center().y);
    assert_eq!(
        game.click_at(at(1)).write("-").chord(&[Key::Backspace]).write("+").text(),
        "o+ne two six"
    );
    game.chord(&[Key::Backspace])
        .frames(30)
        .drag(at(2), at(6), true)
        .chord(&[Key::LeftCtrl, Key::C]);
    assert_eq!(game.machine.clipboard, "e tw");
    assert_eq!(game.click_at(at(5)).tap([Mouse::Left]).write("2").text(), "one 2 six");
    assert_eq!(game.send([Event::MouseMoved(game.rect("Next").center())]).focused(), "Name");
    game.write(&"wide ".repeat(15));
    for key in [Key::End, Key::Home] {
        assert!(area.contains(game.tap([key]).machine.input.text_entry().unwrap().center()));
    }
}

#[test]
fn a_field_that_shows_during_play_has_the_keys_only_while_it_is_typed_in() {
    let mut game = Game::new((String::new(), 0), |ui, (text, entered)| {
        *entered += usize::from(ui.pointer_only().text_field("Chat", text).chosen)
    });
    game.write("no")
        .click("Chat")
        .write("a")
        .tap([Key::W])
        .send([Event::Text("b".into()), Event::Pressed(Key::Enter.into())]);
    game.write("no")
        .click("Chat")
        .tap([Key::End])
        .write("c")
        .tap([Key::Escape])
        .write("no")
        .tap([Key::S]);
    game.click("Chat").click_at(Vec2::ONE).write("no");
    assert_eq!(
        (game.state, game.seen),
        (("abc".to_owned(), 1), vec![Key::S.into(), Mouse::Left.into()])
    );
}

#[test]
fn a_gamepad_or_a_finger_types_on_keys_on_the_screen() {
    let mut game = field("", 99);
    assert_eq!(game.tap([Pad::Down]).focused(), "Next", "it does not trap a gamepad");
    game.tap([Pad::Up, Pad::A, Pad::A, Pad::Right, Pad::A, Pad::Down, Pad::A]);
    assert_eq!(game.text(), "Abl");
    game.click("←").click("OK");
    assert_eq!((game.focused(), &game.state), ("Name", &("Ab".to_owned(), 1)));
    game.send([Event::Touched(1, game.rect("Name").center()), Event::TouchEnded(1)]);
    assert!(game.ui.press("z") && game.frames(1).tap([Pad::B]).ui.find("OK").is_none());
    assert_eq!(game.state, ("Abz".to_owned(), 1));
}

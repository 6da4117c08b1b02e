use koma_input::{Actions, Control};

use crate::*;

fn actions(jump: (Key, Pad), up: Key) -> Actions<&'static str> {
    let moves = Control::direction(Key::A, Key::D, up, Key::S);
    Actions::new().with("jump", jump).with("move", moves).with("map", Key::M)
}

fn screen() -> Game<Actions<&'static str>> {
    Game::new(actions((Key::Space, Pad::A), Key::W), |ui, actions| {
        ui.binding("Leap", actions, "jump");
        ui.binding_part("Forward", actions, "move", 2);
        ui.binding("Map", actions, "map");
    })
}

#[test]
fn each_cell_takes_only_its_own_kind_of_button() {
    let mut game = screen();
    assert!(game.tap([Key::Enter]).tap([Pad::X]).ui.find("Press a key").is_some());
    game.tap([Key::Down]);
    assert_eq!((game.focused(), &game.state), ("Down", &actions((Key::Down, Pad::A), Key::W)));
    game.tap([Pad::Right, Pad::A]).tap([Key::Q]).tap([Pad::B]);
    assert_eq!((game.focused(), &game.state), ("Pad B", &actions((Key::Down, Pad::B), Key::W)));
    assert_eq!(game.seen, []);
}

#[test]
fn waiting_can_be_given_up_by_every_device() {
    let (mut game, before) = (screen(), screen().state);
    game.click("Space").tap([Key::Escape]).click("Space").tap([Pad::B]).click("Pad A").frames(310);
    game.click("Space").send([Event::Touched(1, Vec2::ONE)]).send([Event::TouchEnded(1)]);
    assert_eq!(game.tap([Key::Q]).state, before);
    assert!(
        game.click("Space").tap([Mouse::Right]).state["jump"]
            .buttons()
            .any(|own| own == Mouse::Right.into())
    );
}

#[test]
fn a_button_that_is_in_use_is_asked_about() {
    let mut game = screen();
    assert!(game.click("Space").tap([Key::W]).ui.find("W is used for Forward").is_some());
    assert_eq!(game.click("Cancel").state, screen().state);
    assert_eq!(
        game.click("Space").tap([Key::W]).click("Swap").state,
        actions((Key::W, Pad::A), Key::Space)
    );
    // The direction has no gamepad control to change, so the only empty cell that works is the map's.
    assert!(game.ui.press("-"));
    assert!(game.frames(2).tap([Pad::A]).ui.find("Pad A is used for Leap").is_some());
    game.click("Use for both");
    assert!(
        ["jump", "map"]
            .iter()
            .all(|&action| game.state[action].buttons().any(|own| own == Pad::A.into()))
    );
}

use crate::*;

fn list() -> Game<Vec<usize>> {
    Game::new(Vec::new(), |ui, chosen| {
        ui.height(300.0)
            .list(500, |ui, row| chosen.extend(ui.tooltip("tip").button(row).then_some(row)))
    })
}

#[test]
fn a_press_counts_where_it_is_let_go_and_every_click_of_a_slow_frame_counts() {
    let mut game = list();
    let [first, second] = ["0", "1"].map(|label| game.rect(label).center());
    game.drag(first, second, true).drag(vec2(5.0, 5.0), first, true);
    let click = |point| {
        [
            Event::MouseMoved(point),
            Event::Pressed(Mouse::Left.into()),
            Event::Released(Mouse::Left.into()),
        ]
    };
    assert_eq!(game.send([second, first].into_iter().flat_map(click)).state, [0, 1]);
    assert_eq!(game.seen, [Mouse::Left.into()], "the drag that began on the game is the game's");
    let hidden = game.rect("7");
    assert!(
        hidden.y > first.y + 280.0 && game.click_at(hidden.center()).state.len() == 2,
        "what is clipped cannot be clicked"
    );
}

#[test]
fn the_wheel_and_a_finger_scroll_and_choose_nothing() {
    let mut game = list();
    let start = game.rect("4");
    game.send([Event::MouseMoved(start.center()), Event::Wheel(vec2(0.0, 2.0))]);
    assert_eq!(game.machine.input.wheel(), Vec2::ZERO);
    assert_eq!(game.frames(30).rect("4").y, start.y - 120.0);
    game.drag(start.center(), start.center() - vec2(0.0, 80.0), false);
    let let_go = game.rect("10").y;
    assert!(game.frames(5).rect("10").y < let_go - 30.0, "it glides on");
    game.send([Event::Touched(1, start.center())]).send([Event::TouchEnded(1)]);
    let stopped = game.rect("10").y;
    assert_eq!((game.frames(5).rect("10").y, game.state.len(), game.seen.len()), (stopped, 0, 0));
}

#[test]
fn a_tooltip_comes_after_a_wait_and_stays_on_the_screen() {
    let mut game = Game::new((), |ui, ()| {
        ui.tooltip("Begin").button("Play");
        ui.anchor((1.0, 1.0))
            .enabled(false)
            .tooltip("A long reason that this cannot be used yet")
            .button("X");
    });
    assert!(
        game.frames(25).ui.find("Begin").is_none()
            && game.frames(10).rect("Begin").y > game.rect("Play").bottom()
    );
    game.send([Event::MouseMoved(game.rect("X").center())]).frames(40);
    let tip = game.rect("A long reason that this cannot be used yet");
    assert!(
        game.ui.find("Begin").is_none() && tip.right() < 800.0 && tip.bottom() < game.rect("X").y
    );
}

#[test]
fn things_move_between_slots_by_dragging_and_by_choosing() {
    let mut game = Game::new([Some("sword"), None, None, Some("key")], |ui, bag| {
        ui.grid(2, |ui| {
            (0..4).for_each(|slot| {
                _ = ui.slot(slot, slot, |ui| bag[slot].into_iter().for_each(|name| ui.label(name)))
            })
        });
        ui.dropped().into_iter().for_each(|(from, to)| bag.swap(from, to));
    });
    let [a, b, c, d] = ["0", "1", "2", "3"].map(|label| game.rect(label).center());
    assert_eq!(game.drag(a, b, true).frames(1).state, [None, Some("sword"), None, Some("key")]);
    assert_eq!(game.drag(b, d, false).frames(1).state, [None, Some("key"), None, Some("sword")]);
    let before = game.state;
    assert_eq!(
        game.drag(b, vec2(5.0, 5.0), true).drag(a, d, true).state,
        before,
        "nowhere, and from nothing"
    );
    assert_eq!(game.click_at(d).click_at(c).state, [None, Some("key"), Some("sword"), None]);
    assert_eq!(game.tap([Pad::A, Pad::Up, Pad::A]).state, [Some("sword"), Some("key"), None, None]);
    assert_eq!(
        game.tap([Pad::A, Pad::Down, Pad::B, Pad::A]).state,
        [Some("sword"), Some("key"), None, None]
    );
    assert_eq!(game.seen, []);
}

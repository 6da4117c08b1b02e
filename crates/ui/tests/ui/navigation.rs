use koma_input::{Control, PadAxis};

use crate::*;

fn menu() -> Game<Vec<&'static str>> {
    Game::new(Vec::new(), |ui, chosen| {
        for label in ["Play", "Locked", "Options", "Quit"] {
            if ui.enabled(label != "Locked").button(label) {
                chosen.push(label);
            }
        }
    })
}

#[test]
fn a_button_is_chosen_by_every_device_and_the_game_sees_none_of_it() {
    let mut game = menu();
    game.tap([Key::Enter, Key::Down, Key::Space])
        .tap([Pad::Down, Pad::A])
        .click("Play")
        .click("Locked");
    game.send([Event::Touched(1, game.rect("Options").center())]).send([Event::TouchEnded(1)]);
    assert!(game.ui.press("Quit") && !game.ui.press("Locked") && !game.ui.press("Absent"));
    assert_eq!(game.frames(1).state, ["Play", "Options", "Quit", "Play", "Options", "Quit"]);
    assert_eq!(game.seen, []);
    game.tap([Key::Q, Key::Escape]).click_at(vec2(5.0, 5.0));
    assert_eq!(game.seen, [Key::Q.into(), Key::Escape.into(), Mouse::Left.into()]);
}

#[test]
fn buttons_that_show_during_play_leave_the_keys_to_the_game() {
    let mut game =
        Game::new(0, |ui, count| *count += usize::from(ui.pointer_only().button("Pause")));
    game.tap([Key::Space, Key::Left]).click("Pause");
    assert_eq!((game.state, &game.seen[..]), (1, &[Key::Space.into(), Key::Left.into()][..]));
}

#[test]
fn a_held_direction_repeats_stops_at_the_end_and_does_not_move_the_hero() {
    for push in [Event::Pressed(Key::Down.into()), Event::GamepadMoved(0, PadAxis::LeftY, 1.0)] {
        let mut game =
            Game::new((), |ui, ()| ui.height(200.0).list(40, |ui, row| _ = ui.button(row)));
        let view = Rect { height: 200.0, ..game.rect("0") };
        assert_eq!(game.send([push]).frames(23).focused(), "1");
        assert_eq!(game.frames(1).focused(), "2");
        // Every 0.07 seconds.
        assert_eq!(game.frames(42).focused(), "12");
        assert_eq!(
            game.machine.input.direction([Control::ARROWS, Control::LEFT_STICK]),
            Vec2::ZERO
        );
        assert_eq!(game.frames(200).focused(), "39");
        assert_eq!(game.rect("39").bottom(), view.bottom());
    }
    assert_eq!(menu().tap([Key::Up]).focused(), "Quit", "a fresh press goes round");
}

#[test]
fn a_direction_that_is_held_as_a_menu_closes_goes_to_the_game_and_its_button_does_not() {
    let mut game = Game::new(true, |ui, is_open| *is_open = *is_open && !ui.button("Resume"));
    game.send([Event::GamepadMoved(0, PadAxis::LeftX, 1.0), Event::Pressed(Pad::A.into())])
        .frames(2);
    let input = &game.machine.input;
    assert_eq!(
        (input.axis(Control::LEFT_STICK), input.down(Pad::A), game.seen.len()),
        (1.0, false, 0)
    );
}

#[test]
fn the_focus_moves_by_position_and_reaches_everything_on_random_screens() {
    let mut game =
        Game::new((), |ui, ()| ui.grid(3, |ui| (0..8).for_each(|cell| _ = ui.button(cell))));
    let path = [Key::Right, Key::Down, Key::Right, Key::Right, Key::Down, Key::Left, Key::Tab]
        .map(|key| game.tap([key]).focused().to_owned());
    assert_eq!(path, ["1", "4", "5", "5", "7", "6", "7"]);

    for seed in 0..60 {
        let mut game = Game::sized((1920, 2000), false, 0, move |ui, count| {
            *count = 0;
            layout::random_screen(ui, &mut Random::new(seed), 2, count);
        });
        let (mut reached, mut next) = (vec![game.focused().to_owned()], 0);
        while let Some(from) = reached.get(next).cloned() {
            for key in [Key::Left, Key::Right, Key::Up, Key::Down] {
                game.ui.press(&from);
                let to = game.frames(1).tap([key]).focused().to_owned();
                reached.extend((!reached.contains(&to)).then_some(to));
            }
            next += 1;
        }
        assert_eq!(reached.len(), game.state, "seed {seed}");
    }
}

#[test]
fn the_focus_outlasts_changed_labels_and_comes_back_with_its_screen() {
    let mut game = Game::new((0, false, false), |ui, (frame, is_inside, has_extra)| {
        *frame += 1;
        if *is_inside {
            *is_inside = !(ui.button("Back") || ui.back());
            return;
        }
        if *has_extra {
            ui.button("Extra");
        }
        ui.button("First");
        *is_inside = ui.button(format_args!("Enter {}", if *has_extra { 0 } else { *frame }));
    });
    assert!(game.tap([Key::Down]).frames(5).focused().starts_with("Enter"));
    let label = game.focused().to_owned();
    assert!(game.click(&label).state.1, "a label that changes in every frame can be clicked");
    game.state.2 = true;
    game.tap([Key::Escape, Key::Down, Key::Down, Key::Enter]);
    assert_eq!(game.focused(), "Back");
    assert_eq!(
        (game.tap([Pad::B]).focused().to_owned(), game.seen.len()),
        ("Enter 0".to_owned(), 0)
    );
}

#[test]
fn the_focus_goes_to_a_neighbour_when_its_widget_is_removed_and_stays_on_one_that_is_disabled() {
    for is_removed in [true, false] {
        let mut game = Game::new(true, move |ui, is_for_sale| {
            ["Rope", "Torch"].into_iter().for_each(|name| _ = ui.button(name));
            if *is_for_sale || !is_removed {
                *is_for_sale &= !ui.enabled(*is_for_sale).button("Sword");
            }
        });
        assert_eq!(
            game.tap([Pad::Down, Pad::Down, Pad::A]).focused(),
            if is_removed { "Torch" } else { "Sword" }
        );
        assert_eq!(game.tap([Pad::Up]).focused(), if is_removed { "Rope" } else { "Torch" });
    }
}

#[test]
fn a_modal_takes_all_input_and_gives_the_focus_back() {
    let mut game = Game::new((false, 0, 0), |ui, (is_open, under, backs)| {
        *under += usize::from(ui.anchor((0.0, 0.0)).button("Under"));
        *is_open |= ui.button("Open");
        *backs += usize::from(ui.back());
        if *is_open && ui.modal(|ui| _ = (ui.button("Yes"), ui.first_focus().button("No"))) {
            *is_open = false;
        }
    });
    assert_eq!(game.click("Open").focused(), "No");
    assert!(!game.ui.press("Under"));
    assert_eq!(game.tap([Key::Up, Key::Up, Key::Up, Key::Q]).click("Yes").focused(), "Yes");
    assert_eq!(game.tap([Key::Escape]).focused(), "Open");
    game.tap([Key::Enter]).click("Under");
    assert_eq!((game.state, game.seen.len()), ((false, 0, 0), 0));
}

#[test]
fn a_key_that_is_pressed_under_a_modal_is_the_games_once_that_closes() {
    let mut game =
        Game::new(true, |ui, is_open| *is_open = *is_open && !ui.modal(|ui| ui.label("Paused")));
    assert!(!game.send([Event::Pressed(Key::D.into())]).machine.input.down(Key::D));
    assert!(game.tap([Key::Escape]).frames(1).machine.input.down(Key::D) && game.seen.is_empty());
}

#[test]
fn what_is_called_later_is_in_front() {
    let mut game = Game::new(Vec::new(), |ui, chosen| {
        chosen.extend(ui.anchor((0.5, 0.5)).pointer_only().button("Under").then_some(0));
        chosen.extend(ui.button("Over").then_some(1));
    });
    assert_eq!(game.click("Over").state, [1]);
}

#[test]
fn values_change_by_keys_gamepad_and_pointer_and_mirror_with_the_layout() {
    let mut game = Game::new((0, false, 0.5, 0), |ui, (tab, is_on, volume, picked)| {
        ui.tabs(tab, &["One", "Two", "Three"]);
        ui.toggle("Music", is_on);
        ui.slider("Volume", volume, 0.0..=1.0);
        ui.picker("Level", picked, &["Easy", "Fair", "Hard"]);
    });
    game.tap([
        Pad::Down,
        Pad::A,
        Pad::Down,
        Pad::Right,
        Pad::Right,
        Pad::Down,
        Pad::Left,
        Pad::LeftBumper,
    ]);
    assert_eq!((game.state, game.focused()), ((2, true, 0.6, 2), "Three"));
    let (row, option) = (game.rect("Volume"), game.rect("Hard"));
    // The track is the last 8 ems, before half an em of padding.
    let middle = vec2(row.right() - 90.0, row.center().y);
    game.click("Two")
        .click("Music")
        .click_at(middle)
        .click_at(vec2(option.x - 5.0, option.center().y));
    assert_eq!(game.state, (1, false, 0.5, 1));
    assert_eq!(
        game.click_at(vec2(row.x + 20.0, middle.y)).state.2,
        0.5,
        "its label is not its track"
    );
    assert_eq!(game.drag(middle, vec2(900.0, 0.0), true).state.2, 1.0);
    assert_eq!(game.drag(middle, middle - vec2(300.0, 0.0), false).state.2, 0.0);
    game.ui.set_right_to_left(true);
    assert_eq!(game.frames(1).tap([Key::Left]).state.2, 0.05);
    let row = game.rect("Volume");
    assert_eq!(game.click_at(vec2(row.x + 12.0, middle.y)).state.2, 1.0);
}

#[test]
fn a_widget_of_the_games_own_gets_steps_the_pointer_and_its_place() {
    let place = std::rc::Rc::new(std::cell::Cell::new(Rect::default()));
    let painted = place.clone();
    let mut game = Game::new((0, Vec2::ZERO), move |ui, (steps, point)| {
        let painted = painted.clone();
        let response = ui.adjustable().control("Pad", |ui, _| {
            ui.track().width(200.0).height(100.0).paint(move |_, rect| painted.set(rect))
        });
        (*steps, *point) = (*steps + response.step, response.pointer.unwrap_or(*point));
    });
    assert_eq!(place.get(), Rect::new(300.0, 250.0, 200.0, 100.0));
    assert_eq!(
        game.tap([Key::Left, Key::Left]).click_at(vec2(350.0, 325.0)).state,
        (-2, vec2(0.25, 0.75))
    );
}

#[test]
fn pages_and_the_right_stick_scroll_text_that_has_no_focus_of_its_own() {
    let mut game = Game::new((), |ui, ()| {
        ui.height(200.0).scroll(|ui| (0..50).for_each(|line| ui.label(line)));
        ui.button("Agree");
    });
    let top = game.rect("0").y;
    assert_eq!(game.tap([Key::PageDown]).rect("0").y, top - 180.0);
    assert_eq!(
        game.send([Event::GamepadMoved(0, PadAxis::RightY, -1.0)]).frames(30).rect("0").y,
        top
    );
    let mut game =
        Game::new((), |ui, ()| ui.height(480.0).list(1000, |ui, row| _ = ui.button(row)));
    assert_eq!(game.tap([Key::Down, Key::PageDown, Key::PageDown]).focused(), "19");
}

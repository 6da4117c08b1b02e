use crate::*;

/// A box of a known size, which can be found by its name.
fn block(ui: &mut Ui, name: impl std::fmt::Display) {
    ui.padding(0.0).control(name, |_, _| ());
}

#[test]
fn rows_columns_grids_and_anchors_are_where_their_arithmetic_puts_them_in_the_first_frame() {
    let game = Game::new((), |ui, ()| {
        ui.anchor((0.0, 0.0)).width(300.0).padding(10.0).gap(5.0).column(|ui| {
            ui.gap(4.0).row(|ui| {
                block(ui.width(50.0).height(20.0), "fixed");
                block(ui.grow(), "grown");
                block(ui.width(30.0).height(10.0), "short");
            });
            ui.gap(8.0).grid(3, |ui| (0..4).for_each(|cell| block(ui.height(12.0), cell)));
            ui.align(1.0).column(|ui| block(ui.width(40.0).height(6.0), "end"));
            block(ui.anchor((1.0, 0.0)).width(7.0).height(7.0), "badge");
        });
        block(ui.anchor((1.0, 1.0)).width(60.0).height(30.0), "corner");
        block(ui.anchor((0.5, 1.0)).at((200.0, 300.0)).width(60.0).height(30.0), "bubble");
        block(ui.width(100.0).height(50.0), "middle");
    });
    // The screen has a margin of 12.
    let expected = [
        ("fixed", (22.0, 22.0, 50.0, 20.0)),
        ("grown", (76.0, 22.0, 192.0, 20.0)),
        ("short", (272.0, 27.0, 30.0, 10.0)),
        ("2", (214.0, 47.0, 88.0, 12.0)),
        ("3", (22.0, 67.0, 88.0, 12.0)),
        ("end", (262.0, 84.0, 40.0, 6.0)),
        ("badge", (295.0, 22.0, 7.0, 7.0)),
        ("corner", (728.0, 558.0, 60.0, 30.0)),
        ("bubble", (170.0, 270.0, 60.0, 30.0)),
        ("middle", (350.0, 275.0, 100.0, 50.0)),
    ];
    expected
        .into_iter()
        .for_each(|(label, rect)| assert_eq!(game.rect(label), rect.into(), "{label}"));
}

/// Nested containers of buttons, which are named by their order.
pub(crate) fn random_screen(ui: &mut Ui, random: &mut Random, depth: u32, count: &mut usize) {
    for _ in 0..random.range(1..4) {
        if random.chance(0.3) {
            ui.grow();
        }
        let (kind, columns) = (if depth == 0 { 0 } else { random.range(0..5) }, random.range(2..4));
        let inside = |ui: &mut Ui| random_screen(ui, random, depth.saturating_sub(1), count);
        match kind {
            1 => ui.row(inside),
            2 => ui.panel(inside),
            3 => ui.grid(columns, inside),
            _ => {
                ui.button(*count);
                *count += 1;
            }
        }
    }
}

#[test]
fn random_screens_never_overlap_or_move_after_their_first_frame_and_mirror_exactly() {
    for seed in 0..200 {
        let size =
            *Random::new(seed).pick(&[(320, 180), (800, 600), (1920, 1080), (720, 1280)]).unwrap();
        let mut game = Game::sized(size, false, 0, move |ui, count| {
            *count = 0;
            ui.scroll(|ui| random_screen(ui, &mut Random::new(seed), 2, count));
        });
        let rects = |game: &Game<usize>| {
            (0..game.state).map(|name| game.rect(&name.to_string())).collect::<Vec<_>>()
        };
        let first = rects(&game);
        for (index, rect) in first.iter().enumerate() {
            assert!(
                !rect.is_empty() && rect.x >= 0.0 && rect.right() <= size.0 as f32,
                "seed {seed}: {rect:?}"
            );
            assert!(first[..index].iter().all(|other| !other.overlaps(*rect)), "seed {seed}");
        }
        assert_eq!(rects(game.frames(3)), first, "seed {seed}");
        game.ui.set_right_to_left(true);
        for (mirrored, rect) in rects(game.frames(1)).into_iter().zip(first) {
            assert!(
                (size.0 as f32 - mirrored.right() - rect.x).abs() <= 1.0 && mirrored.y == rect.y,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn text_wraps_to_the_screen_and_its_panel_grows_to_hold_it() {
    let text = "A sentence that is much too long for one line. ".repeat(4);
    let label = text.clone();
    let game = Game::sized((320, 180), false, (), move |ui, ()| {
        ui.width(900.0).panel(|ui| {
            ui.label(&label);
            ui.button("OK");
        });
    });
    let (text, button) = (game.rect(&text), game.rect("OK"));
    assert!(
        text.right() < 320.0
            && text.height >= 33.0
            && button.y > text.bottom()
            && button.bottom() < 180.0
    );
}

#[test]
fn a_picture_that_is_narrowed_to_fit_is_as_much_lower() {
    let picture = koma_gfx::Texture::new(Image::new(128, 64, Color::RED).unwrap());
    let game = Game::new((), move |ui, ()| {
        ui.width(32.0).gap(0.0).column(|ui| {
            ui.label("a");
            ui.image(&picture);
            ui.label("b");
        });
    });
    assert_eq!(game.rect("b").y - game.rect("a").bottom(), 16.0);
}

#[test]
fn a_list_of_any_length_builds_only_what_shows_and_reaches_its_last_row() {
    for count in [100_000, 1_000_000_000] {
        let mut game = Game::new(0..0, move |ui, built| {
            built.start = usize::MAX;
            ui.height(300.0).list(count, |ui, row| {
                *built = built.start.min(row)..row + 1;
                ui.button(row);
            });
        });
        assert!(game.state.len() < 25 && game.frames(1).state.len() < 15, "{:?}", game.state);
        let (first, pitch) = (game.rect("0"), game.rect("1").y - game.rect("0").y);
        let bar = vec2(first.right() + 8.0, first.y + 5.0);
        game.drag(bar, bar + vec2(0.0, 400.0), true).frames(1);
        let last = game.rect(&(count - 1).to_string());
        assert_eq!(
            (last.bottom(), last.y - game.rect(&(count - 2).to_string()).y),
            (first.y + 300.0, pitch)
        );
        assert!(game.state.len() < 15 && game.ui.find("0").is_none());
    }
}

#[test]
fn wild_values_and_wild_input_neither_panic_nor_lose_the_focus() {
    let mut random = Random::new(1);
    let mut game =
        Game::new((0.0, String::new(), 9, Random::new(2)), |ui, (value, text, index, random)| {
            let mut wild =
                || *random.pick(&[f32::NAN, f32::INFINITY, -1.0, 0.0, 3.0, 50.0, 1e30]).unwrap();
            ui.button("steady");
            ui.width(wild())
                .gap(wild())
                .padding(wild())
                .align(wild())
                .text_size(wild().min(60.0))
                .panel(|ui| {
                    ui.height(wild()).slider("", value, wild()..=wild());
                    ui.anchor((wild(), wild())).at((wild(), wild())).text_field("field", text);
                    ui.picker("none", index, &[""; 0]);
                    ui.tabs(index, &[""; 0]);
                    ui.progress(wild());
                    ui.height(wild()).gap(wild()).grid_list(
                        wild() as usize,
                        wild() as usize % 5,
                        |ui, cell| _ = ui.slot(cell, "", |ui| ui.label("x")),
                    );
                });
        });
    for _ in 0..1500 {
        let point = random.point_in((-50.0, -50.0, 900.0, 700.0));
        let buttons: [Button; 9] = [
            Mouse::Left.into(),
            Key::Down.into(),
            Key::Tab.into(),
            Key::PageDown.into(),
            Key::Left.into(),
            Key::Backspace.into(),
            Pad::A.into(),
            Pad::B.into(),
            Pad::RightBumper.into(),
        ];
        let button = *random.pick(&buttons).unwrap();
        let events = [
            Event::MouseMoved(point),
            Event::Touched(random.range(0..2), point),
            Event::TouchEnded(random.range(0..2)),
            Event::Pressed(button),
            Event::Released(button),
            Event::Wheel(point),
            Event::Text("é".into()),
            Event::Composing("に".repeat(random.range(0..2)), Some(9)),
        ];
        let picked: Vec<_> = (0..3).map(|_| random.pick(&events).unwrap().clone()).collect();
        assert!(game.send(picked).ui.focused().is_some() && game.state.0.is_finite());
    }
}

#[test]
fn a_narrow_slider_shortens_its_track_before_it_breaks_a_word() {
    for label in ["VOLUME", "Helligkeit"] {
        let height = |width| {
            let game = Game::sized((320, 180), false, (), move |ui, ()| {
                ui.width(width).column(|ui| ui.slider(label, &mut 0.5, 0.0..=1.0));
            });
            game.ui.find(label).unwrap().height
        };
        assert_eq!(height(80.0), height(300.0), "{label}");
    }
}

#[path = "../../examples/platformer/game.rs"]
mod game;
#[path = "../../examples/platformer/pilot.rs"]
mod pilot;
#[path = "../../examples/platformer/rules.rs"]
mod rules;
#[path = "../../examples/platformer/scene.rs"]
mod scene;

use koma::input::{Event, PadAxis};
use koma::prelude::*;

use self::game::Game;
use self::menus::Screen;
use self::rules::Intent;
use crate::menus;

fn start(saves: &std::path::Path) -> (Koma, Game) {
    let mut k = Koma::new(game::config().headless(true).strict(true).save_folder(saves)).unwrap();
    let mut game = Game::new(&mut k).unwrap();
    k.run_frames(1, |k| game.frame(k)).unwrap();
    k.input.tap(Pad::A);
    (k, game)
}

/// Plays on a gamepad until the round ends, and returns the loudest sample.
fn play(k: &mut Koma, game: &mut Game, mut intent: impl FnMut(&rules::Round) -> Intent) -> f32 {
    let mut loudest = 0.0_f32;
    while !matches!(game.menus.screen, Screen::Ended { .. }) {
        assert!(k.start_frame() && k.time.frame() < 6000, "it is stuck at {}", game.round.position);
        game.frame(k).unwrap();
        // Only the rules and the sound are under test here.
        k.gfx.discard();
        k.end_frame().unwrap();
        let Intent { run, jump, .. } = intent(&game.round);
        k.input.send(Event::GamepadMoved(0, PadAxis::LeftX, run));
        k.input.set_down(Pad::A, jump);
        loudest = k
            .sfx
            .samples()
            .as_flattened()
            .iter()
            .fold(loudest, |peak, sample| peak.max(sample.abs()));
    }
    loudest
}

#[test]
fn the_pilot_reaches_the_chest_on_a_gamepad_and_the_score_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (mut k, mut game) = start(folder.path());
    let loudest = play(&mut k, &mut game, pilot::intent);
    let score = game.round.score;
    assert_eq!(game.menus.screen, Screen::Ended { won: true, score }, "at {}", game.round.position);
    assert!(score > 3000 && loudest > 0.2, "{score} {loudest}");
    assert_eq!(koma::Saves::in_folder(folder.path()).get("scores").unwrap(), Some(vec![score]));
}

#[test]
fn a_player_who_never_jumps_loses() {
    let folder = tempfile::tempdir().unwrap();
    let (mut k, mut game) = start(folder.path());
    play(&mut k, &mut game, |_| Intent { run: 1.0, ..Intent::default() });
    assert!(
        matches!(game.menus.screen, Screen::Ended { won: false, .. }) && game.round.hearts == 0
    );
}

#[test]
fn a_plank_lets_the_hero_up_holds_him_and_lets_him_drop() {
    let map = Koma::new(game::config().headless(true))
        .unwrap()
        .assets
        .load::<Handle<TileMap>>("platformer/level.tmx")
        .wait()
        .unwrap();
    let mut round = rules::Round::new(&map).unwrap();
    // The second plank is from x = 512 to 560, two tiles above ground that is at y = 176.
    while round.position.x < 525.0 {
        round.step(pilot::intent(&round), 1.0 / 60.0);
    }
    let mut height_after = |jump, down| {
        (0..50).for_each(|_| round.step(Intent { run: 0.0, jump, down }, 1.0 / 60.0));
        round.position.y.round()
    };
    assert_eq!(
        [height_after(false, false), height_after(true, false), height_after(true, true)],
        [176.0, 144.0, 176.0]
    );
}

#[test]
fn the_menus_pause_the_game_and_save_the_volume() {
    let folder = tempfile::tempdir().unwrap();
    let (mut k, mut game) = start(folder.path());
    let mut after = |key: Key| {
        k.run_frames(2, |k| game.frame(k)).unwrap();
        k.input.tap(key);
        k.run_frames(2, |k| game.frame(k)).unwrap();
        assert_eq!(game.round.in_air, 0.0, "a press in a menu is no jump");
        (game.menus.screen, game.round.seconds)
    };
    let paused = after(Key::Escape);
    assert_eq!([Key::Down, Key::Right, Key::Up].map(&mut after), [(Screen::Paused, paused.1); 3]);
    assert_eq!(after(Key::Space).0, Screen::Playing);
    assert_eq!(start(folder.path()).0.sfx.master().volume(), 0.8);
}

#[test]
fn it_ends_in_the_same_state_and_picture_however_much_of_it_is_drawn() {
    let schedules: [fn(u64) -> bool; 3] = [|_| true, |_| false, |frame| frame / 70 % 2 == 0];
    let [drawn, undrawn, switched] = schedules.map(|is_drawn| {
        let mut k = Koma::new(
            game::config().size(320, 180).headless(true).strict(true).drawing(is_drawn(0)),
        )
        .unwrap();
        let (mut game, mut sound) = (Game::new(&mut k).unwrap(), Vec::new());
        k.run_frames(400, |k| {
            k.gfx.set_drawing(is_drawn(k.time.frame()) || k.time.frame() == 399)?;
            sound.extend_from_slice(k.sfx.samples());
            game.frame(k)
        })
        .unwrap();
        assert!(game.round.score > 0);
        (
            game.round.position,
            game.round.score,
            k.random.next_u64(),
            sound,
            k.gfx.screenshot().unwrap(),
        )
    });
    assert!(drawn == undrawn && drawn == switched);
}

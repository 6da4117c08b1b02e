#[path = "../../examples/breakout/game.rs"]
mod game;
#[path = "../../examples/breakout/rules.rs"]
mod rules;
#[path = "../../examples/breakout/scene.rs"]
mod scene;

use koma::prelude::*;

use self::game::Game;
use self::rules::Phase;
use crate::{example, picture};

/// Plays until the round is over, with the mouse where `aim` says. Returns the loudest sample too.
fn play(aim: fn(&Koma, &Game) -> f32) -> (Game, f32) {
    let mut k = Koma::new(game::config().size(40, 30).headless(true).strict(true)).unwrap();
    let mut game = Game::new(&mut k).unwrap();
    k.time.set_speed(3.0);
    let mut loudest = 0.0_f32;
    k.run_frames(20_000, |k| {
        game.frame(k);
        // Only the rules and the sound are under test here.
        k.gfx.discard();
        loudest = k
            .sfx
            .samples()
            .as_flattened()
            .iter()
            .fold(loudest, |peak, sample| peak.max(sample.abs()));
        k.input.move_mouse((aim(k, &game), 300.0));
        match game.round.phase {
            Phase::Serving => k.input.tap(Key::Space),
            Phase::Playing => {}
            Phase::Won | Phase::Lost => k.quit(),
        }
        Ok(())
    })
    .unwrap();
    (game, loudest)
}

#[test]
fn a_player_who_follows_the_ball_wins_and_hears_it() {
    let (game, loudest) = play(|k, game| game.round.ball.x + (k.time.elapsed() * 0.7).sin() * 25.0);
    assert_eq!((game.round.phase, game.round.bricks.len()), (Phase::Won, 0));
    // Eleven bricks in each row, worth 10 to 60 before any streak.
    assert!(game.round.score >= 11 * 210 && loudest > 0.2);
}

#[test]
fn a_player_who_dodges_the_ball_loses() {
    let (game, _) = play(|_, game| if game.round.ball.x < 400.0 { 800.0 } else { 0.0 });
    assert_eq!((game.round.phase, game.round.lives), (Phase::Lost, 0));
}

#[test]
fn sixty_headless_frames_give_the_same_picture_twice() {
    let [first, second, earlier] =
        [60, 60, 59].map(|frames| picture(&mut example("breakout"), frames).0);
    assert!(first == second && first != earlier);
}

#[cfg(target_os = "linux")]
#[test]
fn real_keys_move_the_paddle_in_a_real_window() {
    use crate::display::{self, Running, until};

    display::run(&[], |display| {
        let mut game = Running(example("breakout").spawn().unwrap());
        let paddle_is_at =
            |x: u32| display.window_pixel("Breakout", x, 556) == scene::PADDLE_COLOR.to_rgba8();
        display.xdotool(&format!("windowactivate --sync {}", display.window("Breakout")));
        until("the first frame", || (16..784).step_by(64).any(paddle_is_at));
        display.xdotool("key space keydown Left");
        until("the paddle to reach the left wall", || paddle_is_at(32));
        display.xdotool("keyup Left keydown d");
        until("the paddle to reach the right wall", || paddle_is_at(768) && !paddle_is_at(32));
        display.xdotool("keyup d key Escape");
        until("the game to quit", || {
            game.0.try_wait().unwrap().is_some_and(|status| status.success())
        });
    });
}

#[cfg(target_os = "linux")]
#[test]
fn a_game_played_in_a_window_replays_headless_to_the_same_state() {
    crate::display::run(&[], |display| {
        let folder = tempfile::tempdir().unwrap();
        let (path, state) = (folder.path().join("run"), |game: &Game| {
            (game.round.score, game.round.ball, game.round.paddle_x)
        });
        let mut k =
            Koma::new(game::config().sound_device(false).save_folder(folder.path()).record(&path))
                .unwrap();
        let mut played = Game::new(&mut k).unwrap();
        let window = display.window("Breakout");
        display.xdotool(&format!("windowactivate --sync {window}"));
        let pointing = format!("mousemove --window {window} 333 300");
        let resizing = format!("windowsize {window} 500 420");
        let mut moves =
            ["key space", "keydown Left", "keyup Left", &resizing, &pointing].into_iter();
        crate::display::until("some bricks to break", || {
            display.xdotool(moves.next().unwrap_or("click 1"));
            k.run_frames(4, |k| {
                played.frame(k);
                Ok(())
            })
            .unwrap();
            played.round.score >= 20
        });

        let mut k = Koma::new(game::config().headless(true).replay(&path)).unwrap();
        let mut replayed = Game::new(&mut k).unwrap();
        k.run(|k| {
            replayed.frame(k);
            Ok(())
        })
        .unwrap();
        assert_eq!(state(&replayed), state(&played));
    });
}

#[test]
fn the_variables_record_and_replay_an_unchanged_game() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run");
    let recorded = picture(example("breakout").env("KOMA_RECORD", &path), 20).0;
    assert!(picture(example("breakout").env("KOMA_REPLAY", &path), 999).0 == recorded);
    assert!(
        crate::failure(example("breakout").env("KOMA_REPLAY", "Cargo.toml"))
            .contains("cannot be replayed")
    );
}

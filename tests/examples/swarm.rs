#[path = "../../examples/swarm/game.rs"]
mod game;
#[path = "../../examples/swarm/pilot.rs"]
mod pilot;
#[path = "../../examples/swarm/rules.rs"]
mod rules;
#[path = "../../examples/swarm/scene.rs"]
mod scene;

use koma::input::{Event, PadAxis};
use koma::prelude::*;

use self::game::Game;
use self::menus::Screen;
use self::rules::Intent;
use crate::menus;

/// Plays on a gamepad until the round ends. Returns the most enemies at once too.
fn play(intent: fn(&rules::Round) -> Intent) -> (Koma, Game, usize) {
    let mut k = Koma::new(game::config().size(48, 27).headless(true).strict(true)).unwrap();
    let (mut game, mut most) = (Game::new(&mut k).unwrap(), 0);
    k.run_frames(1, |k| game.frame(k)).unwrap();
    k.input.tap(Pad::A);
    while !matches!(game.menus.screen, Screen::Ended { .. }) {
        assert!(
            k.start_frame() && k.time.frame() < 12_000,
            "{} enemies are left",
            game.round.enemies_left()
        );
        game.frame(&mut k).unwrap();
        k.gfx.discard();
        k.end_frame().unwrap();
        let Intent { fly, fire, bomb } = intent(&game.round);
        let sticks = [
            (PadAxis::LeftX, fly.x),
            (PadAxis::LeftY, fly.y),
            (PadAxis::RightX, fire.x),
            (PadAxis::RightY, fire.y),
        ];
        sticks
            .into_iter()
            .for_each(|(axis, value)| k.input.send(Event::GamepadMoved(0, axis, value)));
        if bomb {
            k.input.tap(Pad::RightTrigger);
        }
        most = most.max(game.round.enemies.len());
    }
    (k, game, most)
}

#[test]
fn the_pilot_beats_thousands_on_a_gamepad_and_the_score_is_saved() {
    let (k, game, most) = play(pilot::intent);
    let score = game.round.score;
    assert_eq!(
        game.menus.screen,
        Screen::Ended { won: true, score },
        "{} were left of wave {}",
        game.round.enemies_left(),
        game.round.wave
    );
    // Each enemy is worth at least 10.
    assert!(most > 3000 && score >= 10 * rules::WAVES.iter().sum::<u32>(), "{most} {score}");
    assert_eq!(k.saves.get("scores").unwrap(), Some(vec![score]));
}

#[test]
fn a_player_who_does_nothing_loses() {
    let (_, game, _) = play(|_| Intent::default());
    assert!(matches!(game.menus.screen, Screen::Ended { won: false, .. }) && game.round.wave == 0);
}

#[test]
fn a_hive_is_heard_from_its_side() {
    let mut k = Koma::new(game::config().size(48, 27).headless(true)).unwrap();
    let _game = Game::new(&mut k).unwrap();
    k.sfx.set_listener(rules::HIVES[0] + vec2(300.0, 0.0));
    k.run_frames(10, |_| Ok(())).unwrap();
    let [left, right] =
        [0, 1].map(|side| k.sfx.samples().iter().map(|frame| frame[side].abs()).sum::<f32>());
    assert!(left > 3.0 * right && right > 0.0, "{left} {right}");
}

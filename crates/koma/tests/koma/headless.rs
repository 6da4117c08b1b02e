use std::rc::Rc;

use koma::Cursor;
use koma::assets::Source;
use koma::prelude::*;
use koma::stage::Stage;
use koma::{Error, WindowEvent};

use crate::{config, headless, step};

#[test]
fn many_games_run_at_once_and_each_repeats_exactly() {
    // One context argument reads input, draws, measures text and uses chance.
    fn frame(k: &mut Koma) -> koma::Result<()> {
        let width = k.gfx.text("Hi", Vec2::ZERO).measure().x;
        k.with(Transform::at(k.input.mouse_position()), |k| {
            k.gfx.circle(k.random.direction() * width, k.time.elapsed() * 9.0).alpha(0.3);
        });
        Ok(())
    }
    let play = |mouse_x: f32| {
        let mut k = headless();
        k.input.move_mouse((mouse_x, 16.0));
        k.run_frames(30, frame).unwrap();
        k.gfx.screenshot().unwrap()
    };
    let games = [16.0, 16.0, 16.0, 20.0].map(|x| std::thread::spawn(move || play(x)));
    let [first, second, third, moved] = games.map(|game| game.join().unwrap());
    assert!(first == second && second == third && third != moved);
}

#[test]
fn loads_finish_before_the_next_frame() {
    let folder = tempfile::tempdir().unwrap();
    Image::new(900, 900, Color::RED).unwrap().save_png(folder.path().join("big.png")).unwrap();
    let mut k = Koma::new(config().assets(Source::folder(folder.path()))).unwrap();
    let big = k.assets.load::<Texture>("big.png");
    assert!(k.start_frame());
    k.gfx.sprite(&big, Vec2::ZERO);
    assert_eq!(k.gfx.screenshot().unwrap().pixel(9, 9), Some(Color::RED));
}

#[test]
fn strict_mode_returns_each_warning_once() {
    let mut k = Koma::new(config().strict(true)).unwrap();
    let _missing = k.assets.load::<Texture>("nowhere.png");
    let error = k.run_frames(1, |_| Ok(())).unwrap_err();
    assert!(matches!(&error, Error::Warning(text) if text.contains("nowhere.png")));
    step(&mut k);
}

#[test]
fn closing_can_be_refused_and_then_accepted() {
    let mut k = headless();
    k.window.set_confirm_close(true);
    k.window.send(WindowEvent::CloseRequested);
    assert!(k.start_frame() && k.window.close_requested());
    assert!(k.start_frame() && !k.window.close_requested(), "an open frame is ended for it");
    k.quit();
    assert!(!k.start_frame() && !k.start_frame());
    assert!(matches!(k.end_frame(), Err(Error::NoFrame)));

    let mut k = headless();
    k.window.send(WindowEvent::CloseRequested);
    assert!(!k.start_frame());
}

#[test]
fn run_returns_the_games_error_and_drops_its_state() {
    let state = Rc::new(());
    let owned = state.clone();
    let result = headless().run(move |k| match k.time.frame() {
        3 => Err(Error::game(format!("{} owners", Rc::strong_count(&owned)))),
        _ => Ok(()),
    });
    assert_eq!(
        (format!("{:?}", result.unwrap_err()), Rc::strong_count(&state)),
        ("2 owners".into(), 1)
    );
}

#[test]
fn a_lost_device_leaves_the_game_able_to_save() {
    let mut k = headless();
    koma::gfx::raw::device(&k.gfx).destroy();
    let error = k.run_frames(5, |_| Ok(())).unwrap_err();
    assert!(matches!(error, Error::Gfx(koma::gfx::GfxError::DeviceLost(_))), "{error}");
}

#[cfg(feature = "stage")]
#[test]
fn a_stage_runs_itself_and_shows_a_hand_over_what_asks_for_one() {
    let (mut stage, mut seen) = (Stage::new(), Vec::new());
    let button = stage.rect((0.0, 0.0, 10.0, 10.0)).hand_cursor(true).moving((0.0, 0.5)).id();
    stage.rect((20.0, 0.0, 10.0, 10.0));
    let mut places = [5.0, 25.0].into_iter();
    let ended = crate::headless().run_stage(stage, |k, stage| {
        seen.push((k.window.cursor(), stage[button].position.y));
        k.input.move_mouse((places.next().unwrap_or(25.0), 5.0));
        if seen.len() == 4 {
            k.quit();
        }
    });
    assert!(ended.is_ok());
    assert_eq!(seen[2..], [(Cursor::Hand, 0.5), (Cursor::Arrow, 1.0)]);
}

#[cfg(feature = "stage")]
#[test]
fn a_played_stage_goes_at_one_speed_on_every_display() {
    for rate in [30.0, 60.0, 144.0] {
        let (mut stage, mut k, mut presses) = (Stage::new(), crate::headless(), 0);
        let hero = stage.circle((0.0, 99.0), 1.0).id();
        k.time.set_step(Some(1.0 / rate));
        k.input.press(Key::Right);
        let ended = k.play_stage(stage, |k, stage| {
            presses += u32::from(k.input.pressed(Key::Right));
            stage[hero].position.x += 2.0 * k.input.axis(Control::ARROWS);
            if stage[hero].position.x == 120.0 {
                assert!((k.time.frame() as f32 / rate - 1.0).abs() < 0.02, "{rate} Hz");
                k.quit();
            }
        });
        assert!(ended.is_ok() && presses == 1);
    }
}

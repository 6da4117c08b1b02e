use koma_ui::{Cutscene, Screens, Transition};

use crate::*;

#[derive(Clone, Debug, Default, PartialEq)]
struct World {
    hero: Vec2,
    dog: Vec2,
    is_open: bool,
    picked: Option<usize>,
}

fn errand() -> Cutscene<World> {
    Cutscene::<World>::new(async |s| {
        s.wait(0.33).await;
        let dog = async {
            s.wait(0.21).await;
            s.walk(|world| &mut world.dog, (0.0, 50.0), 100.0).await;
        };
        s.together(s.walk(|world| &mut world.hero, (30.0, 40.0), 100.0), dog).await;
        s.walk(|world| &mut world.hero, (30.0, 240.0), 100.0).await;
        s.say("Ada", "Shall we?").await;
        let picked = s.choose("Ada", "Well?", ["No", "Yes"]).await;
        s.with(move |world| world.picked = Some(picked)).await;
        s.fade_out(Transition::fade()).await;
        s.with(|world| world.is_open = true).await;
    })
}

fn playing() -> Game<(Cutscene<World>, World)> {
    Game::sized((200, 150), true, (errand(), World::default()), |ui, (scene, world)| {
        ui.anchor((0.0, 0.0)).grow().paint(|gfx, screen| _ = gfx.rect(screen));
        scene.update(world, FRAME);
        scene.show(ui);
    })
}

#[test]
fn it_is_in_the_same_place_at_any_frame_rate() {
    for frames in [1, 7, 60, 480] {
        let (mut scene, mut world) = (errand(), World::default());
        (0..frames).for_each(|_| scene.update(&mut world, 2.0 / frames as f32));
        // The last walk starts at 0.33 + 0.21 + 0.5.
        assert!(
            world.hero.distance(vec2(30.0, 136.0)) < 1e-3 && world.dog == vec2(0.0, 50.0),
            "{world:?}"
        );
    }
}

#[test]
fn a_press_finishes_a_line_the_next_goes_on_and_skipping_ends_the_same() {
    let (mut watched, mut skipped) = (playing(), playing());
    assert!(watched.frames(183).ui.find("Shall we?").is_some());
    assert!(
        watched.tap([Pad::A]).ui.find("Shall we?").is_some()
            && watched.click("Shall we?").ui.find("Well?").is_some()
    );
    assert!(watched.ui.find("Yes").is_none() && watched.frames(10).focused() == "No");
    watched.tap([Key::Down, Key::Enter]).frames(20);
    assert_eq!(ink(&watched.picture(), |pixel| pixel != [0, 0, 0, 255]), None);

    skipped.frames(30).state.0.skip();
    assert!(skipped.frames(10).ui.press("Yes"), "it stops at the choice");
    skipped.frames(1).state.0.skip();
    assert!(
        skipped.frames(1).state.0.is_finished()
            && watched.state.0.is_finished()
            && watched.seen.is_empty()
    );
    assert_eq!((&skipped.state.1, skipped.state.1.picked), (&watched.state.1, Some(1)));
}

#[test]
fn many_options_scroll_on_a_small_screen_and_have_tags() {
    let scene = Cutscene::new(async |s| {
        _ = s.choose("", "Where?", (0..20).map(|town| format!("{{{{b}}}}Town {town}"))).await
    });
    let mut game = Game::sized((320, 180), false, scene, |ui, scene| {
        scene.update(&mut (), 1.0);
        scene.show(ui);
    });
    assert_eq!(game.tap([Key::Up]).frames(20).focused(), "Town 19");
    let (question, last) = (game.rect("Where?"), game.rect("Town 19"));
    assert!(question.bottom() < 180.0 && last.bottom() < question.y && last.y > 0.0);
}

#[test]
fn a_sequence_that_never_waits_does_not_hang_and_until_waits_for_the_game() {
    let mut scene = Cutscene::<u32>::new(async |s| {
        s.until(|count| *count > 0).await;
        loop {
            s.with(|count| *count += 1).await;
        }
    });
    let mut count = 0;
    scene.skip();
    scene.update(&mut count, 9.0);
    assert_eq!(count, 0);
    count = 1;
    scene.update(&mut count, 0.0);
    assert!(count > 1000 && !scene.is_finished());
}

#[test]
fn each_transition_covers_what_its_shape_says() {
    let mut gfx = Gfx::new(80, 60).unwrap();
    let mut covering = |draw: &dyn Fn(&mut Gfx)| {
        gfx.clear(Color::WHITE);
        draw(&mut gfx);
        gfx.end_frame().unwrap();
        gfx.screenshot().unwrap()
    };
    let clear = |picture: Image| ink(&picture, |pixel| pixel[0] > 200);
    let [fade, wipe, iris] =
        [Transition::fade(), Transition::wipe(Vec2::NEG_X), Transition::iris((40.0, 30.0))];
    for transition in
        [fade, wipe, iris, Transition::wipe((1.0, 2.0)), Transition::iris((-20.0, 5.0))]
    {
        assert_eq!(ink(&covering(&|gfx| transition.draw(gfx, 0.0)), |pixel| pixel[0] < 255), None);
        assert_eq!(clear(covering(&|gfx| transition.draw(gfx, 0.995))), None);
    }
    assert!(
        covering(&|gfx| fade.draw(gfx, 0.25)).pixel(3, 3).unwrap().to_rgba8()[0].abs_diff(191) <= 1
    );
    assert_eq!(clear(covering(&|gfx| wipe.draw(gfx, 0.25))), Some(Rect::new(0.0, 0.0, 60.0, 60.0)));
    assert_eq!(
        clear(covering(&|gfx| iris.draw(gfx, 0.6))),
        Some(Rect::from_center((40.0, 30.0), 40.0))
    );

    let mut screens = Screens::new(1);
    screens.go(2, wipe.seconds(1.0));
    assert!(!screens.update(0.5) && clear(covering(&|gfx| screens.draw(gfx))).unwrap().x == 0.0);
    assert!(
        screens.update(0.7)
            && *screens.current() == 2
            && clear(covering(&|gfx| screens.draw(gfx))).is_none()
    );
    assert!(
        !screens.update(0.5) && clear(covering(&|gfx| screens.draw(gfx))).unwrap().x == 40.0,
        "it goes on the same way"
    );
}

#[test]
fn a_sound_plays_once_at_its_moment_unless_it_is_skipped() {
    let knocking = || {
        let scene = Cutscene::new(async |s| {
            s.play("first.wav");
            s.wait(0.5).await;
            s.play("last.wav");
        });
        Game::new(scene, |ui, scene| {
            scene.update(&mut (), FRAME);
            scene.show(ui);
        })
    };
    let mut watched = knocking();
    assert_eq!(watched.frames(27).machine.sounds, ["first.wav"]);
    assert_eq!(watched.frames(9).machine.sounds, ["first.wav", "last.wav"]);

    let mut skipped = knocking();
    skipped.state.skip();
    assert_eq!(skipped.frames(36).machine.sounds, ["first.wav"]);
    assert!(skipped.state.is_finished());
}

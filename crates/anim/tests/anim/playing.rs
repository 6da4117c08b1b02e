use crate::*;

fn strip() -> Sheet {
    Sheet::grid(&Texture::new(chart(32, 4)), 8, 1)
}

fn frames<const N: usize>(sprite: &mut AnimatedSprite, delta: f32) -> [usize; N] {
    [(); N].map(|()| {
        sprite.update(delta);
        sprite.frame()
    })
}

/// The frame of the strip that is drawn.
fn shown(sprite: &mut AnimatedSprite) -> u8 {
    let mut gfx = Gfx::new(4, 4).unwrap();
    sprite.transform = Transform::at((2.0, 2.0));
    sprite.draw(&mut gfx);
    gfx.screenshot().unwrap().rgba()[0] / 4
}

#[test]
fn time_is_carried_over_and_long_steps_skip_frames() {
    let mut sprite =
        AnimatedSprite::new(&strip().with(Animation::new("a", 0..4).fps(4.0).durations([0.5])));
    assert_eq!(frames(&mut sprite, 0.375), [0, 2, 3, 0, 1]);
    sprite.update(1.25e6 + 0.25);
    assert!(
        sprite.frame() == 2
            && sprite.just_looped()
            && (0..4).all(|frame| sprite.just_entered(frame))
    );
    assert_eq!(frames(&mut sprite, f32::NAN), [2]);
    sprite.update(0.5);
    assert_eq!(
        [0, 1, 2, 3, 4].map(|frame| sprite.just_entered(frame)),
        [true, false, false, true, false]
    );
}

#[test]
fn a_one_shot_finishes_once_and_the_next_animation_plays() {
    for (repeat, rest) in [(Repeat::Hold, 2), (Repeat::Rewind, 0)] {
        let sheet = strip()
            .with(Animation::new("once", 0..3).fps(1.0).repeat(repeat))
            .with(Animation::new("next", 3..6).fps(1.0));
        let mut sprite = AnimatedSprite::new(&sheet);
        assert!(
            frames(&mut sprite, 1.0) == [1, 2, rest]
                && sprite.just_finished()
                && !sprite.is_playing()
        );
        assert!(
            sprite.start("once")
                && frames(&mut sprite, 1.0) == [rest]
                && !sprite.just_finished()
                && sprite.is_finished()
        );
        sprite.set_animation("next");
        assert_eq!(frames(&mut sprite, 0.5), [0, 1]);
    }
}

#[test]
fn switching_keeps_the_frame_starting_does_not_and_unknown_names_do_nothing() {
    let sheet = strip()
        .with(Animation::new("long", 0..8).fps(1.0))
        .with(Animation::new("short", 0..3).fps(1.0));
    let mut sprite = AnimatedSprite::playing(&sheet, "long").unwrap();
    sprite.update(5.0);
    assert!(!sprite.start("lnog") && sprite.set_animation("short") && sprite.frame() == 2);
    assert!(sprite.start("long") && frames(&mut sprite, 1.0) == [1]);
    sprite.pause();
    sprite.reset();
    assert_eq!(frames(&mut sprite, 1.0), [0]);
    assert!(
        AnimatedSprite::playing(&sheet, "lnog")
            .unwrap_err()
            .to_string()
            .contains("\"long\", \"short\"")
    );
}

#[test]
fn a_direction_falls_back_to_the_star_and_then_to_the_first() {
    let runs = [("a", "left", 1), ("a", "*", 2), ("b", "up", 3), ("b", "left", 4)];
    let sheet = runs.into_iter().fold(strip(), |sheet, (name, direction, frame)| {
        sheet.with(Animation::new(name, [frame]).direction(direction))
    });
    let seen =
        [("a", "left"), ("a", "down"), ("b", "left"), ("b", "down")].map(|(name, direction)| {
            let mut sprite = AnimatedSprite::playing(&sheet, name).unwrap();
            sprite.set_direction(direction);
            shown(&mut sprite)
        });
    assert_eq!(seen, [1, 2, 4, 3]);
}

#[test]
fn points_step_between_keys_and_follow_the_transform() {
    let keyed =
        Animation::new("keyed", 0..4).fps(1.0).point("hand", [(3, (30.0, 0.0)), (1, (10.0, 0.0))]);
    let mut sprite = AnimatedSprite::new(&strip().point("hand", (1.0, 2.0)).with(keyed));
    let offsets = [0, 1, 2, 3].map(|frame| {
        sprite.set_frame(frame);
        sprite.local_point("hand").unwrap().x
    });
    assert_eq!((offsets, sprite.point("foot")), ([30.0, 10.0, 10.0, 30.0], None));
    sprite.start("default");
    sprite.transform = Transform::at((100.0, 0.0)).scale((-2.0, 3.0));
    assert_eq!(
        (sprite.point("hand"), sprite.local_bounds()),
        (Some(vec2(98.0, 6.0)), Rect::new(-2.0, -2.0, 4.0, 4.0))
    );
}

#[test]
fn it_mirrors_about_its_origin_and_shows_its_debug_view() {
    let (mut gfx, mut sprite) = (
        Gfx::new(64, 64).unwrap(),
        AnimatedSprite::new(&strip().origin((1.0, 0.0)).point("hand", (-2.0, 5.0))),
    );
    sprite.transform = Transform::at((30.5, 10.5)).scale((-8.0, 8.0));
    sprite.draw(&mut gfx);
    sprite.draw_debug(&mut gfx);
    let picture = gfx.screenshot().unwrap();
    let pixel = |x, y| picture.pixel(x, y).unwrap().to_rgba8();
    assert_eq!(
        [pixel(34, 14), pixel(10, 38), pixel(38, 20), pixel(46, 50)],
        [[0, 0, 255, 255], [3, 3, 255, 255], [0, 255, 0, 255], [0, 0, 255, 255]]
    );
}

#[test]
fn a_misspelt_name_changes_nothing_and_is_logged_once() {
    let run =
        |direction: &str, frame: usize| Animation::new("saunter", [frame]).direction(direction);
    let sheet = strip().with(run("northward", 1)).with(run("southward", 2));
    let mut sprite = AnimatedSprite::new(&sheet);
    assert_eq!(sprite.direction().unwrap(), "northward");
    sprite.set_direction("southward");
    let warnings = logged::warnings("did you mean \"s", || {
        for _ in 0..3 {
            sprite.set_direction("suothward");
            sprite.start("santer");
        }
    });
    assert_eq!(
        (shown(&mut sprite), &*sprite.animation().unwrap(), &*sprite.direction().unwrap()),
        (2, "saunter", "southward")
    );
    assert_eq!(
        warnings,
        [
            "the sheet has no direction \"suothward\"; did you mean \"southward\"?",
            "the sheet has no animation \"santer\"; did you mean \"saunter\"?",
        ]
    );
}

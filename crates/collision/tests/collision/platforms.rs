use crate::sliding::builds;
use crate::*;

const STEP: f32 = 1.0 / 60.0;

/// A frame under gravity, with some velocity added for this frame alone.
fn fall(world: &mut World, hero: Body, last: &Moved, extra: Vec2) -> Moved {
    world.move_and_slide(hero, extra + Vec2::Y * (last.velocity.y + 15.0), STEP, Slide::PLATFORMER)
}

fn add_platform(world: &mut World, shape: impl Into<Shape>, is_one_way: bool) -> Body {
    let added = world.add(shape, ());
    if is_one_way { added.one_way() } else { added }.body()
}

#[test]
fn a_rider_is_carried_once_whether_the_world_or_the_game_does_it() {
    for seed in 0..1200 {
        let (random, mut world) = (&mut Random::new(seed), World::new());
        let tilt = if random.chance(0.3) { random.range(-0.5..0.5) } else { 0.0 };
        let deck = Shape::from(Rect::from_center((0.0, 14.0), (80.0, 6.0))).rotated(tilt);
        let lift = add_platform(&mut world, deck, random.chance(0.5));
        let hero = world.add(&builds()[seed as usize % 3], ()).body();
        let mut moved =
            (0..30).fold(Moved::default(), |last, _| fall(&mut world, hero, &last, Vec2::ZERO));
        let offset = |world: &World| world.position(hero).unwrap() - world.position(lift).unwrap();
        let (seat, way) = (offset(&world), seed % 4);
        let swing = random.direction() * random.range(10.0..if way < 2 { 900.0 } else { 60.0 });
        for frame in 1..90 {
            let place = vec2(0.0, 14.0) + swing * (frame as f32 * 0.1).sin();
            let (step, mut extra) = (place - world.position(lift).unwrap(), Vec2::ZERO);
            match way {
                0 | 1 => world.move_platform(lift, place),
                _ => world.set_position(lift, place),
            }
            match way {
                2 => world.set_position(hero, moved.position + step),
                3 if tilt == 0.0 => extra = step / STEP,
                3 => world
                    .set_shape(hero, builds()[seed as usize % 3].clone().at(moved.position + step)),
                _ => {}
            }
            moved = fall(&mut world, hero, &moved, extra);
            assert!(
                moved.floor.is_some_and(|floor| floor.body == lift)
                    && offset(&world).distance(seat) < 0.05,
                "seed {seed}, frame {frame}: {} from {seat}, {moved:?}",
                offset(&world)
            );
        }
    }
}

#[test]
fn it_lands_on_a_rising_one_way_platform_however_that_is_moved() {
    for seed in 0..900 {
        let (random, mut world) = (&mut Random::new(seed), World::new());
        let deck = |rise: f32| Rect::new(-50.0, 100.0 - rise, 100.0, 2.0);
        let (lift, speed) = (add_platform(&mut world, deck(0.0), true), random.range(0.1..25.0));
        let hero = world
            .add(builds()[seed as usize % 3].clone().at((0.0, random.range(30.0..94.0))), ())
            .body();
        let mut moved = Moved::default();
        for frame in 1..=60 {
            let deck = deck(frame as f32 * speed);
            match seed / 3 % 3 {
                0 => world.move_platform(lift, deck.center()),
                1 => world.set_position(lift, deck.center()),
                _ => world.set_shape(lift, Shape::polygon(deck.corners())),
            }
            moved = fall(&mut world, hero, &moved, Vec2::ZERO);
            assert!(
                moved.position.y + 6.0 < deck.y + 0.02,
                "seed {seed}, frame {frame}: {moved:?}"
            );
        }
        assert!(moved.floor.is_some(), "seed {seed}");
    }
}

#[test]
fn a_press_crushes_it_against_any_floor_and_lets_it_go_where_it_was() {
    for seed in 0..200 {
        let (random, mut world) = (&mut Random::new(seed), World::new());
        add_platform(
            &mut world,
            Rect::new(-300.0, 6.0, 600.0, random.either(0.5, 16.0)),
            random.chance(0.5),
        );
        let press = world
            .add(Rect::from_center((random.range(-20.0..20.0), -30.0), (64.0, 40.0)), ())
            .body();
        let hero = world.add(&builds()[seed as usize % 3], ()).body();
        let (home, frames, carries) =
            (world.position(press).unwrap(), random.range(1..30_i32), random.chance(0.5));
        let mut moved = fall(&mut world, hero, &Moved::default(), Vec2::ZERO);
        for frame in 0..=2 * frames {
            let depth = 20.5 * (1.0 - (frame - frames).abs() as f32 / frames as f32);
            if carries {
                world.move_platform(press, home + Vec2::Y * depth)
            } else {
                world.set_position(press, home + Vec2::Y * depth)
            }
            moved = fall(&mut world, hero, &moved, Vec2::ZERO);
            assert!(
                moved.position.length() < 0.02
                    && moved.crushed_by == (depth > 4.0).then_some(press),
                "seed {seed}, depth {depth}: {moved:?}"
            );
        }
    }
}

#[test]
fn a_rolling_ball_pushes_it_along_a_one_way_floor() {
    let mut world = World::new();
    add_platform(&mut world, Rect::new(-300.0, 10.0, 600.0, 16.0), true);
    let [ball, hero] = [((-40.0, -4.0), 14.0), ((0.0, 0.0), 10.0)]
        .map(|(at, radius)| world.add(Circle::new(at, radius), ()).body());
    let moved = (1..=30).fold(Moved::default(), |last, frame| {
        world.set_position(ball, (frame as f32 - 40.0, -4.0));
        fall(&mut world, hero, &last, Vec2::ZERO)
    });
    assert!(
        moved.crushed_by.is_none()
            && moved.position.distance(vec2(560_f32.sqrt() - 10.0, 0.0)) < 0.05,
        "{moved:?}"
    );
}

#[test]
fn stacks_and_rows_of_characters_move_with_a_platform() {
    let mut world = World::new();
    world.add(Rect::new(-300.0, 6.0, 600.0, 9.0), ());
    let [ram, lift] =
        [(-12.0, 0.0), (-200.0, -88.0)].map(|at| world.add(Rect::from_center(at, 12.0), ()).body());
    let places = [(0.0, 0.0), (12.0, 0.0), (-200.0, -100.0), (-200.0, -112.0)];
    let heroes = places.map(|at| world.add(Rect::from_center(at, 12.0), ()).body());
    for frame in 0..=20 {
        world.move_platform(ram, (3.0 * frame as f32 - 12.0, 0.0));
        world.move_platform(lift, vec2(-200.0, -88.0) + vec2(3.0, -2.0) * frame as f32);
        assert!(heroes.iter().all(|&hero| {
            fall(&mut world, hero, &Moved::default(), Vec2::ZERO).crushed_by.is_none()
        }));
    }
    assert_eq!(
        heroes.map(|hero| <(f32, f32)>::from(world.position(hero).unwrap().round())),
        [(60.0, 0.0), (72.0, 0.0), (-140.0, -140.0), (-140.0, -152.0)]
    );
}

#[test]
fn a_one_way_lift_passes_through_at_a_roof_and_a_solid_one_crushes() {
    for is_one_way in [true, false] {
        let mut world = World::new();
        world.add(Rect::new(-50.0, -30.0, 100.0, 4.0), ());
        let lift = add_platform(&mut world, Rect::from_center((0.0, 8.0), (40.0, 4.0)), is_one_way);
        let hero = world.add(&builds()[0], ()).body();
        let moved = (0..=25).fold(Moved::default(), |last, frame| {
            world.move_platform(lift, (0.0, 8.0 - frame as f32));
            fall(&mut world, hero, &last, Vec2::ZERO)
        });
        assert!(
            moved.crushed_by == (!is_one_way).then_some(lift)
                && moved.position.y >= -20.01
                && moved.floor.is_none(),
            "{moved:?}"
        );
    }
}

#[test]
fn a_seesaw_holds_it_and_a_body_that_jumps_across_it_leaves_it_alone() {
    let mut world = World::new();
    let plank = Shape::from(Rect::from_center((-30.0, 8.0), (100.0, 4.0)));
    let (seesaw, ghost) = (
        add_platform(&mut world, &plank, true),
        world.add(Circle::new((-200.0, -5.0), 5.0), ()).body(),
    );
    let hero = world.add(&builds()[0], ()).body();
    let moved = (0..40).fold(Moved::default(), |last, frame| {
        world.set_shape(seesaw, plank.rotated(-0.01 * frame as f32));
        world.set_position(ghost, (if frame % 2 == 0 { -200.0 } else { 30.0 }, -5.0));
        fall(&mut world, hero, &last, Vec2::ZERO)
    });
    assert!(
        moved.floor.is_some() && moved.position.y < -12.0 && moved.position.x.abs() < 4.0,
        "{moved:?}"
    );
}

//! What must hold of a character on any level.

use crate::sliding::builds;
use crate::*;

const RATES: [f32; 3] = [30.0, 60.0, 240.0];
const COLUMNS: usize = 24;
const ROWS: i32 = 14;

/// The row that the ground is at on the left and the right of each column.
fn skyline(random: &mut Random) -> Vec<[i32; 2]> {
    let mut row = 10;
    let column = |_| {
        let left = if random.chance(0.2) { (row + random.range(-2..=2)).clamp(7, 12) } else { row };
        row = if random.chance(0.4) { (left + random.range(-1..=1)).clamp(7, 12) } else { left };
        [left, row]
    };
    (0..COLUMNS).map(column).collect()
}

fn as_tiles(skyline: &[[i32; 2]]) -> TileGrid {
    let letter = |&[left, right]: &[i32; 2], y: i32| match y {
        _ if y >= left.max(right) => '#',
        _ if y < left.min(right) => ' ',
        _ if left > right => '/',
        _ => '\\',
    };
    let rows: Vec<String> =
        (0..ROWS).map(|y| skyline.iter().map(|column| letter(column, y)).collect()).collect();
    grid(&rows.iter().map(String::as_str).collect::<Vec<_>>())
}

fn as_line(skyline: &[[i32; 2]]) -> Shape {
    let ends = skyline.iter().zip(0..).flat_map(|(rows, x)| [(x, rows[0]), (x + 1, rows[1])]);
    let mut points: Vec<_> = ends.map(|(x, y)| vec2(x as f32, y as f32) * 16.0).collect();
    points.dedup();
    let is_corner = |three: &&[Vec2]| (three[1] - three[0]).perp_dot(three[2] - three[1]) != 0.0;
    let corners = points.windows(3).filter(is_corner).map(|three| three[1]);
    Shape::polyline([points[0]].into_iter().chain(corners).chain([points[points.len() - 1]]))
}

fn any_slide(random: &mut Random) -> Slide {
    Slide::PLATFORMER.step_height(random.either(0.0, 4.5)).corner_slip(random.either(0.0, 3.0))
}

struct Mover {
    body: Body,
    home: Vec2,
    swing: Vec2,
    pace: f32,
}

#[test]
fn among_movers_it_crosses_nothing_stays_in_nothing_and_gains_no_speed() {
    let (mut crushed, mut ridden) = (0, 0);
    for seed in 0..3000 {
        let (mut random, mut world) = (Random::new(seed), World::new());
        let random = &mut random;
        world.add(as_tiles(&skyline(random)).border(0.5), true);
        let start = vec2(random.range(100.0..280.0), 60.0);
        let mut movers = Vec::new();
        for index in 0..8 {
            let at = vec2(random.range(60.0..320.0), random.range(100.0..190.0));
            let shape = match index {
                // Two thin walls, which nothing can get round.
                0 => Shape::from(Segment::new((0.0, -999.0), (0.0, 999.0)))
                    .at((random.range(10.0..90.0), 0.0)),
                1 => Shape::from(Segment::new((-999.0, 0.0), (999.0, 0.0)))
                    .at((0.0, random.range(10.0..50.0))),
                2..5 => {
                    Rect::from_center(at, (random.range(8.0..90.0), random.range(1.0..20.0))).into()
                }
                _ => convex(random, 0, 16).at(at),
            };
            let (home, is_solid) = (shape.position(), index < 2 || random.chance(0.7));
            let added = world.add(shape, is_solid);
            let body = if is_solid { added } else { added.one_way() }.body();
            let swing = random.direction() * random.range(0.0..130.0) * random.either(0.0, 1.0);
            movers.push(Mover { body, home, swing, pace: random.range(0.5..5.0) });
        }
        let build = builds().get(seed as usize % 4).cloned();
        let hero = build.unwrap_or(Shape::polygon([(-5.0, 4.0), (6.0, 3.0), (0.0, -7.0)]));
        let hero = world.add(hero.at(start), false).body();
        let (delta, carries) = (1.0 / *random.pick(&RATES).unwrap(), random.chance(0.5));
        let slide = if random.chance(0.2) { Slide::TOP_DOWN } else { any_slide(random) };
        let sides = |world: &World<bool>| {
            let offset = |index: usize| {
                world.position(hero).unwrap() - world.position(movers[index].body).unwrap()
            };
            [offset(0).x > 0.0, offset(1).y > 0.0]
        };
        let mut moved = world.move_and_slide(hero, Vec2::ZERO, 0.0, slide);
        let mut steer = 0.0;
        for frame in 1..=120 {
            let (before, was_crushed) = (sides(&world), moved.crushed_by.is_some());
            for Mover { body, home, swing, pace } in &movers {
                let place = *home + *swing * (frame as f32 * delta * pace).sin();
                if carries {
                    world.move_platform(*body, place)
                } else {
                    world.set_position(*body, place)
                }
            }
            steer = if random.chance(0.05) { random.range(-400.0..400.0) } else { steer };
            let jump =
                if random.chance(0.03) { random.range(-500.0..900.0) } else { moved.velocity.y };
            let velocity = vec2(steer, jump + 900.0 * delta);
            moved = world.move_and_slide(hero, velocity, delta, slide);

            let what = format_args!("seed {seed}, frame {frame}: {moved:?}");
            assert!(
                Rect::new(0.0, 0.0, 384.0, 206.0).contains(moved.position),
                "left the room; {what}"
            );
            assert!(moved.velocity.length() <= velocity.length() + 1e-3, "gained speed; {what}");
            let fall = velocity.y.min(0.0) - 1e-3..=velocity.y.max(0.0) + 1e-3;
            assert!(
                slide == Slide::TOP_DOWN || fall.contains(&moved.velocity.y),
                "was thrown; {what}"
            );
            let solids = world.query_body(hero).filter(|_, is_solid| *is_solid);
            let inside: Vec<_> = solids.hits().filter(|hit| hit.contact.depth > 0.05).collect();
            assert!(
                inside.iter().all(|hit| movers.iter().any(|mover| mover.body == hit.body)),
                "in the ground; {what}"
            );
            if moved.crushed_by.is_none() {
                assert!(inside.is_empty(), "is in {inside:?}; {what}");
                assert!(was_crushed || sides(&world) == before, "crossed a wall; {what}");
            }
            crushed += u32::from(moved.crushed_by.is_some() && !was_crushed);
            ridden += u32::from(
                moved
                    .floor
                    .is_some_and(|floor| movers.iter().any(|mover| mover.body == floor.body)),
            );
        }
    }
    assert!(crushed > 100 && ridden > 10_000, "the levels are too tame: {crushed} and {ridden}");
}

#[test]
fn it_moves_alike_on_tiles_and_on_a_line_of_the_same_outline() {
    for seed in 0..1500 {
        let random = &mut Random::new(seed);
        let (skyline, slide) = (skyline(random), any_slide(random));
        let (delta, start) =
            (1.0 / *random.pick(&RATES).unwrap(), vec2(random.range(150.0..230.0), 100.0));
        let mut worlds = [as_tiles(&skyline).into(), as_line(&skyline)].map(|level: Shape| {
            let mut world = World::new();
            world.add(level, ());
            (world.add(builds()[seed as usize % 3].clone().at(start), ()).body(), world)
        });
        let mut last = Moved::default();
        let mut steer = 0.0;
        for frame in 0..120 {
            steer = if random.chance(0.08) { random.range(-240.0..240.0) } else { steer };
            let jumps = random.chance(0.05) && last.floor.is_some();
            let velocity = vec2(
                steer,
                if jumps { -random.range(50.0..300.0) } else { last.velocity.y + 900.0 * delta },
            );
            let [tiles, line] = worlds
                .each_mut()
                .map(|(hero, world)| world.move_and_slide(*hero, velocity, delta, slide));
            if !(24.0..360.0).contains(&tiles.position.x) {
                break;
            }
            assert!(
                tiles.position.distance(line.position) < 0.1
                    && tiles.velocity.distance(line.velocity) < 0.1
                    && tiles.floor.is_some() == line.floor.is_some(),
                "seed {seed}, frame {frame}:\n{tiles:?}\n{line:?}"
            );
            worlds[1].1.set_position(worlds[1].0, tiles.position);
            last = tiles;
        }
    }
}

/// Each frame for some seconds. Half of gravity comes before each move, which makes a free jump exact.
fn play(
    level: &Shape,
    hero: Shape,
    mut velocity: Vec2,
    (rate, seconds): (f32, f32),
    slide: Slide,
) -> Vec<Moved> {
    let mut world = World::new();
    world.add(level, ());
    let (hero, half) = (world.add(hero, ()).body(), Vec2::Y * 450.0 / rate);
    let frame = |_| {
        let moved = world.move_and_slide(hero, velocity + half, 1.0 / rate, slide);
        velocity.y = moved.velocity.y + half.y;
        moved
    };
    (0..(rate * seconds).round() as u32).map(frame).collect()
}

#[test]
fn steering_into_a_leaning_wall_gives_the_same_jump_at_any_frame_rate() {
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let lean = if seed == 0 { 2_f32.to_radians() } else { random.range(-0.6..0.6) };
        let wall = Shape::from(Segment::new((0.0, 0.0), (-400.0 * lean.tan(), -400.0)));
        let mut hero = builds()[seed as usize % 3].clone().at((-40.0, -20.0));
        let touch = hero.sweep((99.0, 0.0), &wall).unwrap().fraction * 99.0;
        hero = hero.at((touch - 40.0, -20.0));
        for rate in RATES {
            let jump =
                play(&wall, hero.clone(), vec2(600.0, -300.0), (rate, 0.5), Slide::PLATFORMER);
            let height = jump.iter().map(|moved| -20.0 - moved.position.y).fold(0.0, f32::max);
            // A free jump is 300² / (2 × 900). An overhang leaves the part of each step that is along it.
            let expected = 50.0 * if lean > 0.0 { lean.cos().powi(2) } else { 1.0 };
            assert!(
                (height - expected).abs() < 0.5,
                "seed {seed} at {rate} Hz: {height}, not {expected}"
            );
        }
    }
}

#[test]
fn it_keeps_to_rolling_ground_and_gets_as_far_at_any_frame_rate() {
    for seed in 0..600 {
        let random = &mut Random::new(seed);
        let mut points = vec![vec2(-20.0, 6.0), vec2(20.0, 6.0)];
        while points[points.len() - 1].x < 330.0 {
            points.push(
                points[points.len() - 1]
                    + Vec2::from_angle(random.range(-0.8..0.8)) * random.range(14.0..50.0),
            );
        }
        let (level, speed, slide) =
            (Shape::polyline(points), random.range(20.0..300.0), any_slide(random));
        let ends = RATES.map(|rate| {
            let walk = play(
                &level,
                builds()[seed as usize % 3].clone(),
                vec2(speed, 0.0),
                (rate, 1.0),
                slide,
            );
            let stumble = walk.iter().find(|moved| moved.floor.is_none() || moved.wall.is_some());
            assert!(stumble.is_none(), "seed {seed} at {rate} Hz: {stumble:?}");
            walk[walk.len() - 1].position
        });
        assert!(
            ends.iter().all(|end| end.distance(vec2(speed, ends[0].y)) < 0.3),
            "seed {seed}: {ends:?}"
        );
    }
}

#[test]
fn off_a_ledge_it_falls_no_faster_than_gravity() {
    for seed in 0..600 {
        let random = &mut Random::new(seed);
        // A ball rolls both ways over less, which makes that ground and no ledge.
        let (depth, speed) = (random.range(2.2..30.0), random.range(90.0..400.0));
        let ledge = Rect::new(-50.0, 6.0, 70.0, random.either(0.5, 40.0));
        let level = Shape::group([ledge, Rect::new(-50.0, 6.0 + depth, 999.0, 9.0)]);
        for rate in RATES {
            for moved in play(
                &level,
                builds()[seed as usize % 3].clone(),
                vec2(speed, 0.0),
                (rate, 0.5),
                Slide::PLATFORMER,
            ) {
                // It can have been falling since its middle passed the edge, and for a frame before.
                let seconds = ((moved.position.x - 20.0) / speed).max(0.0) + 1.0 / rate;
                assert!(
                    moved.position.y <= 450.0 * seconds * seconds + 0.1,
                    "seed {seed} at {rate} Hz: {moved:?}"
                );
            }
        }
    }
}

#[test]
fn it_leaves_what_it_starts_in_by_the_shortest_way() {
    for seed in 0..400 {
        let random = &mut Random::new(seed);
        let skyline = skyline(random);
        let mut world = World::new();
        let tiles = as_tiles(&skyline);
        if seed % 2 == 0 {
            world.add(tiles, ());
        } else {
            let cells = (0..COLUMNS as i32).flat_map(|x| (0..ROWS).map(move |y| (x, y)));
            cells
                .filter(|&cell| tiles.get(cell).is_some())
                .for_each(|cell| _ = world.add(tiles.cell_rect(cell), ()));
        }
        world.add(convex(random, 0, 20).at((random.range(150.0..230.0), 150.0)), ());
        let (start, build) = (
            vec2(random.range(150.0..230.0), random.range(130.0..200.0)),
            &builds()[seed as usize % 3],
        );
        let is_free = |world: &World, at: Vec2, depth: f32| {
            world.query(build.clone().at(at)).hits().all(|hit| hit.contact.depth <= depth)
        };
        let hero = world.add(build.clone().at(start), ()).body();
        let end = world.move_and_slide(hero, Vec2::ZERO, 0.0, Slide::TOP_DOWN).position;
        world.remove(hero);
        assert!(is_free(&world, end, 0.02), "seed {seed}: {end}");
        let nearer = start.distance(end) - 0.2;
        for _ in 0..if nearer > 0.0 { 150 } else { 0 } {
            let other = start + random.direction() * nearer * random.either(1.0, 0.8);
            assert!(
                !is_free(&world, other, 0.0),
                "seed {seed}: from {start}, {other} is nearer than {end}"
            );
        }
    }
    // Too deep for the exact search.
    let mut world = World::new();
    world.add(grid(&[&*"#".repeat(200); 100]), ());
    let hero = world.add(Rect::from_center((1000.0, 900.0), 12.0), ()).body();
    assert_eq!(
        world.move_and_slide(hero, Vec2::ZERO, 0.0, Slide::TOP_DOWN).position,
        vec2(1000.0, 1606.0)
    );
}

#[test]
fn wedged_in_a_v_it_stands_and_can_jump() {
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let sides =
            [-random.range(0.15..0.6), random.range(0.0..0.6_f32) * random.either(0.0, 1.0)];
        let level =
            Shape::polyline([(sides[0] * 300.0, -300.0), (0.0, 0.0), (sides[1] * 300.0, -300.0)]);
        let hero = builds()[seed as usize % 3].clone().at(((sides[0] + sides[1]) * 60.0, -120.0));
        for rate in RATES {
            let fall = play(&level, hero.clone(), Vec2::ZERO, (rate, 1.5), Slide::PLATFORMER);
            let rest = fall[fall.len() - 1].position;
            let is_still = |moved: &Moved| {
                moved.floor.is_some()
                    && moved.velocity == Vec2::ZERO
                    && moved.position.distance(rest) < 0.01
            };
            assert!(
                fall[fall.len() - 10..].iter().all(is_still),
                "seed {seed} at {rate} Hz: {:?}",
                fall.last()
            );
            let jump = play(
                &level,
                hero.clone().at(rest),
                vec2(0.0, -300.0),
                (rate, 1.0 / 3.0),
                Slide::PLATFORMER,
            );
            assert!(
                (jump[jump.len() - 1].position.y - rest.y + 50.0).abs() < 0.1,
                "seed {seed} at {rate} Hz"
            );
        }
    }
}

#[test]
fn it_walks_up_and_down_steps_of_its_height_and_no_higher() {
    for seed in 0..600 {
        let random = &mut Random::new(seed);
        let (limit, speed, fits) =
            (random.range(3.0..5.5), random.range(30.0..200.0), seed % 2 == 0);
        let rise = if fits { random.range(2.5..limit) } else { limit + random.range(0.2..3.0) };
        let stair = |index: f32| {
            Rect::new(20.0 + 14.0 * index, 6.0 - rise * (index + 1.0), 110.0 - 28.0 * index, 40.0)
        };
        let level =
            Shape::group([Rect::new(-50.0, 6.0, 999.0, 9.0), stair(0.0), stair(1.0), stair(2.0)]);
        for rate in RATES {
            let walk = play(
                &level,
                builds()[seed as usize % 3].clone(),
                vec2(speed, 0.0),
                (rate, 150.0 / speed),
                Slide::PLATFORMER.step_height(limit),
            );
            let (end, what) = (&walk[walk.len() - 1], format_args!("seed {seed} at {rate} Hz"));
            let stumble =
                walk.iter().find(|moved| moved.floor.is_none() || (fits && moved.wall.is_some()));
            assert!(stumble.is_none(), "{what}: {stumble:?}");
            let x = if fits { speed * walk.len() as f32 / rate } else { end.position.x.min(20.0) };
            assert!(end.position.distance(vec2(x, 0.0)) < 0.5, "{what}: {end:?}");
        }
    }
}

#[test]
fn a_jump_slips_past_a_corner_within_reach_but_not_along_a_sloping_roof() {
    let (hero, slide) = (&builds()[0], Slide::PLATFORMER.corner_slip(3.0));
    for rate in RATES {
        let top = |level: Shape| {
            play(&level, hero.clone(), vec2(0.0, -300.0), (rate, 1.0 / 3.0), slide)
                .pop()
                .unwrap()
                .position
        };
        let block = |left: f32| Rect::new(left, -40.0, 50.0, 20.0).into();
        assert!(
            top(block(3.5)).distance(vec2(-2.5, -50.0)) < 0.1
                && top(block(-55.0)).distance(vec2(1.0, -50.0)) < 0.1
        );
        for roof in [block(2.5), Segment::new((-50.0, -50.0), (50.0, -10.0)).into()] {
            let end = top(roof);
            assert!(end.x.abs() < 0.01 && end.y > -25.0, "{rate} Hz: {end}");
        }
    }
}

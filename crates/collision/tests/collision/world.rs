use crate::*;

fn bodies(hits: Vec<BodyHit>) -> Vec<Body> {
    hits.iter().map(|hit| hit.body).collect()
}

#[test]
fn a_stale_handle_finds_and_changes_nothing() {
    let mut world = World::new();
    let old = world.add((0.0, 0.0), "old").body();
    assert_eq!((world.remove(old), world.remove(old)), (Some("old"), None));
    let new = world.add((0.0, 0.0), "new").body();
    world.set_position(old, (9.0, 9.0));
    assert_eq!((world.data(old), world.position(new), world.len()), (None, Some(Vec2::ZERO), 1));
    assert!(
        world.query_body(old).first().is_none()
            && world.move_and_slide(old, Vec2::X, 1.0, Slide::TOP_DOWN) == Moved::default()
    );
    world.retain(|_, name| *name != "new");
    assert!(world.is_empty() && world.stats().cells == 0);
}

#[test]
fn queries_filter_sort_skip_their_own_body_and_count_their_work() {
    let mut world = World::new();
    let [own, far, near, large] = [(0.0, 20.0, 1), (12.0, 2.0, 2), (7.0, 2.0, 4), (50.0, 48.0, 6)]
        .map(|(x, radius, flags)| world.add(Circle::new((x, 0.0), radius), x).flags(flags).body());
    assert_eq!(world.query_body(own).first().unwrap().body, far);
    assert_eq!((world.stats().checks, world.stats().matches), (1, 1));
    assert_eq!(bodies(world.query_body(own).nearest_first()), [large, near, far]);
    assert_eq!(bodies(world.query_body(own).mask(2).filter(|_, x| *x < 20.0).all()), [far]);
    world.set_mask(own, 4);
    assert_eq!(bodies(world.query_body(own).all()), [near, large]);
    assert_eq!([1.0, 1.5].map(|radius| world.pick((-20.75, 0.0), radius).all().len()), [0, 1]);
}

#[test]
fn wild_shapes_cost_a_cell_each_or_hit_nothing() {
    let (mut world, nan) = (World::new(), f32::NAN);
    let wide = world.add(Rect::new(-5e8, 0.0, 1e9, 1e9), ()).body();
    let dot = world.add(Rect::new(64.0, 64.0, 0.0, 0.0), ()).body();
    let broken = [
        Circle::new((0.0, 0.0), nan).into(),
        Rect::new(nan, 0.0, 9.0, 9.0).into(),
        Rect::new(0.0, 0.0, f32::INFINITY, 9.0).into(),
        Shape::polygon([(0.0, nan), (9.0, 9.0)]),
        Shape::polygon([Vec2::ZERO; 0]),
        Shape::from(Vec2::ZERO).at(Vec2::NAN),
    ];
    for shape in broken {
        let body = world.add(&shape, ()).body();
        assert!(
            world.query(&shape).first().is_none() && world.query(shape).sweep(Vec2::ONE).is_none()
        );
        assert!(world.move_and_slide(body, Vec2::ONE, 1.0, Slide::PLATFORMER).impacts.is_empty());
    }
    assert_eq!((world.stats().cells, world.pairs().len()), (2, 1));
    assert_eq!(bodies(world.query(Circle::new(Vec2::ZERO, 1e30)).all()), [wide, dot]);
    assert_eq!(world.ray((0.0, -1e9), (1e3, 1e9)).unwrap().body, wide);
    assert!(
        world.ray(Vec2::NEG_Y, Vec2::NAN).is_none()
            && world.ray(Vec2::NEG_Y, Vec2::INFINITY).is_none()
    );
    assert!(world.move_and_slide(dot, Vec2::NAN, 1.0, Slide::TOP_DOWN).position.is_finite());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, ..seeded() })]

    #[test]
    fn the_world_equals_brute_force(seed: u64, cell_size in prop::sample::select(vec![1.0_f32, 8.0, 32.0, 512.0])) {
        let (mut random, mut world) = (Random::new(seed), World::with_cell_size(cell_size));
        let any = |random: &mut Random| { let size = *random.pick(&[1, 4, 4, 4, 16, 90]).unwrap(); convex(random, 100, size) };
        let mut handles = Vec::new();
        for _ in 0..300 {
            let (shape, mask) = (any(&mut random), random.range(0..4));
            match (random.range(0..8), random.pick(&handles).copied()) {
                (0, Some(body)) => _ = world.remove(body),
                (1, Some(body)) => world.set_shape(body, shape),
                (2 | 3, Some(body)) => world.set_position(body, shape.position()),
                _ => handles.push(world.add(shape, mask).flags(random.range(1..4)).mask(mask).body()),
            }
        }
        let all: Vec<_> = world.iter().map(|(body, _)| (body, world.shape(body).unwrap())).collect();
        let accepts = |mask: u32, body| mask == 0 || mask & world.flags(body).unwrap() != 0;
        let mut pairs = Vec::new();
        for (index, &(a, shape)) in all.iter().enumerate() {
            let others = all[index + 1..].iter().filter(|&&(b, _)| accepts(*world.data(a).unwrap(), b) && accepts(*world.data(b).unwrap(), a));
            pairs.extend(others.filter_map(|&(b, other)| Some((a, b, shape.contact(other)?))));
        }
        prop_assert_eq!(world.pairs().iter().map(|pair| (pair.a, pair.b, pair.contact)).collect::<Vec<_>>(), pairs);

        for _ in 0..20 {
            let (shape, mask, motion) = (any(&mut random), random.range(0..4), random.direction() * random.range(0.0..200.0));
            let wanted = || all.iter().filter(|(body, _)| accepts(mask, *body));
            let overlapping: Vec<_> = wanted().filter(|(_, other)| shape.overlaps(*other)).map(|(body, _)| *body).collect();
            prop_assert_eq!(bodies(world.query(&shape).mask(mask).all()), overlapping);
            let first = wanted().filter_map(|(_, other)| Some(shape.sweep(motion, *other)?.fraction)).reduce(f32::min);
            prop_assert_eq!(world.query(&shape).mask(mask).sweep(motion).map(|hit| hit.impact.fraction), first);
        }
    }

    #[test]
    fn a_grid_sweeps_as_its_tiles_would(seed: u64) {
        let (mut random, mut tiles) = (Random::new(seed), TileGrid::new(60, 60, 4.0).unwrap().offset((-120.0, -120.0)));
        (0..60).for_each(|_| tiles.set((random.range(0..60), random.range(0..60)), Solid::FULL).unwrap());
        let separate = Shape::group(tiles.tiles_in(Rect::from_center(Vec2::ZERO, 999.0)).map(|(cell, _)| tiles.cell_rect(cell)));
        let tiles = Shape::from(tiles);
        for _ in 0..30 {
            let (shape, motion) = (convex(&mut random, 150, 3), random.direction() * 400.0);
            let [a, b] = [&tiles, &separate].map(|other| shape.sweep(motion, other).map(|impact| impact.fraction));
            prop_assert_eq!(a, b);
        }
    }
}

#[test]
fn all_bodies_move_at_once_by_their_own_data() {
    let mut world = World::new();
    let [gone, near, far] =
        [0.0, 5.0, 900.0].map(|x| world.add(Circle::new((0.0, 0.0), 1.0), x).body());
    world.remove(gone);
    world.move_all(|_, x| {
        *x += 1.0;
        koma_math::vec2(*x, 0.0)
    });
    let at = |x: f32| world.pick((x, 0.0), 0.0).first().map(|hit| hit.body);
    assert_eq!([0.0, 6.0, 901.0].map(at), [None, Some(near), Some(far)]);
}

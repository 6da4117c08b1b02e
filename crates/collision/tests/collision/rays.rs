use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use crate::*;

/// A small ball that counts how often it is looked at.
#[derive(Debug)]
struct Watched(Arc<AtomicU32>);

impl CustomShape for Watched {
    fn bounds(&self) -> Rect {
        Rect::new(0.0, 0.0, 1.0, 1.0)
    }

    fn pieces(&self, _: Rect, give: &mut dyn FnMut(&Shape)) {
        self.0.fetch_add(1, Ordering::Relaxed);
        give(&Circle::new((0.9, 0.1), 0.1).into());
    }
}

#[test]
fn a_ray_looks_no_farther_than_its_first_hit() {
    let (looks, mut world) = (Arc::new(AtomicU32::new(0)), World::new());
    let speck = Shape::custom(Watched(looks.clone()));
    let mut grid = TileGrid::new(1000, 1000, 16.0).unwrap();
    (0..1000).for_each(|cell| grid.set((cell, cell), Solid::shaped(&speck)).unwrap());
    world.add(grid, ());
    world.add(
        Shape::group((0..1000).map(|step| speck.clone().at(Vec2::splat(step as f32 * 16.0)))),
        (),
    );
    let ball = world.add(Circle::new((60.0, 60.0), 8.0), ()).body();
    for reach in [500.0, 1e6, 1e30] {
        assert_eq!(world.ray((0.0, 0.0), (reach, reach)).map(|hit| hit.body), Some(ball));
        assert!((8..50).contains(&looks.swap(0, Ordering::Relaxed)), "{reach}");
    }
}

#[test]
fn a_long_sweep_finds_what_testing_every_body_does_by_its_mask_and_without_its_caster() {
    for seed in 0..40 {
        let (random, mut world) = (&mut Random::new(seed), World::new());
        for index in 0..random.range(1..600) {
            let parts = [(); 3].map(|()| convex(random, 900, 12));
            let shape =
                if index % 50 == 0 { Shape::group(parts) } else { convex(random, 2000, 40) };
            world.add(shape, ()).flags(1 << (index % 2));
        }
        let bodies: Vec<_> = world.iter().map(|(body, ())| body).collect();
        for _ in 0..40 {
            let (caster, mask) = (*random.pick(&bodies).unwrap(), random.range(1..=3));
            let shape = convex(random, 0, 9).at(world.position(caster).unwrap());
            let to = (shape.position() + random.direction() * 10_f32.powf(random.range(1.0..5.0)))
                .round();
            let wanted = bodies
                .iter()
                .filter(|&&body| body != caster && world.flags(body).unwrap() & mask != 0);
            let all = wanted.filter_map(|&body| {
                Some(shape.sweep(to - shape.position(), world.shape(body)?)?.fraction)
            });
            let found = world.query(&shape).mask(mask).except(caster).sweep_to(to);
            assert_eq!(found.map(|hit| hit.impact.fraction), all.reduce(f32::min), "seed {seed}");
        }
    }
}

#[test]
fn a_grid_lets_go_of_a_shape_with_its_last_cell_and_finds_one_that_overhangs() {
    let (looks, mut grid) = (Arc::new(AtomicU32::new(0)), TileGrid::new(4, 4, 16.0).unwrap());
    for _ in 0..3 {
        let tile = Solid::shaped(Shape::custom(Watched(looks.clone())));
        [(0, 0), (1, 0)].into_iter().for_each(|cell| grid.set(cell, tile.clone()).unwrap());
    }
    let holders = [(0, 0), (1, 0)].map(|cell| {
        grid.set(cell, Solid::FULL).unwrap();
        Arc::strong_count(&looks) - 1
    });
    assert_eq!(holders, [1, 0]);
    grid.set((3, 1), Solid::shaped(Rect::new(4.0, -40.0, 8.0, 56.0))).unwrap();
    assert_eq!(
        [(56.0, -20.0), (56.0, -30.0), (8.0, -9.0)]
            .map(|point| Shape::from(grid.clone()).overlaps(point)),
        [true, false, false]
    );
}

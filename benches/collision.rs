//! Contacts, characters, rays and paths.

use criterion::Criterion;
use koma::collision::{PathFinder, Slide, Solid, TileGrid, World};
use koma::prelude::*;

use crate::crowd::Crowd;

/// A tenth of it is walls.
fn cave(side: u32, random: &mut Random) -> TileGrid {
    let mut grid = TileGrid::new(side, side, 16.0).unwrap().border(16.0);
    for _ in 0..side * side / 10 {
        grid.set((random.range(0..side as i32), random.range(0..side as i32)), Solid::FULL)
            .unwrap();
    }
    grid
}

pub(crate) fn run(criterion: &mut Criterion) {
    for count in [10_000, 100_000] {
        criterion.bench_function(&format!("collision/{count} bodies"), |bencher| {
            bencher.iter(Crowd::new(count).in_koma())
        });
    }
    criterion.bench_function("moving/1000 characters", |bencher| {
        let (random, mut world) = (&mut Random::new(1), World::new());
        world.add(cave(256, random), ());
        let mut add = |_| {
            world
                .add(Rect::from_center(random.point_in((0.0, 0.0, 4096.0, 4096.0)), 12.0), ())
                .body()
        };
        let mut characters: Vec<_> = (0..1000).map(|index| (add(index), vec2(90.0, 0.0))).collect();
        bencher.iter(|| {
            for (body, velocity) in &mut characters {
                let moved = world.move_and_slide(*body, *velocity, 1.0 / 60.0, Slide::PLATFORMER);
                let fall = if moved.floor.is_some() && random.chance(0.02) {
                    -400.0
                } else {
                    moved.velocity.y + 15.0
                };
                *velocity = vec2(if moved.wall.is_some() { -velocity.x } else { velocity.x }, fall);
            }
        })
    });
    for reach in [500.0, 1e6] {
        criterion.bench_function(&format!("moving/a ray of {reach} among 100000"), |bencher| {
            let mut world = World::new();
            for index in 0..316 * 316 {
                world.add(
                    Circle::new(
                        vec2((index % 316 + 1) as f32, (index / 316 + 1) as f32) * 40.0,
                        8.0,
                    ),
                    (),
                );
            }
            bencher.iter(|| world.ray((0.0, 0.0), (reach, reach)))
        });
    }
    criterion.bench_function("moving/a route across 1000x1000", |bencher| {
        let grid = TileGrid::new(1000, 1000, 16.0).unwrap();
        bencher.iter(|| PathFinder::new().diagonals(true).find(&grid, (0, 0), (999, 500)))
    });
    criterion.bench_function("moving/10000 followers of a moving goal", |bencher| {
        let random = &mut Random::new(1);
        let (grid, mut frame) = (cave(256, random), 0.0);
        let mut field = PathFinder::new().diagonals(true).flow_field(&grid, (2048.0, 2048.0));
        let mut crowd: Vec<_> =
            (0..10_000).map(|_| random.point_in((0.0, 0.0, 4096.0, 4096.0))).collect();
        bencher.iter(|| {
            frame += 1.0;
            field.update(&grid, 2048.0 + Vec2::from_angle(frame * 0.003) * 900.0);
            // Slowly, so that they stay spread over the grid.
            crowd
                .iter_mut()
                .for_each(|follower| *follower += field.direction(&grid, *follower) * 0.01);
        })
    });
}

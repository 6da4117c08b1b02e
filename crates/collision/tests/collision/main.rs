//! Tests of collision and path finding, through the public API.

mod chasing;
mod corpus;
mod invariants;
mod paths;
mod platforms;
mod rays;
mod shapes;
mod sliding;
mod world;

use koma_collision::*;
use koma_math::{Circle, Random, Rect, Segment, Vec2, vec2};
use proptest::prelude::*;

fn seeded() -> ProptestConfig {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// A shape of one part. Whole numbers make exact touches and cell edges common.
fn convex(random: &mut Random, spread: i32, size: i32) -> Shape {
    let mut point =
        |reach: i32| vec2(random.range(-reach..=reach) as f32, random.range(-reach..=reach) as f32);
    let (at, [a, b, c, d]) = (point(spread), [(); 4].map(|()| point(size)));
    let shape = match random.range(0..6) {
        0 => Vec2::ZERO.into(),
        1 => Circle::new(at, a.x).into(),
        2 => Rect::from_center(at, a * 2.0).into(),
        3 => Segment::new(a, b).into(),
        4 => Shape::capsule(a, b, c.x / 2.0),
        _ => Shape::polygon([a, b, c, d]),
    };
    shape.at(at)
}

/// Tiles of 16 from rows of text: `#` is solid, `-` one-way, and `/` and `\` slopes.
fn grid(rows: &[&str]) -> TileGrid {
    let mut grid = TileGrid::new(rows[0].len() as u32, rows.len() as u32, 16.0).unwrap();
    let slope = |top: f32| Solid::shaped(Shape::polygon([(top, 0.0), (0.0, 16.0), (16.0, 16.0)]));
    for (row, y) in rows.iter().zip(0..) {
        for (letter, x) in row.chars().zip(0..) {
            let tile = match letter {
                '#' => Solid::FULL,
                '-' => Solid::FULL.one_way().with_flags(2),
                '/' => slope(16.0),
                '\\' => slope(0.0),
                _ => continue,
            };
            grid.set((x, y), tile).unwrap();
        }
    }
    grid
}

//! Koma's collision world beside parry2d's bounding volume hierarchy, on the same moving balls.

#[path = "../../../crowd.rs"]
mod crowd;

use std::time::Instant;

use crowd::Crowd;
use parry2d::bounding_volume::Aabb;
use parry2d::math::Vector;
use parry2d::partitioning::{Bvh, BvhBuildStrategy, BvhWorkspace};

const FRAMES: usize = 200;

/// Updates the tree as Rapier's broad phase does, and gives each candidate only a distance check.
fn in_parry(mut crowd: Crowd) -> impl FnMut() -> usize {
    let bounds = |ball: &koma_math::Circle| {
        Aabb::from_half_extents(
            Vector::new(ball.center.x, ball.center.y),
            Vector::splat(ball.radius),
        )
    };
    let leaves: Vec<_> = crowd.balls.iter().map(|(ball, _)| bounds(ball)).collect();
    let mut tree = Bvh::from_leaves(BvhBuildStrategy::Binned, &leaves);
    let mut workspace = BvhWorkspace::default();
    move || {
        crowd.step();
        for ((ball, _), index) in crowd.balls.iter().zip(0..) {
            tree.insert_or_update_partially(bounds(ball), index, 0.0);
        }
        tree.optimize_incremental(&mut workspace);
        tree.refit(&mut workspace);
        let mut pairs = 0;
        tree.traverse_bvtt_single_tree::<false>(&mut workspace, &mut |a, b| {
            pairs += usize::from(crowd.balls[a as usize].0.overlaps(crowd.balls[b as usize].0));
        });
        pairs
    }
}

fn report(name: &str, count: u32, mut frame: impl FnMut() -> usize) {
    let timed = |_| {
        let (start, pairs) = (Instant::now(), frame());
        (start.elapsed(), pairs)
    };
    let mut frames: Vec<_> = (0..FRAMES).map(timed).collect();
    let pairs = frames[FRAMES - 1].1;
    frames.sort();
    println!(
        "{name}, {count} bodies: median {:.2?}, {pairs} pairs at the end",
        frames[FRAMES / 2].0
    );
}

fn main() {
    for count in [10_000, 100_000] {
        report("Koma", count, Crowd::new(count).in_koma());
        report("parry2d", count, in_parry(Crowd::new(count)));
    }
}

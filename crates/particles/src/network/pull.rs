//! The pull of every point on every other, by Barnes and Hut's method: a distant cluster acts as
//! one heavy point.

use koma_math::{Rect, Vec2};

/// A cluster acts as one from this many times its own size away.
const FAR: f32 = 2.5;

/// The force along `apart`, softened so that close points do not fling each other.
pub(super) fn force(apart: Vec2, reach: f32) -> Vec2 {
    let square = apart.length_squared() + reach * reach / 256.0;
    apart * reach / (square * square.sqrt())
}

#[derive(Clone, Copy, Debug)]
struct Cluster {
    middle: Vec2,
    count: f32,
    /// The square of the distance from which it acts as one.
    far: f32,
    /// Its two halves follow it in the list, and end here.
    end: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    points: Vec<Vec2>,
    clusters: Vec<Cluster>,
}

impl Tree {
    pub(super) fn fill(&mut self, points: impl Iterator<Item = Vec2>) {
        self.points.clear();
        self.points.extend(points);
        self.clusters.clear();
        split(&mut self.points, &mut self.clusters);
    }

    pub(super) fn pull_on(&self, point: Vec2, reach: f32) -> Vec2 {
        let (mut index, mut sum) = (0, Vec2::ZERO);
        while let Some(cluster) = self.clusters.get(index) {
            let apart = cluster.middle - point;
            if apart.length_squared() >= cluster.far {
                (sum, index) = (sum + force(apart, reach) * cluster.count, cluster.end);
            } else {
                index += 1;
            }
        }
        sum
    }
}

fn split(points: &mut [Vec2], clusters: &mut Vec<Cluster>) {
    let Some(bounds) = Rect::from_points(points.iter().copied()) else { return };
    let (index, count) = (clusters.len(), points.len() as f32);
    clusters.push(Cluster {
        middle: points.iter().sum::<Vec2>() / count,
        count,
        far: (bounds.size().max_element() * FAR).powi(2),
        end: 0,
    });
    if points.len() > 1 {
        let (axis, half) = (usize::from(bounds.height > bounds.width), points.len() / 2);
        points.select_nth_unstable_by(half, |a, b| a[axis].total_cmp(&b[axis]));
        let (first, second) = points.split_at_mut(half);
        split(first, clusters);
        split(second, clusters);
    }
    clusters[index].end = clusters.len();
}

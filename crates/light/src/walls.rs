use std::collections::BTreeMap;
use std::f32::consts::TAU;
use std::sync::Arc;

use koma_collision::Shape;
use koma_math::{Rect, Vec2};

use crate::grid::{Edge, EdgeGrid};

/// The sides that a whole circle is given.
const CIRCLE_SIDES: f32 = 24.0;
const EVERYWHERE: Rect = Rect::new(-1e9, -1e9, 2e9, 2e9);

/// Shapes that cast shadows, made ready once. Clones are cheap.
///
/// Where shapes lie side by side they become one, so tiles have no seams and a long wall is one edge.
#[derive(Clone, Debug, Default)]
pub struct Walls(pub(crate) Arc<EdgeGrid>);

impl Walls {
    /// From collision shapes, or anything that makes one. For a tile layer, give it `map.collider(name)?`.
    pub fn new(shapes: impl IntoIterator<Item = impl Into<Shape>>) -> Self {
        let mut grid = EdgeGrid::default();
        shapes.into_iter().for_each(|shape| _ = add_edges(&shape.into(), &mut grid.edges));
        merge(&mut grid.edges, 0);
        grid.index();
        Self(Arc::new(grid))
    }
}

/// Returns how many parts it has.
pub(crate) fn add_edges(shape: &Shape, edges: &mut Vec<Edge>) -> usize {
    let (mut count, mut points, mut rounded) = (0, Vec::new(), Vec::new());
    shape.parts(EVERYWHERE, |part| {
        count += 1;
        points.clear();
        points.extend(part.points());
        points.dedup();
        if !points.iter().all(|point| EVERYWHERE.contains(*point)) {
            return;
        }
        if sides(&points).map(|[a, b]| (a - points[0]).perp_dot(b - points[0])).sum::<f32>() < 0.0 {
            points.reverse();
        }
        if part.radius() > 0.0 {
            round(&points, part.radius().min(1e9), &mut rounded);
        }
        // A line comes out as its two sides.
        edges.extend(
            sides(if part.radius() > 0.0 { &rounded } else { &points }).filter(|[a, b]| a != b),
        );
    });
    count
}

fn sides(points: &[Vec2]) -> impl Iterator<Item = Edge> {
    points.iter().zip(points.iter().skip(1).chain(points.first())).map(|(a, b)| [*a, *b])
}

/// The outline of all that is within a radius of a convex polygon, a line or a point.
fn round(points: &[Vec2], radius: f32, outline: &mut Vec<Vec2>) {
    outline.clear();
    for (index, &point) in points.iter().enumerate() {
        let [before, after] =
            [index + points.len() - 1, index + 1].map(|other| points[other % points.len()]);
        let [from, to] = [point - before, after - point].map(|side| (-side.perp()).to_angle());
        let turn = if points.len() == 1 { TAU } else { (to - from + 1e-4).rem_euclid(TAU) - 1e-4 };
        let steps = (turn / TAU * CIRCLE_SIDES).ceil().max(1.0);
        let corners = (0..steps as u32 + u32::from(points.len() > 1))
            .map(|step| from + turn * step as f32 / steps);
        outline.extend(corners.map(|angle| point + Vec2::from_angle(angle) * radius));
    }
}

/// Among the edges from `first` on, joins those that continue each other, and drops the stretches where two
/// solids meet.
pub(crate) fn merge(edges: &mut Vec<Edge>, first: usize) {
    // Both sides of a line stay, though they look just like two solids that meet.
    let (mut kept, mut index) = (Vec::new(), first);
    // By direction and distance from the origin: the ends along it, and how each changes the winding.
    let mut lines = BTreeMap::<[i64; 3], Vec<(f64, i32, Vec2)>>::new();
    while let Some(&[a, b]) = edges.get(index) {
        let is_line = edges.get(index + 1) == Some(&[b, a]);
        index += 1 + usize::from(is_line);
        if is_line {
            kept.extend([[a, b], [b, a]]);
            continue;
        }
        let along = (b.as_dvec2() - a.as_dvec2()).normalize();
        let along =
            if along.x < -1e-6 || (along.x <= 1e-6 && along.y < 0.0) { -along } else { along };
        let key = [along.x * 1e5, along.y * 1e5, along.perp_dot(a.as_dvec2()) * 64.0]
            .map(|part| part.round() as i64);
        lines.entry(key).or_default().extend(
            [(a, 1), (b, -1)].map(|(point, change)| (along.dot(point.as_dvec2()), change, point)),
        );
    }
    for mut ends in lines.into_values() {
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut winding, mut start) = (0_i32, Vec2::ZERO);
        for together in ends.chunk_by(|a, b| b.0 - a.0 < 1e-3) {
            let (next, point) =
                (winding + together.iter().map(|end| end.1).sum::<i32>(), together[0].2);
            if next.signum() != winding.signum() {
                kept.extend((winding != 0).then_some(if winding > 0 {
                    [start, point]
                } else {
                    [point, start]
                }));
                start = point;
            }
            winding = next;
        }
    }
    edges.truncate(first);
    edges.append(&mut kept);
}

//! The one test behind every pair of shapes.
//!
//! Each part is a convex outline with a radius. Their Minkowski difference is another, which holds
//! the origin exactly when the two overlap. The origin's distance from it is their gap, and a ray
//! from the origin is a sweep.

use koma_math::glam::DVec2;
use smallvec::SmallVec;

use super::Part;

/// Covers rounding in `f64`, and is far below anything that an `f32` position can show.
pub(crate) const EPSILON: f64 = 1e-7;

/// The outline around some points, turning the way that `Area::corners` does.
pub(super) fn hull(mut points: Vec<DVec2>) -> Vec<DVec2> {
    // Adding zero makes -0 sort as 0.
    points.sort_by(|a, b| {
        (a.x + 0.0).total_cmp(&(b.x + 0.0)).then((a.y + 0.0).total_cmp(&(b.y + 0.0)))
    });
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let half = |points: &mut dyn Iterator<Item = &DVec2>| {
        let mut chain: Vec<DVec2> = Vec::new();
        for &point in points {
            while let [.., a, b] = chain[..]
                && (b - a).perp_dot(point - b) <= 0.0
            {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
}

/// Every offset by which the mover would overlap the obstacle.
pub(crate) struct Difference {
    pub(super) points: SmallVec<[DVec2; 12]>,
    pub(super) radius: f64,
}

impl Difference {
    pub(crate) fn new(mover: &Part<'_>, obstacle: &Part<'_>) -> Self {
        let outline = |part: &Part<'_>, sign: f64| {
            let mut points: SmallVec<[DVec2; 8]> =
                part.points.iter().map(|&point| point * sign).collect();
            let is_before = |a: DVec2, b: DVec2| (a.y, a.x) < (b.y, b.x);
            let first = (0..points.len()).fold(0, |best, index| {
                if is_before(points[index], points[best]) { index } else { best }
            });
            points.rotate_left(first);
            points.push(points[0]);
            points
        };
        // From their top points, the two outlines' edges are merged in order of angle.
        let (a, b, offset) =
            (outline(obstacle, 1.0), outline(mover, -1.0), obstacle.offset - mover.offset);
        let (mut a, mut b, mut points) = (&a[..], &b[..], SmallVec::new());
        while a.len() > 1 || b.len() > 1 {
            points.push(a[0] + b[0] + offset);
            let turn = match (a, b) {
                ([a0, a1, ..], [b0, b1, ..]) => (*a1 - *a0).perp_dot(*b1 - *b0),
                _ => a.len() as f64 - b.len() as f64,
            };
            a = &a[usize::from(turn >= 0.0 || turn.is_nan())..];
            b = &b[usize::from(turn <= 0.0)..];
        }
        Self { points, radius: mover.radius + obstacle.radius }
    }

    /// Each edge's start, direction and length. Its outward normal is `-direction.perp()`.
    pub(super) fn edges(&self) -> impl Iterator<Item = (DVec2, DVec2, f64)> {
        let ends = self.points.iter().zip(self.points.iter().cycle().skip(1));
        ends.filter(|(from, to)| from != to).map(|(&from, &to)| {
            let length = from.distance(to);
            (from, (to - from) / length, length)
        })
    }

    /// The distance between the two, negative if they overlap, and the way for the mover to go to
    /// widen it.
    pub(crate) fn gap(&self) -> (f64, DVec2) {
        let (mut face, mut corner, mut is_beside) =
            ((f64::NEG_INFINITY, DVec2::NEG_Y), self.points[0], false);
        for (from, direction, length) in self.edges() {
            let height = direction.perp().dot(from);
            if height > face.0 {
                (face, is_beside) =
                    ((height, -direction.perp()), (0.0..=length).contains(&-from.dot(direction)));
            }
            corner = if from.length_squared() < corner.length_squared() { from } else { corner };
        }
        let is_inside = self.points.len() > 2 && face.0 < -EPSILON;
        let (distance, normal) = match corner.try_normalize() {
            _ if is_inside || is_beside => face,
            Some(toward) => (corner.length(), -toward),
            None => (0.0, face.1),
        };
        (distance - self.radius, normal)
    }

    /// How far the mover goes along a direction before the gap, which must be wider now, is down to
    /// `margin`; and the normal there. Only brushing past is no hit.
    pub(crate) fn cast(&self, direction: DVec2, margin: f64) -> Option<(f64, DVec2)> {
        let radius = self.radius + margin;
        let sides = self.points.iter().map(|point| direction.perp_dot(*point));
        let (left, right) = sides.fold((f64::INFINITY, f64::NEG_INFINITY), |(min, max), side| {
            (min.min(side), max.max(side))
        });
        if left - radius > -EPSILON || right + radius < EPSILON {
            return None;
        }
        let faces = self.edges().filter_map(|(from, along, length)| {
            let normal = -along.perp();
            let distance = (normal.dot(from) + radius) / normal.dot(direction);
            let is_within =
                (-EPSILON..=length + EPSILON).contains(&along.dot(direction * distance - from));
            (normal.dot(direction) < 0.0 && is_within).then_some((distance, normal))
        });
        let corners = self.points.iter().filter_map(|&point| {
            let side = direction.perp_dot(point);
            let early = Some(radius * radius - side * side).filter(|&square| square > 0.0)?.sqrt();
            Some((
                direction.dot(point) - early,
                -(direction * early + direction.perp() * side) / radius,
            ))
        });
        faces.chain(corners).filter(|hit| hit.0 >= -EPSILON).min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// The middle of where two parts meet, on the obstacle's surface.
pub(crate) fn meeting_point(mover: &Part<'_>, obstacle: &Part<'_>, normal: DVec2) -> DVec2 {
    let face = |part: &Part<'_>, toward: DVec2| {
        let points = || part.points.iter().map(|point| *point + part.offset);
        let reach = points().map(|point| point.dot(toward)).fold(f64::NEG_INFINITY, f64::max);
        let across = points()
            .filter(|point| point.dot(toward) >= reach - 1e-4)
            .map(|point| normal.perp_dot(point));
        across.fold((f64::INFINITY, f64::NEG_INFINITY, reach), |(min, max, _), place| {
            (min.min(place), max.max(place), reach)
        })
    };
    let (a, b) = (face(mover, -normal), face(obstacle, normal));
    normal * (b.2 + obstacle.radius) + normal.perp() * (a.0.max(b.0) + a.1.min(b.1)) / 2.0
}

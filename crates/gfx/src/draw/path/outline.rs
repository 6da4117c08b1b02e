//! Gathers the edges of closed figures on the plane that they will be filled in.

use koma_math::Vec2;
use koma_math::glam::{DAffine2, DVec2};

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) from: Vec2,
    pub(super) to: Vec2,
}

#[derive(Default)]
pub(super) struct Outline {
    pub(super) edges: Vec<Edge>,
    /// The corners of the box around them.
    pub(super) bounds: [Vec2; 2],
    /// How far the points reach against and along `direction`, in the path's own units.
    pub(super) reach: [f64; 2],
    direction: DVec2,
    plane_from_local: DAffine2,
    /// What lies outside this box is flattened against it, which keeps floats precise.
    limit: [DVec2; 2],
    /// The first and the last point of the figure so far.
    ends: Option<[DVec2; 2]>,
}

impl Outline {
    #[inline]
    pub(super) fn begin(&mut self, plane_from_local: DAffine2, limit: [DVec2; 2], direction: Vec2) {
        self.edges.clear();
        (self.bounds, self.reach, self.ends) = ([Vec2::MAX, Vec2::MIN], [f64::MAX, f64::MIN], None);
        (self.plane_from_local, self.limit, self.direction) =
            (plane_from_local, limit, direction.as_dvec2());
    }

    /// The first point after a close starts a figure.
    #[inline]
    pub(super) fn line_to(&mut self, local: DVec2) {
        if self.direction != DVec2::ZERO {
            let along = local.dot(self.direction);
            self.reach = [self.reach[0].min(along), self.reach[1].max(along)];
        }
        let point = self.plane_from_local.transform_point2(local);
        match &mut self.ends {
            None => self.ends = Some([point; 2]),
            Some([_, last]) => {
                let from = std::mem::replace(last, point);
                self.add(from, point);
            }
        }
    }

    #[inline]
    pub(super) fn close(&mut self) {
        if let Some([first, last]) = self.ends.take() {
            self.add(last, first);
        }
    }

    #[inline]
    fn add(&mut self, from: DVec2, to: DVec2) {
        let [min, max] = self.limit;
        if (from.cmpge(min) & from.cmple(max) & to.cmpge(min) & to.cmple(max)).all() {
            self.push(from, to);
        } else {
            self.add_limited(from, to);
        }
    }

    #[inline(never)]
    fn add_limited(&mut self, from: DVec2, to: DVec2) {
        let [min, max] = self.limit;
        let mut previous = from.clamp(min, max);
        if (from.max(to).cmplt(min) | from.min(to).cmpgt(max)).any() {
            return self.push(previous, to.clamp(min, max));
        }
        let [a, b] = self.limit.map(|corner| (corner - from) / (to - from));
        let mut crossings = [a.x, a.y, b.x, b.y];
        crossings.sort_unstable_by(f64::total_cmp);
        let within = crossings.into_iter().filter(|share| (0.0..1.0).contains(share));
        for point in within.map(|share| from.lerp(to, share)).chain([to]) {
            let point = point.clamp(min, max);
            self.push(std::mem::replace(&mut previous, point), point);
        }
    }

    #[inline]
    fn push(&mut self, from: DVec2, to: DVec2) {
        let (from, to) = (from.as_vec2(), to.as_vec2());
        self.bounds = [self.bounds[0].min(to), self.bounds[1].max(to)];
        // A level edge changes no winding.
        if from.y != to.y {
            self.edges.push(Edge { from, to });
        }
    }
}

/// Whether a polygon turns only one way, and only once round.
#[inline]
pub(super) fn is_convex(corners: &[Vec2]) -> bool {
    let [.., before, mut last] = *corners else { return true };
    let mut heading = last - before;
    let (mut turns, mut reversals) = ([false; 2], 0);
    for &corner in corners {
        let next = corner - last;
        let turn = heading.perp_dot(next);
        turns = [turns[0] | (turn < 0.0), turns[1] | (turn > 0.0)];
        // A side of no length, or one that goes straight back, could hide a turn.
        reversals += u32::from((heading.y > 0.0) != (next.y > 0.0))
            + 3 * u32::from(turn == 0.0 && heading.dot(next) <= 0.0);
        (heading, last) = (next, corner);
    }
    !(turns[0] && turns[1]) && reversals <= 2
}

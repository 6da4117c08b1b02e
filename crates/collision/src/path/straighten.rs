//! Pulls a route tight, like a string.

use koma_math::{IVec2, Vec2};

use super::grid::can_step;
use super::{NoRoute, PathFinder, PathGrid, Waypoints};

/// The most lines on each side of a walker's middle that its width is checked along.
const MAX_LINES: f32 = 16.0;

impl PathFinder {
    /// The cheapest route between two points of the world, with every corner cut that can be. A cut
    /// keeps `radius` from walls, and never costs more than the way round. The route itself goes by
    /// cells, so a walker that is wider than one may not fit.
    ///
    /// ```
    /// # use koma_collision::{PathFinder, TileGrid};
    /// # use koma_math::vec2;
    /// let grid = TileGrid::new(20, 20, 32.0)?;
    /// let way = PathFinder::new().find_straight(&grid, (20.0, 20.0), (500.0, 300.0), 8.0)?;
    /// assert_eq!(way.points(), [vec2(500.0, 300.0)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`find`](Self::find).
    pub fn find_straight(
        &self,
        grid: &(impl PathGrid + ?Sized),
        from: impl Into<Vec2>,
        to: impl Into<Vec2>,
        radius: f32,
    ) -> Result<Waypoints, NoRoute> {
        let (from, to) = (from.into(), to.into());
        if !(from.is_finite() && to.is_finite()) {
            return Err(NoRoute::Unreachable);
        }
        let start = grid.cell_containing(from);
        let route = self.find(grid, start, grid.cell_containing(to))?;
        if route.cells.is_empty() {
            return Ok(Waypoints::new([to]));
        }
        let centers = [start].into_iter().chain(route.cells).map(|cell| grid.cell_center(cell));
        let points: Vec<_> = [from].into_iter().chain(centers).chain([to]).collect();
        let neighbours = grid.lattice().neighbours(start, true);
        let pitch = neighbours
            .map(|(cell, _)| grid.cell_center(cell).distance(points[1]))
            .fold(f32::MAX, f32::min);
        // A walker that touches a wall is not in it.
        let puller = Puller { grid, finder: self, radius: radius.max(0.0) * 0.999, pitch };
        // The first pull overshoots corners by a little, which the second takes up from the other end.
        let pulled = puller.pull(&puller.pull(&points, false), true);
        Ok(Waypoints::new(pulled.into_iter().skip(1)))
    }
}

struct Puller<'a, G: ?Sized> {
    grid: &'a G,
    finder: &'a PathFinder,
    radius: f32,
    /// The least distance between the middles of two cells.
    pitch: f32,
}

impl<G: PathGrid + ?Sized> Puller<'_, G> {
    fn pull(&self, points: &[Vec2], from_the_end: bool) -> Vec<Vec2> {
        let last = points.len() - 1;
        let mut costs = vec![0.0];
        for pair in points.windows(2) {
            costs.push(costs[costs.len() - 1] + self.line_cost(pair[0], pair[1]).unwrap_or(0.0));
        }
        let at = |index: usize| if from_the_end { last - index } else { index };
        let can_cut = |a: usize, b: usize| {
            let (a, b) = (at(a).min(at(b)), at(a).max(at(b)));
            let most = (costs[b] - costs[a]) * 1.0001;
            self.line_cost(points[a], points[b]).is_some_and(|cost| cost <= most)
                && self.has_room(points[a], points[b])
        };
        let (mut kept, mut anchor) = (vec![points[at(0)]], 0);
        while anchor < last {
            // Strides that double and then halve find a far point in few tries.
            let (mut reached, mut stride, mut grows) = (anchor + 1, 1, true);
            while stride > 0 && reached < last {
                let tried = (reached + stride).min(last);
                let fits = can_cut(anchor, tried);
                (reached, grows) = (if fits { tried } else { reached }, grows && fits);
                stride = if grows { stride * 2 } else { stride / 2 };
            }
            kept.push(points[at(reached)]);
            anchor = reached;
        }
        kept.dedup();
        if from_the_end {
            kept.reverse();
        }
        kept
    }

    fn has_room(&self, from: Vec2, to: Vec2) -> bool {
        let side = (to - from).normalize_or_zero().perp() * self.radius;
        let lines = (2.0 * self.radius / self.pitch).ceil().min(MAX_LINES) as u8;
        let offsets = (1..=lines).map(|line| side * f32::from(line) / f32::from(lines));
        offsets.flat_map(|offset| [offset, -offset]).all(|offset| {
            let is_on_grid = (self.grid).contains(self.grid.cell_containing(from + offset));
            is_on_grid && self.line_cost(from + offset, to + offset).is_some()
        })
    }

    /// Its length by the prices that it crosses. `None` if it takes a step that is not allowed.
    fn line_cost(&self, from: Vec2, to: Vec2) -> Option<f64> {
        self.part_cost([from, to].map(|point| (point, self.grid.cell_containing(point))), 40)
    }

    /// Cells are convex, so a line with both ends in one stays in it. Halving finds each crossing,
    /// whatever their shape.
    fn part_cost(&self, [from, to]: [(Vec2, IVec2); 2], halvings: u8) -> Option<f64> {
        let (length, middle) = (from.0.distance(to.0), from.0.midpoint(to.0));
        if from.1 == to.1 {
            let price = self.grid.contains(to.1).then(|| self.finder.price_of(self.grid, to.1));
            // A start that is in a wall may be left.
            return Some(
                f64::from(length) * price.filter(|price| price.is_finite()).unwrap_or(0.0),
            );
        }
        if halvings == 0 || length < self.pitch * 1e-5 || middle == from.0 || middle == to.0 {
            let step = self.grid.lattice().neighbours(from.1, true).find(|step| step.0 == to.1)?;
            return can_step(self.grid, from.1, step).then_some(0.0);
        }
        let middle = (middle, self.grid.cell_containing(middle));
        Some(
            self.part_cost([from, middle], halvings - 1)?
                + self.part_cost([middle, to], halvings - 1)?,
        )
    }
}

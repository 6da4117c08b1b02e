//! A* on a grid.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::SQRT_2;

use koma_math::{IVec2, ivec2};
use rustc_hash::FxHashMap;

/// A grid that a [`PathFinder`] can cross.
pub trait PathGrid {
    /// Whether a cell exists. If there is no end of them, set [`PathFinder::max_iterations`].
    fn contains(&self, cell: IVec2) -> bool;

    /// Whether the step between two cells that share a side is barred. It may be barred one way only.
    fn is_blocked(&self, from: IVec2, to: IVec2) -> bool;

    /// The cost of each unit of length of a step into a cell. Infinity and NaN bar it, and a
    /// negative price counts as 0.
    fn price(&self, _cell: IVec2) -> f32 {
        1.0
    }

    /// A price that no cell is below. The default is always true, but the real lowest makes the
    /// search far quicker. Too high a one may give a dearer path.
    fn lowest_price(&self) -> f32 {
        0.0
    }
}

/// The cheapest way across a grid.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// The cells to step into, in order: without the start, and with the goal.
    pub cells: Vec<IVec2>,
    /// The sum of each step's length times its price.
    pub cost: f32,
}

/// Why there is no route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoRoute {
    /// There is no way there.
    #[error("the goal cannot be reached")]
    Unreachable,
    /// The search reached its limit first.
    #[error("the search for a path reached its limit of iterations")]
    GaveUp,
}

/// Finds the cheapest path across a [`PathGrid`]. The same grid always gives the same path.
///
/// ```
/// # use koma_collision::{PathFinder, Solid, TileGrid};
/// let mut grid = TileGrid::new(3, 2, 32.0)?;
/// grid.set((1, 0), Solid::FULL)?;
/// let route = PathFinder::new().find(&grid, (0, 0), (2, 0))?;
/// assert_eq!(route.cells.len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct PathFinder {
    diagonals: bool,
    ignore_prices: bool,
    max_iterations: Option<usize>,
}

const STEPS: [IVec2; 8] = [
    IVec2::X,
    IVec2::Y,
    IVec2::NEG_X,
    IVec2::NEG_Y,
    ivec2(1, 1),
    ivec2(-1, 1),
    ivec2(-1, -1),
    ivec2(1, -1),
];

struct Reached {
    cost: f64,
    from: IVec2,
    is_final: bool,
}

impl PathFinder {
    /// Steps along rows and columns, by price, with no limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether it may step diagonally, where both ways round the corner are open.
    #[must_use]
    pub fn diagonals(self, diagonals: bool) -> Self {
        Self { diagonals, ..self }
    }

    /// Whether every cell that can be entered costs the same, which gives the shortest path.
    #[must_use]
    pub fn ignore_prices(self, ignore_prices: bool) -> Self {
        Self { ignore_prices, ..self }
    }

    /// The most cells to search from before giving up.
    #[must_use]
    pub fn max_iterations(self, count: usize) -> Self {
        Self { max_iterations: Some(count), ..self }
    }

    /// The cheapest route.
    ///
    /// # Errors
    /// If there is none, or the limit comes first.
    pub fn find(
        &self,
        grid: &(impl PathGrid + ?Sized),
        start: impl Into<IVec2>,
        goal: impl Into<IVec2>,
    ) -> Result<Route, NoRoute> {
        let (start, goal) = (start.into(), goal.into());
        if !(grid.contains(start) && grid.contains(goal)) {
            return Err(NoRoute::Unreachable);
        }
        let lowest_price = if self.ignore_prices {
            1.0
        } else {
            Some(grid.lowest_price())
                .filter(|price| price.is_finite())
                .map_or(0.0, |price| price.max(0.0).into())
        };
        let mut reached =
            FxHashMap::from_iter([(start, Reached { cost: 0.0, from: start, is_final: false })]);
        // The bits of a float that is not negative sort as it does. Ties go to the nearest the goal.
        let mut open = BinaryHeap::from([Reverse((0, 0, start.to_array()))]);
        let mut iterations = 0;
        while let Some(Reverse((_, _, cell))) = open.pop() {
            let cell = IVec2::from(cell);
            let Some(here) = reached.get_mut(&cell).filter(|here| !here.is_final) else { continue };
            let so_far = here.cost;
            here.is_final = true;
            if cell == goal {
                let back = std::iter::successors(Some(goal), |cell| Some(reached[cell].from));
                let mut cells: Vec<_> = back.take_while(|&cell| cell != start).collect();
                cells.reverse();
                return Ok(Route { cells, cost: so_far as f32 });
            }
            if self.max_iterations == Some(iterations) {
                return Err(NoRoute::GaveUp);
            }
            iterations += 1;
            for (next, step_cost) in self.steps(grid, cell) {
                let cost = so_far + step_cost;
                if reached.get(&next).is_none_or(|old| cost < old.cost && !old.is_final) {
                    reached.insert(next, Reached { cost, from: cell, is_final: false });
                    let rest = self.distance(next, goal);
                    open.push(Reverse((
                        (cost + rest * lowest_price).to_bits(),
                        rest.to_bits(),
                        next.to_array(),
                    )));
                }
            }
        }
        Err(NoRoute::Unreachable)
    }

    fn distance(&self, from: IVec2, to: IVec2) -> f64 {
        let span = (to.as_dvec2() - from.as_dvec2()).abs();
        span.element_sum() - if self.diagonals { (2.0 - SQRT_2) * span.min_element() } else { 0.0 }
    }

    fn steps(
        &self,
        grid: &(impl PathGrid + ?Sized),
        cell: IVec2,
    ) -> impl Iterator<Item = (IVec2, f64)> {
        let is_open = |from, to| {
            grid.contains(to) && !grid.is_blocked(from, to) && grid.price(to) < f32::INFINITY
        };
        STEPS[..if self.diagonals { 8 } else { 4 }].iter().filter_map(move |&step| {
            let (next, is_straight) = (cell.checked_add(step)?, step.x * step.y == 0);
            let corners = [next.with_x(cell.x), next.with_y(cell.y)];
            let can_go = if is_straight {
                is_open(cell, next)
            } else {
                corners.iter().all(|&corner| is_open(cell, corner) && is_open(corner, next))
            };
            can_go.then(|| {
                let price = if self.ignore_prices { 1.0 } else { grid.price(next).max(0.0).into() };
                (next, price * if is_straight { 1.0 } else { SQRT_2 })
            })
        })
    }
}

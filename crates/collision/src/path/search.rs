//! A* on a grid.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use koma_math::IVec2;
use rustc_hash::{FxHashMap, FxHashSet};

use super::PathGrid;
use super::cost::Cost;
use super::grid::{can_step, ways_in};

/// The grid is asked for its islands, which it may first have to find, when a search has taken this many
/// more iterations than open ground would.
const LONG_SEARCH: usize = 1024;
/// One cell is tried backward from the goal for each so many forward.
const ITERATIONS_PER_BACKWARD: usize = 4;
/// So many are before giving up, to tell a small room from a long way.
const LAST_BACKWARD: usize = 64;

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
    pub(super) diagonals: bool,
    ignore_prices: bool,
    pub(super) max_iterations: Option<usize>,
}

struct Reached {
    cost: Cost,
    from: IVec2,
    is_final: bool,
}

/// The cells that lead to the goal. If they run out before they meet the search, the goal is shut in.
struct Pocket {
    seen: FxHashSet<IVec2>,
    open: VecDeque<IVec2>,
    has_way_in: bool,
}

impl Pocket {
    /// Grows by a cell.
    fn is_shut(
        &mut self,
        grid: &(impl PathGrid + ?Sized),
        reached: &FxHashMap<IVec2, Reached>,
    ) -> bool {
        let Some(cell) = self.open.pop_front().filter(|_| !self.has_way_in) else {
            return !self.has_way_in;
        };
        self.has_way_in = reached.contains_key(&cell);
        self.open.extend(
            ways_in(grid, cell, false).map(|way| way.0).filter(|&from| self.seen.insert(from)),
        );
        self.open.is_empty() && !self.has_way_in
    }
}

impl PathFinder {
    /// Steps along rows and columns, by price, with no limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether it may step diagonally, where both ways round the corner are open. Hexagons have no diagonals.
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

    /// The cheapest route. A goal that is shut in fails after about as much work as its own room takes.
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
        let mut reached = FxHashMap::from_iter([(
            start,
            Reached { cost: Cost::default(), from: start, is_final: false },
        )]);
        // The bits of a float that is not negative sort as it does. Ties go to the nearest the goal.
        let mut open = BinaryHeap::from([Reverse((0, 0, start.to_array()))]);
        let (lattice, mut iterations) = (grid.lattice(), 0);
        let mut pocket =
            Pocket { seen: FxHashSet::from_iter([goal]), open: [goal].into(), has_way_in: false };
        let long =
            LONG_SEARCH.saturating_add(lattice.distance(start, goal, false).total() as usize);
        while let Some(Reverse((_, _, cell))) = open.pop() {
            let cell = IVec2::from(cell);
            let Some(here) = reached.get_mut(&cell).filter(|here| !here.is_final) else { continue };
            let so_far = here.cost;
            here.is_final = true;
            if cell == goal {
                let back = std::iter::successors(Some(goal), |cell| Some(reached[cell].from));
                let mut cells: Vec<_> = back.take_while(|&cell| cell != start).collect();
                cells.reverse();
                return Ok(Route { cells, cost: so_far.total() as f32 });
            }
            let is_last = self.max_iterations == Some(iterations);
            let backward = if is_last {
                LAST_BACKWARD
            } else {
                usize::from(iterations % ITERATIONS_PER_BACKWARD == 0)
            };
            if (0..backward).any(|_| pocket.is_shut(grid, &reached))
                || ((is_last || iterations == long) && are_apart(grid, start, goal))
            {
                return Err(NoRoute::Unreachable);
            }
            if is_last {
                return Err(NoRoute::GaveUp);
            }
            iterations += 1;
            for (next, corners) in
                lattice.neighbours(cell, self.diagonals).filter(|&step| can_step(grid, cell, step))
            {
                let cost = so_far.plus(Cost::step(corners.is_some()), self.price_of(grid, next));
                if reached
                    .get(&next)
                    .is_none_or(|old| cost.total() < old.cost.total() && !old.is_final)
                {
                    reached.insert(next, Reached { cost, from: cell, is_final: false });
                    let rest = lattice.distance(next, goal, self.diagonals);
                    let in_all = cost.plus(rest, lowest_price).total();
                    open.push(Reverse((in_all.to_bits(), rest.total().to_bits(), next.to_array())));
                }
            }
        }
        Err(NoRoute::Unreachable)
    }

    pub(super) fn price_of(&self, grid: &(impl PathGrid + ?Sized), cell: IVec2) -> f64 {
        // Adding zero makes -0 sort as 0.
        if self.ignore_prices { 1.0 } else { f64::from(grid.price(cell).max(0.0)) + 0.0 }
    }
}

/// A start may be in a wall, so it goes by the cells that it can step into.
fn are_apart(grid: &(impl PathGrid + ?Sized), start: IVec2, goal: IVec2) -> bool {
    let mut steps =
        grid.lattice().neighbours(start, false).filter(|&step| can_step(grid, start, step));
    grid.island(goal)
        .is_some_and(|far| steps.all(|(cell, _)| grid.island(cell).is_some_and(|near| near != far)))
}

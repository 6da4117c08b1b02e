//! The way to one goal from everywhere.
//!
//! A wave spreads out from the goal, a share in each frame. Cells that it has yet to reach keep the
//! steps of an older wave, which lead to an older goal, and so into the new wave once that has got there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use koma_math::{IVec2, Vec2};
use rustc_hash::FxHashMap;

use super::cost::Cost;
use super::grid::ways_in;
use super::{PathFinder, PathGrid};

const CELLS_PER_UPDATE: usize = 1024;
const CHUNK_SIDE: i32 = 16;

#[derive(Clone, Copy, Debug, Default)]
struct Mark {
    /// The last wave to find a way from here; 0 for none.
    wave: u64,
    cost: f64,
    next: IVec2,
}

/// The cheapest way to one goal from every cell, for a crowd to follow at the cost of a look-up each.
///
/// ```
/// # use koma_collision::{PathFinder, TileGrid};
/// # use koma_math::{Vec2, vec2};
/// let grid = TileGrid::new(64, 64, 16.0)?;
/// let (hero, mut zombie) = (vec2(8.0, 8.0), vec2(200.0, 8.0));
/// let mut field = PathFinder::new().diagonals(true).flow_field(&grid, hero);
/// // In each frame:
/// field.update(&grid, hero);
/// zombie += field.direction(&grid, zombie) * 2.0;
/// assert_eq!(zombie, vec2(198.0, 8.0));
/// # Ok::<(), koma_collision::TileError>(())
/// ```
#[derive(Clone, Debug)]
pub struct FlowField {
    finder: PathFinder,
    chunks: FxHashMap<IVec2, Box<[Mark; (CHUNK_SIDE * CHUNK_SIDE) as usize]>>,
    goal: Vec2,
    /// Where the current wave started.
    source: Option<IVec2>,
    /// Where the last wave did, until this one gets there.
    old_source: Option<IVec2>,
    wave: u64,
    /// The last wave to finish. What that did not reach has no way to the goal.
    finished: u64,
    is_outdated: bool,
    /// The bits of a float that is not negative sort as it does.
    open: BinaryHeap<Reverse<(u64, [i32; 2])>>,
    settled: usize,
}

impl PathFinder {
    /// The ways from every cell to a point of the world, all worked out now. With
    /// [`max_iterations`](Self::max_iterations), it covers that many of the nearest cells.
    pub fn flow_field(&self, grid: &(impl PathGrid + ?Sized), goal: impl Into<Vec2>) -> FlowField {
        let mut field = FlowField {
            finder: *self,
            chunks: FxHashMap::default(),
            goal: Vec2::ZERO,
            source: None,
            old_source: None,
            wave: 0,
            finished: 1,
            is_outdated: false,
            open: BinaryHeap::new(),
            settled: 0,
        };
        field.update(grid, goal);
        field.spread(grid, usize::MAX);
        field
    }
}

impl FlowField {
    /// Follows a goal that moves. Call it in every frame: it works out 1,024 cells at most, the nearest
    /// first, and the rest lead to where the goal was until their turn. For a goal that nothing can step
    /// into, the nearest open cell beside it stands in. With none, it is passed over.
    pub fn update(&mut self, grid: &(impl PathGrid + ?Sized), goal: impl Into<Vec2>) {
        if let Some((cell, goal)) = reachable(grid, goal.into()) {
            // Starting again before the old goal is reached would leave followers stranded there.
            if (self.is_outdated || self.source != Some(cell)) && self.old_source.is_none() {
                (self.wave, self.settled, self.is_outdated) = (self.wave + 1, 0, false);
                self.old_source = self.source.replace(cell);
                *self.mark_mut(cell) = Mark { wave: self.wave, cost: 0.0, next: cell };
                self.open.clear();
                self.open.push(Reverse((0, cell.to_array())));
            }
            self.goal = if self.source == Some(cell) { goal } else { self.goal };
        }
        self.spread(grid, CELLS_PER_UPDATE);
    }

    /// Has the next updates work it all out again. Call it after changing the grid.
    pub fn refresh(&mut self) {
        self.is_outdated = true;
    }

    /// Whether every cell has its cheapest way to the goal.
    pub fn is_complete(&self) -> bool {
        self.open.is_empty() && !self.is_outdated
    }

    /// The cell to step into from one. `None` at the goal, and where there is no way there.
    #[inline]
    pub fn next_cell(&self, cell: impl Into<IVec2>) -> Option<IVec2> {
        let cell = cell.into();
        self.mark(cell)
            .filter(|mark| mark.wave >= self.finished && mark.next != cell)
            .map(|mark| mark.next)
    }

    /// The way to head from a point of the world, of length 1. It is zero at the goal, and where there
    /// is no way there.
    #[inline]
    pub fn direction(&self, grid: &(impl PathGrid + ?Sized), position: impl Into<Vec2>) -> Vec2 {
        let position = position.into();
        let cell = grid.cell_containing(position);
        let target = match self.next_cell(cell) {
            Some(next) => grid.cell_center(next),
            None if self.source == Some(cell) => self.goal,
            None => position,
        };
        (target - position).normalize_or_zero()
    }

    fn spread(&mut self, grid: &(impl PathGrid + ?Sized), most: usize) {
        let end = self.settled.saturating_add(most);
        while self.settled < end
            && let Some(Reverse((bits, cell))) = self.open.pop()
        {
            let (cell, cost, wave) = (IVec2::from(cell), f64::from_bits(bits), self.wave);
            if self.mark(cell).is_some_and(|mark| mark.cost < cost) {
                continue;
            }
            self.old_source.take_if(|old| *old == cell);
            let price = self.finder.price_of(grid, cell);
            for (from, corners) in ways_in(grid, cell, self.finder.diagonals) {
                let (cost, mark) =
                    (cost + Cost::step(corners.is_some()).total() * price, self.mark_mut(from));
                if mark.wave != wave || cost < mark.cost {
                    *mark = Mark { wave, cost, next: cell };
                    self.open.push(Reverse((cost.to_bits(), from.to_array())));
                }
            }
            self.settled += 1;
            if self.finder.max_iterations.is_some_and(|limit| self.settled >= limit) {
                self.open.clear();
            }
        }
        if self.open.is_empty() && self.finished < self.wave {
            let wave = self.wave;
            self.chunks.retain(|_, marks| marks.iter().any(|mark| mark.wave == wave));
            (self.finished, self.old_source) = (wave, None);
        }
    }

    #[inline]
    fn mark(&self, cell: IVec2) -> Option<&Mark> {
        let (chunk, index) = locate(cell);
        Some(&self.chunks.get(&chunk)?[index])
    }

    #[inline]
    fn mark_mut(&mut self, cell: IVec2) -> &mut Mark {
        let (chunk, index) = locate(cell);
        &mut self.chunks.entry(chunk).or_insert_with(|| Box::new([Mark::default(); _]))[index]
    }
}

/// A hero may well stand in the free part of a tile that counts as a wall.
fn reachable(grid: &(impl PathGrid + ?Sized), goal: Vec2) -> Option<(IVec2, Vec2)> {
    let own =
        Some(grid.cell_containing(goal)).filter(|cell| goal.is_finite() && grid.contains(*cell))?;
    let is_open = |cell| grid.contains(cell) && ways_in(grid, cell, false).next().is_some();
    if is_open(own) {
        return Some((own, goal));
    }
    let beside = grid.lattice().neighbours(own, true).filter(|(cell, _)| is_open(*cell));
    (beside.map(|(cell, _)| (cell, grid.cell_center(cell))))
        .min_by(|a, b| a.1.distance_squared(goal).total_cmp(&b.1.distance_squared(goal)))
}

#[inline]
fn locate(cell: IVec2) -> (IVec2, usize) {
    let within = cell & (CHUNK_SIDE - 1);
    (cell >> CHUNK_SIDE.ilog2(), (within.y * CHUNK_SIDE + within.x) as usize)
}

use koma_math::{IVec2, Vec2};

use super::Lattice;
use super::lattice::Neighbour;

/// A grid that a [`PathFinder`](crate::PathFinder) can cross.
pub trait PathGrid {
    /// Whether a cell exists. If there is no end of them, set
    /// [`PathFinder::max_iterations`](crate::PathFinder::max_iterations).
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

    /// How its cells meet; in rows and columns by default.
    fn lattice(&self) -> Lattice {
        Lattice::Squares
    }

    /// The middle of a cell, in the world. By default cells are squares of 1.
    fn cell_center(&self, cell: IVec2) -> Vec2 {
        cell.as_vec2() + 0.5
    }

    /// The cell that a point of the world is in. Give this with [`cell_center`](Self::cell_center).
    fn cell_containing(&self, point: Vec2) -> IVec2 {
        point.floor().as_ivec2()
    }

    /// A number that two open cells share if there may be a way between them, when that is known. A long
    /// search asks, and ends at once if its start and its goal differ.
    fn island(&self, _cell: IVec2) -> Option<u32> {
        None
    }
}

/// Whether a step is allowed. A diagonal needs both ways round its corner.
#[inline]
pub(super) fn can_step(
    grid: &(impl PathGrid + ?Sized),
    from: IVec2,
    (to, corners): Neighbour,
) -> bool {
    let is_open = |from, to| {
        grid.contains(to) && !grid.is_blocked(from, to) && grid.price(to) < f32::INFINITY
    };
    match corners {
        None => is_open(from, to),
        Some(corners) => corners.iter().all(|&corner| is_open(from, corner) && is_open(corner, to)),
    }
}

/// The cells that have a step into one.
pub(super) fn ways_in(
    grid: &(impl PathGrid + ?Sized),
    cell: IVec2,
    diagonals: bool,
) -> impl Iterator<Item = Neighbour> {
    let neighbours = grid.lattice().neighbours(cell, diagonals);
    neighbours.filter(move |&(from, corners)| {
        grid.contains(from) && can_step(grid, from, (cell, corners))
    })
}

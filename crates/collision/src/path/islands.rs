//! The stretches of a grid that are cut off from each other.

use koma_math::{IVec2, UVec2};

use super::Lattice;

/// Finding the islands of a larger grid would stall a frame.
const MAX_CELLS: u64 = 1 << 22;

#[derive(Clone, Copy, Debug)]
struct Run {
    start: i32,
    end: i32,
    /// The index of a run on the same island; once all are joined, of the island's first.
    parent: u32,
}

/// The open cells of each row, as runs. Not part of the API.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct Islands {
    runs: Vec<Run>,
    /// Where each row's runs start, and where the last row's end.
    rows: Vec<usize>,
}

impl Islands {
    /// For the cells from zero to `size`. A grid that is too large has none.
    pub fn new(size: UVec2, lattice: Lattice, is_open: impl Fn(IVec2) -> bool) -> Self {
        let mut islands = Self { runs: Vec::new(), rows: vec![0] };
        if u64::from(size.x.max(1)) * u64::from(size.y.max(1)) > MAX_CELLS {
            return islands;
        }
        // On other lattices some cells that touch at a corner here share a side. Joining them all can
        // only make too few islands.
        let slack = i32::from(lattice != Lattice::Squares);
        let mut above = 0;
        for y in 0..size.y as i32 {
            let (first, mut x) = (islands.runs.len(), 0);
            while let Some(start) = (x..size.x as i32).find(|&x| is_open(IVec2::new(x, y))) {
                x = (start..size.x as i32)
                    .find(|&x| !is_open(IVec2::new(x, y)))
                    .unwrap_or(size.x as i32);
                let own = islands.runs.len();
                islands.runs.push(Run { start, end: x, parent: own as u32 });
                above += islands.runs[above..first]
                    .iter()
                    .take_while(|run| run.end + slack <= start)
                    .count();
                let touching = islands.runs[above..first]
                    .iter()
                    .take_while(|run| run.start < x + slack)
                    .count();
                (above..above + touching).for_each(|other| islands.join(own, other));
            }
            above = first;
            islands.rows.push(islands.runs.len());
        }
        (0..islands.runs.len())
            .for_each(|index| islands.runs[index].parent = islands.root(index) as u32);
        islands
    }

    /// The island of an open cell.
    pub fn of(&self, cell: IVec2) -> Option<u32> {
        let row = usize::try_from(cell.y).ok()?;
        let runs = &self.runs[*self.rows.get(row)?..*self.rows.get(row + 1)?];
        let run = runs.get(runs.partition_point(|run| run.end <= cell.x))?;
        (run.start <= cell.x).then_some(run.parent)
    }

    fn root(&mut self, mut index: usize) -> usize {
        while self.runs[index].parent as usize != index {
            let grandparent = self.runs[self.runs[index].parent as usize].parent;
            (self.runs[index].parent, index) = (grandparent, grandparent as usize);
        }
        index
    }

    fn join(&mut self, a: usize, b: usize) {
        let [a, b] = [self.root(a), self.root(b)];
        self.runs[a.max(b)].parent = a.min(b) as u32;
    }
}

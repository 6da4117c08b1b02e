//! Shares a figure's edges out among rectangles, so that each pixel looks at only a few.
//!
//! A pixel's winding is the sum of what the edges to its left add. So a cell drops the edges to its right,
//! and keeps of those to its left only how far up or down they lead.

use std::ops::Range;

use koma_math::{IVec2, Vec2, vec2};

use super::outline::Edge;

/// A cell is split while its pixels times its edges pass this, which is worth about two more records.
const MAX_WORK: i64 = 4096;
const MIN_AREA: i64 = 128;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub(super) min: IVec2,
    pub(super) max: IVec2,
    /// Before any of its edges.
    pub(super) winding: i32,
}

pub(super) struct Cutter<'a, F> {
    /// The figure's edges, and after them those of the cells being worked on.
    pub(super) edges: &'a mut Vec<Edge>,
    /// How far past a cell its pixels may look.
    pub(super) margin: f32,
    /// Cells are cut at multiples of this from `origin`.
    pub(super) step: i32,
    pub(super) origin: IVec2,
    pub(super) each: F,
}

impl Cell {
    #[inline]
    pub(super) fn is_cheap(&self, edges: usize) -> bool {
        let area = i64::from(self.max.x - self.min.x) * i64::from(self.max.y - self.min.y);
        area <= MIN_AREA || area * edges as i64 <= MAX_WORK
    }
}

impl<F: FnMut(Cell, &[Edge])> Cutter<'_, F> {
    /// Gives `each` the cells within this one, whose edges are among `given`.
    pub(super) fn cut(&mut self, mut cell: Cell, given: Range<usize>) {
        let start = self.edges.len();
        let (drift, bounds) = self.select(&mut cell, given);
        let own = start..self.edges.len();
        if cell.winding == 0 && !own.is_empty() {
            // Nothing is covered above, below or to the left of all its edges.
            let [min, max] = [bounds[0] - self.margin, bounds[1] + self.margin];
            let min = self.origin
                + (min.floor().as_ivec2() - self.origin).div_euclid(IVec2::splat(self.step))
                    * self.step;
            let bottom = self.origin.y
                + (max.y.ceil() as i32 - self.origin.y + self.step - 1).div_euclid(self.step)
                    * self.step;
            (cell.min, cell.max.y) = (cell.min.max(min), cell.max.y.min(bottom));
        }
        let size = cell.max - cell.min;
        let can_split = size.cmpgt(IVec2::splat(self.step.max(4)));
        if size.min_element() <= 0 {
            return self.edges.truncate(start);
        }
        if cell.is_cheap(own.len()) || !can_split.any() {
            (self.each)(cell, &self.edges[own]);
        } else {
            // Whichever cut fewer edges cross, leaning toward square cells.
            let crossings = (drift + size.as_vec2() * 0.1) / size.as_vec2()
                * vec2(size.y as f32, size.x as f32).map(|side| side.sqrt().sqrt());
            let axis = usize::from(!can_split.x || (can_split.y && crossings.y < crossings.x));
            let middle = cell.min[axis] + (size[axis] / 2 + self.step - 1) / self.step * self.step;
            let (mut first, mut second) = (cell, cell);
            (first.max[axis], second.min[axis]) = (middle, middle);
            self.cut(first, own.clone());
            self.cut(second, own);
        }
        self.edges.truncate(start);
    }

    /// Appends the cell's own edges. Returns how far they run on each axis, and the box around them.
    fn select(&mut self, cell: &mut Cell, given: Range<usize>) -> (Vec2, [Vec2; 2]) {
        let (min, max) = (cell.min.as_vec2() - self.margin, cell.max.as_vec2() + self.margin);
        let (mut drift, mut bounds) = (Vec2::ZERO, [Vec2::MAX, Vec2::MIN]);
        let mut keep = |edges: &mut Vec<Edge>, edge: Edge, run: Vec2| {
            bounds = [bounds[0].min(edge.from.min(edge.to)), bounds[1].max(edge.from.max(edge.to))];
            drift += run;
            edges.push(edge);
        };
        // Edges to the left that follow each other are one, from the first of these heights to the second.
        let mut left = [min.y; 2];
        for index in given.clone().chain([given.end]) {
            let mut next_left = None;
            if index < given.end {
                let Edge { mut from, mut to } = self.edges[index];
                let ys = [from.y, to.y].map(|y| y.max(min.y).min(max.y));
                if ys[0] == ys[1] || from.x.min(to.x) >= max.x {
                    continue;
                }
                if ys != [from.y, to.y] {
                    let slope = (to.x - from.x) / (to.y - from.y);
                    (from, to) = (
                        vec2(from.x + (ys[0] - from.y) * slope, ys[0]),
                        vec2(to.x + (ys[1] - to.y) * slope, ys[1]),
                    );
                }
                if from.x.max(to.x) > min.x {
                    if from.x.min(to.x) < max.x {
                        keep(self.edges, Edge { from, to }, (to - from).abs().min(max - min));
                    }
                    continue;
                }
                if ys[0] == left[1] {
                    left[1] = ys[1];
                    continue;
                }
                next_left = Some(ys);
            }
            if left == [min.y, max.y] || left == [max.y, min.y] {
                cell.winding += if left[0] < left[1] { 1 } else { -1 };
            } else if left[0] != left[1] {
                // It acts as a level edge across the cell.
                keep(
                    self.edges,
                    Edge { from: vec2(min.x, left[0]), to: vec2(min.x, left[1]) },
                    vec2(max.x - min.x, 0.0),
                );
            }
            left = next_left.unwrap_or(left);
        }
        (drift, bounds)
    }
}

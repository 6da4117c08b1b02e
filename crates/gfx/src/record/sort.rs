//! Puts runs in layer order, and their geometry after them.

use std::ops::Range;

use super::{Context, Geometry, Run};
use crate::shader::Stream;

/// With fewer, comparing them is quicker than counting.
const RADIX_FROM: usize = 256;

#[derive(Debug, Default)]
pub(super) struct Sorter {
    /// The layer in the upper half, and the place in call order in the lower.
    order: Vec<u64>,
    spare_order: Vec<u64>,
    sorted: Vec<Run>,
}

pub(super) fn is_sorted(runs: &[Run]) -> bool {
    runs.is_sorted_by_key(|run| f32::from_bits(run.key.layer_bits))
}

impl Sorter {
    /// Returns whether any moved, so that their geometry must follow.
    pub(super) fn sort_part(&mut self, runs: &mut [Run]) -> bool {
        if is_sorted(runs) {
            return false;
        }
        self.find_order(runs);
        self.sorted.clear();
        self.sorted.extend(self.order.iter().map(|&entry| runs[entry as u32 as usize].clone()));
        runs.clone_from_slice(&self.sorted);
        true
    }

    /// Sorts the runs, copies their quads and indices to the end of `gathered`, and joins neighbours.
    pub(super) fn gather(
        &mut self,
        runs: &mut Vec<Run>,
        contexts: &[Context],
        (recorded, gathered): (&Geometry, &mut Geometry),
    ) {
        self.find_order(runs);
        self.sorted.clear();
        for &entry in &self.order {
            let mut run = runs[entry as u32 as usize].clone();
            run.range = match (run.batch, run.stream) {
                (Some(_), _) => run.range,
                (None, Stream::Quads) => append(&recorded.quads, &run.range, &mut gathered.quads),
                (None, Stream::Mesh) => {
                    append(&recorded.indices, &run.range, &mut gathered.indices)
                }
            };
            if !self.sorted.last_mut().is_some_and(|last| last.absorb(&run, contexts)) {
                self.sorted.push(run);
            }
        }
        runs.clear();
        runs.append(&mut self.sorted);
    }

    fn find_order(&mut self, runs: &[Run]) {
        self.order.clear();
        self.order.extend(runs.iter().zip(0_u64..).map(|(run, index)| {
            let bits = run.key.layer_bits;
            let ascending = if bits >> 31 == 0 { bits | 1 << 31 } else { !bits };
            u64::from(ascending) << 32 | index
        }));
        if runs.len() < RADIX_FROM {
            return self.order.sort_unstable();
        }
        // Layers that are whole numbers differ in few bits, and only those are sorted by.
        let mut differing =
            self.order.iter().fold(0, |bits, entry| bits | (entry ^ self.order[0])) >> 32 << 32;
        self.spare_order.resize(runs.len(), 0);
        while differing != 0 {
            let shift = differing.trailing_zeros();
            let digit = |entry: u64| (entry >> shift) as usize & 0x7ff;
            let mut starts = [0_u32; 0x800];
            self.order.iter().for_each(|&entry| starts[digit(entry)] += 1);
            starts.iter_mut().fold(0, |before, count| before + std::mem::replace(count, before));
            for &entry in &self.order {
                let start = &mut starts[digit(entry)];
                self.spare_order[*start as usize] = entry;
                *start += 1;
            }
            std::mem::swap(&mut self.order, &mut self.spare_order);
            differing &= !(0x7ff << shift);
        }
    }
}

#[inline]
fn append<T: Copy>(from: &[T], range: &Range<u32>, to: &mut Vec<T>) -> Range<u32> {
    let start = to.len() as u32;
    match &from[range.start as usize..range.end as usize] {
        [one] => to.push(*one),
        many => to.extend_from_slice(many),
    }
    start..to.len() as u32
}

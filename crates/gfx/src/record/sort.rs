//! Puts runs in layer order, and their geometry after them.

use std::ops::Range;

use super::runs::LayerChange;
use super::{Context, Geometry, Run};
use crate::shader::Stream;

/// With fewer, comparing them is quicker than counting.
const RADIX_FROM: usize = 256;

/// A part of a run that is all on one layer.
#[derive(Clone, Debug)]
struct Piece {
    run: u32,
    range: Range<u32>,
}

#[derive(Debug, Default)]
pub(super) struct Sorter {
    /// The layer in the upper half, and the place in call order in the lower.
    order: Vec<u64>,
    spare_order: Vec<u64>,
    pieces: Vec<Piece>,
    sorted: Vec<Run>,
}

fn changes_of<'a>(run: &Run, changes: &'a [LayerChange]) -> &'a [LayerChange] {
    changes
        .get(run.layer_changes.start as usize..run.layer_changes.end as usize)
        .unwrap_or_default()
}

pub(super) fn is_sorted(runs: &[Run], changes: &[LayerChange]) -> bool {
    let mut highest = f32::NEG_INFINITY;
    let mut rises =
        |bits: u32| std::mem::replace(&mut highest, f32::from_bits(bits)) <= f32::from_bits(bits);
    runs.iter().all(|run| {
        rises(run.key.layer_bits)
            && changes_of(run, changes).iter().all(|change| rises(change.layer_bits))
    })
}

fn order_key(layer_bits: u32, index: usize) -> u64 {
    let ascending = if layer_bits >> 31 == 0 { layer_bits | 1 << 31 } else { !layer_bits };
    u64::from(ascending) << 32 | index as u64
}

impl Sorter {
    /// For the runs of a group, which have one layer each. Returns whether any moved, so that their
    /// geometry must follow.
    pub(super) fn sort_part(&mut self, runs: &mut [Run]) -> bool {
        if is_sorted(runs, &[]) {
            return false;
        }
        self.order.clear();
        self.order.extend(
            runs.iter().enumerate().map(|(index, run)| order_key(run.key.layer_bits, index)),
        );
        self.sort_order();
        self.sorted.clear();
        self.sorted.extend(self.order.iter().map(|&entry| runs[entry as u32 as usize].clone()));
        runs.clone_from_slice(&self.sorted);
        true
    }

    /// Sorts the runs, copies their quads and indices to the end of `gathered`, and joins neighbours.
    pub(super) fn gather(
        &mut self,
        (runs, changes): (&mut Vec<Run>, &[LayerChange]),
        contexts: &[Context],
        (recorded, gathered): (&Geometry, &mut Geometry),
    ) {
        self.order.clear();
        self.pieces.clear();
        for (run, index) in runs.iter().zip(0..) {
            let (changes, first) = (changes_of(run, changes), self.pieces.len());
            let mut start = run.range.start;
            self.order.push(order_key(run.key.layer_bits, first));
            self.order.extend(
                changes
                    .iter()
                    .zip(first + 1..)
                    .map(|(change, place)| order_key(change.layer_bits, place)),
            );
            let mut up_to =
                |end: u32| Piece { run: index, range: std::mem::replace(&mut start, end)..end };
            self.pieces.extend(changes.iter().map(|change| up_to(change.first_quad)));
            self.pieces.push(up_to(run.range.end));
        }
        self.sort_order();

        self.sorted.clear();
        let mut pieces =
            self.order.iter().map(|&entry| &self.pieces[entry as u32 as usize]).peekable();
        while let Some(piece) = pieces.next() {
            let mut run = runs[piece.run as usize].clone();
            match (run.batch, run.stream) {
                (Some(_), _) => {}
                (None, Stream::Quads) => {
                    run.range = append(&recorded.quads, &piece.range, &mut gathered.quads);
                    while let Some(next) = pieces.next_if(|next| next.run == piece.run) {
                        run.range.end =
                            append(&recorded.quads, &next.range, &mut gathered.quads).end;
                    }
                }
                (None, Stream::Mesh) => {
                    run.range = append(&recorded.indices, &run.range, &mut gathered.indices)
                }
            }
            if !run.range.is_empty()
                && !self.sorted.last_mut().is_some_and(|last| last.absorb(&run, contexts))
            {
                self.sorted.push(run);
            }
        }
        runs.clear();
        runs.append(&mut self.sorted);
    }

    fn sort_order(&mut self) {
        if self.order.len() < RADIX_FROM {
            return self.order.sort_unstable();
        }
        // Layers that are whole numbers differ in few bits, and only those are sorted by.
        let mut differing =
            self.order.iter().fold(0, |bits, entry| bits | (entry ^ self.order[0])) >> 32 << 32;
        self.spare_order.resize(self.order.len(), 0);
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

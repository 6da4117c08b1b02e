//! Runs of draws that share their state, and how they become draw calls.

use std::ops::Range;

use super::{Context, Geometry};
use crate::shader::{Features, Stream};
use crate::{BatchBreaks, Blend};

/// What may change from one draw call to the next without a scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RunKey {
    pub(crate) layer_bits: u32,
    /// An index into the frame's bindings.
    pub(crate) binding: u32,
    pub(crate) blend: Blend,
}

impl RunKey {
    /// Equal to no draw's key, since a layer is never NaN.
    pub(crate) const NONE: Self = Self { layer_bits: u32::MAX, binding: 0, blend: Blend::Alpha };
}

#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub(crate) key: RunKey,
    pub(crate) context: u32,
    pub(crate) group: u32,
    pub(crate) features: Features,
    pub(crate) stream: Stream,
    /// The retained batch that holds its geometry, if the frame's own buffers do not.
    pub(crate) batch: Option<u32>,
    /// Quads, or indices of a mesh.
    pub(crate) range: Range<u32>,
}

impl Run {
    fn is_textured(&self) -> bool {
        self.features.intersects(Features::TEXTURED)
    }

    /// Counts why this needs a draw call of its own after `before`, which is `None` at a pass's start.
    pub(crate) fn count_break(
        &self,
        before: Option<&Run>,
        contexts: &[Context],
        breaks: &mut BatchBreaks,
    ) {
        let context = |run: &Run| contexts[run.context as usize];
        *match before {
            None => &mut breaks.pass,
            Some(before) if (before.stream, before.batch) != (self.stream, self.batch) => {
                &mut breaks.geometry
            }
            Some(before) if context(before) != context(self) => &mut breaks.scope,
            Some(before) if before.key.blend != self.key.blend => &mut breaks.blend,
            Some(before) if before.key.binding != self.key.binding => &mut breaks.texture,
            Some(_) => &mut breaks.geometry,
        } += 1;
    }

    /// Takes in the next run if one draw call can serve both.
    fn absorb(&mut self, next: &Run, contexts: &[Context]) -> bool {
        let same_context = |a: u32, b: u32| a == b || contexts[a as usize] == contexts[b as usize];
        let fits = self.range.end == next.range.start
            && (self.stream, self.batch, self.key.blend)
                == (next.stream, next.batch, next.key.blend)
            && (self.key.binding == next.key.binding || !self.is_textured() || !next.is_textured())
            && same_context(self.context, next.context);
        if fits {
            if next.is_textured() {
                self.key.binding = next.key.binding;
            }
            self.features |= next.features;
            self.range.end = next.range.end;
        }
        fits
    }
}

/// Puts runs in layer order. Each call returns whether any moved, so that their geometry must follow.
#[derive(Debug, Default)]
pub(super) struct Sorter {
    order: Vec<u64>,
    sorted: Vec<Run>,
}

impl Sorter {
    pub(super) fn sort(&mut self, runs: &mut Vec<Run>) -> bool {
        self.sorted_copy(runs).map(|sorted| std::mem::swap(runs, sorted)).is_some()
    }

    pub(super) fn sort_part(&mut self, runs: &mut [Run]) -> bool {
        self.sorted_copy(runs).map(|sorted| runs.clone_from_slice(sorted)).is_some()
    }

    /// `None` if they are in order already.
    fn sorted_copy(&mut self, runs: &[Run]) -> Option<&mut Vec<Run>> {
        let layer = |run: &Run| f32::from_bits(run.key.layer_bits);
        if runs.is_sorted_by(|a, b| layer(a) <= layer(b)) {
            return None;
        }
        // With the call order in its low half, the key makes an unstable sort stable; that sort is
        // faster and does not allocate.
        self.order.clear();
        self.order.extend(runs.iter().zip(0_u64..).map(|(run, index)| {
            let bits = run.key.layer_bits;
            let ascending = if bits >> 31 == 0 { bits | 1 << 31 } else { !bits };
            u64::from(ascending) << 32 | index
        }));
        self.order.sort_unstable();
        self.sorted.clear();
        self.sorted.extend(self.order.iter().map(|&entry| runs[entry as u32 as usize].clone()));
        Some(&mut self.sorted)
    }
}

/// Copies the runs' quads and indices to the end of `sorted`, so that neighbours can merge.
pub(super) fn gather(runs: &mut [Run], recorded: &Geometry, sorted: &mut Geometry) {
    fn append<T: Copy>(from: &[T], range: &Range<u32>, to: &mut Vec<T>) -> Range<u32> {
        let start = to.len() as u32;
        to.extend_from_slice(&from[range.start as usize..range.end as usize]);
        start..to.len() as u32
    }
    for run in runs.iter_mut().filter(|run| run.batch.is_none()) {
        run.range = match run.stream {
            Stream::Quads => append(&recorded.quads, &run.range, &mut sorted.quads),
            Stream::Mesh => append(&recorded.indices, &run.range, &mut sorted.indices),
        };
    }
}

pub(super) fn merge(runs: &mut Vec<Run>, contexts: &[Context]) {
    runs.dedup_by(|next, kept| kept.absorb(next, contexts));
}

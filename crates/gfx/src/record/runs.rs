//! Runs of draws that share their state, and how they become draw calls.

use std::ops::Range;

use super::{Context, Scissor};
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
    pub(crate) scissor: Scissor,
    pub(crate) group: u32,
    pub(crate) features: Features,
    pub(crate) stream: Stream,
    /// The retained batch that holds its geometry, if the frame's own buffers do not.
    pub(crate) batch: Option<u32>,
    /// Quads, or indices of a mesh.
    pub(crate) range: Range<u32>,
    /// The frame's changes of layer that fall within it. Until the first, its layer is the key's.
    pub(crate) layer_changes: Range<u32>,
}

/// Draws that are sorted by their y each have a layer of their own. This is cheaper than a run for each.
#[derive(Clone, Copy, Debug)]
pub(super) struct LayerChange {
    pub(super) layer_bits: u32,
    pub(super) first_quad: u32,
}

impl Run {
    pub(super) fn is_textured(&self) -> bool {
        self.features.intersects(Features::TEXTURED)
    }

    /// Counts why this needs a draw call of its own after `before`, which is `None` at a pass's start.
    pub(crate) fn count_break(
        &self,
        before: Option<&Run>,
        contexts: &[Context],
        breaks: &mut BatchBreaks,
    ) {
        let context =
            |run: &Run| Context { carried: None, bench: None, ..contexts[run.context as usize] };
        *match before {
            None => &mut breaks.pass,
            Some(before) if (before.stream, before.batch) != (self.stream, self.batch) => {
                &mut breaks.geometry
            }
            Some(before) if (context(before), before.scissor) != (context(self), self.scissor) => {
                &mut breaks.scope
            }
            Some(before) if before.key.blend != self.key.blend => &mut breaks.blend,
            Some(before) if before.key.binding != self.key.binding => &mut breaks.texture,
            Some(_) => &mut breaks.geometry,
        } += 1;
    }

    /// Takes in the next run if one draw call can serve both.
    #[inline(always)]
    pub(super) fn absorb(&mut self, next: &Run, contexts: &[Context]) -> bool {
        let same_context = |a: u32, b: u32| a == b || contexts[a as usize] == contexts[b as usize];
        let fits = self.scissor == next.scissor
            && self.range.end == next.range.start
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

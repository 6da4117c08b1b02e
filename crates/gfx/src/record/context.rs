//! The state of a scope, captured for the draws made in it.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

use super::Frame;
use crate::shader::{Program, ResourceKind};
use crate::state::Raster;

/// The strictest offset alignment that any GPU asks of uniforms.
const UNIFORM_ALIGNMENT: usize = 256;

/// `KomaView` in `common.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ViewUniform {
    pub(crate) matrices: [[f32; 16]; 4],
    pub(crate) tint: [f32; 4],
    pub(crate) target_size: [f32; 2],
    pub(crate) time: f32,
    pub(crate) pixel_density: f32,
    pub(crate) edge_margin: f32,
    pub(crate) pass: [u32; 2],
    pub(crate) padding: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Context {
    pub(crate) view_offset: u32,
    pub(crate) raster: Raster,
    /// An index into the frame's effects.
    pub(crate) effect: Option<u32>,
    /// Where in the table the records of a joined draw call have their own state.
    pub(crate) carried: Option<u32>,
    /// The bench of lone textures that those choose from, in place of one binding.
    pub(crate) bench: Option<u32>,
}

#[derive(Debug)]
pub(crate) struct EffectDraw {
    pub(crate) program: Arc<Program>,
    /// One of the frame's `effect_slots` for each resource of the program: an offset into the
    /// values, or the index of a binding.
    pub(crate) slots: Range<usize>,
    /// Its values have been copied to the uniforms, and the offsets are now into those.
    is_bound: bool,
}

impl Frame {
    /// Appends zeroed room for an effect's values and returns where it starts.
    pub(crate) fn reserve_values(&mut self, size: u32) -> usize {
        let offset = self.values.len();
        self.values.resize(offset + size as usize, 0);
        offset
    }

    /// Gives the values of each effect that a draw call binds a place among the uniforms.
    pub(super) fn bind_values(&mut self) {
        for run in self.passes.closed.iter().flat_map(|pass| &pass.runs) {
            let Some(effect) = self.contexts[run.context as usize].effect else { continue };
            let effect = &mut self.effects[effect as usize];
            if std::mem::replace(&mut effect.is_bound, true) {
                continue;
            }
            for (resource, slot) in
                effect.program.resources.iter().zip(&mut self.effect_slots[effect.slots.clone()])
            {
                if let ResourceKind::Uniform { size } = resource.kind {
                    *slot = push_uniform(
                        &mut self.uniforms,
                        &self.values[*slot as usize..][..size as usize],
                    );
                }
            }
        }
    }

    /// Only effects read the time. Without it, the uniforms of a still camera need not be sent again.
    pub(super) fn drop_unread_time(&mut self) {
        for &view in self.view_offsets.iter().filter(|_| self.effects.is_empty()) {
            self.uniforms[view as usize + std::mem::offset_of!(ViewUniform, time)..][..4].fill(0);
        }
    }

    /// Reuses a recent equal view, so that leaving and re-entering a scope does not end a batch.
    pub(crate) fn view_offset(&mut self, view: &ViewUniform) -> u32 {
        let bytes = bytemuck::bytes_of(view);
        let mut recent = self.view_offsets.iter().rev().take(4).copied();
        recent
            .find(|&offset| self.uniforms[offset as usize..].starts_with(bytes))
            .unwrap_or_else(|| *self.view_offsets.push_mut(push_uniform(&mut self.uniforms, bytes)))
    }

    /// Where the values and slots of the next effect will start.
    pub(crate) fn begin_effect(&self) -> [usize; 2] {
        [self.effect_slots.len(), self.values.len()]
    }

    /// Returns the effect's index, which is that of the last one if nothing differs.
    pub(crate) fn end_effect(
        &mut self,
        program: Arc<Program>,
        [first_slot, first_byte]: [usize; 2],
    ) -> u32 {
        let draw =
            EffectDraw { program, slots: first_slot..self.effect_slots.len(), is_bound: false };
        if self.effects.last().is_some_and(|last| self.same_effect(last, &draw, false)) {
            self.effect_slots.truncate(first_slot);
            self.values.truncate(first_byte);
        } else {
            self.effects.push(draw);
        }
        self.effects.len() as u32 - 1
    }

    /// With `can_carry`, values that records can carry may differ.
    pub(super) fn same_effect(&self, a: &EffectDraw, b: &EffectDraw, can_carry: bool) -> bool {
        let [slots_a, slots_b] = [a, b].map(|draw| &self.effect_slots[draw.slots.clone()]);
        let bytes = |offset: u32, size: u32| &self.values[offset as usize..][..size as usize];
        let mut resources = a.program.resources.iter().zip(slots_a.iter().zip(slots_b)).enumerate();
        Arc::ptr_eq(&a.program, &b.program)
            && resources.all(|(index, (resource, (&slot_a, &slot_b)))| match resource.kind {
                ResourceKind::Uniform { .. } if can_carry && a.program.carries(index) => true,
                ResourceKind::Uniform { size } => bytes(slot_a, size) == bytes(slot_b, size),
                ResourceKind::Texture | ResourceKind::Sampler => slot_a == slot_b,
            })
    }
}

fn push_uniform(uniforms: &mut Vec<u8>, bytes: &[u8]) -> u32 {
    let offset = uniforms.len().next_multiple_of(UNIFORM_ALIGNMENT);
    uniforms.resize(offset, 0);
    uniforms.extend_from_slice(bytes);
    offset as u32
}

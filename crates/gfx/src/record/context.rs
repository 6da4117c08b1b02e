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
    /// Corner and size in the target's pixels.
    pub(crate) scissor: [u32; 4],
    pub(crate) raster: Raster,
    /// An index into the frame's effects.
    pub(crate) effect: Option<u32>,
}

#[derive(Debug)]
pub(crate) struct EffectDraw {
    pub(crate) program: Arc<Program>,
    /// One of the frame's `effect_slots` for each resource of the program: an offset into the
    /// uniforms, or the index of a binding.
    pub(crate) slots: Range<usize>,
}

impl Frame {
    /// Appends zeroed room for a uniform and returns where it starts.
    pub(crate) fn reserve_uniform(&mut self, size: usize) -> usize {
        let offset = self.uniforms.len().next_multiple_of(UNIFORM_ALIGNMENT);
        self.uniforms.resize(offset + size, 0);
        offset
    }

    /// Reuses a recent equal view, so that leaving and re-entering a scope does not end a batch.
    pub(crate) fn view_offset(&mut self, view: &ViewUniform) -> u32 {
        let bytes = bytemuck::bytes_of(view);
        let mut recent = self.view_offsets.iter().rev().take(4).copied();
        recent.find(|&offset| self.uniforms[offset as usize..].starts_with(bytes)).unwrap_or_else(
            || {
                let offset = self.reserve_uniform(bytes.len());
                self.uniforms[offset..].copy_from_slice(bytes);
                *self.view_offsets.push_mut(offset as u32)
            },
        )
    }

    /// Where the values and slots of the next effect will start.
    pub(crate) fn begin_effect(&self) -> [usize; 2] {
        [self.effect_slots.len(), self.uniforms.len()]
    }

    /// Returns the effect's index, which is that of the last one if nothing differs.
    pub(crate) fn end_effect(
        &mut self,
        program: Arc<Program>,
        [first_slot, first_byte]: [usize; 2],
    ) -> u32 {
        let draw = EffectDraw { program, slots: first_slot..self.effect_slots.len() };
        if self.effects.last().is_some_and(|last| self.same_effect(last, &draw)) {
            self.effect_slots.truncate(first_slot);
            self.uniforms.truncate(first_byte);
        } else {
            self.effects.push(draw);
        }
        self.effects.len() as u32 - 1
    }

    fn same_effect(&self, a: &EffectDraw, b: &EffectDraw) -> bool {
        let [slots_a, slots_b] = [a, b].map(|draw| &self.effect_slots[draw.slots.clone()]);
        let bytes = |offset: u32, size: u32| &self.uniforms[offset as usize..][..size as usize];
        let mut resources = a.program.resources.iter().zip(slots_a.iter().zip(slots_b));
        Arc::ptr_eq(&a.program, &b.program)
            && resources.all(|(resource, (&a, &b))| match resource.kind {
                ResourceKind::Uniform { size } => bytes(a, size) == bytes(b, size),
                ResourceKind::Texture | ResourceKind::Sampler => a == b,
            })
    }
}

//! The state of a scope, captured for the draws made in it.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use koma_math::{Rect, Vec4};

use super::{Binding, Frame};
use crate::effect::{Program, ResourceKind};
use crate::scope::{Raster, Setup};
use crate::{Effect, Gfx, GfxError};

/// The strictest offset alignment that any GPU asks of uniforms.
const UNIFORM_ALIGNMENT: usize = 256;

/// Below this a float resolves half a millisecond. It is a whole number of seconds and, to a part in
/// ten million, 1,130 turns, so neither `fract(time)` nor `sin(time)` jumps when time starts again.
const TIME_PERIOD: f64 = 7100.0;

/// `KomaView` in `common.wgsl`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ViewUniform {
    matrices: [[f32; 16]; 4],
    tint: [f32; 4],
    target_size: [f32; 2],
    time: f32,
    pixel_density: f32,
    edge_margin: f32,
    pass: [u32; 2],
    padding: u32,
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
    fn reserve_uniform(&mut self, size: usize) -> usize {
        let offset = self.uniforms.len().next_multiple_of(UNIFORM_ALIGNMENT);
        self.uniforms.resize(offset + size, 0);
        offset
    }

    /// Reuses a recent equal view, so that leaving and re-entering a scope does not end a batch.
    fn view_offset(&mut self, view: &ViewUniform) -> u32 {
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

impl Gfx {
    /// Readies the current pass for a draw that samples `binding`, and returns its context.
    pub(crate) fn prepare_draw(&mut self, binding: u32) -> Option<u32> {
        self.frame.end_run();
        self.try_prepare_draw(binding).map_err(|error| self.fail(error)).ok()
    }

    fn try_prepare_draw(&mut self, binding: u32) -> Result<u32, GfxError> {
        let context = match self.frame.context {
            Some(context) => context,
            None => {
                self.frame.passes.select(&self.scopes.setup().targets);
                let context = self.capture_context()?;
                self.frame.contexts.push(context);
                *self.frame.context.insert(self.frame.contexts.len() as u32 - 1)
            }
        };
        self.note_sampled(binding)?;
        Ok(context)
    }

    fn note_sampled(&mut self, binding: u32) -> Result<(), GfxError> {
        match &self.frame.bindings[binding as usize] {
            // A batch's canvases are checked each time that it is drawn.
            Binding::Canvas(canvas, _) if self.frame.retaining.is_none() => {
                self.frame.passes.read(canvas)
            }
            _ => Ok(()),
        }
    }

    fn capture_context(&mut self) -> Result<Context, GfxError> {
        let setup = self.scopes.setup();
        let view_offset =
            self.frame.view_offset(&view_uniform(setup, (self.time % TIME_PERIOD) as f32));
        let (scissor, raster) = (scissor(setup), setup.raster);
        let effect = match setup.effect.clone() {
            Some(effect) => self.capture_effect(&effect)?,
            None => None,
        };
        Ok(Context { view_offset, scissor, raster, effect })
    }

    /// `None` if the effect has no program, in which case the draw goes ahead without it.
    fn capture_effect(&mut self, effect: &Effect) -> Result<Option<u32>, GfxError> {
        let Some(program) = effect.program() else { return Ok(None) };
        let (first_slot, first_byte) = (self.frame.effect_slots.len(), self.frame.uniforms.len());
        for resource in &program.resources {
            let slot = if let ResourceKind::Uniform { size } = resource.kind {
                let offset = self.frame.reserve_uniform(size as usize);
                effect.write_values(resource, &mut self.frame.uniforms[offset..]);
                offset as u32
            } else {
                let binding = self.bind_alone(effect.texture_for(resource))?;
                self.note_sampled(binding)?;
                binding
            };
            self.frame.effect_slots.push(slot);
        }
        let frame = &mut self.frame;
        let draw = EffectDraw { program, slots: first_slot..frame.effect_slots.len() };
        if frame.effects.last().is_some_and(|last| frame.same_effect(last, &draw)) {
            frame.effect_slots.truncate(first_slot);
            frame.uniforms.truncate(first_byte);
        } else {
            frame.effects.push(draw);
        }
        Ok(Some(frame.effects.len() as u32 - 1))
    }
}

fn view_uniform(setup: &Setup, time: f32) -> ViewUniform {
    let target = &setup.targets.first;
    let (projection, view) = setup.lens.matrices(target.logical_size);
    let tint = Vec4::from(setup.batch_tint);
    ViewUniform {
        matrices: [projection * view * setup.world, projection, view, setup.world]
            .map(|matrix| matrix.to_cols_array()),
        tint: (tint.truncate().extend(1.0) * tint.w).to_array(),
        target_size: target.size.as_vec2().into(),
        time,
        pixel_density: target.density().x,
        // With multisampling, the whole of an edge pixel must lie inside the quad.
        edge_margin: if target.samples > 1 { 1.25 } else { 0.55 },
        pass: setup.post_pass,
        padding: 0,
    }
}

fn scissor(setup: &Setup) -> [u32; 4] {
    let target = &setup.targets.first;
    let area: Rect = setup.drawable_area();
    let [min, max] = [area.min(), area.max()]
        .map(|corner| (corner * target.density()).round().as_uvec2().min(target.size));
    let size = max.saturating_sub(min);
    [min.x, min.y, size.x, size.y]
}

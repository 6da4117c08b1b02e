//! Captures the state of a scope for the draws made in it.

use std::sync::Arc;

use koma_math::Vec4;

use super::Recorder;
use super::scope::Setup;
use crate::record::{Binding, Context, ViewUniform};
use crate::shader::{Program, ResourceKind};
use crate::{Effect, GfxError};

/// Below this a float resolves half a millisecond. It is a whole number of seconds and, to a part in
/// ten million, 1,130 turns, so neither `fract(time)` nor `sin(time)` jumps when time starts again.
const TIME_PERIOD: f64 = 7100.0;

impl Recorder {
    /// Readies the current pass for a draw that samples `binding`. False if the draw is refused.
    #[inline(always)]
    pub(crate) fn prepare_draw(&mut self, binding: u32) -> bool {
        self.frame.end_run();
        if self.frame.scissor.is_none() {
            self.frame.scissor = Some(self.scopes.scissor());
        }
        (binding == 0 && self.frame.context.is_some())
            || self.try_prepare_draw(binding).map_err(|error| self.fail(error)).is_ok()
    }

    #[inline(never)]
    fn try_prepare_draw(&mut self, binding: u32) -> Result<(), GfxError> {
        if self.frame.context.is_none() {
            let context = self.capture_context()?;
            self.frame.context = Some(self.frame.contexts.len() as u32);
            self.frame.contexts.push(context);
        }
        self.note_sampled(binding)
    }

    #[inline]
    fn note_sampled(&mut self, binding: u32) -> Result<(), GfxError> {
        match &self.frame.bindings[binding as usize] {
            // A batch's canvases are checked each time that it is drawn.
            Binding::Canvas(canvas, _) if !self.is_retaining => self.frame.passes.read(canvas),
            _ => Ok(()),
        }
    }

    fn capture_context(&mut self) -> Result<Context, GfxError> {
        let setup = self.scopes.setup();
        let view_offset = self.frame.view.unwrap_or_else(|| {
            self.frame.passes.select(&setup.targets);
            self.frame.view_offset(&view_uniform(setup, (self.time % TIME_PERIOD) as f32))
        });
        self.frame.view = Some(view_offset);
        let raster = setup.raster;
        // One with no program is left out, and the draw goes ahead without it.
        let program = self.effect().and_then(Effect::program);
        let effect = program.map(|program| self.capture_effect(program)).transpose()?;
        Ok(Context { view_offset, raster, effect, carried: None, bench: None })
    }

    fn capture_effect(&mut self, program: Arc<Program>) -> Result<u32, GfxError> {
        let start = self.frame.begin_effect();
        for resource in &program.resources {
            let Some(effect) = self.scopes.effect() else { break };
            let slot = if let ResourceKind::Uniform { size } = resource.kind {
                let offset = self.frame.reserve_values(size);
                effect.write_values(resource, &mut self.frame.values[offset..]);
                offset as u32
            } else {
                let binding = self.bind_alone(effect.texture_for(resource).cloned().as_ref())?;
                self.note_sampled(binding)?;
                binding
            };
            self.frame.effect_slots.push(slot);
        }
        Ok(self.frame.end_effect(program, start))
    }
}

fn view_uniform(setup: &Setup, time: f32) -> ViewUniform {
    let target = &setup.targets.first;
    let (projection, view) = setup.lens.matrices(target.logical_size);

    ViewUniform {
        matrices: [projection * view * setup.world, projection, view, setup.world]
            .map(|matrix| matrix.to_cols_array()),
        tint: Vec4::from(setup.batch_tint).to_array(),
        target_size: target.size.as_vec2().into(),
        time,
        pixel_density: target.density().x,
        edge_margin: setup.edge_margin(),
        pass: setup.post_pass,
        padding: 0,
    }
}

//! Captures the state of a scope for the draws made in it.

use koma_math::Vec4;

use super::Recorder;
use super::scope::Setup;
use crate::record::{Binding, Context, ViewUniform};
use crate::shader::ResourceKind;
use crate::{Effect, GfxError};

/// Below this a float resolves half a millisecond. It is a whole number of seconds and, to a part in
/// ten million, 1,130 turns, so neither `fract(time)` nor `sin(time)` jumps when time starts again.
const TIME_PERIOD: f64 = 7100.0;

impl Recorder {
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
            Binding::Canvas(canvas, _) if !self.is_retaining => self.frame.passes.read(canvas),
            _ => Ok(()),
        }
    }

    fn capture_context(&mut self) -> Result<Context, GfxError> {
        let setup = self.scopes.setup();
        let view_offset =
            self.frame.view_offset(&view_uniform(setup, (self.time % TIME_PERIOD) as f32));
        let (scissor, raster) = (setup.scissor(), setup.raster);
        let effect = match setup.effect.clone() {
            Some(effect) => self.capture_effect(&effect)?,
            None => None,
        };
        Ok(Context { view_offset, scissor, raster, effect })
    }

    /// `None` if the effect has no program, in which case the draw goes ahead without it.
    fn capture_effect(&mut self, effect: &Effect) -> Result<Option<u32>, GfxError> {
        let Some(program) = effect.program() else { return Ok(None) };
        let start = self.frame.begin_effect();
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
        Ok(Some(self.frame.end_effect(program, start)))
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

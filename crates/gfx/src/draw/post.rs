//! Effects over everything drawn so far.

use std::sync::Arc;

use koma_math::UVec2;

use super::Recorder;
use super::scope::{Local, Setup};
use crate::record::{Target, TargetSpec};
use crate::{Blend, Canvas, Clip, Effect, Filter, Texture};

/// Working canvases, each with the address of the target that this frame used it for. Using one for a
/// second target would end the first's pass, and so change how its layers sort.
#[derive(Default)]
pub(super) struct PostCanvases(Vec<(Canvas, Option<usize>)>);

impl PostCanvases {
    pub(super) fn end_frame(&mut self) {
        self.0.retain_mut(|(_, user)| user.take().is_some());
    }
}

impl Recorder {
    pub(crate) fn post_process(&mut self, effect: &Effect) {
        let Some(program) = effect.program().filter(|_| !self.refuse_in_batch("post-processing"))
        else {
            return;
        };
        let target = Canvas::of(self.scopes.setup().targets.first.clone(), Some(Filter::Linear));
        let area = self.scopes.drawable_area();
        let count = program.pass_scales.len();

        // The last pass writes to the target, so it can only read a copy of it.
        let mut effect = effect.clone();
        let mut original = target.clone();
        if count == 1 || program.resources.iter().any(|resource| resource.name == "original") {
            original = self.post_canvas(&target, 1.0, [&target; 2]);
            self.with(&original, |recorder| recorder.cover_with(&target));
            effect.original = Some(Texture::clone(&original));
        }

        let mut source = original.clone();
        for (index, &scale) in program.pass_scales.iter().enumerate() {
            let last = index + 1 == count;
            let output = if last {
                target.clone()
            } else {
                self.post_canvas(&target, scale, [&original, &source])
            };
            self.with((&output, &effect, last.then_some(Clip(area))), |recorder| {
                recorder.change_setup("post-processing", |setup: &mut Setup| {
                    setup.post_pass = [index as u32, count as u32];
                });
                recorder.cover_with(&source);
            });
            source = output;
        }
    }

    fn cover_with(&mut self, texture: &Texture) {
        // Under every layer, since what the target held is being replaced.
        self.scopes.local =
            Local { layer: f32::NEG_INFINITY, blend: Blend::Opaque, ..Local::DEFAULT };
        self.sprite_rect(texture, self.bounds());
    }

    /// A working canvas like `target`, scaled, that is neither of the `busy` ones.
    fn post_canvas(&mut self, target: &Canvas, scale: f32, busy: [&Canvas; 2]) -> Canvas {
        let size = (target.pixel_size().as_vec2() * scale).round().as_uvec2().max(UVec2::ONE);
        let spec = TargetSpec { size, samples: 1, ..target.target.spec() };
        let address = Arc::as_ptr(&target.target).addr();
        let is_free = |(canvas, user): &(Canvas, Option<usize>)| {
            canvas.target.spec() == spec
                && user.is_none_or(|user| user == address)
                && busy.iter().all(|other| !Arc::ptr_eq(&other.target, &canvas.target))
        };
        let canvases = &mut self.post_canvases.0;
        let index = canvases.iter().position(is_free).unwrap_or_else(|| {
            canvases
                .push((Canvas::of(Target::canvas(&self.store, spec), Some(Filter::Linear)), None));
            canvases.len() - 1
        });
        canvases[index].1 = Some(address);
        canvases[index].0.clone()
    }
}

//! Effects over everything drawn so far.

use koma_math::UVec2;

use crate::gpu::{Target, TargetSpec};
use crate::scope::{Local, Setup};
use crate::{Blend, Canvas, Clip, Effect, Filter, Gfx, Texture};

/// Working canvases, each with whether this frame used it.
#[derive(Default)]
pub(crate) struct PostCanvases(Vec<(Canvas, bool)>);

impl PostCanvases {
    pub(crate) fn end_frame(&mut self) {
        self.0.retain_mut(|(_, used)| std::mem::take(used));
    }
}

impl Gfx {
    /// Runs an effect over everything drawn so far to the screen, or to the scope's canvas, within
    /// any clip. Calls chain, and later draws go on top untouched, whatever their layer.
    ///
    /// ```
    /// # use koma_gfx::{Effect, Gfx};
    /// # let mut gfx = Gfx::new(64, 64)?;
    /// let (bloom, crt) = (Effect::bloom(), Effect::crt());
    /// gfx.circle((32.0, 32.0), 8.0);
    /// gfx.post_process(&bloom);
    /// gfx.post_process(&crt);
    /// gfx.text("Score", (4.0, 4.0));
    /// # gfx.end_frame()?;
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    pub fn post_process(&mut self, effect: &Effect) {
        let Some(program) = effect.program().filter(|_| !self.refuse_in_batch("post-processing"))
        else {
            return;
        };
        let target = Canvas::of(self.scopes.setup().targets.first.clone(), Some(Filter::Linear));
        let area = self.scopes.setup().drawable_area();
        let count = program.pass_scales.len();

        // The last pass writes to the target, so it can only read a copy of it.
        let mut effect = effect.clone();
        let mut original = target.clone();
        if count == 1 || program.resources.iter().any(|resource| resource.name == "original") {
            original = self.post_canvas(&target, 1.0, [&target; 2]);
            self.with(&original, |gfx| gfx.cover_with(&target));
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
            self.with((&output, &effect, last.then_some(Clip(area))), |gfx| {
                gfx.change_setup("post-processing", |setup: &mut Setup| {
                    setup.post_pass = [index as u32, count as u32];
                });
                gfx.cover_with(&source);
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
        let free = |canvas: &Canvas| {
            let apart = |other: &&Canvas| !std::sync::Arc::ptr_eq(&other.target, &canvas.target);
            canvas.target.spec() == spec && busy.iter().chain([&target]).all(apart)
        };
        let canvases = &mut self.post_canvases.0;
        let index = canvases.iter().position(|(canvas, _)| free(canvas)).unwrap_or_else(|| {
            canvases.push((Canvas::of(Target::new(&self.gpu, spec), Some(Filter::Linear)), true));
            canvases.len() - 1
        });
        canvases[index].1 = true;
        canvases[index].0.clone()
    }
}

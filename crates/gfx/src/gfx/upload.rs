//! Getting textures and pipelines to the GPU without stalling a frame.

use std::time::Duration;

use super::Gfx;
use crate::{DrawState, GfxError, Texture};

impl Gfx {
    /// Sends a texture to the GPU now, waiting for it to load, so that its first draw is cheap and
    /// certain to show.
    ///
    /// # Errors
    /// If it failed to load, or is larger than the GPU allows.
    pub fn upload(&mut self, texture: &Texture) -> Result<(), GfxError> {
        let placed = self.recorder.place(&texture.wait()?)?.zip(self.renderer());
        placed.map_or(Ok(()), |(binding, renderer)| {
            renderer.restore_screen();
            renderer.upload(self.device.store(), &binding)
        })
    }

    /// Queues a texture to go to the GPU in the spare upload time of the coming frames. `Koma` does
    /// this for every texture as it finishes loading.
    pub fn preload(&mut self, texture: &Texture) {
        texture.image().into_iter().for_each(|image| self.device.store().preload(image));
    }

    /// Sets the seconds that a frame may spend sending loaded files to the GPU. Past it, a texture's
    /// first draw to the screen waits for a later frame; draws to canvases and batches never wait.
    /// `None` is no limit. `Koma` sets 1 ms, and no limit when headless.
    pub fn set_upload_budget(&mut self, seconds: Option<f32>) {
        let budget = seconds.and_then(|seconds| Duration::try_from_secs_f32(seconds).ok());
        self.device.store().set_upload_budget(budget);
    }

    /// Makes the pipelines for drawing in a state now, so that its first use does not pause the game.
    /// It draws nothing, and waits for an effect to load. An effect is readied for
    /// [`post_process`](Self::post_process) too.
    ///
    /// ```
    /// # use koma_gfx::{Blend, Effect, Gfx, Stencil};
    /// # use koma_math::Color;
    /// # let mut gfx = Gfx::new(64, 64)?;
    /// let glow = Effect::outline(Color::GOLD);
    /// gfx.warm_up(&glow);
    /// gfx.warm_up((&glow, Blend::Add));
    /// gfx.warm_up(Stencil::equal(1));
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    pub fn warm_up(&mut self, state: impl DrawState) {
        self.with(state, |gfx| {
            let setup = gfx.recorder.setup();
            let program = gfx.recorder.effect().and_then(|effect| effect.wait().ok()?.program());
            if let Some(renderer) = gfx.renderer() {
                let state = (gfx.recorder.blend(), setup.raster);
                renderer.warm_up(&setup.targets, state, program.as_ref());
            }
        });
    }
}

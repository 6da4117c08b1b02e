use std::sync::Arc;

use super::Gfx;
use crate::draw::Outer;
use crate::{Batch, BatchDraw, GfxError};

impl Batch {
    /// Whether this `Gfx` recorded it, or one that shares its device. No other can draw it.
    pub fn belongs_to(&self, gfx: &Gfx) -> bool {
        Arc::ptr_eq(&self.0.store, gfx.device.store())
    }
}

/// Puts the frame back if recording ends by a panic.
struct Recording<'a> {
    gfx: &'a mut Gfx,
    outer: Option<Outer>,
}

impl Recording<'_> {
    fn end(&mut self) -> Option<Result<Batch, GfxError>> {
        self.outer.take().map(|outer| self.gfx.recorder.end_batch(outer))
    }
}

impl Drop for Recording<'_> {
    fn drop(&mut self) {
        self.end();
    }
}

impl Gfx {
    /// Keeps the draws made in `draw` instead of showing them. It waits for their textures to load.
    ///
    /// Transforms, tints, layers and blend modes are recorded. Text and paths are made as sharp as
    /// the current camera needs, so record under the zoom that you will draw with.
    ///
    /// ```
    /// # use koma_gfx::Gfx;
    /// # use koma_math::Transform;
    /// # let mut gfx = Gfx::new(64, 64)?;
    /// let stars = gfx.record(|gfx| {
    ///     for index in 0..10_000 {
    ///         gfx.circle((index as f32 * 7.0, (index % 97) as f32), 1.0);
    ///     }
    /// })?;
    /// gfx.batch(&stars).transform(Transform::at((-500.0, 0.0)));
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    ///
    /// # Errors
    /// If a texture fails to load, or `draw` uses a camera, clip, canvas, effect or another batch.
    /// Those belong around the call to [`batch`](Self::batch).
    pub fn record(&mut self, draw: impl FnOnce(&mut Self)) -> Result<Batch, GfxError> {
        let mut recording = Recording { outer: Some(self.recorder.begin_batch()), gfx: self };
        draw(recording.gfx);
        let batch = recording.end().expect("it ends once")?;
        recording.gfx.renderer().map(|renderer| renderer.retain(&batch.0)).transpose()?;
        Ok(batch)
    }

    /// Draws a recorded batch, all of it on one layer. Its blend option applies to the draws that
    /// were recorded with the default blend mode.
    pub fn batch<'a>(&'a mut self, batch: &'a Batch) -> BatchDraw<'a> {
        self.recorder.batch(batch)
    }
}

use std::sync::Arc;

use koma_assets::Image;
use koma_math::uvec2;

use super::Gfx;
use crate::record::{Target, TargetSpec};
use crate::{Canvas, CanvasOptions, GfxError};

impl Gfx {
    /// Makes a transparent canvas.
    ///
    /// # Errors
    /// If a side is zero or past the GPU's limit, or the GPU has no memory for it.
    pub fn canvas(&self, width: u32, height: u32) -> Result<Canvas, GfxError> {
        self.canvas_with(width, height, CanvasOptions::new())
    }

    /// Makes a canvas with chosen settings.
    ///
    /// # Errors
    /// If a side is zero or past the GPU's limit, or the GPU has no memory for it.
    pub fn canvas_with(
        &self,
        width: u32,
        height: u32,
        options: CanvasOptions,
    ) -> Result<Canvas, GfxError> {
        let size = uvec2(width, height);
        let CanvasOptions { channels, msaa: samples, filter } = options;
        let spec = TargetSpec { size, logical_size: size.as_vec2(), channels, samples };
        Ok(Canvas::of(self.device.canvas(spec)?, filter))
    }

    /// Makes a transparent canvas with the screen's size and pixel density, so that a scene drawn
    /// through it is as sharp as one drawn directly.
    pub fn screen_canvas(&self) -> Canvas {
        Canvas::of(Target::canvas(self.device.store(), self.recorder.screen().spec()), None)
    }

    /// Replaces the canvas with a blank one of the screen's size and pixel density, unless it has
    /// those already. Call it each frame to follow a window that can be resized.
    pub fn fit_to_screen(&self, canvas: &mut Canvas) {
        self.fit(canvas, self.recorder.screen().spec());
    }

    /// As [`fit_to_screen`](Self::fit_to_screen), for whatever is being drawn to now.
    pub fn fit_to_target(&self, canvas: &mut Canvas) {
        self.fit(canvas, self.recorder.setup().targets.first.spec());
    }

    fn fit(&self, canvas: &mut Canvas, TargetSpec { size, logical_size, .. }: TargetSpec) {
        let spec = TargetSpec { size, logical_size, ..canvas.target.spec() };
        if spec != canvas.target.spec() {
            *canvas = Canvas::of(Target::canvas(self.device.store(), spec), canvas.sampling.filter);
        }
    }

    /// The canvas's pixels with everything drawn so far, in straight alpha. It waits for the GPU,
    /// so it is too slow to call every frame.
    ///
    /// # Errors
    /// If drawing is off, the device is lost, or another `Gfx` made the canvas.
    pub fn read_canvas(&mut self, canvas: &Canvas) -> Result<Image, GfxError> {
        if !Arc::ptr_eq(self.device.store(), &canvas.target.store) {
            return Err(GfxError::OtherDevice("canvas"));
        }
        self.read(&canvas.target)
    }
}

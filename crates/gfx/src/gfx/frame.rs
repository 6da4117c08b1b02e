//! Sending what has been recorded, and reading the result.

use koma_assets::Image;

use super::Gfx;
use super::render::{Output, Renderer, Submission};
use crate::GfxError;
use crate::record::Target;

impl Gfx {
    /// Whether frames reach the GPU.
    pub fn is_drawing(&self) -> bool {
        self.is_drawing
    }

    /// Turns drawing off, to fast-forward or to run with no GPU, or back on.
    ///
    /// While it is off every call works as usual and finds the same mistakes, but each frame is dropped
    /// in place of being drawn, with what it drew to canvases. Reading pixels is then an error. Textures
    /// and batches that are made meanwhile are whole when it is back on.
    ///
    /// ```
    /// # use koma_gfx::{Gfx, GfxConfig, GfxError};
    /// let mut gfx = Gfx::with_config(64, 64, &GfxConfig::new().drawing(false))?;
    /// assert!(gfx.text("It measures", (0.0, 0.0)).measure().x > 100.0);
    /// assert!(matches!(gfx.screenshot(), Err(GfxError::NotDrawing)));
    /// gfx.set_drawing(true)?;
    /// # Ok::<(), GfxError>(())
    /// ```
    ///
    /// # Errors
    /// If it started with drawing off, and there turns out to be no adapter. Drawing then stays off.
    pub fn set_drawing(&mut self, drawing: bool) -> Result<(), GfxError> {
        if drawing {
            self.device.open()?;
        }
        self.is_drawing = drawing;
        Ok(())
    }

    /// `None` while drawing is off.
    pub(super) fn renderer(&self) -> Option<&Renderer> {
        self.device.opened().filter(|_| self.is_drawing)
    }

    /// Forgets the draws and clears that have not been sent to the GPU yet.
    pub fn discard(&mut self) {
        self.recorder.discard();
    }

    /// Draws everything recorded. `Koma::end_frame` calls this for you.
    ///
    /// # Errors
    /// The first mistake in this frame's draw calls, such as a canvas drawn onto itself (the rest
    /// of the frame is still drawn), or the loss of the device.
    pub fn end_frame(&mut self) -> Result<(), GfxError> {
        self.end_frame_to(None)
    }

    pub(super) fn end_frame_to(&mut self, output: Option<&Output<'_>>) -> Result<(), GfxError> {
        const WHAT: &str = "the end of a frame";
        if self.recorder.refuse_in_batch(WHAT) {
            return Ok(());
        }
        if self.recorder.is_list() {
            return Err(GfxError::NotInList(WHAT));
        }
        let (frame, _) = self.recorder.recording();
        match self.skimming.as_mut().is_some_and(|skimming| skimming.can_skip(frame)) {
            true => self.recorder.discard(),
            false => self.submit(Submission::Last(output)),
        }
        // After the frame, so that the GPU does what can wait while the game does its own work.
        let renderer = self.renderer();
        (self.device.store()).send_queued(|storage, deadline| {
            renderer.is_none_or(|gpu| gpu.send_ahead(storage, deadline))
        });
        self.last_frame = self.progress.end_frame();
        self.recorder.end_frame();
        self.spare_lists.end_frame();
        self.device.store().end_frame();
        if let Some(renderer) = self.device.opened() {
            renderer.end_frame(self.device.store(), self.is_drawing);
            self.last_frame.bytes_sent = renderer.gpu.take_bytes_sent();
        }
        self.take_fault()?;
        self.recorder.take_error_if(|_| true).map_or(Ok(()), Err)
    }

    pub(super) fn take_fault(&self) -> Result<(), GfxError> {
        self.device.opened().map_or(Ok(()), |renderer| renderer.gpu.take_fault())
    }

    /// True, with an error kept, if the draws are for later: in a batch or a draw list.
    pub(super) fn refuse_while_deferred(&mut self, what: &'static str) -> bool {
        if self.recorder.is_list() {
            self.recorder.fail(GfxError::NotInList(what));
        }
        self.recorder.is_list() || self.recorder.refuse_in_batch(what)
    }

    /// Sends what is recorded so far, unless that is refused. Layers do not sort across this point.
    pub(super) fn flush(&mut self) -> bool {
        let is_allowed = !self.refuse_while_deferred("a read of pixels or a raw pass");
        if is_allowed {
            self.submit(Submission::Partial);
        }
        is_allowed
    }

    fn submit(&mut self, submission: Submission<'_>) {
        match self.device.opened() {
            Some(renderer) if self.is_drawing => {
                let screen = self.recorder.screen().clone();
                let recording = self.recorder.recording();
                if let Err(error) =
                    renderer.submit(recording, &screen, &mut self.progress, submission)
                {
                    self.recorder.fail(error);
                }
            }
            // What the game writes to the queue itself would otherwise pile up.
            Some(renderer) => _ = renderer.gpu.poll(),
            None => {}
        }
        self.recorder.discard();
    }

    /// The screen's pixels with everything drawn so far, in straight alpha. It waits for the GPU,
    /// so it is too slow to call every frame.
    ///
    /// # Errors
    /// If drawing is off, or the device is lost or out of memory.
    pub fn screenshot(&mut self) -> Result<Image, GfxError> {
        self.read(&self.recorder.screen().clone())
    }

    pub(super) fn read(&mut self, target: &Target) -> Result<Image, GfxError> {
        if self.recorder.is_list() {
            return Err(GfxError::NotInList("a read of pixels"));
        }
        self.renderer().ok_or(GfxError::NotDrawing)?;
        self.flush();
        // Draws that found no room were not made, so the pixels would be wrong.
        let unmade =
            self.recorder.take_error_if(|error| matches!(error, GfxError::OutOfMemory { .. }));
        let renderer = self.device.open()?;
        let image = renderer.back(target)?.read(&renderer.gpu)?;
        unmade.map_or(Ok(image), Err)
    }
}

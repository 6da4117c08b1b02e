//! The start and end of a frame, which all three drivers share.

use std::time::{Duration, Instant};

use koma_gfx::Texture;
use koma_input::Event;

use crate::recording::Frame;
use crate::{Error, Koma, Result, WindowEvent};

impl Koma {
    /// Starts a frame: takes in the window's events and moves the clock on. Returns false once the
    /// game should close. A frame that was left open, as by `continue`, is ended first.
    pub fn start_frame(&mut self) -> bool {
        if self.progress.in_frame {
            self.progress.error =
                self.end_frame().inspect_err(|error| log::error!(target: "koma", "{error}")).err();
        }
        if let Some(desktop) = &mut self.desktop {
            self.progress.quitting |= !desktop.gather(&mut self.window);
        }
        let mut replayed = self.next_replayed_frame();
        if let Some(frame) = &mut replayed {
            self.progress.quitting |= self.window.queued.contains(&WindowEvent::CloseRequested);
            self.window.queued = std::mem::take(&mut frame.window);
        }
        let window_events = self.window.queued.clone();
        if self.window.start_frame() && self.desktop.is_none() {
            self.input.send(Event::FocusLost);
        }
        self.progress.quitting |=
            self.window.should_close() || self.progress.frames_left == Some(0);
        if self.progress.quitting {
            return false;
        }

        if let Some(desktop) = &mut self.desktop {
            desktop.forward_input(&self.window, &mut self.input);
        }
        let now = Instant::now();
        let (seconds, queued) =
            (self.time.measure(now), std::mem::take(self.input.queued_events()));
        let (seconds, input) =
            replayed.map_or((seconds, queued), |frame| (frame.seconds, frame.input));
        let frame = Frame { seconds, window: window_events, input };
        if let Some(Err(error)) = self.recorder.as_mut().map(|recorder| recorder.write(&frame)) {
            (self.recorder, self.progress.error) = (None, Some(error));
        }
        *self.input.queued_events() = frame.input;
        self.input.start_frame(seconds);
        if let Err(error) = self.gfx.resize(self.window.layout.stored, self.window.size()) {
            self.progress.error = Some(error.into());
        }
        self.update_assets();
        self.advance_time(now, seconds);
        self.progress.in_frame = true;
        true
    }

    fn next_replayed_frame(&mut self) -> Option<Frame> {
        let frame = self.replay.as_mut()?.frames.next();
        match &mut self.desktop {
            _ if frame.is_some() => {}
            None => self.progress.quitting = true,
            Some(desktop) => {
                self.replay = None;
                desktop.take_over(&mut self.window, &mut self.input);
            }
        }
        frame
    }

    fn update_assets(&mut self) {
        // Loads must end on the same frame in a recording and in its replay.
        if self.is_headless() || self.recorder.is_some() || self.replay.is_some() {
            // A failure is logged, just as it is with a window.
            let _ = self.assets.wait_all();
        }
        self.assets.update();
        self.assets.just_loaded::<Texture>().for_each(|texture| self.gfx.preload(&texture));
    }

    fn advance_time(&mut self, now: Instant, seconds: f64) {
        let progress = &mut self.progress;
        let held = progress.paused || (progress.pause_when_unfocused && !self.window.is_focused());
        if std::mem::replace(&mut progress.held, held) != held {
            #[cfg(feature = "audio")]
            self.sfx.set_paused(held);
        }
        self.time.start_frame(now, seconds, held);
        self.gfx.set_time(self.time.elapsed());
        if self.time.is_paused() {
            // What is pressed in a pause menu must not reach the first tick after it.
            self.input.start_tick();
            self.input.end_tick();
        }
    }

    /// Ends the frame: draws it, shows it, and waits for the display or the frame cap.
    ///
    /// # Errors
    /// If the GPU was lost or ran out of memory, the window has refused every frame for some seconds,
    /// a draw call was misused, or no frame was started. The game's own data is untouched, so it can
    /// save before it returns.
    pub fn end_frame(&mut self) -> Result<()> {
        let ended = self.finish_frame().inspect_err(crate::report::note_error);
        if self.time.frame().is_multiple_of(60) {
            self.update_log_file();
        }
        ended
    }

    fn finish_frame(&mut self) -> Result<()> {
        if !std::mem::take(&mut self.progress.in_frame) {
            return Err(Error::NoFrame);
        }
        self.progress.frames_left = self.progress.frames_left.map(|left| left.saturating_sub(1));
        #[cfg(feature = "audio")]
        {
            self.sfx.update(self.time.frame_length());
            self.capture.add_sound(&self.sfx)?;
        }
        let waited = match &mut self.desktop {
            Some(desktop) => {
                desktop.obey(&self.window, &mut self.input);
                desktop.present(
                    &mut self.gfx,
                    &self.window,
                    self.replay.as_ref().map(|replay| replay.next_seconds()),
                )?
            }
            None => self.gfx.end_frame().map(|()| Duration::ZERO)?,
        };
        self.time.add_work(waited);
        self.capture.add_picture(&mut self.gfx, self.time.frame_length())?;

        if self.progress.frames_left == Some(0) || self.progress.quitting {
            self.capture.finish(&mut self.gfx)?;
        }
        self.progress.error.take().or_else(|| self.next_warning()).map_or(Ok(()), Err)
    }

    /// Under `Config::strict`, a warning that has not been returned yet.
    fn next_warning(&mut self) -> Option<Error> {
        let mut returned = self.progress.warnings_returned?;
        let warning = self.warning_lists().into_iter().zip(&mut returned).find_map(
            |((_, list), returned)| list.get(*returned).inspect(|_| *returned += 1).cloned(),
        );
        self.progress.warnings_returned = Some(returned);
        warning.map(Error::Warning)
    }
}

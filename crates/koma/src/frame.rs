//! The start and end of a frame, which all three drivers share.

use std::time::Duration;

use koma_gfx::Texture;
use koma_input::Event;

use crate::platform::system::{self, Instant};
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
        if !self.is_catching_up()
            && let Some(platform) = &mut self.platform
        {
            self.progress.quitting |= !platform.gather(&mut self.window);
        }
        let mut replayed = self.next_replayed_frame();
        if let Some(frame) = &mut replayed {
            self.progress.quitting |= self.window.queued.contains(&WindowEvent::CloseRequested);
            self.window.queued = std::mem::take(&mut frame.window);
        }
        let window_events = self.window.queued.clone();
        if self.window.start_frame() && self.platform.is_none() {
            self.input.send(Event::FocusLost);
        }
        self.progress.quitting |=
            self.window.should_close() || self.progress.frames_left == Some(0);
        if self.progress.quitting {
            return false;
        }

        if !self.is_catching_up()
            && let Some(platform) = &mut self.platform
        {
            platform.forward_input(&self.window, &mut self.input);
        }
        let now = Instant::now();
        let frame = self.settle_frame(now, window_events, replayed);
        self.write_recording(|recorder| recorder.write(&frame));
        let seconds = frame.seconds;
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

    /// Decides all that reaches this frame from outside: from the replay, or else as things are.
    fn settle_frame(
        &mut self,
        now: Instant,
        window: Vec<WindowEvent>,
        replayed: Option<Frame>,
    ) -> Frame {
        let mut frame =
            Frame::new(self.time.measure(now), window, std::mem::take(self.input.queued_events()));
        let is_whole = self.replay.as_ref().is_some_and(|replay| !replay.is_version_1);
        if let Some(replayed) = replayed {
            (frame.seconds, frame.input, frame.work) =
                (replayed.seconds, replayed.input, replayed.work);
            frame.voices = replayed.voices;
            self.window.fullscreen =
                if is_whole { replayed.fullscreen } else { self.window.fullscreen };
        } else {
            self.idle_if_unattended(&mut frame);
        }
        #[cfg(feature = "audio")]
        match is_whole && self.trusts_voices(&frame) {
            true => self.sfx.replay_changes(&frame.voices),
            false => frame.voices = self.sfx.record_changes(),
        }
        if let Some(work) = self.time.completed_work(frame.seconds) {
            *work = *frame.work.get_or_insert(*work);
        }
        frame.fullscreen = self.window.fullscreen;
        frame
    }

    fn next_replayed_frame(&mut self) -> Option<Frame> {
        let replay = self.replay.as_mut()?;
        let (frame, step) = (replay.next_frame(), replay.start.step);
        if frame.is_some() {
            return frame;
        }
        self.go_live();
        let Some(platform) = &mut self.platform else {
            self.progress.quitting = true;
            return None;
        };
        self.time.step = self.time.step.filter(|own| Some(*own) != step);
        self.replay = None;
        platform.take_over(&mut self.window, &mut self.input);
        if self.recorder.is_none() {
            self.assets.set_repeatable(false);
            self.gfx.set_upload_budget(Some(crate::start::UPLOAD_BUDGET));
            #[cfg(feature = "audio")]
            self.sfx.set_latched(false);
        }
        None
    }

    fn update_assets(&mut self) {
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
        self.time.advance(now, seconds, held);
        self.gfx.set_time_exact(self.time.elapsed_exact());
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
        if self.is_on_record() {
            // A game can see how many uploads are left, so that must not depend on their speed.
            self.gfx.set_upload_budget(None);
        }
        let is_shown = !self.is_catching_up();
        let waited = match self.platform.as_mut().filter(|_| is_shown) {
            Some(platform) => {
                platform.obey(&self.window, &mut self.input);
                platform.present(
                    &mut self.gfx,
                    &self.window,
                    self.replay.as_ref().map(|replay| replay.next_seconds()),
                )?
            }
            None => {
                self.gfx.end_frame()?;
                system::pace(Duration::ZERO, false);
                Duration::ZERO
            }
        };
        self.time.add_work(waited);
        if is_shown {
            self.answer_the_watcher();
        }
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

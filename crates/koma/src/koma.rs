use koma_assets::Assets;
use koma_gfx::{Camera, DrawState, Gfx};
use koma_input::Input;
use koma_math::{Random, Vec2};
#[cfg(feature = "audio")]
use koma_sfx::Sfx;

use crate::capture::Capture;
use crate::platform::Platform;
use crate::recording::{Live, Recorder, Replay};
use crate::report::{self, LogFile};
use crate::{Result, Saves, Time, Window};

/// A running game's managers, and its loop.
///
/// The managers are plain fields, so they borrow separately, and a function that needs several
/// takes one `&mut Koma`. The same game runs in a test with no window:
///
/// ```
/// use koma::prelude::*;
///
/// let mut k = Koma::new(Config::new("Test").size(64, 64).headless(true))?;
/// k.input.press(Key::Space);
/// k.run_frames(2, |k| {
///     k.gfx.clear(if k.input.down(Key::Space) { Color::RED } else { Color::BLUE });
///     Ok(())
/// })?;
/// assert_eq!(k.gfx.screenshot()?.pixel(0, 0), Some(Color::RED));
/// # Ok::<(), koma::Error>(())
/// ```
#[derive(Debug)]
pub struct Koma {
    /// Draws.
    pub gfx: Gfx,
    /// Plays sounds.
    #[cfg(feature = "audio")]
    pub sfx: Sfx,
    /// What the player is doing.
    pub input: Input,
    /// Loads files.
    pub assets: Assets,
    /// The game's clock.
    pub time: Time,
    /// The window and how the game fits it.
    pub window: Window,
    /// The player's saved data.
    pub saves: Saves,
    /// Random numbers that are the same in every headless run.
    pub random: Random,
    #[cfg(feature = "clipboard")]
    pub(crate) clipboard: crate::clipboard::Clipboard,
    /// By path, to keep them loaded.
    #[cfg(all(feature = "ui", feature = "audio"))]
    pub(crate) interface_sounds: std::collections::HashMap<String, koma_sfx::Sound>,
    pub(crate) progress: Progress,
    pub(crate) capture: Capture,
    pub(crate) log_file: LogFile,
    pub(crate) recorder: Option<Recorder>,
    pub(crate) replay: Option<Replay>,
    pub(crate) live: Option<Live>,
    /// Last, so that the event loop outlives everything made from it.
    pub(crate) platform: Option<Platform>,
}

/// Where the loop has got to, and what it was asked to do on the way.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    pub(crate) in_frame: bool,
    pub(crate) quitting: bool,
    pub(crate) frames_left: Option<u64>,

    pub(crate) paused: bool,
    pub(crate) pause_when_unfocused: bool,
    /// Whether the clock and sound are stopped, for either reason.
    pub(crate) held: bool,
    /// Under `Config::strict`, how many of each manager's warnings have been returned.
    pub(crate) warnings_returned: Option<[usize; 3]>,
    /// From the start of a frame, which has no way to return it.
    pub(crate) error: Option<crate::Error>,
}

impl Koma {
    /// Runs `frame` between the start and end of every frame, until the game closes.
    ///
    /// Unlike a `start_frame` loop, it keeps drawing while the player drags or resizes the window on Windows
    /// and macOS. The closure, and whatever it owns, is dropped before this returns.
    ///
    /// ```no_run
    /// # use koma::prelude::*;
    /// fn main() -> koma::Result<()> {
    ///     Koma::new(Config::new("Hello"))?.run(|k| {
    ///         k.gfx.clear(Color::NAVY);
    ///         Ok(())
    ///     })
    /// }
    /// ```
    ///
    /// # Errors
    /// The first error from `frame` or from [`end_frame`](Self::end_frame).
    pub fn run(mut self, mut frame: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        while self.is_catching_up() && !self.progress.quitting {
            self.run_frames(1, &mut frame)?;
        }
        match self.platform {
            Some(_) => crate::platform::system::run(&mut self, &mut frame),
            None => self.run_frames(u64::MAX, &mut frame),
        }
    }

    /// Runs `frame` for `count` frames, or until the game closes: for tests, and for a fade or a
    /// splash screen within a larger loop.
    ///
    /// # Errors
    /// The first error from `frame` or from [`end_frame`](Self::end_frame).
    pub fn run_frames(
        &mut self,
        count: u64,
        mut frame: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        for _ in 0..count {
            if !self.start_frame() {
                break;
            }
            frame(self).inspect_err(report::note_error)?;
            if self.progress.in_frame {
                self.end_frame()?;
            }
        }
        Ok(())
    }

    /// True once for each fixed tick that is due this frame: 60 a second on any display.
    ///
    /// Inside the loop, `time.delta()` is the tick's length and each press is seen by exactly one
    /// tick. Afterward, [`Time::tick_blend`] says how far to interpolate.
    ///
    /// ```
    /// # use koma::prelude::*;
    /// # let mut k = Koma::new(Config::new("Test").headless(true))?;
    /// let (mut previous, mut position) = (Vec2::ZERO, Vec2::ZERO);
    /// # k.start_frame();
    /// while k.tick() {
    ///     previous = position;
    ///     position.x += 100.0 * k.time.delta();
    /// }
    /// k.gfx.circle(previous.lerp(position, k.time.tick_blend()), 8.0);
    /// # Ok::<(), koma::Error>(())
    /// ```
    pub fn tick(&mut self) -> bool {
        let due = self.time.tick();
        if due {
            self.input.start_tick();
        } else {
            self.input.end_tick();
        }
        due
    }

    /// [`Gfx::with`], but `draw` gets the whole of Koma.
    pub fn with<R>(&mut self, state: impl DrawState, draw: impl FnOnce(&mut Self) -> R) -> R {
        Gfx::with_in(self, state, draw)
    }

    /// Stops or starts both the clock and sound from the next frame. Frames and input go on.
    pub fn set_paused(&mut self, paused: bool) {
        self.progress.paused = paused;
    }

    /// What [`set_paused`](Self::set_paused) last set.
    pub fn is_paused(&self) -> bool {
        self.progress.paused
    }

    /// The pointer's place in the world that a camera shows.
    pub fn mouse_in_world(&self, camera: &Camera) -> Vec2 {
        camera.view(self.window.size()).to_world(self.input.mouse_position())
    }

    /// Whether a recording is playing in place of the player, as also while `cargo koma watch` catches up.
    pub fn is_replaying(&self) -> bool {
        self.replay.is_some()
    }

    pub(crate) fn is_on_record(&self) -> bool {
        self.recorder.is_some() || self.replay.is_some()
    }

    /// Ends the game after this frame.
    pub fn quit(&mut self) {
        self.progress.quitting = true;
    }

    /// Whether it is running with no window.
    pub fn is_headless(&self) -> bool {
        self.platform.is_none()
    }
}

impl AsMut<Gfx> for Koma {
    fn as_mut(&mut self) -> &mut Gfx {
        &mut self.gfx
    }
}

impl Drop for Koma {
    /// A game that leaves its loop with `break` ends here without telling Koma first.
    fn drop(&mut self) {
        if let Err(error) = self.capture.finish(&mut self.gfx) {
            log::error!(target: "koma", "{error}");
        }
        self.update_log_file();
    }
}

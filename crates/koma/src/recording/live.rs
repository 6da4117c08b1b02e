//! The game's side of `cargo koma watch`: it catches up with the last build's recording, and then hands
//! control back.
//!
//! `KOMA_WATCH` names a folder for this run. Its files are private to Koma and the tool.
//!
//! | File | From | Holds |
//! |---|---|---|
//! | `past.recording`, `rewind` | The tool | What to replay, and the seconds to leave off its end |
//! | `present.recording` | The game | All of this run, with the part that was replayed |
//! | `window` | Both | Where the window is |
//! | `live` | The game | The second at which the player took over, once that has been shown |
//! | `order-b`, `order-r` | The game | Nothing. The player has asked to go back, or to restart. |
//! | `building` | The tool | Nothing. While it is there, a game that is left gives way to the compiler. |
//! | `stop`, then `stopped` | The tool, then the game | Nothing. No further frame runs. |

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use koma_input::Key;

use super::{Frame, Replay};
use crate::platform::Placement;
use crate::platform::system::Instant;
use crate::{Config, Koma, Result, value};

/// While the author is in the editor, a game that ran on would make every later replay longer. So it
/// stops its clock, and draws only often enough to show reloaded assets.
const IDLE_AFTER_SECONDS: f64 = 10.0;
const IDLE_FRAME: Duration = Duration::from_millis(250);
/// A tool that has not ended a stopped game by now has gone itself.
const ABANDONED: Duration = Duration::from_secs(600);

#[derive(Debug)]
pub(crate) struct Live {
    folder: PathBuf,
    is_catching_up: bool,
    has_announced: bool,
    /// With neither the keyboard nor any other input.
    unattended_seconds: f64,
    #[cfg(feature = "audio")]
    sound: Sound,
}

#[cfg(feature = "audio")]
#[derive(Debug)]
struct Sound {
    /// That of the device, until it is opened.
    buffer: Option<f32>,
    /// The recording's voices are no longer the game's.
    has_strayed: bool,
}

impl Live {
    /// Also gives what to catch up with, in which case `config` is changed to start with no sound.
    pub(crate) fn open(folder: &Path, _config: &mut Config) -> Result<(Self, Option<Replay>)> {
        let path = folder.join("past.recording");
        let mut past = path.is_file().then(|| Replay::open(&path)).transpose()?;
        let rewind =
            fs::read_to_string(folder.join("rewind")).ok().and_then(|text| text.parse().ok());
        past.iter_mut().for_each(|past| past.leave_off(rewind.unwrap_or(0.0)));
        let live = Self {
            folder: folder.to_owned(),
            is_catching_up: past.is_some(),
            has_announced: false,
            unattended_seconds: 0.0,
            #[cfg(feature = "audio")]
            sound: Sound {
                buffer: (past.is_some() && std::mem::take(&mut _config.sound_device))
                    .then_some(_config.sound_buffer),
                has_strayed: false,
            },
        };
        Ok((live, past))
    }

    pub(crate) fn recording(&self) -> PathBuf {
        self.folder.join("present.recording")
    }

    pub(crate) fn placement(&self) -> Option<Placement> {
        value::ron().from_str(&fs::read_to_string(self.folder.join("window")).ok()?).ok()
    }

    /// If the tool has gone, and its folder with it, the game simply plays on.
    fn tell(&self, name: &str, text: &str) {
        let _ = fs::write(self.folder.join(name), text);
    }

    fn is_idle(&self) -> bool {
        self.unattended_seconds > IDLE_AFTER_SECONDS
    }
}

impl Koma {
    /// While it is, nothing reaches the window, the speakers or the real saves, and nothing comes from them.
    pub(crate) fn is_catching_up(&self) -> bool {
        self.live.as_ref().is_some_and(|live| live.is_catching_up)
    }

    /// Due when the replay has ended.
    pub(crate) fn go_live(&mut self) {
        let Some(live) = self.live.as_mut().filter(|live| live.is_catching_up) else { return };
        live.is_catching_up = false;
        self.gfx.set_skimming(false);
        self.saves.go_live();
        self.input.take_rumbles();
        #[cfg(feature = "audio")]
        live.sound.buffer.take().into_iter().for_each(|buffer| self.sfx.open_device(buffer));
        self.platform.iter().for_each(|platform| platform.show(live.placement()));
    }

    /// Whether a replayed frame's voices are still the ones that the game is playing.
    #[cfg(feature = "audio")]
    pub(crate) fn trusts_voices(&mut self, frame: &Frame) -> bool {
        self.live.as_mut().filter(|live| live.is_catching_up).is_none_or(|live| {
            live.sound.has_strayed |= !self.sfx.could_have_changed_so(&frame.voices);
            !live.sound.has_strayed
        })
    }

    /// Takes the time out of a frame that nobody is playing.
    pub(crate) fn idle_if_unattended(&mut self, frame: &mut Frame) {
        let Some(live) = &mut self.live else { return };
        let (was_idle, is_attended) =
            (live.is_idle(), self.window.is_focused() || !frame.input.is_empty());
        live.unattended_seconds = if is_attended {
            0.0
        } else if live.folder.join("building").exists() {
            f64::INFINITY
        } else {
            live.unattended_seconds + frame.seconds
        };
        if was_idle {
            frame.seconds = 0.0;
        }
        #[cfg(feature = "audio")]
        if was_idle != live.is_idle() {
            self.sfx.set_paused(live.is_idle() || self.progress.held);
        }
    }

    /// Due after each frame that is shown.
    pub(crate) fn answer_the_watcher(&mut self) {
        let (Some(live), Some(platform)) = (&mut self.live, &self.platform) else { return };
        let is_stopping = live.folder.join("stop").exists();
        let is_first = !std::mem::replace(&mut live.has_announced, true);
        if is_first {
            live.tell("live", &self.time.real_elapsed().to_string());
        }
        if (is_stopping || platform.has_moved())
            && let Some(text) =
                platform.placement().and_then(|placement| value::ron().to_string(&placement).ok())
        {
            live.tell("window", &text);
        }
        for (key, order) in [(Key::B, "order-b"), (Key::R, "order-r")] {
            if self.replay.is_none()
                && self.input.pressed(key)
                && self.input.down(Key::Ctrl)
                && self.input.down(Key::Shift)
            {
                live.tell(order, "");
            }
        }
        if is_stopping {
            #[cfg(feature = "audio")]
            self.sfx.set_paused(true);
            live.tell("stopped", "");
            let since = Instant::now();
            while live.folder.exists() && since.elapsed() < ABANDONED {
                std::thread::sleep(IDLE_FRAME);
            }
            // The game has not quit, so none of its code for that may run.
            std::process::exit(0);
        }
        if live.is_idle() {
            // In steps, so that a new build does not wait for it.
            let since = Instant::now();
            while since.elapsed() < IDLE_FRAME && !live.folder.join("stop").exists() {
                std::thread::sleep(IDLE_FRAME / 25);
            }
        }
    }
}

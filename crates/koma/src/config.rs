use std::path::PathBuf;

use koma_assets::Source;
use koma_gfx::{Filter, GfxConfig};
use koma_math::{UVec2, uvec2};

use crate::Resolution;

/// How a game starts. Most of it can be changed later through [`Koma::window`](crate::Koma::window).
///
/// ```
/// # use koma::prelude::*;
/// let config = Config::new("Tiny Quest").size(1280, 720).resolution(Resolution::integer(320, 180));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Config {
    pub(crate) title: String,
    pub(crate) size: UVec2,
    pub(crate) resolution: Resolution,
    pub(crate) resizable: bool,
    pub(crate) fullscreen: bool,
    pub(crate) transparent: bool,
    pub(crate) vsync: bool,
    pub(crate) frame_cap: Option<f32>,
    pub(crate) pause_when_unfocused: bool,
    pub(crate) filter: Filter,
    pub(crate) gfx: GfxConfig,
    pub(crate) assets: Source,
    #[cfg(feature = "audio")]
    pub(crate) sound_device: bool,
    #[cfg(feature = "audio")]
    pub(crate) sound_buffer: f32,
    #[cfg(feature = "hot-reload")]
    pub(crate) hot_reload: Option<bool>,
    pub(crate) save_name: Option<String>,
    pub(crate) save_folder: Option<PathBuf>,
    pub(crate) seed: Option<u64>,
    pub(crate) record: Option<PathBuf>,
    pub(crate) replay: Option<PathBuf>,
    pub(crate) headless: bool,
    pub(crate) drawing: Option<bool>,
    pub(crate) environment: bool,
    pub(crate) strict: bool,
    pub(crate) quiet: bool,
}

impl Config {
    /// A resizable 800x600 window with vsync, whose assets are in the folder `assets`.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            size: uvec2(800, 600),
            resolution: Resolution::window(),
            resizable: true,
            fullscreen: false,
            transparent: false,
            vsync: true,
            frame_cap: None,
            pause_when_unfocused: false,
            filter: Filter::default(),
            gfx: GfxConfig::new(),
            assets: Source::default(),
            #[cfg(feature = "audio")]
            sound_device: true,
            #[cfg(feature = "audio")]
            sound_buffer: koma_sfx::Sfx::DEFAULT_BUFFER,
            #[cfg(feature = "hot-reload")]
            hot_reload: None,
            save_name: None,
            save_folder: None,
            seed: None,
            record: None,
            replay: None,
            headless: false,
            drawing: None,
            environment: true,
            strict: false,
            quiet: false,
        }
    }

    /// The window's size in logical pixels. One that would not fit the screen opens smaller, in the
    /// same shape; a fixed [`resolution`](Self::resolution) keeps the game's own size.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: uvec2(width, height), ..self }
    }

    /// How the game's coordinates relate to the window.
    pub fn resolution(self, resolution: Resolution) -> Self {
        Self { resolution, ..self }
    }

    /// Whether the player can resize the window.
    pub fn resizable(self, resizable: bool) -> Self {
        Self { resizable, ..self }
    }

    /// Whether to start filling the screen.
    pub fn fullscreen(self, fullscreen: bool) -> Self {
        Self { fullscreen, ..self }
    }

    /// Lets the desktop show through clear pixels and through
    /// [`Window::set_opacity`](crate::Window::set_opacity), where the system can do that.
    pub fn transparent(self, transparent: bool) -> Self {
        Self { transparent, ..self }
    }

    /// Whether frames wait for the display.
    pub fn vsync(self, vsync: bool) -> Self {
        Self { vsync, ..self }
    }

    /// The most frames to run in a second.
    pub fn frame_cap(self, frames_per_second: f32) -> Self {
        Self { frame_cap: Some(frames_per_second), ..self }
    }

    /// Whether game time and sound stop while another window has the keyboard.
    pub fn pause_when_unfocused(self, pause_when_unfocused: bool) -> Self {
        Self { pause_when_unfocused, ..self }
    }

    /// The filter of textures that have not chosen one; [`Filter::Nearest`] by default.
    pub fn filter(self, filter: Filter) -> Self {
        Self { filter, ..self }
    }

    /// The choice of GPU and backend, and multisampling.
    pub fn gfx(self, gfx: GfxConfig) -> Self {
        Self { gfx, ..self }
    }

    /// Where assets are read from.
    pub fn assets(self, assets: Source) -> Self {
        Self { assets, ..self }
    }

    /// Whether assets reload when their files change. By default they do in a debug build that has
    /// a window.
    #[cfg(feature = "hot-reload")]
    pub fn hot_reload(self, hot_reload: bool) -> Self {
        Self { hot_reload: Some(hot_reload), ..self }
    }

    /// The name of the game's folder within the platform's data folder, where saves go. It is the
    /// program's file name by default; set it before you ship, so that a rename loses nothing.
    pub fn save_name(self, name: impl Into<String>) -> Self {
        Self { save_name: Some(name.into()), ..self }
    }

    /// The very folder that saves go in. Without this, a headless game saves only in memory.
    pub fn save_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { save_folder: Some(folder.into()), ..self }
    }

    /// With `false`, no sound device is opened and sounds play silently.
    #[cfg(feature = "audio")]
    pub fn sound_device(self, sound_device: bool) -> Self {
        Self { sound_device, ..self }
    }

    /// The length of the sound device's buffer in seconds; about 0.011 by default. A shorter one is
    /// heard sooner, and a longer one survives a busier machine.
    #[cfg(feature = "audio")]
    pub fn sound_buffer(self, seconds: f32) -> Self {
        Self { sound_buffer: seconds, ..self }
    }

    /// The seed of [`Koma::random`](crate::Koma::random). By default it is new on each run, and 0
    /// when headless.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Records the run to a file, as `KOMA_RECORD` does: input, frame times, the window's size, the
    /// seed, and the saves that it started with. Meanwhile each frame waits for loads to finish.
    pub fn record(self, path: impl Into<PathBuf>) -> Self {
        Self { record: Some(path.into()), ..self }
    }

    /// Plays a recording back in place of the player, as `KOMA_REPLAY` does. Saves are the
    /// recording's, in memory. At its end a headless game closes, and a window goes to the player.
    pub fn replay(self, path: impl Into<PathBuf>) -> Self {
        Self { replay: Some(path.into()), ..self }
    }

    /// Runs with no window or sound device, for tests. Each frame counts as 1/60 s and takes no
    /// longer than its work, and loads finish between frames, so every run is the same.
    pub fn headless(self, headless: bool) -> Self {
        Self { headless, ..self }
    }

    /// With `false`, it starts with [drawing off](koma_gfx::Gfx::set_drawing), as with `KOMA_DRAW=0`. A
    /// headless game then needs no graphics adapter: for servers, and for tests of the rules.
    pub fn drawing(self, drawing: bool) -> Self {
        Self { drawing: Some(drawing), ..self }
    }

    /// Whether to obey `KOMA_HEADLESS`, `KOMA_FRAMES` and the other `KOMA_` variables.
    pub fn environment(self, environment: bool) -> Self {
        Self { environment, ..self }
    }

    /// Makes `end_frame` return each warning, such as a failed load, as an error.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// With `true`, Koma installs no logger, and keeps no log file for want of a console. Otherwise it
    /// installs one that prints warnings to stderr, unless the game has installed its own first.
    pub fn quiet(self, quiet: bool) -> Self {
        Self { quiet, ..self }
    }
}

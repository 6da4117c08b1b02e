//! Making a `Koma`, and further windows beside it.

use std::path::PathBuf;
use std::sync::Arc;

use koma_assets::Assets;
use koma_gfx::{Gfx, GfxConfig};
use koma_input::Input;
use koma_math::Random;
#[cfg(feature = "audio")]
use koma_sfx::Sfx;

use crate::capture::Capture;
use crate::environment::Environment;
use crate::koma::Progress;
use crate::platform::Platform;
use crate::recording::{Live, Recorder, Replay, Start};
use crate::report::LogFile;
use crate::{Config, Koma, Result, Saves, Time, Window};

pub(crate) const UPLOAD_BUDGET: f32 = 0.001;

/// A window that an engine's own event loop has made.
pub(crate) type Given = Option<Arc<winit::window::Window>>;

impl Koma {
    /// Opens the window, the GPU and the sound device. A process can do that once in its life, on macOS
    /// only from the main thread, and can start any number of headless games. For more windows, see
    /// [`open_window`](Self::open_window).
    ///
    /// # Errors
    /// If there is no display or no graphics adapter, the size is zero or past the GPU's limit,
    /// a `KOMA_` variable has a bad value, or a recording cannot be read or made.
    /// A missing sound device is only a warning.
    pub fn new(config: Config) -> Result<Self> {
        Self::start(config, None)
    }

    /// Opens another window on the same GPU, as a `Koma` of its own: it has its own `gfx`, `input`,
    /// `window` and `time`, and its own `start_frame` and `end_frame`. Drop it to close it.
    ///
    /// Textures, fonts, canvases and batches draw in either window. Sound, gamepads, recordings and the
    /// `KOMA_` variables stay with this one, and both have the same saves. If this one is headless, so is
    /// the other.
    ///
    /// ```
    /// # use koma::prelude::*;
    /// # let mut k = Koma::new(Config::new("Game").headless(true))?;
    /// let mut map = Some(k.open_window(Config::new("Map").size(240, 240))?);
    /// while k.start_frame() {
    ///     map.take_if(|map| !map.start_frame());
    ///     if let Some(map) = &mut map {
    ///         map.gfx.clear(Color::NAVY);
    ///         map.end_frame()?;
    ///     }
    ///     k.end_frame()?;
    /// #   k.quit();
    /// }
    /// # Ok::<(), koma::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the display refuses it, or the size is zero or past the GPU's limit.
    pub fn open_window(&self, config: Config) -> Result<Self> {
        self.start_beside(config, None)
    }

    pub(crate) fn start(mut config: Config, given: Given) -> Result<Self> {
        let (environment, log_path) = match config.environment {
            true => (Environment::read(), Environment::log_file()?),
            false => (Ok(Environment::default()), None),
        };
        config.headless |= environment.as_ref().is_ok_and(|asked| asked.headless);
        let log_file = LogFile::start(&config, log_path.as_deref(), config.headless)?;
        environment
            .and_then(|environment| Self::open(config, given, &environment, log_file.clone()))
            .inspect(Self::update_log_file)
            .inspect_err(|error| log_file.fail_to_start(error))
    }

    fn open(
        mut config: Config,
        given: Given,
        environment: &Environment,
        log_file: LogFile,
    ) -> Result<Self> {
        let mut settings = gfx_config(&config, environment.drawing);
        if let Some(prebuild) = environment.prebuild {
            settings = settings.prebuild_pipelines(prebuild);
        }
        let watched = environment.watch.as_ref().filter(|_| !config.headless);
        let (live, past) =
            watched.map(|folder| Live::open(folder, &mut config)).transpose()?.unzip();
        let past = past.flatten();
        let (catches_up, path) =
            (past.is_some(), environment.replay.as_ref().or(config.replay.as_ref()));
        let replay = past.map(Ok).or_else(|| path.map(|path| Replay::open(path))).transpose()?;
        let (mut gfx, platform) = match config.headless {
            true => (Gfx::with_config(config.size.x, config.size.y, &settings)?, None),
            false => Platform::open(&config, &settings, given)
                .map(|(gfx, platform)| (gfx, Some(platform)))?,
        };
        gfx.set_upload_budget((!config.headless).then_some(UPLOAD_BUDGET));
        gfx.set_skimming(catches_up);
        if let Some(platform) = platform.as_ref().filter(|_| !catches_up) {
            platform.show(live.as_ref().and_then(Live::placement));
        }
        let real_saves = || match &config.save_folder {
            Some(folder) => Saves::in_folder(folder),
            None if config.headless => Saves::in_memory(),
            None => Saves::for_game(config.save_name.as_deref()),
        };
        let saves = match &replay {
            // A game that is a replay itself never touches the real ones.
            Some(past) if catches_up && path.is_none() => {
                past.saves.clone().staged_over(real_saves())
            }
            Some(replay) => replay.saves.clone(),
            None => real_saves(),
        };
        let seed = (replay.as_ref().map(|replay| replay.start.seed).or(config.seed))
            .unwrap_or_else(|| if config.headless { 0 } else { Random::fresh_seed() });

        let mut k = Self::assemble(&config, (gfx, platform), saves, Random::new(seed))?;
        if let Some(Replay { start, .. }) = &replay {
            k.window.imitate(start.pixel_size, start.scale_factor);
            k.gfx.resize(k.window.layout.stored, k.window.size())?;
            k.time.step = start.step;
        }
        let record = |path: PathBuf| {
            Recorder::create(&path, &Start::new(seed, k.time.step, &k.window, &k.saves)?)
        };
        let asked = || environment.record.clone().or(config.record.clone());
        k.recorder = live.as_ref().map(Live::recording).or_else(asked).map(record).transpose()?;
        (k.capture, k.progress.frames_left) = (Capture::new(environment)?, environment.frames);
        (k.replay, k.live, k.log_file) = (replay, live, log_file);

        let is_version_1 = k.replay.as_ref().is_some_and(|replay| replay.is_version_1);
        if is_version_1 {
            // Nothing on a gamepad repeated when it was recorded.
            k.input.set_pad_repeat(f32::INFINITY, 0.0);
        }
        k.assets.set_repeatable(config.headless || k.is_on_record());
        #[cfg(feature = "audio")]
        k.sfx.set_latched(k.recorder.is_some() || (k.replay.is_some() && !is_version_1));
        Ok(k)
    }

    pub(crate) fn start_beside(&self, mut config: Config, given: Given) -> Result<Self> {
        config.headless |= self.is_headless();
        #[cfg(feature = "audio")]
        (config.sound_device = false);
        let settings = gfx_config(&config, config.drawing.or(Some(self.gfx.is_drawing())));
        let first = self.platform.as_ref().filter(|_| !config.headless);
        let platform = first.map(|first| first.open_beside(&config, given)).transpose()?;
        platform.iter().for_each(|platform| platform.show(None));
        let gfx = koma_gfx::raw::beside(&self.gfx, config.size.x, config.size.y, &settings)?;
        let random = config.seed.map_or_else(|| self.random.clone(), Random::new);
        let mut k = Self::assemble(&config, (gfx, platform), self.saves.clone(), random)?;
        k.assets.set_repeatable(config.headless);
        Ok(k)
    }

    /// What every window has, with no recording or capture.
    fn assemble(
        config: &Config,
        (mut gfx, platform): (Gfx, Option<Platform>),
        saves: Saves,
        random: Random,
    ) -> Result<Self> {
        let real_window = platform.as_ref().map(|platform| platform.window.clone());
        let window = Window::new(config, real_window, gfx.max_texture_size());
        gfx.set_default_filter(config.filter);
        gfx.resize(window.layout.stored, window.size())?;
        #[cfg_attr(not(feature = "hot-reload"), expect(unused_mut))]
        let mut assets = Assets::new(config.assets.clone());
        #[cfg(feature = "hot-reload")]
        assets.set_hot_reload(
            config.hot_reload.unwrap_or(cfg!(debug_assertions) && !config.headless),
        );
        Ok(Self {
            gfx,
            #[cfg(feature = "audio")]
            sfx: if config.headless || !config.sound_device {
                Sfx::offline(48_000)
            } else {
                Sfx::with_buffer(config.sound_buffer)
            },
            input: Input::new(),
            assets,
            saves,
            time: Time::with_step(config.headless.then_some(crate::time::HEADLESS_STEP)),
            window,
            random,
            #[cfg(feature = "clipboard")]
            clipboard: Default::default(),
            #[cfg(all(feature = "ui", feature = "audio"))]
            interface_sounds: Default::default(),
            capture: Capture::new(&Environment::default())?,
            log_file: LogFile::default(),
            recorder: None,
            replay: None,
            live: None,
            progress: Progress {
                pause_when_unfocused: config.pause_when_unfocused,
                warnings_returned: config.strict.then_some([0; 3]),
                ..Progress::default()
            },
            platform,
        })
    }
}

/// `drawing` overrides the game's own choice.
fn gfx_config(config: &Config, drawing: Option<bool>) -> GfxConfig {
    drawing.or(config.drawing).into_iter().fold(config.gfx.clone(), GfxConfig::drawing)
}

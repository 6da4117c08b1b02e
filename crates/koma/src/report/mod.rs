//! What a player can send when something goes wrong.

mod journal;
mod logger;

use std::fmt::Display;
use std::path::{Path, PathBuf};

use log::Level;

use crate::capture::unwritable;
use crate::platform::system::{self, console};
use crate::{Config, Error, Koma, Result};

/// Logs a warning of the facade's own. It is in the report whoever's logger is installed.
pub(crate) fn warn(message: impl Display) {
    log::warn!(target: "koma", "{message}");
    journal::add_problem(logger::line(Level::Warn, "koma", message));
}

/// Puts an error in the report. It is not logged, since its caller is given it.
pub(crate) fn note_error(error: &Error) {
    journal::add_problem(logger::line(Level::Error, "koma", error));
}

fn heading() -> String {
    format!(
        "{}, with Koma {} on {} {}",
        system::program_name(),
        env!("CARGO_PKG_VERSION"),
        system::NAME,
        std::env::consts::ARCH
    )
}

/// The report as a file, if one is kept.
#[derive(Clone, Debug, Default)]
pub(crate) struct LogFile {
    path: Option<PathBuf>,
    /// A game with a window and no console, whose errors nobody would see.
    is_unseen: bool,
}

impl LogFile {
    /// Installs the logger, and starts the file that was asked for or that the lack of a console calls for.
    pub(crate) fn start(config: &Config, asked: Option<&Path>, headless: bool) -> Result<Self> {
        if !config.quiet {
            logger::install_unless_taken();
        }
        let is_unseen = !config.quiet && !headless && console::is_missing();
        let refusal = match asked.map(|path| (path, journal::copy_to(path, &heading()))) {
            Some((path, Ok(()))) => return Ok(Self { path: Some(path.to_owned()), is_unseen }),
            Some((path, Err(error))) => Some(unwritable(path, error)),
            None => None,
        };
        let folder =
            is_unseen.then(|| crate::saves::data_folder(config.save_name.as_deref())).flatten();
        let path = folder.map(|folder| folder.join("log.txt"));
        let log = Self {
            path: path.filter(|path| journal::copy_to(path, &heading()).is_ok()),
            is_unseen,
        };
        refusal.inspect(|error| log.fail_to_start(error)).map_or(Ok(log), Err)
    }

    pub(crate) fn fail_to_start(&self, error: &Error) {
        journal::add_problem(format!("error [koma]: the game could not start: {error}"));
        if let Some(path) = self.path.as_ref().filter(|_| self.is_unseen) {
            console::show(path);
        }
    }
}

impl Koma {
    /// Text for a player to send with a bug: the system, graphics adapter, driver, backend, display,
    /// sound device and gamepads, then every warning and error so far. `KOMA_LOG=file` writes the same
    /// as the game runs.
    ///
    /// What wgpu and other libraries log is in it unless the game has a logger of its own, which then
    /// gets that.
    ///
    /// ```
    /// # use koma::prelude::*;
    /// # let k = Koma::new(Config::new("Test").headless(true))?;
    /// if k.input.pressed(Key::F12) {
    ///     std::fs::write("report.txt", k.report())?;
    /// }
    /// # Ok::<(), koma::Error>(())
    /// ```
    pub fn report(&self) -> String {
        let mut problems = journal::problems();
        let unlogged: Vec<_> =
            self.own_warnings().filter(|line| !problems.contains(line)).collect();
        problems.extend(unlogged);
        [heading()]
            .into_iter()
            .chain(self.facts())
            .chain(problems)
            .map(|line| line + "\n")
            .collect()
    }

    /// Adds to the log file whatever has changed.
    pub(crate) fn update_log_file(&self) {
        if self.log_file.path.is_some() {
            self.facts().into_iter().for_each(journal::add_fact);
            self.own_warnings().for_each(journal::add_problem);
        }
    }

    fn own_warnings(&self) -> impl Iterator<Item = String> {
        self.warning_lists().into_iter().flat_map(|(target, list)| {
            list.iter().map(move |warning| logger::line(Level::Warn, target, warning))
        })
    }

    /// Each manager's, with the target that it logs under.
    pub(crate) fn warning_lists(&self) -> impl IntoIterator<Item = (&'static str, &[String])> {
        [
            ("koma::assets", self.assets.warnings()),
            ("koma::gfx", self.gfx.warnings()),
            #[cfg(feature = "audio")]
            ("koma::sfx", self.sfx.warnings()),
        ]
    }

    fn adapter_facts(&self) -> Vec<String> {
        // Asking would open one.
        if self.is_headless() && !self.gfx.is_drawing() {
            return vec!["Adapter: none is in use, as drawing is off".to_owned()];
        }
        let info = koma_gfx::raw::adapter(&self.gfx).get_info();
        vec![
            format!(
                "Adapter: {} ({:?}, vendor {:#06x}, device {:#06x})",
                info.name, info.device_type, info.vendor, info.device
            ),
            format!("Driver: {}", format!("{} {}", info.driver, info.driver_info).trim()),
            format!("Backend: {:?}", info.backend),
        ]
    }

    fn facts(&self) -> Vec<String> {
        let display = self.platform.as_ref().map(|platform| platform.describe_display());
        let (size, scale) = (self.window.pixel_size(), self.window.scale_factor());
        let mut facts = self.adapter_facts();
        facts.extend([
            format!("Display: {}", display.as_deref().unwrap_or("none, headless")),
            format!("Window: {}x{} pixels at scale {scale}", size.x, size.y),
        ]);
        #[cfg(feature = "audio")]
        facts.push(match self.sfx.output() {
            koma_sfx::Output::Device(name) => {
                format!("Sound device: {name} at {} Hz", self.sfx.sample_rate())
            }
            koma_sfx::Output::Silent(reason) => format!("Sound device: none, as {reason}"),
            koma_sfx::Output::Opening => "Sound device: being opened".to_owned(),
            _ => "Sound device: none was asked for".to_owned(),
        });
        let gamepads = self.input.gamepads().iter();
        facts.extend(
            gamepads.map(|gamepad| format!("Gamepad {}: {}", gamepad.slot(), gamepad.name())),
        );
        facts
    }
}

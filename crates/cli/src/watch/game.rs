//! One run of the game. It is told of a folder, through whose files the two speak; `recording/live.rs`
//! in Koma describes them.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use tempfile::TempDir;

use crate::project::Project;

/// A game that has not ended its frame by now is stuck in it.
const FREEZE_PATIENCE: Duration = Duration::from_secs(1);
const START_PATIENCE: Duration = Duration::from_secs(10);

/// What has been played.
#[derive(Clone, Default)]
pub(super) struct Past {
    /// The folders of the runs that have its recording, and the window's place.
    recorded_in: Option<Arc<TempDir>>,
    placed_in: Option<Arc<TempDir>>,
    /// The seconds to leave off its end.
    pub(super) rewind: f64,
}

impl Past {
    pub(super) fn is_recorded(&self) -> bool {
        self.recorded_in.is_some()
    }

    /// Only the window stays.
    pub(super) fn forgotten(&self) -> Self {
        Self { placed_in: self.placed_in.clone(), ..Self::default() }
    }
}

pub(super) struct Launcher {
    package: PathBuf,
    arguments: Vec<OsString>,
    /// In the target folder, where `cargo clean` finds what Ctrl-C leaves.
    runs: PathBuf,
}

impl Launcher {
    pub(super) fn new(project: &Project, arguments: &[OsString]) -> Result<Self> {
        let runs = project.target_folder.join("koma-watch");
        fs::create_dir_all(&runs)?;
        Ok(Self {
            package: project.package.folder().to_owned(),
            arguments: arguments.to_vec(),
            runs,
        })
    }

    pub(super) fn start(&self, program: &Path, past: &Past) -> Result<Game> {
        let folder = tempfile::tempdir_in(&self.runs)?;
        let own = |name| folder.path().join(name);
        if let Some(before) = &past.recorded_in {
            fs::copy(before.path().join("present.recording"), own("past.recording"))?;
            fs::write(own("rewind"), past.rewind.to_string())?;
        }
        if let Some(before) = &past.placed_in {
            // A game that crashed in its first frame has none.
            let _ = fs::copy(before.path().join("window"), own("window"));
        }
        // Windows would not let the next build replace a program that is running.
        let mut program = program.to_owned();
        if let Some(name) = program.file_name().filter(|_| cfg!(windows)) {
            let copy = folder.path().join(name);
            fs::copy(&program, &copy)?;
            program = copy;
        }
        let mut command = Command::new(program);
        command
            .args(&self.arguments)
            .env("KOMA_WATCH", folder.path())
            .env("CARGO_MANIFEST_DIR", &self.package);
        let process = command.stdin(Stdio::null()).spawn()?;
        Ok(Game { process, folder: Arc::new(folder), started: Instant::now(), told: None })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// The player has control, from so many seconds in.
    Live(f64),
    Closed,
    Crashed(ExitStatus),
    /// It ended during the replay.
    Strayed(ExitStatus),
    /// It is running, and takes no part.
    Unrecorded,
}

pub(super) struct Game {
    process: Child,
    folder: Arc<TempDir>,
    started: Instant,
    told: Option<State>,
}

impl Game {
    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn caught_up_at(&self) -> Option<f64> {
        fs::read_to_string(self.file("live")).ok()?.parse().ok()
    }

    pub(super) fn has_caught_up(&self) -> bool {
        self.caught_up_at().is_some()
    }

    pub(super) fn has_ended(&self) -> bool {
        matches!(self.told, Some(State::Crashed(_) | State::Strayed(_)))
    }

    pub(super) fn played(&self) -> Past {
        let recorded_in = self.file("present.recording").is_file().then(|| self.folder.clone());
        Past { recorded_in, placed_in: Some(self.folder.clone()), rewind: 0.0 }
    }

    pub(super) fn tell_of_build(&self, is_building: bool) {
        // It only saves time, so a failure can pass.
        let file = self.file("building");
        let _ = if is_building { fs::write(file, "") } else { fs::remove_file(file) };
    }

    /// A key that was pressed in its window.
    pub(super) fn take_order(&self) -> Option<String> {
        ["b", "r"]
            .into_iter()
            .find(|order| fs::remove_file(self.file(&format!("order-{order}"))).is_ok())
            .map(String::from)
    }

    /// Its state, if that has changed.
    pub(super) fn news(&mut self) -> Result<Option<State>> {
        let (exit, caught_up) = (self.process.try_wait()?, self.caught_up_at());
        let is_recording = self.file("present.recording").is_file();
        let state = match (exit, caught_up) {
            (Some(exit), None) if self.file("past.recording").is_file() => {
                Some(State::Strayed(exit))
            }
            (Some(exit), _) if exit.success() => Some(State::Closed),
            (Some(exit), _) => Some(State::Crashed(exit)),
            (None, Some(seconds)) => Some(State::Live(seconds)),
            (None, None) if !is_recording && self.started.elapsed() > START_PATIENCE => {
                Some(State::Unrecorded)
            }
            (None, None) => None,
        };
        Ok(state.filter(|state| self.told.replace(*state) != Some(*state)))
    }

    /// Stops it between two frames, so that no save is cut off and none of the game's own code for
    /// quitting runs. Its window stays until this is dropped.
    pub(super) fn freeze(&mut self) -> Result<()> {
        fs::write(self.file("stop"), "")?;
        let asked = Instant::now();
        while !self.file("stopped").is_file() && self.process.try_wait()?.is_none() {
            if !self.has_caught_up() || asked.elapsed() > FREEZE_PATIENCE {
                self.process.kill()?;
                self.process.wait()?;
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        Ok(())
    }
}

impl Drop for Game {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

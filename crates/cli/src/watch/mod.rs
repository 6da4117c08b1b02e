//! `cargo koma watch`: live replay. Each new build plays the last one's recording, and carries it on.

mod game;
mod sources;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};

use self::game::{Game, Launcher, Past, State};
use self::sources::Sources;
use crate::project::{Project, Selection};
use crate::tools::status;

const TICK: Duration = Duration::from_millis(20);
const KEYS: &str = "type b to go back ten seconds, r to restart or q to quit, then Enter";

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    selection: Selection,
    /// The profile to build with
    #[arg(long, value_name = "NAME", default_value = "dev")]
    profile: String,
    /// For the game
    #[arg(last = true)]
    arguments: Vec<OsString>,
}

struct Watch {
    launcher: Launcher,
    /// The last build that succeeded.
    program: Option<PathBuf>,
    game: Option<Game>,
    /// The one before, which holds its picture until `game` has caught up.
    frozen: Option<Game>,
    /// What a new build replays, unless `game` has carried it on.
    past: Past,
    /// When the save or the key that is being answered came.
    asked: Instant,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let project = Project::find(&options.selection)?;
    let (mut sources, typed) = (Sources::of(&project), typed_lines());
    let launcher = Launcher::new(&project, &options.arguments)?;
    let mut watch = Watch {
        launcher,
        program: None,
        game: None,
        frozen: None,
        past: Past::default(),
        asked: Instant::now(),
    };
    let build = || {
        let (project, profile) = (project.clone(), options.profile.clone());
        std::thread::spawn(move || project.build(&["--profile", &profile]))
    };
    let mut building: Option<JoinHandle<Result<PathBuf>>> = Some(build());
    status("Watching", format_args!("{}; {KEYS}", project.program.name));
    loop {
        std::thread::sleep(TICK);
        if let Some(build) = building.take_if(|build| build.is_finished()) {
            watch.game.iter().for_each(|game| game.tell_of_build(false));
            match build.join().map_err(|_| anyhow!("the build could not be followed"))? {
                Ok(program) => {
                    sources.add_those_of(&program);
                    watch.program = Some(program);
                    watch.replay()?;
                }
                Err(error) => status("Waiting", format_args!("for a save, since {error}")),
            }
        }
        // A save during a build is noticed after it.
        if building.is_none() && sources.have_changed() {
            (building, watch.asked) = (Some(build()), Instant::now());
            watch.game.iter().for_each(|game| game.tell_of_build(true));
        }
        let order = typed.try_recv().ok().or_else(|| watch.game.as_ref()?.take_order());
        match order.map(|order| order.trim().to_lowercase()).as_deref() {
            Some("q") => return Ok(()),
            Some("r") => watch.restart()?,
            Some("b") => watch.go_back()?,
            Some(_) => status("Watching", KEYS),
            None => {}
        }
        if !watch.follow()? {
            return Ok(());
        }
    }
}

fn typed_lines() -> Receiver<String> {
    let (sender, lines) = channel();
    std::thread::spawn(move || {
        std::io::stdin().lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    lines
}

impl Watch {
    /// Stops the game, and returns it if it had started.
    fn halt(&mut self) -> Result<Option<Past>> {
        let Some(mut game) = self.game.take() else { return Ok(None) };
        game.freeze()?;
        let played = game.played();
        // One that never caught up has only a part of the past, which must not replace the whole.
        if game.has_caught_up() {
            self.past = played.clone();
            self.frozen = Some(game);
        }
        Ok(Some(played))
    }

    fn start(&mut self) -> Result<()> {
        let start = |program| {
            self.launcher.start(program, &self.past).context("the game could not be started")
        };
        self.game = self.program.as_deref().map(start).transpose()?;
        Ok(())
    }

    fn replay(&mut self) -> Result<()> {
        self.halt()?;
        self.start()
    }

    fn restart(&mut self) -> Result<()> {
        self.asked = Instant::now();
        self.halt()?;
        self.past = self.past.forgotten();
        self.start()
    }

    fn go_back(&mut self) -> Result<()> {
        self.asked = Instant::now();
        let has_ended = self.game.as_ref().is_some_and(Game::has_ended);
        // From where it ended, if that was on the way.
        if let Some(played) = self.halt()?.filter(|played| has_ended && played.is_recorded()) {
            self.past = played;
        }
        self.past.rewind += 10.0;
        self.start()
    }

    /// Reports what has become of the game. False once the player has closed it.
    fn follow(&mut self) -> Result<bool> {
        let Some(news) = self.game.as_mut().map(Game::news).transpose()?.flatten() else {
            return Ok(true);
        };
        match news {
            State::Live(seconds) => {
                let took = self.asked.elapsed().as_secs_f32();
                status(
                    "Playing",
                    format_args!("from {seconds:.1} s into the game, after {took:.1} s"),
                );
            }
            State::Closed => return Ok(false),
            State::Crashed(exit) => status(
                "Crashed",
                format_args!("({exit}). Save a fix to replay up to here, or {KEYS}"),
            ),
            State::Strayed(exit) => {
                status(
                    "Ended",
                    format_args!(
                        "before it caught up ({exit}). All that you played is kept: save again, or {KEYS}"
                    ),
                );
            }
            State::Unrecorded => {
                status(
                    "Warning",
                    "the game records nothing, so each build starts afresh. It needs a window, and no `environment(false)`",
                );
            }
        }
        self.frozen = None;
        Ok(true)
    }
}

//! Live replay of a real game in a real window.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::process::Stdio;

use crate::display::{self, Display, Running, until};
use crate::pulse;
use crate::sandbox::{Sandbox, assert_lacks};

const GAME: &str = include_str!("watched_game.rs");

/// A package that links the Koma which was built for these tests, since building another takes minutes.
fn package() -> Sandbox {
    let libraries = std::env::current_exe().unwrap().parent().unwrap().to_owned();
    let is_koma = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libkoma-") && name.ends_with(".rlib")
    };
    let built = libraries.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(is_koma);
    let koma = built.max_by_key(|path| path.metadata().unwrap().modified().unwrap()).unwrap();
    let flags = [
        format!("--extern=koma={}", koma.display()),
        format!("-Ldependency={}", libraries.display()),
    ];
    Sandbox::with(&[
        (
            "Cargo.toml",
            "[package]\nname = 'watched'\nedition = '2024'\n[profile.dev]\ndebug = false\n[workspace]",
        ),
        (".cargo/config.toml", &format!("build.rustflags = {flags:?}")),
        ("src/main.rs", GAME),
    ])
}

struct Session<'a> {
    tool: Running,
    folder: Sandbox,
    display: &'a Display,
    /// How much of the log has been matched.
    read: usize,
}

impl<'a> Session<'a> {
    fn start(display: &'a Display) -> Self {
        Self::start_with(display, &[])
    }

    fn start_with(display: &'a Display, environment: &[(&str, &str)]) -> Self {
        let folder = package();
        let log = File::create(folder.path("log")).unwrap();
        let mut tool = folder.koma("", &["watch"]);
        tool.envs(environment.iter().copied());
        let tool = Running(
            tool.env_remove("RUSTFLAGS").stdin(Stdio::piped()).stderr(log).spawn().unwrap(),
        );
        let mut session = Self { tool, folder, display, read: 0 };
        session.says("Playing from 0.0 s");
        session
    }

    #[track_caller]
    fn says(&mut self, words: &str) {
        until(words, || {
            let found = self.folder.read("log")[self.read..].find(words);
            found.inspect(|start| self.read += start + words.len()).is_some()
        });
    }

    /// Also waits for the last build's window to go.
    #[track_caller]
    fn shows(&self, score: u8) {
        until("one window", || {
            self.display.xdotool("search --onlyvisible --name ^Watched$").lines().count() == 1
        });
        until("the score", || self.display.window_pixel("Watched", 50, 50) == [score, 0, 0, 255]);
    }

    #[track_caller]
    fn press(&self, key: &str) {
        self.display.xdotool(&format!(
            "windowactivate --sync {} key {key}",
            self.display.window("Watched")
        ));
    }

    fn type_line(&mut self, line: &str) {
        writeln!(self.tool.0.stdin.as_ref().unwrap(), "{line}").unwrap();
    }

    fn edit(&self, from: &str, to: &str) {
        self.folder.write("src/main.rs", GAME.replace(from, to));
    }

    fn saved<T: serde::de::DeserializeOwned>(&self, key: &str) -> Option<T> {
        koma::Saves::in_folder(self.folder.path("saves")).get(key).unwrap()
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        let _ =
            writeln!(self.tool.0.stdin.as_ref().unwrap(), "q").and_then(|()| self.tool.0.wait());
        if std::thread::panicking() {
            println!("{}", self.folder.read("log"));
        }
    }
}

#[test]
fn an_edit_keeps_the_moment_the_window_and_the_real_saves() {
    display::run(&[], |display| {
        let mut session = Session::start(display);
        for score in [10, 20] {
            session.press("space");
            session.shows(score);
        }
        let window = display.window("Watched");
        display.xdotool(&format!(
            "windowmove --sync {window} 333 222 windowsize --sync {window} 260 140"
        ));
        let place = display.geometry("Watched");

        session.edit("STEP: u8", "STEP: nonsense");
        session.says("did not build");
        session.press("space");
        session.shows(30);

        session.edit("u8 = 10", "u8 = 25");
        session.says("Playing from");
        session.shows(75);
        assert_ne!(display.window("Watched"), window);
        assert_eq!(display.geometry("Watched"), place);
        assert_eq!(display.window_pixel("Watched", 10, 10), [0, 255, 0, 255], "the canvas is kept");
        assert_eq!((session.saved("score"), session.saved::<bool>("has quit")), (Some(30), None));
        session.press("space");
        session.shows(100);
        assert_eq!(session.saved("score"), Some(100));

        // A build that ends on the way loses nothing.
        session.edit("score += STEP;", "score += STEP; k.quit();");
        session.says("before it caught up");
        session.edit("u8 = 10", "u8 = 1");
        session.says("Playing from");
        session.shows(4);

        session.press("ctrl+shift+r");
        session.says("Playing from 0.0 s");
        session.shows(100);
        assert_eq!(display.geometry("Watched"), place);
        assert_lacks(&session.folder.read("log"), &["strayed", "panicked"]);
        session.press("alt+F4");
        until("the tool to end", || {
            session.tool.0.try_wait().unwrap().is_some_and(|exit| exit.success())
        });
    });
}

#[test]
fn a_crash_is_left_by_going_back_or_by_a_fix() {
    display::run(&[], |display| {
        let mut session = Session::start(display);
        // The second takes fifteen seconds of the game's time.
        for (key, score) in [("space", 10), ("t", 11), ("space", 21)] {
            session.press(key);
            session.shows(score);
        }
        session.press("x");
        session.says("Crashed");
        session.type_line("b");
        session.says("Playing from");
        session.shows(11);

        session.press("x");
        session.says("Crashed");
        session.edit(
            "assert!(!k.input.pressed(Key::X), \"on purpose\");",
            "score += 100 * u8::from(k.input.pressed(Key::X));",
        );
        session.says("Playing from");
        session.shows(111);
    });
}

#[test]
fn the_games_own_keys_go_back_and_its_clock_stops_while_it_is_left() {
    display::run(&[], |display| {
        let mut session = Session::start(display);
        for (key, score) in [("t", 1), ("space", 11)] {
            session.press(key);
            session.shows(score);
        }
        session.press("ctrl+shift+b");
        session.says("Playing from");
        session.shows(1);

        session.press("i");
        display.xdotool(&format!("sleep 0.3 windowminimize {}", display.window("Watched")));
        until("the count", || session.saved::<u8>("seconds").is_some());
        assert!(matches!(session.saved("seconds"), Some(10..=11_u8)));
    });
}

#[test]
fn the_clock_of_a_game_that_is_left_stops_at_once_during_a_build() {
    display::run(&[], |display| {
        let mut session = Session::start(display);
        // The build lasts until the sandbox is removed.
        let script = r#"fn main() {
            std::fs::write("is building", "").unwrap();
            while std::fs::exists("is building").unwrap() {
                std::thread::sleep(std::time::Duration::from_millis(50));
            }
        }"#;
        session.folder.write("build.rs", script);
        session.edit("STEP: u8 = 10", "STEP: u8 = 11");
        session.says("Compiling");
        until("the build script", || session.folder.path("is building").exists());

        session.press("i");
        display.xdotool(&format!("sleep 0.3 windowminimize {}", display.window("Watched")));
        until("the count", || session.saved::<u8>("seconds").is_some());
        assert!(matches!(session.saved("seconds"), Some(0..=1_u8)));
    });
}

#[test]
fn a_sound_that_an_edit_adds_to_the_past_is_heard_once_the_game_has_caught_up() {
    display::run(&[], |display| {
        let folder = tempfile::tempdir().unwrap();
        let _server = pulse::start_server(folder.path(), 48_000);
        until("the sound server", || !pulse::listen(folder.path()).is_empty());
        let server = pulse::address(folder.path());
        let mut session = Session::start_with(display, &[("PULSE_SERVER", &server)]);
        // Each sound that ends scores one.
        session.press("m");
        session.shows(1);

        // The long one takes the short one's number, and must not take its recorded end too.
        let long = "voices.push(k.sfx.play(&tone(800_000)?).volume(0.25).voice());";
        session.edit("(Key::M) {", &format!("(Key::M) {{ {long}"));
        session.says("Playing from");
        until("the long sound", || {
            let peak = pulse::listen(folder.path()).into_iter().fold(0.0, f32::max);
            (peak - 0.25).abs() < 0.01
        });
        session.press("space");
        session.shows(11);
    });
}

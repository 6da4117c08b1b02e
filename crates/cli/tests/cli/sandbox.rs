//! A temporary folder to run the tool in.

use std::path::{Path, PathBuf};
use std::process::Command;

pub(crate) struct Sandbox(tempfile::TempDir);

impl Sandbox {
    /// One with these files, by path and contents.
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(tempfile::Builder::new().prefix("koma é").tempdir().unwrap());
        files.iter().for_each(|(name, contents)| sandbox.write(name, contents));
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// A program to run in one of its folders, where cargo has a target folder of its own and no network.
    pub(crate) fn command(&self, program: impl AsRef<Path>, folder: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.path(folder)).env("CARGO_TARGET_DIR", self.path("target"));
        command
            .env("CARGO", env!("CARGO"))
            .env("CARGO_NET_OFFLINE", "true")
            .env("CARGO_TERM_COLOR", "never");
        command
    }

    /// The tool, started as cargo starts it.
    pub(crate) fn koma(&self, folder: &str, arguments: &[&str]) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_cargo-koma"), folder);
        command.arg("koma").args(arguments);
        command
    }
}

/// Both methods give all that the command printed.
pub(crate) trait Outcome {
    fn succeeds(&mut self) -> String;
    /// With an error, and not with a panic.
    fn fails(&mut self) -> String;
}

impl Outcome for Command {
    #[track_caller]
    fn succeeds(&mut self) -> String {
        finish(self, 0)
    }

    #[track_caller]
    fn fails(&mut self) -> String {
        finish(self, 1)
    }
}

#[track_caller]
fn finish(command: &mut Command, code: i32) -> String {
    let output = command.output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert_eq!(output.status.code(), Some(code), "{printed}");
    printed
}

#[track_caller]
pub(crate) fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

#[track_caller]
pub(crate) fn assert_lacks(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(!text.contains(part), "{part:?} is in:\n{text}");
    }
}

//! Runs the examples as a user would. `cargo test` builds them first.

mod breakout;
#[cfg(target_os = "linux")]
#[path = "../support/display.rs"]
mod display;
#[cfg(target_os = "linux")]
mod editor;
mod inspect;
mod interface;
mod launching;
#[path = "../../examples/shared/menus.rs"]
mod menus;
mod physics;
mod platformer;
mod quest;
#[cfg(target_os = "linux")]
mod report;
mod rhythm;
mod stress;
mod structure;
mod swarm;

use std::process::Command;

use koma::prelude::*;

fn example(name: &str) -> Command {
    let this_test = std::env::current_exe().unwrap();
    let path = this_test.parent().unwrap().with_file_name("examples").join(name);
    let path = path.with_extension(std::env::consts::EXE_EXTENSION);
    assert!(path.exists(), "build the examples first: cargo build --examples");
    Command::new(path)
}

/// The last of some headless frames, and what was printed to stderr.
fn picture(command: &mut Command, frames: u32) -> (Image, String) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("new folder/Última.PNG");
    command
        .env("KOMA_HEADLESS", "1")
        .env("KOMA_FRAMES", frames.to_string())
        .env("KOMA_SCREENSHOT", &file);
    let output = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.success(), "{command:?}: {stderr}");
    (Image::decode(&std::fs::read(file).unwrap()).unwrap(), stderr)
}

/// What a command that must fail cleanly printed to stderr.
fn failure(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.code() == Some(1) && !stderr.contains("panicked"), "{stderr}");
    stderr
}

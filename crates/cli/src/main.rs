//! `cargo koma`: starts, reloads and ships a game.

mod assets;
mod bundle;
mod letter_case;
mod linked;
mod names;
mod new;
mod notices;
mod project;
mod tools;
mod watch;
mod web;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(name = "cargo koma", bin_name = "cargo koma", version, about)]
struct Arguments {
    #[command(subcommand)]
    task: Task,
}

#[derive(Subcommand)]
enum Task {
    /// Writes a small game that runs, with an asset, a test and a workflow
    New(new::Options),
    /// Runs the game, and on each save rebuilds it and replays it to the same moment
    Watch(watch::Options),
    /// Writes a folder that runs the game in a browser
    Web(web::Options),
    /// Makes what players download: a zip, an app or a tarball
    Bundle(bundle::Options),
}

fn main() -> ExitCode {
    // Cargo passes the subcommand's own name on.
    let words = std::env::args_os().enumerate().filter(|(at, word)| *at != 1 || word != "koma");
    let outcome = match Arguments::parse_from(words.map(|(_, word)| word)).task {
        Task::New(options) => new::run(&options),
        Task::Watch(options) => watch::run(&options),
        Task::Web(options) => web::run(&options),
        Task::Bundle(options) => bundle::run(&options),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

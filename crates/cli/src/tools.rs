//! Running other programs, and saying what is under way.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

/// Prints a line in the shape of cargo's own.
pub(crate) fn status(verb: &str, what: impl Display) {
    eprintln!("{verb:>12} {what}");
}

/// The cargo that started this program, so that a chosen toolchain stays chosen.
pub(crate) fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| OsString::from("cargo")))
}

fn name_of(command: &Command) -> String {
    command.get_program().to_string_lossy().into_owned()
}

/// Runs a command on this terminal.
pub(crate) fn run(command: &mut Command) -> Result<()> {
    let name = name_of(command);
    let status = command.status().with_context(|| format!("{name} could not be started"))?;
    ensure!(status.success(), "{name} failed ({status})");
    Ok(())
}

/// What a command prints. If it fails, the error has what it said of that.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let name = name_of(command);
    let output = (command.stdin(Stdio::null()).output())
        .with_context(|| format!("{name} could not be started"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{}", complaint.trim().trim_start_matches("error: "));
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn rustc() -> Command {
    Command::new(std::env::var_os("RUSTC").unwrap_or_else(|| OsString::from("rustc")))
}

/// This machine's target triple.
pub(crate) fn host() -> Result<String> {
    Ok(output(rustc().args(["--print", "host-tuple"]))?.trim().to_owned())
}

/// Installs the standard library for a target, unless it is there or is being built from source.
pub(crate) fn need_target(target: &str) -> Result<()> {
    let folder = output(rustc().args(["--print", "target-libdir", "--target", target]))?;
    if PathBuf::from(folder.trim()).is_dir()
        || std::env::var_os("CARGO_UNSTABLE_BUILD_STD").is_some()
    {
        return Ok(());
    }
    status("Installing", format_args!("Rust's library for {target}"));
    if let Err(error) = run(Command::new("rustup").args(["target", "add", target])) {
        bail!("Rust has no library for {target}, and {error}. Install it as you installed Rust");
    }
    Ok(())
}

/// Where the tools that this installs are kept, for every game.
pub(crate) fn cache() -> Result<PathBuf> {
    let folders = directories::BaseDirs::new().context("there is no home folder; set HOME")?;
    Ok(folders.cache_dir().join("koma").join("tools"))
}

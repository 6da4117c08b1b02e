//! The script that joins a game's module to the browser, from wasm-bindgen.
//!
//! The generator must have exactly the version that the game was linked with, so one is built for each
//! version. It is a few lines around wasm-bindgen's library, since the stock program would run `main`
//! at once, where it could not be suspended.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::tools;

const MANIFEST: &str = r#"[package]
name = "koma-bindgen"
edition = "2021"

[dependencies]
wasm-bindgen-cli-support = "=VERSION"

[profile.dev]
opt-level = 1
debug = false
debug-assertions = false

[workspace]
"#;

const PROGRAM: &str = r#"fn main() {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(&paths[0]).out_name("game").emit_start(false).typescript(false);
    if let Err(error) = bindgen.web(true).and_then(|bindgen| bindgen.generate(&paths[1])) {
        eprintln!("{error:#}");
        std::process::exit(1);
    }
}
"#;

/// Writes `game.js` and its module into `folder`, and returns the module's path.
pub(super) fn generate(version: &str, compiled: &Path, folder: &Path) -> Result<PathBuf> {
    let generator = install(version)?;
    tools::status("Binding", compiled.display());
    let (plain, mut bytes) = (folder.join("plain.wasm"), fs::read(compiled)?);
    hide_reference_types(&mut bytes);
    fs::write(&plain, bytes)?;
    tools::output(Command::new(generator).arg(&plain).arg(folder))
        .context("wasm-bindgen refused the game")?;
    fs::remove_file(plain)?;
    let module = folder.join("game.wasm");
    fs::rename(folder.join("game_bg.wasm"), &module)?;
    Ok(module)
}

fn install(version: &str) -> Result<PathBuf> {
    let folder = tools::cache()?.join(format!("bindgen-{version}"));
    let name = format!("koma-bindgen{}", std::env::consts::EXE_SUFFIX);
    let generator = folder.join(&name);
    if !generator.is_file() {
        tools::status("Installing", format_args!("wasm-bindgen {version}, which is done once"));
        fs::create_dir_all(folder.join("src"))
            .with_context(|| format!("{} could not be made", folder.display()))?;
        fs::write(folder.join("Cargo.toml"), MANIFEST.replace("VERSION", version))?;
        fs::write(folder.join("src/main.rs"), PROGRAM)?;
        let (mut cargo, host) = (tools::cargo(), tools::host()?);
        cargo.args(["build", "--target-dir", "target", "--target", &host]).current_dir(&folder);
        // Those are meant for the game.
        cargo.env_remove("CARGO_UNSTABLE_BUILD_STD").env_remove("RUSTFLAGS");
        tools::run(&mut cargo)
            .context("wasm-bindgen could not be built; it needs the network once")?;
        fs::rename(folder.join("target").join(host).join("debug").join(name), &generator)?;
        fs::remove_dir_all(folder.join("target"))?;
    }
    Ok(generator)
}

/// Asyncify cannot save a reference, and wasm-bindgen uses them if the module's list of features allows
/// it. The game is built without them, but Rust's own library still lists them. So the entry becomes
/// another feature of the same length that the module has anyway.
fn hide_reference_types(module: &mut [u8]) {
    const FEATURE: &[u8] = b"+\x0freference-types";
    // The list is the module's last section but for a few small ones.
    if let Some(start) = module.windows(FEATURE.len()).rposition(|bytes| bytes == FEATURE) {
        module[start..start + FEATURE.len()].copy_from_slice(b"+\x0fmutable-globals");
    }
}

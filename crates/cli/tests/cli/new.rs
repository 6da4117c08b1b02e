//! `cargo koma new`, with empty crates standing in for Koma.

use std::path::Path;

use serde_json::Value;

use crate::sandbox::{Outcome, Sandbox, assert_has, assert_lacks};

/// The dependencies of Koma that the profile leaves unoptimised.
const UNOPTIMISED: [&str; 2] = ["winit", "x11rb-protocol"];

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::with(&[("engine/crates/koma/src/lib.rs", "")]);
    let package = |name| format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n");
    let mut manifest = package("koma") + "[workspace]\n[dependencies]\n";
    for name in UNOPTIMISED.into_iter().chain(["koma-gfx"]) {
        sandbox.write(&format!("engine/crates/koma/{name}/Cargo.toml"), package(name));
        sandbox.write(&format!("engine/crates/koma/{name}/src/lib.rs"), "");
        manifest += &format!("{name}.path = '{name}'\n");
    }
    sandbox.write("engine/crates/koma/Cargo.toml", manifest);
    sandbox
}

fn new(sandbox: &Sandbox, name: &str) -> std::process::Command {
    sandbox.koma("", &["new", name, "--koma", "engine"])
}

/// The workspace as cargo sees it, which it must read with no warning.
fn metadata(sandbox: &Sandbox, folder: &str) -> Value {
    let mut cargo = sandbox.command(env!("CARGO"), folder);
    let printed = cargo.args(["metadata", "--format-version", "1", "--no-deps"]).succeeds();
    serde_json::from_str(&printed).expect(&printed)
}

#[test]
fn a_new_game_has_its_name_everywhere_and_its_profile_applies() {
    let sandbox = sandbox();
    let folder = "games/Étoile Filante";
    new(&sandbox, folder).succeeds();
    let read = |file| sandbox.read(&format!("{folder}/{file}"));
    let package = &metadata(&sandbox, folder)["packages"][0];
    assert_eq!(package["name"], "etoile-filante");
    assert_eq!(package["metadata"]["koma"]["title"], "Étoile Filante");
    assert_has(&read("Cargo.toml"), &["path = \"../../engine/crates/koma\""]);
    assert_has(&read("src/main.rs"), &["\"Étoile Filante\"", "save_name(\"etoile-filante\")"]);
    assert_has(
        &read(".github/workflows/build.yml"),
        &["name: etoile-filante-${{ matrix.platform }}"],
    );
    assert_has(&read(".cargo/config.toml"), &["+crt-static"]);
    assert!(sandbox.path(folder).join("assets/hero.png").is_file());

    sandbox.write(&format!("{folder}/src/main.rs"), "fn main() {}");
    let printed = sandbox.command(env!("CARGO"), folder).args(["check", "--verbose"]).succeeds();
    assert_lacks(&printed, &["warning"]);
    let call = |name: &str| {
        let argument = format!("--crate-name {} ", name.replace('-', "_"));
        printed.lines().find(|line| line.contains(&argument)).unwrap()
    };
    assert_has(call("koma-gfx"), &["opt-level=1", "debug-assertions=on"]);
    // With no optimisation, assertions are on unless they are turned off.
    assert_lacks(call("koma"), &["opt-level", "debug-assertions"]);
    for name in UNOPTIMISED {
        assert_lacks(call(name), &["opt-level"]);
        // Cargo would warn every game of one that the real Koma has dropped.
        let line = format!("name = \"{name}\"");
        assert!(include_str!("../../../../Cargo.lock").contains(&line), "{name}");
    }
    sandbox.koma(folder, &["bundle", "--profile", "dev"]).succeeds();
}

#[cfg(unix)]
#[test]
fn quotes_and_braces_in_a_name_are_only_text() {
    let sandbox = sandbox();
    let name = r#"A "B" \ {{name}}"#;
    new(&sandbox, name).succeeds();
    assert_eq!(metadata(&sandbox, name)["packages"][0]["metadata"]["koma"]["title"], name);
    assert_has(&sandbox.read(&format!("{name}/src/main.rs")), &[&format!("= {name:?};")]);
}

#[test]
fn files_that_are_there_are_kept() {
    let sandbox = sandbox();
    sandbox.write("loop/README.md", "Mine");
    sandbox.write("loop/.gitignore", "/target\nnotes");
    let printed = sandbox.koma("loop", &["new", ".", "--koma", "../engine/crates/koma"]).succeeds();
    assert_has(&printed, &["Kept your README.md", "loop-game"]);
    assert_eq!(sandbox.read("loop/README.md"), "Mine");
    assert_eq!(sandbox.read("loop/.gitignore"), "/target\nnotes\n/dist\n.DS_Store\n");

    sandbox.write("old/src/main.rs", "Mine");
    assert_has(&new(&sandbox, "old").fails(), &["src/main.rs already"]);
    assert_has(&new(&sandbox, "loop/README.md").fails(), &["is a file"]);
    assert_eq!(sandbox.path("old").read_dir().unwrap().count(), 1);
}

#[test]
fn a_failure_leaves_nothing_behind() {
    let sandbox = sandbox();
    sandbox.write("game/assets", "A file where a folder must go");
    assert_has(&new(&sandbox, "game").fails(), &["assets could not be made"]);
    assert_eq!(sandbox.path("game").read_dir().unwrap().count(), 1);

    assert_has(
        &sandbox.koma("", &["new", "other", "--koma", "game"]).fails(),
        &["Koma is not in game"],
    );
    assert!(!sandbox.path("other").exists());
}

#[test]
fn a_workspace_around_it_goes_on_working() {
    let sandbox = sandbox();
    let outer = "[workspace]\nresolver = \"3\"\nmembers = [\"games/*\"]\n";
    sandbox.write("outer/Cargo.toml", outer);
    assert_has(
        &new(&sandbox, "outer/games/member").succeeds(),
        &["add this there", "[profile.dev]"],
    );
    new(&sandbox, "outer/guest").succeeds();
    assert_has(&new(&sandbox, "outer/games/Member!").fails(), &["has a package `member` already"]);

    assert_eq!(sandbox.read("outer/Cargo.toml"), outer);
    assert_has(&sandbox.read("outer/guest/Cargo.toml"), &["[profile.dev]"]);
    for (folder, only) in [("outer", "member"), ("outer/guest", "guest")] {
        let packages = &metadata(&sandbox, folder)["packages"];
        assert_eq!((packages[0]["name"].as_str(), &packages[1]), (Some(only), &Value::Null));
    }
}

#[test]
fn koma_comes_from_where_the_tool_did() {
    let sandbox = sandbox();
    sandbox.koma("", &["new", "built"]).succeeds();
    let dependency = &metadata(&sandbox, "built")["packages"][0]["dependencies"][0];
    let beside_the_tool = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("koma");
    let canonical = |path: &Path| path.canonicalize().unwrap();
    assert_eq!(
        canonical(dependency["path"].as_str().unwrap().as_ref()),
        canonical(&beside_the_tool)
    );

    // Linked and not copied: Linux refuses to run a file that a thread's fork still has open for writing.
    let root = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let tool = Path::new(env!("CARGO_BIN_EXE_cargo-koma"));
    let installed = root.path().join("bin").join(tool.file_name().unwrap());
    std::fs::create_dir(root.path().join("bin")).unwrap();
    std::fs::hard_link(tool, &installed).unwrap();
    let record = "[v1]\n\"cargo-koma 0.1.0 (git+https://git.example/koma?tag=v1#12ab)\" = [\"cargo-koma\"]\n";
    std::fs::write(root.path().join(".crates.toml"), record).unwrap();
    sandbox.command(installed, "").args(["new", "installed"]).succeeds();
    let dependency = &metadata(&sandbox, "installed")["packages"][0]["dependencies"][0];
    assert_eq!(dependency["source"], "git+https://git.example/koma?tag=v1");
}

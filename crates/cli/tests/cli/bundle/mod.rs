//! `cargo koma bundle`, on a game that does not use Koma.

#[cfg(unix)]
mod other_systems;

use crate::sandbox::{Outcome, Sandbox, assert_has, assert_lacks};

const MAIN: &str = r#"fn main() {
    let assets = std::env::current_exe().unwrap().with_file_name("assets");
    print!("{}", std::fs::read_to_string(assets.join("text/hello.txt")).unwrap());
}"#;

/// A game in the folder `game`, with these lines under `[package.metadata.koma]`.
fn game(settings: &str) -> Sandbox {
    let manifest = format!(
        "[package]\nname = \"tiny-game\"\nversion = \"1.2.3-beta\"\nedition = \"2024\"\n\
         [package.metadata.koma]\n{settings}"
    );
    Sandbox::with(&[
        ("game/Cargo.toml", &manifest),
        ("game/src/main.rs", MAIN),
        ("game/LICENSE", "The game's own licence"),
        ("game/assets/text/hello.txt", "Hello"),
        ("game/assets/.DS_Store", ""),
    ])
}

fn bundle(sandbox: &Sandbox, more: &[&str]) -> std::process::Command {
    sandbox.koma("game", &[&["bundle", "--out", "../out"], more].concat())
}

/// Bundles, and unpacks the result with the system's tar.
#[cfg(target_os = "linux")]
fn unpack(sandbox: &Sandbox, more: &[&str]) -> String {
    bundle(sandbox, more).succeeds();
    let tarball = format!("out/tiny-game-1.2.3-beta-linux-{}.tar.gz", std::env::consts::ARCH);
    sandbox.command("tar", "").args(["-xvzf", &tarball]).succeeds()
}

#[cfg(target_os = "linux")]
#[test]
fn a_tarball_runs_wherever_it_is_unpacked() {
    let sandbox = game("");
    let long = format!("assets/{0}/{0}.txt", "long".repeat(30));
    sandbox.write(&format!("game/{long}"), "Long");
    let listing = unpack(&sandbox, &[]);
    assert_lacks(&listing, &[".DS_Store", "tar:"]);
    std::fs::remove_dir_all(sandbox.path("game")).unwrap();
    assert_eq!(sandbox.command(sandbox.path("tiny-game/tiny-game"), "out").succeeds(), "Hello");
    assert_eq!(sandbox.read("tiny-game/LICENSE"), "The game's own licence");
    assert_eq!(sandbox.read(&format!("tiny-game/{long}")), "Long");
    assert_eq!(sandbox.path("out").read_dir().unwrap().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn assets_go_where_the_settings_say() {
    for (setting, shipped) in [
        ("\"assets/text\"", Some("assets/text/hello.txt")),
        ("\"../shared\"", Some("shared/a.txt")),
        ("\"data.zip\"", Some("data.zip")),
        ("false", None),
    ] {
        let sandbox = game(&format!("assets = {setting}"));
        sandbox.write("shared/a.txt", "");
        sandbox.write("game/data.zip", "");
        let listing = unpack(&sandbox, &["--profile", "dev"]);
        let files = listing.lines().filter_map(|line| line.strip_prefix("tiny-game/"));
        let mut assets = files.filter(|file| file.contains('.') && !file.contains("NOTICES"));
        assert_eq!((assets.next(), assets.next()), (shipped, None));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_notices_are_of_what_is_linked() {
    let sandbox = game(
        r#"[dependencies]
        font = { path = "../font" }
        bare = { path = "../bare" }
        macros = { path = "../macros" }
        chosen = { path = "../chosen", optional = true }
        unchosen = { path = "../unchosen", optional = true }
        [target.'cfg(windows)'.dependencies]
        elsewhere = { path = "../elsewhere" }
        [build-dependencies]
        builder = { path = "../builder" }
        [dev-dependencies]
        tester = { path = "../tester" }"#,
    );
    for name in ["font", "bare", "macros", "chosen", "unchosen", "elsewhere", "builder", "tester"] {
        let manifest = format!(
            "[package]\nname = '{name}'\nversion = '0.7.0'\nedition = '2024'\nlicense = 'MIT'\n\
             authors = ['Ada <ada@mail.example>']\n[lib]\nproc-macro = {}",
            name == "macros"
        );
        sandbox.write(&format!("{name}/Cargo.toml"), manifest);
        sandbox.write(&format!("{name}/src/lib.rs"), "");
    }
    sandbox.write("font/LICENSE-MIT", "Shared terms");
    sandbox.write("chosen/COPYING", "Shared\r\nterms\r\n");
    sandbox.write("font/assets/sans-2.37/LICENSE", "The typeface's terms");
    sandbox.write("font/tests/LICENSE", "A test file's terms");
    sandbox.write("font/src/license.rs", "// Source code");

    unpack(&sandbox, &["--features", "chosen"]);
    let notices = sandbox.read("tiny-game/THIRD-PARTY-NOTICES.txt");
    assert_has(
        &notices,
        &["bare 0.7.0: MIT", "Copyright (c) Ada\n", "chosen 0.7.0\nfont 0.7.0\n="],
    );
    assert_has(
        &notices,
        &["font 0.7.0 (assets/sans-2.37)", "The typeface's terms", "The Rust Project"],
    );
    assert_lacks(&notices, &["macros", "unchosen", "elsewhere", "builder", "tester", "tiny-game"]);
    assert_lacks(&notices, &["A test file's", "Source code", sandbox.path("").to_str().unwrap()]);
}

#[test]
fn wrong_letter_case_is_named_before_the_build_and_can_be_allowed() {
    let sandbox = game("[workspace]\n[dependencies]\nrules = { path = 'rules' }");
    sandbox.write("game/rules/Cargo.toml", "[package]\nname = 'rules'\nedition = '2024'");
    sandbox.write("game/rules/src/lib.rs", "pub const A: &str = \"TEXT/hello.txt\";");
    sandbox.write(
        "game/src/story/mod.rs",
        "// \"Text/hello.txt\"\nconst A: [&str; 2] = [\"Text\", \"text/Hello.txt\"];",
    );
    let map = "\u{feff}<map>\r\n\r\n<property value=\"..\\Text\\hello.txt\"/></map>";
    sandbox.write(
        "game/assets/maps/a.tmx",
        map.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );

    let error = bundle(&sandbox, &[]).fails();
    let mistakes: Vec<_> =
        error.lines().filter(|line| line.contains("should be")).map(str::trim).collect();
    let expected = [
        r#"rules/src/lib.rs:1: "TEXT/hello.txt" should be "text/hello.txt""#,
        r#"src/story/mod.rs:2: "text/Hello.txt" should be "text/hello.txt""#,
        r#"assets/maps/a.tmx:3: "..\Text\hello.txt" should be "..\text\hello.txt""#,
    ];
    assert_eq!(mistakes, expected);
    assert_lacks(&error, &["Compiling"]);

    let allowed =
        "ignore-case = ['TEXT/hello.txt', 'text/Hello.txt', 'assets/maps/a.tmx']\n[workspace]";
    sandbox
        .write("game/Cargo.toml", sandbox.read("game/Cargo.toml").replace("[workspace]", allowed));
    bundle(&sandbox, &[]).succeeds();
}

/// Other systems cannot hold these files.
#[cfg(target_os = "linux")]
#[test]
fn names_that_only_linux_can_have_are_refused() {
    let sandbox = game("");
    sandbox.write("game/assets/aux.png", "");
    sandbox.write("game/assets/why?/a.png", "");
    let error = bundle(&sandbox, &["--target", "x86_64-pc-windows-gnu"]).fails();
    assert_has(&error, &["assets/aux.png", "assets/why?/a.png"]);

    sandbox.write("game/assets/Text/hello.txt", "");
    assert_has(&bundle(&sandbox, &[]).fails(), &["Text/hello.txt and text/hello.txt"]);

    std::fs::rename(sandbox.path("game/assets"), sandbox.path("game/Assets")).unwrap();
    assert_has(
        &bundle(&sandbox, &[]).fails(),
        &["Assets has the wrong letter case; rename it assets"],
    );
}

#[test]
fn a_bad_setting_or_option_is_explained() {
    for (settings, complaint) in [
        ("assets = 'art'", "there is no folder"),
        ("assets = '.'", "a folder of their own"),
        ("icon = 'LICENSE'", "to a PNG file"),
        ("icon = 'gone.png'", "gone.png is unusable"),
        ("title = 7", "`title` in [package.metadata.koma] must be a string"),
        ("identifier = 'com.my_game'", "letters, digits and hyphens"),
        ("ignore-case = 'a'", "must be a list"),
    ] {
        assert_has(&bundle(&game(settings), &[]).fails(), &[complaint]);
    }
    let sandbox = game("");
    assert_has(
        &bundle(&sandbox, &["--target", "wasm32-unknown-unknown"]).fails(),
        &["cargo koma web"],
    );
    assert_has(
        &bundle(&sandbox, &["--target", "aarch64-linux-android"]).fails(),
        &["a desktop target"],
    );
    assert_has(
        &sandbox.koma("game", &["bundle", "--out", "assets/out"]).fails(),
        &["among the assets"],
    );
    assert!(!sandbox.path("game/assets/out").exists());
}

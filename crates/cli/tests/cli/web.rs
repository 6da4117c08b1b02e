//! What `web` refuses before it builds. `scripts/platforms` runs what it writes in browsers.

use crate::sandbox::{Outcome, Sandbox, assert_has};

#[test]
fn each_refusal_comes_before_the_build_and_names_its_remedy() {
    let manifest = "[package]\nname = 'game'\nedition = '2024'\n";
    let folder = Sandbox::with(&[
        ("Cargo.toml", manifest),
        ("src/main.rs", "fn main() {}"),
        ("web/Cargo.toml", "[package]\nname = 'koma-web'\nedition = '2024'"),
        ("web/src/lib.rs", ""),
        ("web/page/index.html", include_str!("../../../web/page/index.html")),
        ("assets/hero.png", ""),
        ("mine/notes.txt", "kept"),
    ]);
    let refusal = |arguments: &[&str]| folder.koma("", &[&["web"], arguments].concat()).fails();
    assert_has(&refusal(&[]), &["does not depend on a Koma"]);

    let manifest = format!("{manifest}[dependencies]\nkoma-web.path = 'web'\n");
    folder.write("Cargo.toml", &manifest);
    assert_has(&refusal(&["--out", "mine"]), &["other files in it", "--out"]);
    assert_eq!(folder.read("mine/notes.txt"), "kept");
    assert_has(&refusal(&["--out", "assets/site"]), &["among the assets"]);
    assert_has(&refusal(&["--bin", "other"]), &["there is no --bin other; there is game"]);
    folder.write("src/main.rs", "fn main() { let _ = \"Hero.png\"; }");
    assert_has(&refusal(&[]), &["should be \"hero.png\""]);
    folder
        .write("Cargo.toml", format!("{manifest}[package.metadata.koma]\npage = 'mine/notes.txt'"));
    assert_has(&refusal(&[]), &["would not start the game", "{{folder}}/start.js"]);
}

use std::collections::HashMap;

use koma::Saves;
use koma::input::Button;
use koma::prelude::*;

fn bound(saves: &Saves, name: &str) -> Option<Actions<u8>> {
    let mut actions = with(Key::Z);
    saves.load_bindings(name, &mut actions).unwrap().then_some(actions)
}

fn with(button: impl Into<Button>) -> Actions<u8> {
    Actions::new().with(0, button.into())
}

#[test]
fn names_never_share_a_file_and_each_finds_the_one_that_it_had() {
    let long = "x".repeat(60);
    let (long_a, long_b) = (format!("{long}a"), format!("{long}b"));
    // Each name, and the file that it had before files said whose they are.
    let names = [
        ("Ann?", "Ann_"),
        ("Ann*", "Ann_"),
        ("Ann_", "Ann_"),
        ("J.R.", "J.R"),
        ("J.R", "J.R"),
        (" J.R", "J.R"),
        ("", "koma-game"),
        ("..", "koma-game"),
        ("koma-game", "koma-game"),
        ("a/b", "a_b"),
        ("a\\b", "a_b"),
        (&long, &long),
        (&long_a, &long),
        (&long_b, &long),
    ];
    for seed in 0..12 {
        let (folder, mut random) = (tempfile::tempdir().unwrap(), Random::new(seed));
        let (saves, mut expected) = (Saves::in_folder(folder.path()), HashMap::new());
        for (name, file) in names.iter().filter(|_| seed % 2 == 0) {
            std::fs::write(folder.path().join(format!("{file}.bindings")), with(Key::Q).to_text())
                .unwrap();
            expected.insert(*name, with(Key::Q));
        }
        for slot in 0..20 {
            let (name, _) = random.pick(&names).unwrap();
            saves.save_bindings(name, &with(Pad::A.on(slot))).unwrap();
            expected.insert(*name, with(Pad::A.on(slot)));
            names.iter().for_each(|(name, _)| {
                assert_eq!(bound(&saves, name).as_ref(), expected.get(name), "{name}")
            });
        }
    }
}

#[test]
fn where_letter_case_does_not_count_it_still_tells_names_apart() {
    let folder = tempfile::tempdir().unwrap();
    let (saves, file) = (Saves::in_folder(folder.path()), folder.path().join("ann.bindings"));
    saves.save_bindings("Ann", &with(Key::A)).unwrap();
    // As Windows and macOS would find it.
    std::fs::rename(folder.path().join("Ann.bindings"), &file).unwrap();
    let before = std::fs::read(&file).unwrap();
    assert_eq!(bound(&saves, "ann"), None);
    saves.save_bindings("ann", &with(Key::B)).unwrap();
    assert_eq!((bound(&saves, "ann"), std::fs::read(&file).unwrap()), (Some(with(Key::B)), before));

    saves.save_bindings("con", &with(Key::C)).unwrap();
    assert_eq!(bound(&saves, "con"), Some(with(Key::C)));
    assert!(
        std::fs::read_dir(&folder)
            .unwrap()
            .all(|entry| entry.unwrap().file_name() != "con.bindings")
    );
}

#[test]
fn bindings_are_a_file_that_survives_an_editor_and_a_typo() {
    let folder = tempfile::tempdir().unwrap();
    let (saves, path) =
        (koma::Saves::in_folder(folder.path()), folder.path().join("player 1.bindings"));
    let mut actions = Actions::new().with("jump", Key::Space);
    assert!(!saves.load_bindings("player 1", &mut actions).unwrap());
    saves.save_bindings("player 1", &actions).unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    std::fs::write(
        &path,
        text.replace("space", "up").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    )
    .unwrap();
    assert!(
        saves.load_bindings("player 1", &mut actions).unwrap()
            && actions == Actions::new().with("jump", Key::Up)
    );

    std::fs::write(&path, text.replace("space", "spaec")).unwrap();
    let error = saves.load_bindings("player 1", &mut actions).unwrap_err().to_string();
    assert!(
        error.contains("player 1.bindings")
            && error.contains("line 4")
            && error.contains("\"space\""),
        "{error}"
    );
    saves.save_bindings("player 1", &actions).unwrap();
    assert!(std::fs::read_to_string(path.with_extension("damaged-1")).unwrap().contains("spaec"));
}

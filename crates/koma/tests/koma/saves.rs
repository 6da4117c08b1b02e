use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use koma::prelude::*;
use koma::{SaveError, Saves};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Weapon {
    Sword,
    Bow { arrows: u32 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Progress {
    name: String,
    health: f32,
    chests: BTreeMap<(i32, i32), bool>,
    weapon: Option<Weapon>,
}

fn progress() -> Progress {
    Progress {
        name: "Zoë".into(),
        health: f32::INFINITY,
        chests: [((-3, 4), true)].into(),
        weapon: Some(Weapon::Bow { arrows: 12 }),
    }
}

const VERSION_1: &str = include_str!("../fixtures/save-v1.save");
const VERSION_2: &str = include_str!("../fixtures/save-v2.save");
/// The hash is the 128-bit FNV-1a of "Slot 1", from a separate implementation.
pub(crate) const VERSION_1_NAME: &str = "slot_1-258e136edb3c64bf6ee0141c381e12f6.save";

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

#[test]
fn each_version_opens_however_it_was_saved_again() {
    let folder = tempfile::tempdir().unwrap();
    for text in [VERSION_1, VERSION_2] {
        let edited = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for bytes in [
            text.into(),
            edited.clone().into_bytes(),
            edited.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ] {
            fs::write(folder.path().join(VERSION_1_NAME), bytes).unwrap();
            assert_eq!(Saves::in_folder(folder.path()).get("Slot 1").unwrap(), Some(progress()));
        }
    }
}

#[test]
fn a_folder_is_searched_for_abandoned_files_once_and_not_at_every_save() {
    let folder = tempfile::tempdir().unwrap();
    let (saves, abandoned) = (Saves::in_folder(folder.path()), folder.path().join(".saving-old"));
    for stays in [false, true] {
        fs::File::create(&abandoned).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
        saves.clone().set("chunk", &1).unwrap();
        assert_eq!(abandoned.exists(), stays);
    }
}

#[test]
fn any_string_is_a_safe_key_on_disk_and_in_memory() {
    let folder = tempfile::tempdir().unwrap();
    let long = "é".repeat(5000);
    let mut keys = ["", "a", "A", "../../out", "/etc/x", "CON", "a\0\n\"b\\", ".", "🦊", &long];
    for saves in [
        Saves::in_folder(folder.path().join("game")),
        Saves::in_memory(),
        Saves::in_memory().obscured(),
    ] {
        assert_eq!(
            (saves.get::<u8>("a").unwrap(), saves.keys().unwrap().len(), saves.remove("a").ok()),
            (None, 0, Some(()))
        );
        keys.iter().for_each(|key| saves.set(key, key).unwrap());
        keys.iter().for_each(|key| assert_eq!(saves.get::<String>(key).unwrap().unwrap(), *key));
        keys.sort_unstable();
        assert_eq!(saves.keys().unwrap(), keys);
    }
    assert_eq!(
        (files_in(folder.path()).len(), files_in(&folder.path().join("game")).len()),
        (1, keys.len())
    );
}

#[test]
fn sections_keep_their_own_keys_and_clear_touches_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let saves = Saves::in_folder(folder.path());
    let slot = saves.section("../slot").obscured();
    saves.set("best", &f32::NAN).unwrap();
    slot.set("best", &progress()).unwrap();
    fs::write(folder.path().join("notes.txt"), "mine").unwrap();
    assert!(saves.get::<f32>("best").unwrap().unwrap().is_nan());
    assert!(!fs::read_to_string(&files_in(&slot.folder().unwrap())[0]).unwrap().contains("Bow"));

    saves.clear().unwrap();
    assert!(!saves.contains("best") && folder.path().join("notes.txt").exists());
    assert_eq!(saves.section("../slot").get("best").unwrap(), Some(progress()));
    slot.remove("best").unwrap();
    assert!(!slot.contains("best"));
}

#[test]
fn a_damaged_file_is_set_aside_and_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let (saves, file) = (Saves::in_folder(folder.path()), folder.path().join(VERSION_1_NAME));
    for length in 0..VERSION_1.trim_end().len() {
        fs::write(&file, &VERSION_1.as_bytes()[..length]).unwrap();
        let Err(SaveError::Damaged { set_aside, .. }) = saves.get::<Progress>("Slot 1") else {
            panic!("{length}")
        };
        assert_eq!(fs::read(set_aside).unwrap(), VERSION_1.as_bytes()[..length]);
        assert_eq!(saves.get::<Progress>("Slot 1").unwrap(), None);
    }
    fs::write(&file, "precious but broken").unwrap();
    saves.set("Slot 1", &7).unwrap();
    assert!(
        files_in(folder.path())
            .iter()
            .any(|file| fs::read(file).unwrap() == b"precious but broken")
    );
}

#[test]
fn a_newer_file_a_wrong_type_and_an_unwritable_folder_lose_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (saves, file) = (Saves::in_folder(folder.path()), folder.path().join(VERSION_1_NAME));
    fs::write(&file, VERSION_1).unwrap();
    assert!(matches!(saves.get::<u32>("Slot 1"), Err(SaveError::WrongType { .. })));
    assert_eq!(saves.get("Slot 1").unwrap(), Some(progress()));

    let newer = VERSION_1.replace("koma_save: 1", "koma_save: 3");
    fs::write(&file, &newer).unwrap();
    assert!(matches!(saves.set("Slot 1", &1), Err(SaveError::Newer { version: 3, .. })));
    saves.clear().unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), newer);
    assert!(matches!(
        Saves::in_folder(file.join("under a file")).set("a", &1),
        Err(SaveError::Io { .. })
    ));
}

#[test]
fn a_headless_game_saves_in_memory_unless_given_a_folder() {
    assert_eq!(crate::headless().saves.folder(), None);
    let folder = tempfile::tempdir().unwrap();
    let start = || Koma::new(crate::config().save_folder(folder.path())).unwrap();
    start().saves.set("runs", &1).unwrap();
    assert_eq!(start().saves.get("runs").unwrap(), Some(1));
}

#[cfg(target_os = "linux")]
#[test]
fn a_game_with_a_window_saves_in_the_platforms_data_folder() {
    crate::display::run(&[("XDG_DATA_HOME", "/data")], |_| {
        let k = Koma::new(Config::new("title").save_name("../Fox: Tale")).unwrap();
        assert_eq!(k.saves.folder().unwrap(), Path::new("/data/_Fox_ Tale/saves"));
    });
}

#[test]
fn a_process_killed_while_saving_leaves_the_old_or_the_new_value() {
    const FOLDER: &str = "TEST_SAVE_FOLDER";
    let value = |count: u32| (count, count.to_string().repeat(2000));
    if let Some(folder) = std::env::var_os(FOLDER) {
        let saves = Saves::in_folder(folder);
        for count in
            saves.get::<(u32, String)>("state").unwrap().map_or(0, |(count, _)| count + 1)..
        {
            saves.set("state", &value(count)).unwrap();
            println!("saved {count}");
        }
    }
    let (folder, mut random) = (tempfile::tempdir().unwrap(), Random::new(1));
    for _ in 0..200 {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command
            .args(["--exact", std::thread::current().name().unwrap(), "--nocapture"])
            .env(FOLDER, folder.path());
        let mut saver = command.stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(saver.stdout.take().unwrap()).lines().map(Result::unwrap);
        let mut reported =
            lines.filter_map(|line| line.rsplit_once("saved ")?.1.parse::<u32>().ok());
        let first = reported.next().unwrap();
        std::thread::sleep(std::time::Duration::from_micros(random.range(0..8000)));
        saver.kill().unwrap();
        saver.wait().unwrap();
        let last = reported.last().unwrap_or(first);
        let found: (u32, String) = Saves::in_folder(folder.path()).get("state").unwrap().unwrap();
        assert!(found == value(last) || found == value(last + 1));
    }
}

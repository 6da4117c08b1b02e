use std::fs;
use std::time::{Duration, Instant};

use koma_assets::{AssetFile, Assets, Decode, DecodeError, Handle, Json};

use crate::{Text, folder_with};

/// Runs frames until something has happened. The limit only keeps a failure from hanging.
#[track_caller]
fn until(assets: &mut Assets, done: impl Fn(&Assets) -> bool) {
    let limit = Instant::now() + Duration::from_secs(30);
    while !done(assets) {
        assert!(Instant::now() < limit, "gave up waiting");
        std::thread::sleep(Duration::from_millis(5));
        assets.update();
    }
}

#[track_caller]
fn until_text(assets: &mut Assets, handle: &Text, expected: &str) {
    until(assets, |_| handle.get().is_some_and(|text| *text == expected));
}

#[test]
fn a_burst_of_writes_or_a_rename_reloads_once_and_only_what_changed() {
    let (folder, mut assets) = folder_with(&[("deep/é.txt", b"one"), ("other", b"still")]);
    assets.set_hot_reload(true);
    let (text, other) = (assets.load::<Text>("deep/é.txt"), assets.load::<Text>("other"));
    assets.wait_all().unwrap();
    for part in ["", "t", "tw", "two"] {
        fs::write(folder.path().join("deep/é.txt"), part).unwrap();
    }
    until_text(&mut assets, &text, "two");
    fs::write(folder.path().join("deep/.swap"), "three").unwrap();
    fs::rename(folder.path().join("deep/.swap"), folder.path().join("deep/é.txt")).unwrap();
    until_text(&mut assets, &text, "three");
    assert_eq!((text.version(), other.version()), (3, 1));
}

#[test]
fn a_broken_save_keeps_the_old_asset_says_why_and_watching_goes_on() {
    let (folder, mut assets) = folder_with(&[("speed.json", b"1")]);
    assets.set_hot_reload(true);
    let speed: Handle<Json<u32>> = assets.load("speed.json");
    assets.wait_all().unwrap();
    fs::write(folder.path().join("speed.json"), "{ oops").unwrap();
    until(&mut assets, |assets| !assets.warnings().is_empty());
    assert!(
        speed.get().unwrap().0 == 1
            && assets.warnings()[0].starts_with("\"speed.json\" was not reloaded")
    );
    fs::write(folder.path().join("speed.json"), "3").unwrap();
    until(&mut assets, |_| speed.get().unwrap().0 == 3);
}

#[test]
fn a_change_to_a_file_that_a_decoder_opened_reloads_the_asset() {
    struct Whole(String);
    impl Decode for Whole {
        fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
            Ok(Self(file.open("part")?.text()?))
        }
    }
    let (folder, mut assets) = folder_with(&[("whole", b"")]);
    assets.set_hot_reload(true);
    let whole: Handle<Whole> = assets.load("whole");
    assert!(whole.wait().is_err());
    for part in ["arrived", "changed"] {
        fs::write(folder.path().join("part"), part).unwrap();
        until(&mut assets, |_| whole.get().is_some_and(|whole| whole.0 == part));
    }
}

#[test]
fn a_folder_that_is_deleted_and_comes_back_is_watched_again() {
    let (folder, mut assets) = folder_with(&[("a", b"one")]);
    assets.set_hot_reload(true);
    let text: Text = assets.load("a");
    assets.wait_all().unwrap();
    fs::remove_dir_all(folder.path()).unwrap();
    let deleted = Instant::now();
    until(&mut assets, |_| deleted.elapsed() > Duration::from_secs(1));
    assert_eq!(*text.get().unwrap(), "one");
    fs::create_dir(folder.path()).unwrap();
    for next in ["two", "three"] {
        fs::write(folder.path().join("a"), next).unwrap();
        until_text(&mut assets, &text, next);
    }
}

#[test]
fn a_file_from_anywhere_reloads_too() {
    let ((elsewhere, _), (_folder, mut assets)) = (folder_with(&[("a", b"one")]), folder_with(&[]));
    let text: Text = assets.load_file(elsewhere.path().join("a"));
    assets.wait_all().unwrap();
    assets.set_hot_reload(true);
    fs::write(elsewhere.path().join("a"), "two").unwrap();
    until_text(&mut assets, &text, "two");
}

#[cfg(unix)]
#[test]
fn a_file_behind_any_link_reloads_and_follows_the_link_when_it_moves() {
    use std::os::unix::fs::symlink;

    let (folder, mut assets) = folder_with(&[("real", b"old"), ("inner/file", b"old")]);
    let outside = tempfile::tempdir().unwrap();
    let (inside, away) = (|name| folder.path().join(name), |name| outside.path().join(name));
    ["far", "file", "loose"].into_iter().for_each(|name| fs::write(away(name), "old").unwrap());
    let links = [
        (inside("real"), inside("near")),
        (away("far"), inside("far")),
        (inside("far"), inside("chain")),
        (inside("inner"), inside("alias")),
        (outside.path().into(), inside("shared")),
        (away("loose"), away("chosen")),
    ];
    links.iter().for_each(|(target, link)| symlink(target, link).unwrap());
    assets.set_hot_reload(true);
    let paths = ["near", "far", "chain", "alias/file", "inner/file", "shared/file"];
    let mut texts: Vec<Text> = paths.iter().map(|path| assets.load(path)).collect();
    texts.push(assets.load_file(away("chosen")));
    assets.wait_all().unwrap();

    for file in [inside("real"), inside("inner/file"), away("far"), away("file"), away("loose")] {
        fs::write(file, "newer").unwrap();
    }
    texts.iter().for_each(|text| until_text(&mut assets, text, "newer"));
    fs::write(away("other"), "moved").unwrap();
    fs::remove_file(inside("far")).unwrap();
    symlink(away("other"), inside("far")).unwrap();
    until_text(&mut assets, &texts[2], "moved");
}

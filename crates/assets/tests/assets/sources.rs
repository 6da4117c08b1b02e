use std::io::{Cursor, Write};

use koma_assets::{AssetError, AssetFile, Assets, Decode, DecodeError, Handle, Source};

use crate::{Bytes, Text, folder_with};

fn zip_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn text(assets: &Assets, path: &str) -> String {
    assets.load::<Text>(path).wait().map_or_else(|error| error.to_string(), |text| text.to_string())
}

#[test]
fn the_top_layer_that_has_a_file_wins() {
    let (folder, _) = folder_with(&[
        ("a", b"folder"),
        ("pack.zip", &zip_of(&[("a", b"zip"), ("sub\\b", b"zip")])),
    ]);
    let built_in =
        Source::embedded([("a", &b"embedded"[..]), ("sub/b", b"embedded"), ("c", b"embedded")]);
    let zip = Source::zip(folder.path().join("pack.zip")).unwrap();
    let mut assets = Assets::new(built_in.overlay(zip));
    assets.overlay(Source::folder(folder.path()));
    assert_eq!(["a", "sub\\b", "c"].map(|path| text(&assets, path)), ["folder", "zip", "embedded"]);

    let Err(AssetError::NotFound { tried, .. }) = assets.load::<Bytes>("none").wait() else {
        panic!()
    };
    assert!(
        tried.len() == 3 && tried[1].ends_with("pack.zip") && tried[2].contains("embedded"),
        "{tried:?}"
    );
}

#[test]
fn a_folder_can_be_built_into_the_program() {
    let assets = Assets::new(koma_assets::embed!("$CARGO_MANIFEST_DIR/tests"));
    assert!(text(&assets, "assets\\sources.rs").contains("this very line"));
}

#[test]
fn a_miss_suggests_the_nearest_name_with_letter_case_first() {
    let names = ["art/Hero.png", "art/herd.png", "sounds/jump.ogg", "level.txt"];
    let (folder, _) = folder_with(&names.map(|name| (name, &b""[..])));
    let zip = Source::zip_bytes(zip_of(&names.map(|name| (name, &b""[..])))).unwrap();
    let mut cases =
        vec![("sounds/jump.wav", names[2]), ("jump.ogg", names[2]), ("levle.txt", names[3])];
    // Folders on Windows and macOS find the file whatever its case.
    cases.extend(cfg!(target_os = "linux").then_some(("art/hero.png", names[0])));
    for assets in [Source::folder(folder.path()), zip].map(Assets::new) {
        for (wrong, right) in &cases {
            assert!(
                text(&assets, wrong).contains(&format!("did you mean \"{right}\"")),
                "{}",
                text(&assets, wrong)
            );
        }
        assert!(!text(&assets, "nothing like it").contains("did you mean"));
    }
}

#[test]
fn accents_match_whether_composed_or_not() {
    let (composed, apart) = ("caf\u{e9}.txt", "cafe\u{301}.txt");
    for (stored, asked) in [(composed, apart), (apart, composed)] {
        let (folder, _) = folder_with(&[(stored, b"found")]);
        for source in [
            Source::folder(folder.path()),
            Source::zip_bytes(zip_of(&[(stored, b"found")])).unwrap(),
        ] {
            assert_eq!(text(&Assets::new(source), asked), "found");
        }
    }
}

/// Holds the text of the file that it names.
#[derive(Debug)]
struct Include(String);

impl Decode for Include {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        Ok(Self(file.open(&file.text()?)?.text()?))
    }
}

#[test]
fn only_an_explicit_call_reaches_outside_the_source() {
    let (folder, _) = folder_with(&[("secret", b"outside"), ("assets/escape", b"..\\secret")]);
    let assets = Assets::new(Source::folder(folder.path().join("assets")));
    assert!(
        assets
            .load::<Handle<Include>>("escape")
            .wait()
            .unwrap_err()
            .to_string()
            .contains("leads out")
    );
    assert_eq!(
        assets.load_file::<Handle<Include>>(folder.path().join("assets/escape")).wait().unwrap().0,
        "outside"
    );
    assert!(matches!(
        assets.load_file::<Bytes>(folder.path()).wait(),
        Err(AssetError::Read { .. })
    ));
}

#[test]
fn files_and_zip_entries_past_the_limit_are_refused_unread() {
    let zeros = vec![0; 4 << 20];
    let honest = zip_of(&[("big", &zeros)]);
    // The same entry, claiming in both of its headers to unpack to ten bytes.
    let mut lying = honest.clone();
    for place in
        (0..honest.len() - 4).filter(|&place| honest[place..][..4] == (4_u32 << 20).to_le_bytes())
    {
        lying[place..][..4].copy_from_slice(&10_u32.to_le_bytes());
    }
    let (folder, _) = folder_with(&[("big", &zeros)]);
    let load = |source: Source, limit: u64| {
        let mut assets = Assets::new(source);
        assets.set_size_limit(limit);
        assets.load::<Bytes>("big").wait()
    };
    for source in [Source::folder(folder.path()), Source::zip_bytes(honest).unwrap()] {
        assert!(matches!(
            load(source.clone(), 1 << 20),
            Err(AssetError::TooLarge { size: 4_194_304, .. })
        ));
        assert_eq!(*load(source, 4 << 20).unwrap(), zeros);
    }
    assert!(matches!(
        load(Source::zip_bytes(lying).unwrap(), 1 << 20),
        Err(AssetError::Read { .. })
    ));
}

#[test]
fn a_missing_or_damaged_zip_is_an_error() {
    assert!(matches!(Source::zip("no such.zip"), Err(AssetError::NotFound { .. })));
    let mut zip = zip_of(&[("a", b"some text that is long enough to damage")]);
    assert!(Source::zip_bytes(zip[..zip.len() / 2].to_vec()).is_err());
    zip[40] ^= 0xff;
    assert!(text(&Assets::new(Source::zip_bytes(zip).unwrap()), "a").contains("could not be read"));
}

use koma::prelude::*;
use serde_json::{Value, json};

use crate::{example, failure};

/// The JSON that it prints, and the file that it writes.
fn inspect(file: &str) -> (Value, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("new folder/out");
    let output =
        example("inspect").env_remove("DISPLAY").args([file, "--out"]).arg(&out).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    (serde_json::from_slice(&output.stdout).unwrap(), std::fs::read(out).unwrap())
}

#[test]
fn an_image_is_written_as_it_was_read() {
    let (facts, png) = inspect("assets/hero.png");
    let hero = Image::decode(&std::fs::read("assets/hero.png").unwrap()).unwrap();
    assert_eq!(facts, json!({ "width": hero.width(), "height": hero.height() }));
    assert_eq!(Image::decode(&png).unwrap().rgba(), hero.rgba());
}

#[test]
fn a_sound_is_written_as_floats_at_its_own_rate() {
    let (facts, wav) = inspect("assets/sounds/win.wav");
    let original = hound::WavReader::open("assets/sounds/win.wav").unwrap();
    assert_eq!(facts, json!({ "channels": 1, "sample_rate": 22_050, "frames": original.len() }));
    let expected =
        original.into_samples::<i16>().map(|sample| f32::from(sample.unwrap()) / 32_768.0);
    assert!(
        hound::WavReader::new(&wav[..])
            .unwrap()
            .into_samples::<f32>()
            .map(Result::unwrap)
            .eq(expected)
    );
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    for file in ["missing.ogg", "Cargo.toml", "assets/live/scene.json"] {
        assert!(failure(example("inspect").args([file, "--out", "unused"])).contains(file));
    }
}

#[test]
fn a_sheet_and_a_map_are_drawn_whole() {
    let (facts, png) = inspect("assets/pixel/knight.json");
    assert_eq!(facts, json!({ "frames": 10, "animations": ["idle", "run", "swing"] }));
    assert!(
        Image::decode(&png).unwrap()
            == Image::decode(&std::fs::read("assets/pixel/knight.png").unwrap()).unwrap()
    );
    let (facts, png) = inspect("assets/pixel/island.tmx");
    assert_eq!(
        (facts, Image::decode(&png).unwrap().size()),
        (json!({ "layers": 5 }), (64 * 16, 48 * 16).into())
    );
}

#[test]
fn a_file_is_told_by_its_contents() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy("assets/hero.png", folder.path().join("p.png")).unwrap();
    let cases = [
        (
            r#"<TextureAtlas imagePath="p.png"><SubTexture name="a" width="2" height="2"/></TextureAtlas>"#,
            "frames",
        ),
        ("p.png\na\nbounds:0,0,2,2", "frames"),
        (r#"<font><page file="p.png"/><char id="65" width="2" height="2"/></font>"#, "glyphs"),
        (r#"<map width="1" height="1" tilewidth="8" tileheight="8"/>"#, "layers"),
        (r#"{ "layers": [], "width": 1, "height": 1, "tilewidth": 8, "tileheight": 8 }"#, "layers"),
    ];
    for (text, fact) in cases {
        let path = folder.path().join("file.dat");
        std::fs::write(&path, text).unwrap();
        assert!(inspect(path.to_str().unwrap()).0.get(fact).is_some(), "{text}");
    }
}

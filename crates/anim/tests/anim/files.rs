use serde_json::{Value, json};

use crate::*;

/// Loads `sheet.json` from beside an 8x8 `page.png`, saved as Notepad might.
fn load(json: &Value, others: &[(&str, Value)]) -> Result<Sheet, String> {
    let folder = tempfile::tempdir().unwrap();
    chart(8, 8).save_png(folder.path().join("page.png")).unwrap();
    for (name, json) in
        [("sheet.json", json)].into_iter().chain(others.iter().map(|(name, json)| (*name, json)))
    {
        let text = format!("\u{feff}{json:#}").replace('\n', "\r\n");
        std::fs::write(
            folder.path().join(name),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        )
        .unwrap();
    }
    Assets::new(Source::folder(folder.path()))
        .load::<Sheet>("sheet.json")
        .wait()
        .map_err(|error| error.to_string())
}

fn area(x: i32, y: i32, w: u32, h: u32) -> Value {
    json!({ "x": x, "y": y, "w": w, "h": h })
}

/// The page's column that each frame starts in, for the first frames of an animation.
fn columns<const N: usize>(sheet: &Sheet, animation: &str, delta: f32) -> [u8; N] {
    let (mut gfx, mut sprite) = (
        Gfx::new(1, 1).unwrap(),
        AnimatedSprite::playing(&sheet.clone().origin(Vec2::ZERO), animation).unwrap(),
    );
    [(); N].map(|()| {
        sprite.draw(&mut gfx);
        sprite.update(delta);
        gfx.screenshot().unwrap().rgba()[0]
    })
}

#[test]
fn aseprite_tags_play_in_their_directions_and_slices_move() {
    let frames: Vec<_> =
        (0..4).map(|x| json!({ "frame": area(x, 0, 1, 1), "duration": 250 })).collect();
    let tags = [("f", "forward", "0"), ("r", "reverse", "0"), ("p", "pingpong", "0"), ("q:left", "pingpong_reverse", "2")].map(|(name, direction, repeat)| json!({ "name": name, "from": 1, "to": 3, "direction": direction, "repeat": repeat }));
    let slices = json!([{ "name": "hit", "keys": [{ "frame": 2, "bounds": area(3, 4, 5, 6), "pivot": { "x": 1, "y": 1 } }] }]);
    let sheet = load(&json!({ "frames": frames, "meta": { "image": r"C:\art\page.png", "frameTags": tags, "slices": slices } }), &[]).unwrap();
    assert_eq!(
        ["f", "r", "p", "q"].map(|name| columns(&sheet, name, 0.25)),
        [[1, 2, 3, 1, 2, 3], [3, 2, 1, 3, 2, 1], [1, 2, 3, 2, 1, 2], [3, 2, 1, 2, 3, 3]]
    );
    let mut sprite = AnimatedSprite::new(&sheet);
    assert_eq!(sprite.slice("hit"), None);
    sprite.set_frame(2);
    assert_eq!(
        (sprite.slice("hit").unwrap().bounds, sprite.point("hit")),
        (Rect::new(2.5, 3.5, 5.0, 6.0), Some(vec2(3.5, 4.5)))
    );
}

#[test]
fn a_rotated_and_trimmed_frame_on_a_second_page_is_upright_and_in_place() {
    let entry = json!({ "frame": area(4, 1, 3, 2), "rotated": true, "spriteSourceSize": area(1, 2, 3, 2), "sourceSize": { "w": 6, "h": 4 } });
    let first = json!({ "frames": { "run_10.png": { "frame": area(7, 0, 1, 1) }, "run_9.png": { "frame": area(6, 0, 1, 1) } }, "meta": { "image": "page.png", "related_multi_packs": ["more.json"] } });
    let sheet = load(
        &first,
        &[("more.json", json!({ "frames": { "jump": entry }, "meta": { "image": "page.png" } }))],
    )
    .unwrap();
    assert_eq!(
        (sheet.animations(), columns(&sheet, "run", 0.1)),
        (vec!["jump".to_owned(), "run".to_owned()], [6, 7])
    );
    let picture =
        frame_picture(&mut Gfx::new(1, 1).unwrap(), &sheet, sheet.find_frame("jump").unwrap());
    // Turned clockwise, the top left corner went to the top right.
    assert_eq!(
        [(1, 2), (3, 2), (1, 3), (0, 2)].map(|(x, y)| picture.pixel(x, y).unwrap().to_rgba8()),
        [[5, 1, 255, 255], [5, 3, 255, 255], [4, 1, 255, 255], [0; 4]]
    );
}

#[test]
fn a_definition_has_defaults_a_base_image_and_keyframes() {
    let walk = json!({ "frameCount": 3, "imageNames": ["5", "6"], "mode": "play-once-and-stop", "attachmentPointKeyframes": { "hand": [{ "frame": 0, "offset": { "x": 7, "y": 0 } }] } });
    let definition = json!({ "grid": { "imageName": "page", "columns": 8, "rows": 1 }, "imageName": "2", "defaultAnimation": "walk", "animations": { "idle": { "*": {} }, "walk": { "left": walk } } });
    let sheet = load(&definition, &[]).unwrap();
    assert_eq!((columns(&sheet, "walk", 1.0), columns(&sheet, "idle", 1.0)), ([5, 6, 2, 2], [2]));
    let sprite = AnimatedSprite::new(&sheet);
    assert_eq!(
        (sprite.point("hand"), sprite.local_bounds()),
        (Some(vec2(7.0, 0.0)), Rect::new(-0.5, -4.0, 1.0, 8.0))
    );
}

#[test]
fn a_definition_may_be_one_image_and_gives_its_sprites_a_transform() {
    for (scale, expected) in
        [(json!(2), vec2(2.0, 2.0)), (json!({ "x": -1, "y": 3 }), vec2(-1.0, 3.0))]
    {
        let sheet = load(&json!({ "imageName": "page", "position": { "x": 5, "y": 6 }, "scale": scale, "rotation": 0.5 }), &[]).unwrap();
        let sprite = AnimatedSprite::new(&sheet);
        assert_eq!(sprite.transform, Transform::at((5.0, 6.0)).rotation(0.5).scale(expected));
        assert_eq!(sprite.local_bounds().size(), vec2(8.0, 8.0));
    }
}

#[test]
fn komas_own_atlas_and_an_animated_gif_are_sheets() {
    let (folder, mut builder) = (tempfile::tempdir().unwrap(), koma_assets::AtlasBuilder::new());
    let mut gif =
        gif::Encoder::new(std::fs::File::create(folder.path().join("a.GIF")).unwrap(), 1, 1, &[])
            .unwrap();
    for (red, delay) in [(10, 20), (20, 10)] {
        builder
            .add(format!("spin-{red}"), Image::new(1, 1, Color::rgb8(red, 0, 0)).unwrap())
            .unwrap();
        gif.write_frame(&gif::Frame { delay, ..gif::Frame::from_rgb(1, 1, &[red, 0, 0]) }).unwrap();
    }
    drop(gif);
    builder.build().unwrap().save(folder.path().join("atlas.json")).unwrap();
    let assets = Assets::new(Source::folder(folder.path()));
    assert_eq!(columns(&assets.load("atlas.json"), "spin", 0.11), [10, 20, 10]);
    assert_eq!(columns(&assets.load("a.GIF"), "default", 0.11), [10, 10, 20, 10]);
}

#[test]
fn faults_are_named_with_their_file() {
    let packed = |frame: Value, tags: Value| json!({ "frames": { "a": { "frame": frame } }, "meta": { "image": "page.png", "frameTags": tags } });
    let cases = [
        (
            packed(area(4, 4, 5, 1), json!([])),
            "frame \"a\" lies outside \"page.png\", which is 8x8",
        ),
        (
            packed(
                area(0, 0, 1, 1),
                json!([{ "name": "t", "from": 0, "to": 0, "repeat": "4000000000" }]),
            ),
            "past the limit",
        ),
        (json!({ "animations": { "a": { "*": { "imageNames": ["gone"] } } } }), "gone.png"),
        (json!({ "animations": { "a": { "*": { "mode": "twice" } } } }), "unknown variant `twice`"),
        (json!({ "animations": { "a": { "*": { "frameCount": 4e9 as u64 } } } }), "past the limit"),
        (
            json!({ "animations": { "a": { "*": {} } }, "defaultAnimation": "b" }),
            "defaultAnimation \"b\"",
        ),
        (
            json!({ "animations": { "a": { "left": {} } }, "defaultDirection": "lfet" }),
            "defaultDirection \"lfet\"",
        ),
        (json!({ "animations": {}, "sheet": "sheet.json" }), "is not a sheet"),
    ];
    for (json, cause) in cases {
        let error = load(&json, &[]).unwrap_err();
        assert!(error.contains("sheet.json") && error.contains(cause), "{error}");
    }
}

//! Maps beside Tiled's own pictures of them.

#[path = "../../../../tests/support/corpus.rs"]
mod corpus;

use crate::*;

/// The share of pixels that match. Tiled 1.8 paints over shape objects and does not follow templates,
/// so only objects that name their own tile are left showing, in both.
fn likeness(path: &Path, mut map: TileMap) -> f32 {
    let (folder, mut shown) = (tempfile::tempdir().unwrap(), Vec::new());
    let text = std::fs::read_to_string(path)
        .unwrap()
        .replace("source=\"", &format!("source=\"{}/", path.parent().unwrap().display()));
    let tags = text.split_inclusive('>').map(|tag| match tag.split_once("<object id=\"") {
        Some((_, rest)) if tag.contains(" gid=") => {
            shown.push(rest.split('"').next().unwrap().parse::<u32>().unwrap());
            tag.to_owned()
        }
        _ => tag
            .replace(" visible=\"0\"", if tag.contains("<object ") { "" } else { " visible=\"0\"" })
            .replace("<object ", "<object visible=\"0\" "),
    });
    let [copy, out] = ["map.tmx", "out.png"].map(|name| folder.path().join(name));
    std::fs::write(&copy, tags.collect::<String>()).unwrap();
    for layer in map.layers_mut() {
        layer.parallax = Vec2::ONE;
        layer.objects.retain(|object| shown.contains(&object.id));
    }
    let mut command = std::process::Command::new("tmxrasterizer");
    command.env("QT_QPA_PLATFORM", "offscreen").arg("--no-smoothing").args([&copy, &out]);
    let output = command.output().expect("Tiled is needed; scripts/test installs it");
    assert!(output.status.success(), "{path:?}: {output:?}");
    let (ours, theirs) = (picture(&map), Image::decode(&std::fs::read(out).unwrap()).unwrap());
    assert_eq!(ours.size(), theirs.size(), "{path:?}");
    let drawn = |pixel: &[u8]| {
        [pixel[0], pixel[1], pixel[2], 255]
            .map(|channel| u32::from(channel) * u32::from(pixel[3]) / 255)
    };
    let is_alike = |(a, b): &(&[u8], &[u8])| {
        a == b || drawn(a).into_iter().zip(drawn(b)).all(|(a, b)| a.abs_diff(b) <= 3)
    };
    ours.rgba().chunks(4).zip(theirs.rgba().chunks(4)).filter(is_alike).count() as f32
        / ours.size().element_product() as f32
}

#[test]
fn every_layout_matches_tiled_with_tall_flipped_and_moved_tiles() {
    let mut layouts = [
        "orthogonal\" renderorder=\"right-down",
        "orthogonal\" renderorder=\"left-up",
        "isometric",
    ]
    .map(String::from)
    .to_vec();
    for (kind, axis, index) in ["staggered", "hexagonal"].into_iter().flat_map(|kind| {
        [(kind, "x", "odd"), (kind, "x", "even"), (kind, "y", "odd"), (kind, "y", "even")]
    }) {
        layouts.push(format!(
            "{kind}\" hexsidelength=\"4\" staggeraxis=\"{axis}\" staggerindex=\"{index}"
        ));
    }
    let mut random = Random::new(3);
    for layout in layouts {
        let flips = if layout.starts_with("hexagonal") { 0xc000_0000 } else { 0xe000_0000 };
        let cells: Vec<_> = (0..35 * 4)
            .map(|_| (random.range(1..=6) | random.next_u32() & flips).to_string())
            .collect();
        let folder = folder(format!(
            r##"<map version="1.8" orientation="{layout}" width="35" height="4" tilewidth="16" tileheight="12">
            <tileset firstgid="1" name="set" tilewidth="18" tileheight="24" margin="1" spacing="2"><tileoffset x="-1" y="2"/><image source="chart.png" width="64" height="64"/></tileset>
            <group name="g" offsetx="-5" offsety="3"><layer name="a" width="35" height="4" tintcolor="#ff80ff"><data encoding="csv">{}</data></layer></group>
            <objectgroup name="o" opacity="0.5"><object id="1" gid="2" x="40" y="30" width="36" height="24"/></objectgroup></map>"##,
            cells.join(",")
        ));
        let path = folder.path().join("map.tmx");
        let likeness = likeness(&path, load(&path).unwrap());
        assert!(likeness >= 0.99, "{layout}: {likeness}");
        assert_json_is_alike(&path);
    }
}

/// Has Tiled save a map as JSON.
fn assert_json_is_alike(path: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let (mut command, json) = (std::process::Command::new("tiled"), folder.path().join("map.json"));
    command.env("QT_QPA_PLATFORM", "offscreen").env("XDG_CONFIG_HOME", folder.path());
    let output = command.args(["--export-map", "json"]).args([path, &json]).output().unwrap();
    assert!(output.status.success(), "{path:?}: {output:?}");
    let [xml, json] = [path, &json].map(|path| load(path).unwrap());
    let facts = |map: &TileMap| {
        let objects = map.objects().map(|object| {
            (object.id, object.bounds().center().round(), object.name, object.tile.is_some())
        });
        (
            objects.collect::<Vec<_>>(),
            map.layers().iter().map(|layer| layer.tiles().count()).collect::<Vec<_>>(),
        )
    };
    assert_eq!(facts(&xml), facts(&json), "{path:?}");
    assert!(picture(&xml).rgba() == picture(&json).rgba(), "{path:?}");
}

#[test]
fn odd_and_old_maps_match_tiled() {
    let set = |first: u32, height: u32, more: &str| {
        format!(
            r#"<tileset firstgid="{first}" name="set" tilewidth="16" tileheight="{height}"><image source="chart.png" width="64" height="64"/>{more}</tileset>"#
        )
    };
    let layer = |place: &str, cells: &[u32]| {
        let cells: Vec<_> = cells.iter().cycle().take(35 * 3).map(u32::to_string).collect();
        format!(
            r#"<layer name="a" width="35" height="3" {place}><data encoding="csv">{}</data></layer>"#,
            cells.join(",")
        )
    };
    let blinking = set(
        1,
        16,
        r#"<tile id="0"><animation><frame tileid="0" duration="100"/></animation></tile>"#,
    );
    let hexagons = r#"hexagonal" hexsidelength="8" staggeraxis="x" staggerindex="odd"#;
    let cases = [
        ("orthogonal", set(1, 16, "") + &set(17, 8, "") + &layer("", &[1, 6, 17, 22]), 1.0),
        (
            "orthogonal",
            set(1, 16, "")
                + r#"<imagelayer name="old" x="16" y="8"><image source="chart.png"/></imagelayer>"#,
            1.0,
        ),
        ("orthogonal", set(1, 16, "") + &layer(r#"x="2" y="1""#, &[1, 6, 0]), 1.0),
        ("isometric", blinking + &layer("", &[1, 6]), 1.0),
        (
            r#"staggered" staggeraxis="y" staggerindex="odd"#,
            set(1, 16, "") + &layer("", &[1, 6, 11]),
            1.0,
        ),
        (hexagons, set(1, 16, "") + &layer("", &[1, 6, 11]), 1.0),
        // The two round a turned texel's edge in their own ways.
        (
            hexagons,
            set(1, 16, "")
                + &layer("", &[1 << 28 | 1, 0, 3 << 28 | 6, 0, 9 << 28 | 11, 0, 6 << 28 | 2, 0]),
            0.9,
        ),
    ];
    for (layout, body, least) in cases {
        let folder = folder(format!(
            r#"<map version="1.8" orientation="{layout}" width="35" height="3" tilewidth="16" tileheight="16">{body}</map>"#
        ));
        let path = folder.path().join("map.tmx");
        let likeness = likeness(&path, load(&path).unwrap());
        assert!(likeness >= least, "{likeness}: {layout} {body:.400}");
    }
}

#[test]
#[ignore = "needs KOMA_CORPUS"]
fn every_map_matches_tiled_as_xml_and_as_json() {
    let mut faults = Vec::new();
    for path in corpus::files("maps", &["tmx", "ldtk"]) {
        match load(&path) {
            Err(error) => faults.push(error),
            // Tiled 1.8 has no oblique maps, and cannot cut tiles from the images of a collection.
            Ok(_) if std::fs::read_to_string(&path).unwrap().contains("\"oblique\"") => {}
            Ok(map) if path.ends_with("forest.tmx") || path.extension().unwrap() == "ldtk" => {
                assert!(picture(&map).visible_bounds().is_some(), "{path:?}")
            }
            Ok(map) => {
                let likeness = likeness(&path, map);
                println!("{likeness:.4} {path:?}");
                assert_json_is_alike(&path);
                faults.extend((likeness < 0.99).then(|| format!("{path:?}: {likeness}")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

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
    }
}

#[test]
#[ignore = "needs KOMA_CORPUS"]
fn every_map_matches_tiled_or_is_refused_for_a_stated_reason() {
    let mut faults = Vec::new();
    for path in corpus::files("maps", &["tmx", "ldtk"]) {
        match load(&path) {
            Err(error) => {
                faults.extend((!error.contains("which is not supported")).then_some(error))
            }
            // Tiled 1.8 cannot cut tiles from the images of a collection.
            Ok(map) if path.ends_with("forest.tmx") || path.extension().unwrap() == "ldtk" => {
                assert!(picture(&map).visible_bounds().is_some(), "{path:?}")
            }
            Ok(map) => {
                let likeness = likeness(&path, map);
                println!("{likeness:.4} {path:?}");
                faults.extend((likeness < 0.99).then(|| format!("{path:?}: {likeness}")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

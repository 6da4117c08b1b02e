//! Tiled's old forms, its worlds, and the stale references that it keeps.

use base64::Engine;
use serde_json::json;

use crate::*;

const MAP: &str = r#"<map orientation="orthogonal" width="2" height="1" tilewidth="8" tileheight="8">
<tileset firstgid="1" name="set" tilewidth="8" tileheight="8"><image source="chart.png"/></tileset>
<layer name="ground" width="2" height="1"><data encoding="csv">2,3</data></layer></map>"#;

/// Loads the first of some files, from beside `chart.png`.
fn open(files: &[(&str, String)]) -> TileMap {
    let folder = folder("");
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let assets = Assets::new(Source::folder(folder.path()));
    TileMap::clone(&assets.load::<Handle<TileMap>>(files[0].0).wait().unwrap())
}

/// The chart's column at the start of each of the first cells.
fn columns<const N: usize>(map: &TileMap) -> [u8; N] {
    let picture = picture(map);
    std::array::from_fn(|cell| picture.pixel(8 * cell as u32, 0).unwrap().to_rgba8()[0] / 4)
}

#[test]
fn a_leftover_costs_one_warning_that_says_where() {
    let more = |element: &str| MAP.replace("<layer", &format!("{element}<layer"));
    let cases = [
        (MAP.replace("2,3", "2,99"), 0, "cell (1, 0) of its layer \"ground\" is left empty: tile 98 is not in the tileset \"set\""),
        (MAP.replace("</tileset>", r#"<tile id="1"><animation><frame tileid="77" duration="9"/><frame tileid="78"/></animation></tile></tileset>"#), 16, "the frame 77"),
        (more(r#"<tileset firstgid="99" source="gone.tsx"/>"#), 16, "gone.tsx"),
        (more(r#"<tileset firstgid="99" name="b" tilewidth="8" tileheight="8"><image source="gone.png"/></tileset>"#), 16, "gone.png"),
        (more(r#"<tileset firstgid="99" name="b"><tile id="0"><image source="gone.png"/></tile></tileset>"#), 16, "gone.png"),
        (more(r#"<tileset firstgid="99" source=":/automap-tiles.tsx"/>"#).replace("2,3", "2,99"), 0, "automap"),
        (more(r#"<imagelayer name="sketch" visible="0"><image source="gone.png"/></imagelayer>"#), 16, "its hidden layer \"sketch\""),
        (more(r#"<objectgroup><object id="4" template="gone.tx"/><object id="5" template="gone.tx"/></objectgroup>"#), 16, "gone.tx"),
        (more(r#"<objectgroup><object id="4" gid="500"/></objectgroup>"#), 16, "its object 4"),
        (more(r#"<Layer name="odd"><data encoding="csv">1,1</data></Layer>"#), 16, "unknown kind Layer"),
        (MAP.replace("name=\"ground\"", "name=\"ground\" mode=\"overlay\""), 16, "blend mode overlay"),
        (MAP.replace("\"orthogonal\"", "\"oblique\" skewx=\"4\""), 16, "oblique"),
        (MAP.replace("name=\"set\"", "name=\"set\" columns=\"7\""), 16, "changed its width"),
    ];
    for (text, second, words) in cases {
        let warnings = logged::warnings("\"stale.tmx\"", || {
            assert_eq!(columns(&open(&[("stale.tmx", text.clone())])), [8, second], "{text}")
        });
        assert!(matches!(&warnings[..], [only] if only.contains(words)), "{warnings:?}");
    }
}

#[test]
fn a_picture_may_be_written_into_the_map_or_named_by_the_artists_own_path_and_a_colour_may_be_unset()
 {
    let png = base64::engine::general_purpose::STANDARD
        .encode(std::fs::read(folder("").path().join("chart.png")).unwrap());
    let embedded = format!("<image format=\"png\"><data encoding=\"base64\">{png}</data></image>");
    let unset = r#"<properties><property name="glow" type="color" value=""/></properties><layer"#;
    for text in [
        MAP.replace("<image source=\"chart.png\"/>", &embedded),
        MAP.replace("chart.png", r"C:\art\chart.png"),
        MAP.replace("<layer", unset),
    ] {
        let map = open(&[("a.tmx", text)]);
        assert_eq!((columns(&map), map.properties.get("glow")), ([8, 16], None));
    }
}

#[test]
fn old_json_and_json_tilesets_and_templates_mix_with_xml() {
    let tileset = json!({ "firstgid": 1, "name": "set", "image": "chart.png", "tilewidth": 8, "tileheight": 8,
        "tiles": { "1": { "animation": [{ "tileid": 5, "duration": 9 }] } }, "tileproperties": { "2": { "hot": "3" } }, "tilepropertytypes": { "2": { "hot": "int" } } });
    let old = json!({ "version": 1, "width": 2, "height": 1, "tilewidth": 8, "tileheight": 8, "properties": { "song": "march" },
        "tilesets": [tileset], "layers": [{ "type": "tilelayer", "name": "ground", "width": 2, "height": 1, "data": [2, 3] }] });
    let map = open(&[("old.json", old.to_string())]);
    let hot = map
        .kind(map.layer("ground").unwrap().tile((1, 0)).unwrap())
        .unwrap()
        .properties
        .number("hot");
    assert_eq!(
        (columns(&map), map.properties.text("song"), hot),
        ([40, 16], Some("march"), Some(3.0))
    );

    let template = json!({ "type": "template", "tileset": { "firstgid": 7, "source": "set.tsj" }, "object": { "gid": 10, "type": "key", "width": 8, "height": 8 } });
    let xml = r#"<map width="2" height="1" tilewidth="8" tileheight="8"><tileset firstgid="1" source="set.tsj"/>
        <layer><data encoding="csv">5,0</data></layer><objectgroup><object id="1" template="key.tj" x="8" y="8"/></objectgroup></map>"#;
    let map = open(&[
        ("new.tmx", xml.to_owned()),
        ("set.tsj", tileset.to_string()),
        ("key.tj", template.to_string()),
    ]);
    assert_eq!((columns(&map), &*map.objects().next().unwrap().class), ([32, 24], "key"));
}

#[test]
fn a_world_places_its_maps_by_list_and_by_pattern() {
    let pattern = json!({ "regexp": r"land-(\d+)-(\d+)\.tmx", "multiplierX": 16, "multiplierY": 8, "offsetX": -16 });
    let world = json!({ "maps": [{ "fileName": "home.tmx", "x": -16, "y": 0 }, { "fileName": "cut.tmx" }], "patterns": [pattern], "type": "world" });
    let maps = [("home.tmx", "2,3"), ("land-1-0.tmx", "4,5"), ("land-2-0.tmx", "6,7")]
        .map(|(name, cells)| (name, MAP.replace("2,3", cells)));
    let warnings = logged::warnings("\"all.world\"", || {
        let map = open(&[&[("all.world", world.to_string())], &maps[..]].concat());
        assert_eq!(
            (columns(&map), map.bounds()),
            ([8, 16, 24, 32, 40, 48], Rect::new(-16.0, 0.0, 48.0, 8.0))
        );
        assert_eq!(map.cell_at("land-2-0/ground", (25.0, 1.0)), Some(ivec2(1, 0)));
    });
    assert!(matches!(&warnings[..], [only] if only.contains("cut.tmx")), "{warnings:?}");
}

#[path = "../../../../tests/support/aseprite.rs"]
mod aseprite;

use serde_json::{Value, json};

use crate::*;

/// One level of 32 by 32, with one layer on a grid of 4, and tiles of 8.
fn project() -> Value {
    let layer = json!({ "__identifier": "Art", "__cWid": 8, "__cHei": 8, "__gridSize": 4, "__tilesetDefUid": 1, "layerDefUid": 2 });
    json!({
        "defs": { "tilesets": [{ "uid": 1, "identifier": "Chart", "relPath": "chart.png", "tileGridSize": 8 }], "layers": [{ "uid": 2 }], "entities": [{ "uid": 3 }] },
        "levels": [{ "identifier": "A", "pxWid": 32, "pxHei": 32, "layerInstances": [layer] }],
    })
}

fn layer(project: &mut Value) -> &mut Value {
    &mut project["levels"][0]["layerInstances"][0]
}

fn open(project: &Value) -> TileMap {
    load(&folder(project.to_string()).path().join("map.tmx")).unwrap()
}

/// Which texel of the chart shows at a pixel.
fn texel(picture: &Image, x: u32, y: u32) -> Option<(u8, u8)> {
    Some(picture.pixel(x, y)?.to_rgba8())
        .filter(|pixel| pixel[3] > 0)
        .map(|pixel| (pixel[0] / 4, pixel[1] / 4))
}

#[test]
fn large_nudged_and_flipped_tiles_cover_each_other_in_the_order_of_the_file() {
    for seed in 0..20 {
        let (random, mut project) = (&mut Random::new(seed), project());
        let (mut expected, mut tiles) =
            (Image::new(32, 32, Color::TRANSPARENT).unwrap(), Vec::new());
        let (pivot, size) = (random.either(0, 1) * (seed % 2) as i32, random.either(4, 8));
        for _ in 0..40 {
            let place = ivec2(random.range(1..6), random.range(1..6)) * 4
                + random.either(0, 1) * ivec2(random.range(-2..3), random.range(-2..3));
            let (source, flips) = (
                ivec2(random.range(0..8), random.range(0..8)) * size,
                random.range(0..4) * (1 - pivot),
            );
            tiles.push(json!({ "px": place, "src": source, "f": flips }));
            let mut tile = chart(64, 64).crop((source.as_vec2(), size as f32)).unwrap();
            (flips & 1 != 0).then(|| tile.flip_x());
            (flips & 2 != 0).then(|| tile.flip_y());
            expected.paste(&tile, place + (ivec2(flips & 1, flips / 2) + pivot) * (4 - size));
        }
        layer(&mut project)[if seed % 2 == 0 { "autoLayerTiles" } else { "gridTiles" }] =
            tiles.into();
        project["defs"]["layers"][0] =
            json!({ "uid": 2, "tilePivotX": pivot, "tilePivotY": pivot });
        project["defs"]["tilesets"][0]["tileGridSize"] = size.into();
        assert!(picture(&open(&project)).rgba() == expected.rgba(), "seed {seed}");
    }
}

#[test]
fn an_entity_shows_its_tile_as_its_render_mode_says() {
    // The texels at these pixels, for a tile of 8 on an entity of 24 by 4 whose bottom right is at (24, 8).
    let pixels = [(1, 4), (22, 7), (17, 1), (10, 5)];
    let modes = [
        ("Stretch", [Some((0, 1)), Some((7, 7)), None, Some((3, 3))]),
        ("Repeat", [Some((1, 0)), Some((6, 3)), None, Some((2, 1))]),
        ("FitInside", [None, Some((5, 7)), None, None]),
        ("Cover", [Some((0, 6)), Some((7, 7)), None, Some((3, 7))]),
        ("FullSizeCropped", [None, Some((6, 7)), None, None]),
        ("FullSizeUncropped", [None, Some((6, 7)), Some((1, 1)), None]),
        ("NineSlice", [Some((1, 0)), Some((6, 7)), None, Some((2, 1))]),
    ];
    for (mode, expected) in modes {
        let mut project = project();
        project["defs"]["entities"][0] =
            json!({ "uid": 3, "tileRenderMode": mode, "nineSliceBorders": [1, 2, 1, 2] });
        let tile = json!({ "tilesetUid": 1, "x": 0, "y": 0, "w": 8, "h": 8 });
        layer(&mut project)["entityInstances"] = json!([{ "__identifier": "Ledge", "defUid": 3, "__pivot": [1, 1], "px": [24, 8], "width": 24, "height": 4, "__tile": tile }]);
        let picture = picture(&open(&project));
        assert_eq!(pixels.map(|(x, y)| texel(&picture, x, y)), expected, "{mode}");
    }
}

#[test]
fn a_higher_level_covers_a_lower_and_a_background_repeats_within_its_own() {
    let mut project = project();
    layer(&mut project)["gridTiles"] = json!([{ "px": [0, 0], "src": [8, 0] }]);
    let cellar = json!({ "identifier": "Cellar", "worldDepth": -1, "pxWid": 100, "pxHei": 8, "bgRelPath": "chart.png", "bgPos": "Repeat", "bgPivotX": 0, "bgPivotY": 0 });
    project["levels"].as_array_mut().unwrap().push(cellar);
    let (map, picture) = (open(&project), picture(&open(&project)));
    assert_eq!(
        [(1, 1), (70, 2), (70, 9)].map(|(x, y)| texel(&picture, x, y)),
        [Some((9, 1)), Some((6, 2)), None]
    );
    assert_eq!(["A", "Cellar"].map(|name| map.layer(name).unwrap().depth), [0, -1]);
}

#[test]
fn a_tileset_may_be_an_aseprite_file_and_stale_tiles_cost_one_warning() {
    let mut project = project();
    layer(&mut project)["gridTiles"] = json!([{ "px": [0, 0], "src": [0, 0] }, { "px": [16, 0], "src": [80, 0] }, { "px": [24, 0], "src": [88, 0] }]);
    let chunks =
        vec![aseprite::layer(0, 0, 0, 255), aseprite::cel(0, 0, [8, 8], chart(8, 8).rgba())];
    for (path, first, words) in [
        (json!("art.aseprite"), Some((1, 2)), "outside its image"),
        (Value::Null, None, "no image file"),
    ] {
        project["defs"]["tilesets"][0]["relPath"] = path;
        let files = [
            ("shrunk.ldtk", project.to_string().into_bytes()),
            ("art.aseprite", aseprite::file([8, 8], 32, std::slice::from_ref(&chunks))),
        ];
        let warnings = logged::warnings("shrunk.ldtk", || {
            let picture = picture(
                &Assets::new(Source::embedded(files))
                    .load::<Handle<TileMap>>("shrunk.ldtk")
                    .wait()
                    .unwrap(),
            );
            assert_eq!([texel(&picture, 1, 2), texel(&picture, 17, 2)], [first, None]);
        });
        assert!(matches!(&warnings[..], [only] if only.contains(words)), "{warnings:?}");
    }
}

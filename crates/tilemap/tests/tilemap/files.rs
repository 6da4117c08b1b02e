use koma_collision::{PathFinder, Slide, World};

use crate::*;

const MAP: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<map version="1.10" orientation="orthogonal" width="3" height="2" tilewidth="16" tileheight="16">
 <tileset firstgid="1" name="set" tilewidth="16" tileheight="16">
  <image source=".\chart.png"/>
  <tile id="0" type="ledge"><properties><property name="one_way" type="bool" value="true"/></properties></tile>
  <tile id="1"><objectgroup><object id="1" x="0" y="0"><polygon points="0,0 4,0 4,12 16,12 16,16 0,16"/></object></objectgroup></tile>
 </tileset>
 <group name="é" offsetx="100">
  <layer name="walls" width="3" height="2"><data encoding="csv">0,2147483650,0,1,0,0</data></layer>
  <objectgroup name="things"><object id="7" name="door" x="5" y="6" width="10" height="4" rotation="90">
   <properties><property name="keys" type="int" value="3"/></properties></object></objectgroup>
 </group>
</map>"#;

#[test]
fn a_map_saved_by_notepad_gives_objects_collision_and_paths() {
    let text = format!("\u{feff}{}", MAP.replace('\n', "\r\n"));
    let map = load(
        &folder(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
            .path()
            .join("map.tmx"),
    )
    .unwrap();
    let door = map.objects().next().unwrap();
    assert_eq!(
        (&*door.name, door.properties.number("keys"), door.bounds().center().round()),
        ("door", Some(3.0), vec2(103.0, 11.0))
    );
    assert_eq!(map.cell_at("é/walls", (101.0, 17.0)), Some(ivec2(0, 1)));

    let (walls, mut world) = (map.collider("walls").unwrap(), World::new());
    assert_eq!(
        [(130.0, 2.0), (118.0, 2.0), (124.0, 9.0), (118.0, 14.0)]
            .map(|point| walls.overlaps(point)),
        [true, false, false, true]
    );
    world.add(walls, ());
    let hero = world.add(Rect::from_center((104.0, 50.0), 4.0), ()).body();
    assert_eq!(
        [-50.0, 50.0].map(|speed| world
            .move_and_slide(hero, (0.0, speed), 1.0, Slide::PLATFORMER)
            .position
            .y),
        [0.0, 14.0]
    );

    let grid = map
        .path_grid("walls", |kind| {
            kind.map_or(1.0, |kind| if kind.class == "ledge" { 2.0 } else { f32::INFINITY })
        })
        .unwrap();
    assert_eq!(PathFinder::new().find(&grid, (0, 0), (2, 0)).unwrap().cost, 5.0);
    assert!(map.collider("wall").unwrap_err().to_string().contains("\"walls\""));
}

#[test]
fn faults_are_named_with_their_file() {
    let deep = "<group>".repeat(100_000);
    let cases = [
        ("chart.png", "gone.png", "gone.png"),
        (" <group", "<tileset firstgid=\"2\" source=\"gone.tsx\"/><group", "gone.tsx"),
        ("orthogonal", "round", "orientation \"round\""),
        ("\"walls\" width=\"3\"", "\"walls\" width=\"2000000000\"", "past the limit"),
        (" <group", &deep, "nested"),
        ("</map>", "", "never closed"),
    ];
    for (old, new, cause) in cases {
        let error = load(&folder(MAP.replacen(old, new, 1)).path().join("map.tmx")).unwrap_err();
        assert!(error.contains("map.tmx") && error.contains(cause), "{error}");
    }
}

#[test]
fn ldtk_levels_have_values_stacked_tiles_and_entities() {
    let layer = r##"{"__identifier":"Walls","__cWid":2,"__cHei":1,"__gridSize":8,"__opacity":1,"__pxTotalOffsetX":0,"__pxTotalOffsetY":0,
        "__tilesetDefUid":1,"layerDefUid":2,"visible":true,"intGridCsv":[0,1],"gridTiles":[],
        "autoLayerTiles":[{"px":[0,0],"src":[0,0],"f":0,"t":0},{"px":[0,0],"src":[8,16],"f":1,"t":17}],
        "entityInstances":[{"__identifier":"Key","__pivot":[0.5,1],"px":[4,8],"width":4,"height":6,
        "fieldInstances":[{"__identifier":"tint","__type":"Color","__value":"#ff0000"}]}]}"##;
    let level = |name| {
        format!(
            r#"{{"identifier":"{name}","worldX":-1,"worldY":-1,"pxWid":16,"pxHei":8,"fieldInstances":[],"layerInstances":[{layer}]}}"#
        )
    };
    let definitions = r##"{"tilesets":[{"uid":1,"relPath":"chart.png","tileGridSize":8}],"layers":[{"uid":2,"intGridValues":[{"value":1,"color":"#000000"}]}]}"##;
    let project = format!(
        r#"{{"defs":{definitions},"worldLayout":"LinearHorizontal","levels":[{},{}]}}"#,
        level("A"),
        level("B")
    );
    let map = load(&folder(project).path().join("map.tmx")).unwrap();
    assert_eq!(
        [(16, 1), (24, 1)].map(|(x, y)| picture(&map).pixel(x, y).unwrap().to_rgba8()),
        [[60, 68, 255, 255], [0; 4]]
    );
    assert_eq!(
        [20.0, 28.0].map(|x| map.collider("B/Walls").unwrap().overlaps((x, 4.0))),
        [false, true]
    );
    let key = map.objects().last().unwrap();
    assert_eq!(
        (key.bounds(), key.properties.get("tint")),
        (Rect::new(18.0, 2.0, 4.0, 6.0), Some(&Property::Color(Color::RED)))
    );
}

#[test]
fn a_template_brings_its_tileset_and_tiles_may_be_elements() {
    let tiles = format!("<data>{}<tile gid=\"3\"/></data>", "<tile/>".repeat(5));
    let text = MAP.replace("<data encoding=\"csv\">0,2147483650,0,1,0,0</data>", &tiles);
    let folder = folder(text.replace(
        "<object id=\"7\"",
        r#"<object id="8" template="a b/key.tx" x="0" y="8"/><object id="7""#,
    ));
    let files = [
        (
            "a b/key.tx",
            r#"<template><tileset firstgid="1" source="set.tsx"/><object gid="2" type="key" width="8" height="8"/></template>"#,
        ),
        (
            "a b/set.tsx",
            r#"<tileset name="small" tilewidth="8" tileheight="8"><image source="../chart.png"/></tileset>"#,
        ),
    ];
    std::fs::create_dir(folder.path().join("a b")).unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let map = load(&folder.path().join("map.tmx")).unwrap();
    assert_eq!(
        [(101, 2), (133, 18)].map(|(x, y)| picture(&map).pixel(x, y).unwrap().to_rgba8()),
        [[36, 8, 255, 255], [132, 8, 255, 255]]
    );
    assert!(map.objects().any(|object| object.class == "key"));
}

//! Small files that ask for much memory or time, against every loader.

use std::io::Write;

use base64::Engine;
use koma::assets::{Asset, Atlas, ImageFrames, Json, Source};
use koma::prelude::*;

const LIMIT: u64 = 8 << 20;
/// Half as much again as the limit and its 1 MiB of slack, and a little for the decoders' own tables.
const MOST: u64 = LIMIT + LIMIT / 2 + (2 << 20);

/// Runs the calling test again with 2 GiB of address space and a minute of CPU time, so that a loader
/// which runs away fails it rather than the machine.
fn capped(test: impl FnOnce()) {
    if std::env::var_os("TEST_IS_CAPPED").is_some() {
        return test();
    }
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", "ulimit -v 2097152; ulimit -t 60; exec \"$@\"", "sh"])
        .arg(std::env::current_exe().unwrap());
    let output = shell
        .args(["--exact", std::thread::current().name().unwrap()])
        .env("TEST_IS_CAPPED", "1")
        .output()
        .unwrap();
    let stdout = String::from_utf8_lossy(&output.stdout);
    assert!(
        stdout.contains(" 1 passed"),
        "{}\n{stdout}{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
}

fn png(side: u32) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    Image::new(side, side, Color::RED).unwrap().save_png(&file).unwrap();
    std::fs::read(file).unwrap()
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

/// The error, if any, of a load that stays within the limit.
fn load<T: Asset>(
    case: &str,
    name: &str,
    contents: impl Into<Vec<u8>>,
    others: &[(&str, Vec<u8>)],
) -> Option<String> {
    let pages = (0..40).map(|index| (format!("{index}.png"), others[0].1.clone()));
    let others = others.iter().map(|(name, bytes)| (name.to_string(), bytes.clone()));
    let mut assets = Assets::new(Source::embedded(
        pages.chain(others).chain([(name.to_owned(), contents.into())]),
    ));
    assets.set_size_limit(LIMIT);
    // The load then runs on this thread, whose allocations are counted.
    assets.set_repeatable(true);
    let mut outcome = Ok(());
    let peak = allocation_counter::measure(|| {
        let _asset = assets.load::<T>(name);
        outcome = assets.wait_all();
    });
    assert!(peak.bytes_max < MOST, "{case}: {} bytes, and {outcome:?}", peak.bytes_max);
    outcome.err().map(|error| error.to_string())
}

#[track_caller]
fn refuses<T: Asset>(
    name: &str,
    others: &[(&str, Vec<u8>)],
    cases: impl IntoIterator<Item = (&'static str, impl Into<Vec<u8>>)>,
) {
    for (case, contents) in cases {
        let error =
            load::<T>(case, name, contents, others).unwrap_or_else(|| panic!("{case} loaded"));
        assert!(error.contains("limit") || error.contains("more than"), "{case}: {error}");
    }
}

#[test]
fn tiled_maps() {
    capped(|| {
        let map = |inside: &str| {
            format!(
                r#"<map version="1.10" orientation="orthogonal" width="512" height="512" tilewidth="16" tileheight="16">{inside}</map>"#
            )
        };
        let tileset = |more: &str| {
            format!(
                r#"<tileset firstgid="1" name="t" tilewidth="16" tileheight="16" {more}><image source="0.png"/></tileset>"#
            )
        };
        let layer = |id: u32| {
            let tiles = base64::engine::general_purpose::STANDARD
                .encode(zlib(&id.to_le_bytes().repeat(512 * 512)));
            format!(
                r#"<layer name="a" width="512" height="512"><data encoding="base64" compression="zlib">{tiles}</data></layer>"#
            )
        };
        let long = format!(
            r#"<properties><property name="a" value="{}"/></properties>"#,
            "x".repeat(100_000)
        );
        let described = format!(
            r#"<tileset name="s" tilewidth="16" tileheight="16"><image source="0.png"/><tile id="0">{long}</tile></tileset>"#
        );
        let others = [
            ("", png(256)),
            ("o.tx", format!("<template><object>{long}</object></template>").into()),
            ("s.tsx", described.into()),
            ("m.tmx", map(&(tileset("") + &layer(1))).into()),
        ];
        let shared = r#"<tileset firstgid="1" source="s.tsx"/>"#;
        let objects =
            |object: &str, count| format!("<objectgroup>{}</objectgroup>", object.repeat(count));
        let chunks = numbered(5000, |x| {
            format!(r#"<chunk x="{}" y="0" width="1" height="1">1</chunk>"#, x * 32)
        });
        let scattered = format!(
            r#"{}<layer width="1" height="1"><data encoding="csv">{chunks}</data></layer>"#,
            tileset("")
        );
        let json_map = |objects: &str, cells: &str| {
            format!(
                r#"{{"tilewidth":8,"tileheight":8,"layers":[{{"type":"objectgroup","objects":{objects}}},{{"data":[{cells}0]}}]}}"#
            )
        };
        let entity = format!(r#"<!DOCTYPE map [<!ENTITY e "{}">]>"#, "x".repeat(100_000));
        refuses::<Handle<TileMap>>(
            "a.tmx",
            &others,
            [
                ("empty layers", map(&layer(0).repeat(60))),
                ("full layers", map(&(tileset("") + &layer(1).repeat(60)))),
                ("scattered chunks", map(&scattered).replace("<map", r#"<map infinite="1""#)),
                ("tiny tiles", map(&tileset("").replace("16", "1"))),
                (
                    "many images",
                    map(&numbered(40, |index| {
                        format!(r#"<imagelayer><image source="{index}.png"/></imagelayer>"#)
                    })),
                ),
                ("tilesets", map(&tileset("").repeat(2000))),
                ("numbers", json_map("[0]", &"1,".repeat(3_000_000))),
                ("values", json_map(&format!("[{}0]", "{\"a\":1},".repeat(100_000)), "")),
                ("a world", format!(r#"{{"maps":[{}]}}"#, r#"{"fileName":"m.tmx"},"#.repeat(100))),
                ("templates", map(&objects(r#"<object template="o.tx"/>"#, 2000))),
                (
                    "inherited properties",
                    map(&format!("{shared}{}", objects(r#"<object gid="1"/>"#, 2000))),
                ),
                ("objects", map(&objects("<object><ellipse/></object>", 30_000))),
                ("elements", map(&"<a/>".repeat(1_000_000))),
                ("entities", entity + &map(&"&e;".repeat(10_000))),
                ("hidden depth", map(&"<a>/>".repeat(100_000))),
                (
                    "attributes",
                    map(&format!("<a {}/>", numbered(100_000, |index| format!("a{index}='' ")))),
                ),
            ],
        );
        assert_eq!(
            load::<Handle<TileMap>>(
                "a wild count",
                "a.tmx",
                map(&tileset(r#"tilecount="4000000000""#)),
                &others
            ),
            None
        );
        assert_eq!(
            load::<Handle<TileMap>>(
                "6 MiB of tiles",
                "a.tmx",
                map(&(tileset("") + &layer(1).repeat(6))),
                &others
            ),
            None
        );
    });
}

#[test]
fn ldtk_projects() {
    capped(|| {
        let level = |more: &str| {
            format!(r#"{{"identifier":"a","worldX":0,"worldY":0,"pxWid":1,"pxHei":1,{more}}}"#)
        };
        let project = |levels: String| {
            format!(
                r#"{{"defs":{{"layers":[{{"uid":1}}],"tilesets":[{{"uid":2,"relPath":"0.png","tileGridSize":8}}]}},"levels":[{levels}]}}"#
            )
        };
        let field = |value: &str| {
            level(&format!(
                r#""fieldInstances":[{{"__identifier":"f","__type":"","__value":[{value}0]}}]"#
            ))
        };
        let tiles = r#"{"px":[0,0],"src":[0,0],"f":0,"t":0},"#.repeat(20_000);
        let stacked = format!(
            r#""fieldInstances":[],"layerInstances":[{{"__identifier":"l","__cWid":1,"__cHei":1,"__gridSize":8,"__opacity":1,
            "__pxTotalOffsetX":0,"__pxTotalOffsetY":0,"__tilesetDefUid":2,"layerDefUid":1,"visible":true,"intGridCsv":[],
            "autoLayerTiles":[],"entityInstances":[],"gridTiles":[{}]}}]"#,
            tiles.trim_end_matches(',')
        );
        let external = level(r#""fieldInstances":[],"externalRelPath":"a.ldtkl""#);
        refuses::<Handle<TileMap>>(
            "a.ldtk",
            &[("", png(8)), ("a.ldtkl", field(&"0,".repeat(50_000)).into())],
            [
                ("stacked tiles", project(level(&stacked))),
                ("numbers", project(field(&"0,".repeat(1_000_000)))),
                ("objects", project(field(&r#"{"":0},"#.repeat(100_000)))),
                ("one level again and again", project(vec![external; 1000].join(","))),
            ],
        );
    });
}

/// An RGBA file of so many layers and frames, each frame with one cel of this side.
fn aseprite(side: u16, layers: usize, frames: u16, cel: u16) -> Vec<u8> {
    let sized = |parts: &[&[u8]]| {
        [&(parts.concat().len() as u32 + 4).to_le_bytes(), &parts.concat()[..]].concat()
    };
    let layer = sized(&[b"\x04\x20\x01\0", &[0; 10], b"\xff\0\0\0\0\0"]);
    let pixels = zlib(&vec![0; usize::from(cel).pow(2) * 4]);
    let image = sized(&[
        b"\x05\x20",
        &[0; 6],
        b"\xff\x02\0",
        &[0; 7],
        &cel.to_le_bytes().repeat(2),
        &pixels,
    ]);
    let link = sized(&[b"\x05\x20", &[0; 6], b"\xff\x01\0", &[0; 9]]);
    let frame = |count: usize, chunks: &[u8]| {
        sized(&[
            b"\xfa\xf1",
            &(count as u16).to_le_bytes(),
            b"\x01\0\0\0",
            &(count as u32).to_le_bytes(),
            chunks,
        ])
    };
    let (first, rest) = (
        frame(layers + 1, &[layer.repeat(layers), image].concat()),
        frame(1, &link).repeat(usize::from(frames) - 1),
    );
    sized(&[
        b"\xe0\xa5",
        &frames.to_le_bytes(),
        &side.to_le_bytes().repeat(2),
        b"\x20\0",
        &[0; 114],
        &first,
        &rest,
    ])
}

#[test]
fn sheets() {
    capped(|| {
        let others = [("", png(512))];
        assert_eq!(load::<Sheet>("a plain one", "a.ase", aseprite(64, 3, 10, 64), &others), None);
        refuses::<Sheet>(
            "a.ase",
            &others,
            [
                ("large frames", aseprite(1024, 1, 100, 1)),
                ("layers", aseprite(1, 60_000, 1, 1)),
                ("a large cel", aseprite(1, 1, 1, 2048)),
                ("one cel again and again", aseprite(1, 1, 5000, 1024)),
            ],
        );
        let packed = |frame: &str, count, meta: &str| {
            format!(
                r#"{{"frames":[{}],"meta":{{"image":"0.png"{meta}}}}}"#,
                vec![frame; count].join(",")
            )
        };
        let (dot, tag) =
            (r#"{"frame":{"w":1,"h":1}}"#, r#"{"name":"a","from":0,"to":0,"repeat":"100000"}"#);
        let names = numbered(40, |index| format!(r#""{index}","#));
        refuses::<Sheet>(
            "a.json",
            &others,
            [
                ("frames", packed(dot, 100_000, "")),
                ("turned frames", packed(r#"{"frame":{"w":512,"h":512},"rotated":true}"#, 100, "")),
                ("tags", packed(dot, 1, &format!(r#","frameTags":[{}]"#, [tag; 10].join(",")))),
                (
                    "itself as a page",
                    packed(
                        dot,
                        1,
                        &format!(
                            r#","related_multi_packs":[{}]"#,
                            [r#""a.json""#; 20_000].join(",")
                        ),
                    ),
                ),
                (
                    "a grid",
                    r#"{"grid":{"imageName":"0","columns":999,"rows":999},"animations":{}}"#
                        .to_owned(),
                ),
                (
                    "images",
                    format!(r#"{{"animations":{{"a":{{"b":{{"imageNames":[{names}"0"]}}}}}}}}"#),
                ),
            ],
        );
        let regions = [
            ("regions", "0.png\n".to_owned() + &"a\nbounds:0,0,1,1\n".repeat(100_000)),
            ("elements", format!("<a>{}</a>", r#"<SubTexture w="1"/>"#.repeat(100_000))),
        ];
        refuses::<Sheet>("a", &others, regions);
        let gif = |side: u16, count| {
            let frame = b"\x2c\0\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0".repeat(count);
            [
                b"GIF89a",
                &side.to_le_bytes().repeat(2)[..],
                b"\x80\0\0\0\0\0\xff\xff\xff",
                &frame,
                b";",
            ]
            .concat()
        };
        let gifs = [
            ("large frames", gif(512, 100)),
            ("huge frames", gif(1400, 2)),
            ("tiny frames", gif(1, 200_000)),
        ];
        refuses::<Sheet>("a.gif", &others, gifs.clone());
        refuses::<Handle<ImageFrames>>("a.gif", &others, gifs);
    });
}

#[test]
fn fonts_atlases_sounds_and_plain_data() {
    capped(|| {
        let others = [("", png(512))];
        let pages = numbered(40, |index| {
            format!("page id={index} file={index}.png\nchar id=65 page={index}\n")
        });
        refuses::<Font>(
            "a.fnt",
            &others,
            [
                ("pages", format!("common lineHeight=8 base=8\n{pages}")),
                ("fields", format!("info {}", "a=b ".repeat(500_000))),
                ("lines", "a b\n".repeat(500_000)),
                ("binary", format!("BMF\x03\x04\0\0\x20\0{}", "\0".repeat(2 << 20))),
                ("depth", "<a>".repeat(20_000)),
                ("objects", format!(r#"{{"chars":[{}{{}}]}}"#, r#"{"":0},"#.repeat(50_000))),
            ],
        );
        let atlas = format!(
            r#"{{"format":"koma-atlas","version":1,"entries":{{}},"pages":[{}]}}"#,
            [r#""0.png""#; 40].join(",")
        );
        refuses::<Handle<Atlas>>("a.json", &others, [("pages", atlas)]);
        refuses::<Handle<Image>>("a.png", &others, [("pixels", png(1500))]);
        assert_eq!(load::<Handle<Image>>("at the limit", "a.png", png(1448), &others), None);
        assert_eq!(
            load::<Handle<String>>("at the limit", "a", vec![b'a'; LIMIT as usize], &others),
            None
        );

        let head = b"RIFF\xff\xff\xff\xffWAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data\xff\xff\xff\xff";
        refuses::<Sound>("a.wav", &others, [("samples", [head, &vec![0; 3 << 20][..]].concat())]);
        let list = |item: &str| format!("[{}]", vec![item; 300_000].join(","));
        refuses::<Handle<Json<serde_json::Value>>>(
            "a",
            &others,
            ["0", "[0]", r#"{"":0}"#].map(|item| (item, list(item))),
        );
        refuses::<Handle<Json<Vec<Option<[u64; 32]>>>>>(
            "a",
            &others,
            [("large items", list("null"))],
        );
        assert_eq!(load::<Handle<Json<Vec<u32>>>>("small items", "a", list("7"), &others), None);
    });
}

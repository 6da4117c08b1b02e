use koma_assets::{AssetError, Assets, Source};
use koma_gfx::Font;
use koma_math::{Random, Vec2, vec2};

use crate::*;

const TEXT_FORM: &str = r#"info face="My Font" size=-8 charset="" padding=0,0,0,0
common lineHeight=10 base=7 pages=2 packed=0
page id=0 file="page one.png"
page id=1 file="C:\art\dos é.png"
chars count=2
char id=65 letter=""" x=1 y=1 width=3 height=5 xoffset=1 yoffset=2 xadvance=6 page=0
char id=233 x=0 y=0 width=2 height=2 xoffset=0 yoffset=5 xadvance=4 page=1
kerning first=65 second=233 amount=-1
"#;
const XML_FORM: &str = r#"<?xml version="1.0"?>
<font><info size="8"/><common lineHeight="10" base="7"/>
<pages><page id="0" file="page one.png"/><page id="1" file="dos &#233;.png"/></pages>
<chars><char id="65" x="1" y="1" width="3" height="5" xoffset="1" yoffset="2" xadvance="6" page="0"/>
<char id="233" x="0" y="0" width="2" height="2" xoffset="0" yoffset="5" xadvance="4" page="1"/></chars>
<kernings><kerning first="65" second="233" amount="-1"/></kernings></font>"#;
const JSON_FORM: &str = r#"{"pages": ["page one.png", "dos é.png"], "info": {"size": 8}, "common": {"lineHeight": 10, "base": 7},
"chars": [{"id": 65, "x": 1, "y": 1, "width": 3, "height": 5, "xoffset": 1, "yoffset": 2, "xadvance": 6, "page": 0},
{"id": 233, "x": 0, "y": 0, "width": 2, "height": 2, "xoffset": 0, "yoffset": 5, "xadvance": 4, "page": 1}],
"kernings": [{"first": 65, "second": 233, "amount": -1}]}"#;

/// Loads a description beside a red page and an 8-bit style white one.
fn binary_form() -> Vec<u8> {
    let words =
        |words: &[i16]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
    let blocks = [
        [words(&[-8, 0, 100, 0, 0, 0, 0]), b"Face\0".into()].concat(),
        [words(&[10, 7, 8, 8, 2]), vec![0; 5]].concat(),
        "page one.png\0dos é.png\0".into(),
        words(&[65, 0, 1, 1, 3, 5, 1, 2, 6, 0x0f00, 233, 0, 0, 0, 2, 2, 0, 5, 4, 0x0f01]),
        words(&[65, 0, 233, 0, -1]),
    ];
    let blocks = blocks.iter().zip(1..).flat_map(|(block, kind)| {
        [&[kind][..], &(block.len() as u32).to_le_bytes(), block].concat()
    });
    b"BMF\x03".iter().copied().chain(blocks).collect()
}

fn load(description: impl AsRef<[u8]>) -> Result<Font, AssetError> {
    let pages = [("page one.png", Color::RED), ("dos é.png", Color::WHITE)];
    load_with(description, &pages.map(|(name, color)| (name, Image::new(8, 8, color).unwrap())))
}

fn load_with(description: impl AsRef<[u8]>, pages: &[(&str, Image)]) -> Result<Font, AssetError> {
    let folder = tempfile::tempdir().unwrap();
    pages
        .iter()
        .for_each(|(name, page)| page.save_png(folder.path().join("fonts").join(name)).unwrap());
    std::fs::write(folder.path().join("fonts/my.FNT"), description).unwrap();
    Assets::new(Source::folder(folder.path())).load::<Font>("fonts/my.FNT").wait()
}

#[test]
fn every_form_draws_its_pages_with_kerning_however_they_are_saved() {
    let mut gfx = gfx(24, 40);
    let hiero = TEXT_FORM.replace("id=233 x", "id=233x");
    assert_ne!(hiero, TEXT_FORM);
    for form in [TEXT_FORM, XML_FORM, JSON_FORM, &hiero] {
        let windows = format!("\u{feff}{}", form.replace('\n', "\r\n"));
        for bytes in [
            form.into(),
            binary_form(),
            windows.clone().into_bytes(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ] {
            let font = load(bytes).unwrap().pixelated(8.0);
            let image =
                frame(&mut gfx, |g| drop(g.text("Aé\nA", Vec2::ZERO).font(&font).size(16.0)));
            assert_pixels(&image, 0, |x, y| match (x / 2, y / 2) {
                (1..=3, 2..=6 | 12..=16) => RED,
                (5..=6, 5..=6) => WHITE,
                _ => BLACK,
            });
            assert_eq!(
                (font.characters(), gfx.text("Aé", Vec2::ZERO).font(&font).measure()),
                (vec!['A', 'é'], vec2(9.0, 10.0))
            );
        }
    }
}

#[test]
fn optional_fields_unused_pages_and_stale_glyphs_may_be_missing() {
    let bare = "char id=65 width=2 height=3\nchar id=66 x=99 width=2 height=3\nchar id=67 page=5";
    let listed =
        format!("common lineHeight=3\npage id=0 file=my.png\npage id=1 file=gone.png\n{bare}");
    for description in [bare, &listed, &format!("page file=renamed.png\n{bare}")] {
        let font = load_with(description, &[("my.png", Image::new(4, 4, Color::RED).unwrap())])
            .unwrap()
            .pixelated(3.0);
        let image = frame(&mut gfx(6, 4), |g| drop(g.text("AA", Vec2::ZERO).font(&font)));
        assert_pixels(&image, 0, |x, y| if x < 4 && y < 3 { RED } else { BLACK });
        assert_eq!(font.characters(), ['A']);
    }
}

#[test]
fn a_packed_page_has_a_glyph_in_each_channel() {
    let glyphs = [('r', 4), ('g', 2), ('b', 1), ('a', 8)].map(|(letter, bit)| {
        format!("char id={} width=4 height=1 yoffset=0 chnl={bit}\n", letter as u32)
    });
    let page = Image::from_rgba(
        4,
        1,
        (0..16).map(|byte| if byte % 5 == 0 { 255 } else { 0 }).collect::<Vec<u8>>(),
    )
    .unwrap();
    let font = load_with(
        format!("common lineHeight=1 packed=1\n{}", glyphs.concat()),
        &[("my.png", page)],
    )
    .unwrap()
    .pixelated(1.0);
    let image = frame(&mut gfx(4, 4), |g| drop(g.text("r\ng\nb\na", Vec2::ZERO).font(&font)));
    assert_pixels(&image, 0, |x, y| if x == y { WHITE } else { BLACK });
}

#[test]
fn a_bitmap_font_takes_an_outline() {
    let font = load(TEXT_FORM).unwrap().pixelated(8.0);
    let image = frame(&mut gfx(8, 10), |g| {
        drop(g.text("A", (1.0, 0.0)).font(&font).outline(1.0, Color::BLUE))
    });
    assert_pixels(&image, 0, |x, y| match (x, y) {
        (2..5, 2..7) => RED,
        (1..6, 1..8) => BLUE,
        _ => BLACK,
    });
}

#[test]
fn a_distance_field_is_sharp_when_enlarged_and_takes_an_outline() {
    // A disc of radius 10 with a range of 8. Red is noise, which the median must ignore.
    let field = |x, y| {
        let level = 0.5 + (10.0 - centre(x, y).distance(vec2(16.0, 16.0))) / 8.0;
        Color::rgb(((x + y) % 2) as f32, level, level)
    };
    let description = "info size=32\ncommon lineHeight=32 base=32\npage id=0 file=disc.png\n\
        distanceField fieldType=msdf distanceRange=8\nchar id=111 x=0 y=0 width=32 height=32 xoffset=0 yoffset=0 xadvance=32";
    let font =
        load_with(description, &[("disc.png", Image::from_fn(32, 32, field).unwrap())]).unwrap();
    for alpha in [1.0, 0.99, 0.4] {
        let image = frame(&mut gfx(256, 256), |g| {
            drop(
                g.text("o", Vec2::ZERO)
                    .font(&font)
                    .size(256.0)
                    .outline(16.0, Color::BLUE)
                    .alpha(alpha),
            )
        });
        assert_pixels(&image, 0, |x, y| match centre(x, y).distance(vec2(128.0, 128.0)) {
            ..78.5 => Some(grey(alpha)),
            81.5..94.5 => Some([0, 0, grey(alpha)[2], 255]),
            97.5.. => Some(BLACK),
            _ => None,
        });
    }
}

#[test]
fn each_fault_is_named_with_its_file() {
    let cases = [
        (TEXT_FORM.replace("page one", "gone"), "fonts/gone.png"),
        (TEXT_FORM.replace("xadvance=6", "xadvance=six"), "\"char id=65\" has xadvance=\"six\""),
        (TEXT_FORM.replace("width=3", "width=30").replace("page=1", "page=7"), "outside its page"),
        (TEXT_FORM.replace("count=2", "count=90"), "only 2 of its 90"),
        (XML_FORM[..200].to_owned(), "XML is invalid"),
        (JSON_FORM[..200].to_owned(), "line 2"),
        ("BMF\u{2}".to_owned(), "older than version 3"),
        ("BMF\u{3}\u{4}\u{9}\0\0\0".to_owned(), "block 4 is cut off"),
        ("hello".to_owned(), "not a TrueType"),
    ];
    for (description, words) in cases {
        let message = load(description).unwrap_err().to_string();
        assert!(message.contains("fonts/my.FNT") && message.contains(words), "{message}");
    }
}

#[test]
fn mangled_descriptions_load_or_fail_but_never_panic() {
    let (mut gfx, mut random, mut loaded) = (gfx(4, 4), Random::new(7), 0);
    for round in 0..300 {
        let mut bytes = [TEXT_FORM, XML_FORM, JSON_FORM][round % 3].as_bytes().to_vec();
        let place = random.range(0..bytes.len());
        bytes.splice(
            place..=place,
            random.pick(&["", "-", "99999", "\"", "=", "\n", "0", ".5"]).unwrap().bytes(),
        );
        match load(bytes) {
            Ok(font) => {
                loaded += u32::from(
                    frame(&mut gfx, |g| {
                        drop(g.text("Aé", Vec2::ZERO).font(&font).outline(1.0, Color::RED))
                    })
                    .width()
                        > 0,
                )
            }
            Err(error) => assert!(!error.to_string().contains("panicked"), "{error}"),
        }
    }
    assert!((30..270).contains(&loaded));
}

#[test]
fn the_outline_of_a_bitmap_font_is_a_ring_too() {
    crate::outlines::assert_outline_is_a_ring(
        &mut gfx(96, 64),
        &load(TEXT_FORM).unwrap(),
        ("AéA", 32.0, 8.0),
        0.0,
    );
}

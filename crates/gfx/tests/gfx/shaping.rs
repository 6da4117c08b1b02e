//! Shaping against HarfBuzz's own `hb-shape`, with the system fonts that `scripts/test` installs.

use std::path::Path;
use std::process::Command;

use koma_gfx::Font;
use koma_math::{Random, Vec2};

use crate::text::ink;
use crate::*;

pub(crate) const DEJAVU: &str = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";
pub(crate) const SERIF: &str = "/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf";
pub(crate) const DEVANAGARI: &str =
    "/usr/share/fonts/truetype/lohit-devanagari/Lohit-Devanagari.ttf";
pub(crate) const EMOJI: &str = "/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf";

pub(crate) const SAMPLES: [&str; 7] = [
    "AVATAR To Wave office affix fjord",
    "de\u{301}ja\u{300} vu, nai\u{308}ve",
    "Score 1234567890",
    "السلام عليكم ورحمة الله",
    "مَرْحَبًا بِالعَالَم",
    "नमस्ते दुनिया",
    "क्षत्रिय हिन्दी कार्य श्री",
];

pub(crate) fn font(path: impl AsRef<Path>) -> Font {
    Font::from_bytes(
        std::fs::read(path).expect("a system font is missing; scripts/test installs it"),
    )
    .unwrap()
}

/// Checks each line's glyph ids, advances and offsets, at a size where a pixel is a font unit.
pub(crate) fn assert_shaped_like_harfbuzz(gfx: &mut Gfx, path: &Path, lines: &[&str]) {
    assert_shaped_with(gfx, (path, &font(path), ""), &[], lines);
}

/// The same for a font with settings and a language, and the options that give those to HarfBuzz.
pub(crate) fn assert_shaped_with(
    gfx: &mut Gfx,
    (path, font, language): (&Path, &Font, &str),
    options: &[&str],
    lines: &[&str],
) {
    let input = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&input, lines.join("\n")).unwrap();
    let mut command = Command::new("hb-shape");
    command
        .args(["--no-glyph-names", "--output-format=json", "--text-file"])
        .arg(input.path())
        .args(options)
        .arg(path);
    let output = String::from_utf8(command.output().expect("hb-shape is needed").stdout).unwrap();
    assert_eq!(output.lines().count(), lines.len());

    let bytes = std::fs::read(path).unwrap();
    let size = f32::from(ttf_parser::Face::parse(&bytes, 0).unwrap().units_per_em());
    for (line, json) in lines.iter().zip(output.lines()) {
        let glyphs: Vec<serde_json::Value> = serde_json::from_str(json).unwrap();
        let expected: Vec<_> = glyphs
            .iter()
            .map(|glyph| ["g", "ax", "dx", "dy"].map(|key| glyph[key].as_f64().unwrap() as f32))
            .collect();
        let layout = gfx
            .text(line, Vec2::ZERO)
            .font(font)
            .language(language)
            .size(size)
            .valign(koma_gfx::VAlign::Baseline)
            .layout();
        let actual = layout.glyphs().iter().scan(0.0, |pen, glyph| {
            let offset = glyph.position().x - std::mem::replace(pen, *pen + glyph.advance());
            Some([glyph.id() as f32, glyph.advance(), offset, -glyph.position().y].map(f32::round))
        });
        assert_eq!(actual.collect::<Vec<_>>(), expected, "{line:?} in {}", path.display());
    }
}

/// Lines of printable ASCII that start with a letter, most of which take the quick way.
pub(crate) fn random_ascii(count: usize) -> Vec<String> {
    let mut random = Random::new(6);
    let mut line = |_| {
        let mut letter = || {
            char::from(if random.chance(0.2) {
                b"fil TAV"[random.range(0..7)]
            } else {
                random.range(b' '..=b'~')
            })
        };
        std::iter::once('T').chain((0..8).map(|_| letter())).collect()
    };
    (0..count).map(&mut line).collect()
}

/// Lines of one script each, with digits and punctuation.
pub(crate) fn random_words(count: usize) -> Vec<String> {
    let alphabets = [
        "éèñßøłİıĳǆșţỆạfil«»",
        "бгдптАУТГЖёйѓїҐ№",
        "αβγΑΤΥάώςΪ",
        "日本語漢字",
        "あいうがぱー、。",
        "한글점수",
    ];
    let mut random = Random::new(7);
    let line = |index: usize| {
        let own: Vec<_> = alphabets[index % alphabets.len()].chars().collect();
        let shared: Vec<_> = " 0147.,-–’!€".chars().collect();
        let letter = |_| {
            *if random.chance(0.7) { &own } else { &shared }
                .iter()
                .cycle()
                .nth(random.range(0..999))
                .unwrap()
        };
        [own[0]].into_iter().chain((0..7).map(letter)).collect()
    };
    (0..count).map(line).collect()
}

#[test]
fn latin_arabic_and_devanagari_match_harfbuzz() {
    let mut gfx = gfx(1, 1);
    assert_shaped_like_harfbuzz(&mut gfx, DEJAVU.as_ref(), &SAMPLES[..5]);
    assert_shaped_like_harfbuzz(&mut gfx, DEVANAGARI.as_ref(), &SAMPLES[5..]);
}

#[test]
fn the_quick_way_for_simple_text_matches_harfbuzz() {
    let is_alphabetic = |line: &String| line.chars().all(|own| own < '\u{3000}');
    let lines: Vec<_> =
        random_ascii(3000).into_iter().chain(random_words(3000)).filter(is_alphabetic).collect();
    let lines: Vec<_> = lines.iter().map(String::as_str).collect();
    for path in [DEJAVU, SERIF] {
        assert_shaped_like_harfbuzz(&mut gfx(1, 1), path.as_ref(), &lines);
    }
}

#[test]
fn a_simple_label_is_placed_as_one_that_could_wrap() {
    use koma_gfx::{Align, VAlign};
    let mut gfx = gfx(1, 1);
    for (line, turn) in random_ascii(600).into_iter().chain([String::new()]).zip(0..) {
        let align = [Align::Left, Align::Center, Align::Right, Align::End][turn % 4];
        let valign = [VAlign::Top, VAlign::Middle, VAlign::Bottom, VAlign::Baseline][turn / 4 % 4];
        let [simple, full] = [f32::INFINITY, 1e9].map(|wrap| {
            let label = gfx.text(&line, Vec2::ZERO).size(9.0 + (turn % 23) as f32).wrap(wrap);
            label.align(align).valign(valign).letter_gap((turn % 3) as f32).layout()
        });
        let places = |layout: &koma_gfx::TextLayout| {
            let corners = [layout.bounds().min(), layout.bounds().max()];
            layout.glyphs().iter().map(koma_gfx::Glyph::position).chain(corners).collect::<Vec<_>>()
        };
        let (simple, full) = (places(&simple), places(&full));
        assert_eq!(simple.len(), full.len(), "{line:?}");
        assert!(simple.iter().zip(&full).all(|(a, b)| a.distance(*b) < 1e-3), "{line:?}");
    }
}

#[test]
fn fallbacks_are_tried_in_order_and_a_colour_span_does_not_part_joined_letters() {
    let mut gfx = gfx(1, 1);
    let (chain, dejavu, devanagari) =
        (font(SERIF).fallback(&font(DEVANAGARI)), font(DEJAVU), font(DEVANAGARI));
    let mut ids = |text: &str, font: &Font| {
        let layout = gfx
            .text(text, Vec2::ZERO)
            .font(font)
            .span(text.len() - 2..text.len(), koma_gfx::SpanStyle::new().color(Color::RED))
            .layout();
        layout.glyphs().iter().map(koma_gfx::Glyph::id).collect::<Vec<_>>()
    };
    let expected = [ids("Hi", &font(SERIF)), ids("श्री", &devanagari), ids("سلم", &dejavu)].concat();
    assert_eq!(ids("Hiश्रीسلم", &chain), expected);
    assert!(!expected.contains(&0));
}

#[test]
fn emoji_keep_their_colours_join_into_one_and_sit_on_the_line() {
    let (mut gfx, font) = (gfx(80, 80), Font::default().fallback(&font(EMOJI)));
    let image = frame(&mut gfx, |g| {
        drop(g.text("🟥", (10.0, 5.0)).font(&font).size(48.0).color(Color::BLUE))
    });
    let [red, green, blue, _] = at(&image, 40, 40);
    assert!(red > 200 && green < 100 && blue < 100);
    let line =
        gfx.text("🟥", Vec2::ZERO).font(&font).size(48.0).layout().bounds().translate((10.0, 5.0));
    assert!(ink(&image).center().distance(line.center()) < 4.0 && ink(&image).width > 48.0);
    assert_eq!(gfx.text("👨‍👩‍👧🇯🇵", Vec2::ZERO).font(&font).layout().glyphs().len(), 2);
}

#[test]
fn each_face_of_a_collection_can_be_chosen() {
    let members = [DEJAVU, SERIF].map(|path| std::fs::read(path).unwrap());
    let mut collection = b"ttcf\0\x01\0\0\0\0\0\x02________".to_vec();
    for (index, mut member) in members.clone().into_iter().enumerate() {
        // In a collection, a table's offset counts from the start of the whole file.
        let start = collection.len() as u32;
        collection[12 + index * 4..][..4].copy_from_slice(&start.to_be_bytes());
        for table in 0..usize::from(member[5]) {
            let offset = &mut member.as_chunks_mut::<4>().0[5 + table * 4];
            *offset = (u32::from_be_bytes(*offset) + start).to_be_bytes();
        }
        collection.extend(member);
    }
    let (mut gfx, collection) = (gfx(64, 32), Font::from_bytes(collection).unwrap());
    let mut sample = |font: &Font| frame(&mut gfx, |g| drop(g.text("Rag", Vec2::ZERO).font(font)));
    for (index, member) in members.into_iter().enumerate() {
        assert_eq!(sample(&collection.face(index)), sample(&Font::from_bytes(member).unwrap()));
    }
    assert_ne!(sample(&collection), sample(&collection.face(9)));
}

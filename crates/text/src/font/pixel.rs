//! The built-in pixel font.

use koma_assets::{Handle, Image};
use koma_math::{Color, Rect, vec2};

use super::{BitmapFont, BitmapGlyph, Face, FaceKind};

/// A line for each character: the rows from the top of a capital down to its own top, and then its rows.
const DRAWINGS: &str = include_str!("pixel.txt");
/// Each accent, the letters that have it, and those letters without.
const ACCENTS: [([&str; 2], &str, &str); 12] = [
    ([".#..", "..#."], "àèìòùÀÈÌÒÙ", "aeıouAEIOU"),
    (["..#.", ".#.."], "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ", "aeıouycnszAEIOUYCNSZ"),
    ([".#..", "#.#."], "âêîôûÂÊÎÔÛ", "aeıouAEIOU"),
    (["#.#.", "...."], "äëïöüÿÄËÏÖÜŸ", "aeıouyAEIOUY"),
    (["####", "...."], "ãñõÃÑÕ", "anoANO"),
    ([".##.", ".##."], "åÅůŮ", "aAuU"),
    (["#.#.", ".#.."], "čěňřšžČĎĚŇŘŠŤŽ", "cenrszCDENRSTZ"),
    (["#..#", ".##."], "ăğĂĞ", "agAG"),
    ([".#.#", "#.#."], "őűŐŰ", "ouOU"),
    ([".#..", "...."], "żŻİ", "zZI"),
    (["..#.", "...#"], "ąęĄĘ", "aeAE"),
    ([".#..", "#..."], "çÇşŞ", "cCsS"),
];
const SIZE: f32 = 8.0;
/// A cell has two rows for an accent, seven for a capital and two for a tail.
const CELL: [u32; 2] = [9, 11];
const BASELINE: f32 = 9.0;
const COLUMNS: u32 = 16;

/// Rows of pixels, each with its height in the cell.
type Drawing = Vec<(u32, &'static str)>;

fn drawings() -> Vec<(char, Drawing)> {
    let parse = |line: &'static str| {
        let mut words = line.split_ascii_whitespace();
        let (character, top): (char, u32) =
            (words.next()?.chars().next()?, words.next()?.parse().ok()?);
        Some((character, (top + 2..).zip(words).collect()))
    };
    let mut all: Vec<(char, Drawing)> = DRAWINGS.lines().filter_map(parse).collect();
    for (accent, letters, plain) in ACCENTS {
        for (letter, plain) in letters.chars().zip(plain.chars()) {
            let rows = all
                .iter()
                .find(|(own, _)| *own == plain)
                .map(|(_, rows)| rows.clone())
                .unwrap_or_default();
            let top = match plain {
                _ if "çÇşŞąęĄĘ".contains(letter) => 9,
                'A'..='Z' => 0,
                _ => 1 + u32::from(accent[1] == "...."),
            };
            all.push((letter, rows.into_iter().chain((top..).zip(accent)).collect()));
        }
    }
    all.extend(
        [(' ', ".."), ('\u{a0}', ".."), ('\u{202f}', ".")]
            .map(|(space, row)| (space, vec![(0, row)])),
    );
    all
}

pub(super) fn face() -> Option<Face> {
    let all = drawings();
    let rows = (all.len() as u32).div_ceil(COLUMNS);
    let mut page = Image::new(COLUMNS * CELL[0], rows * (CELL[1] + 1), Color::TRANSPARENT).ok()?;
    let glyphs = all.iter().zip(0..).map(|((_, drawing), cell)| {
        let (left, top) = (cell % COLUMNS * CELL[0], cell / COLUMNS * (CELL[1] + 1));
        for (y, row) in drawing {
            for (x, _) in (0..).zip(row.bytes()).filter(|(_, pixel)| *pixel == b'#') {
                page.set_pixel(left + x, top + y, Color::WHITE);
            }
        }
        let advance = drawing[0].1.len() as f32 + 1.0;
        let source = Rect::new(left as f32, top as f32, advance, CELL[1] as f32);
        BitmapGlyph { page: 0, source, offset: vec2(0.0, -BASELINE), advance }
    });
    let font = BitmapFont {
        size: SIZE,
        glyphs: glyphs.collect(),
        ids: all.iter().map(|(character, _)| *character).zip(0..).collect(),
        kerning: Default::default(),
        pages: vec![Handle::new(page)],
        field_range: None,
    };
    Some(Face {
        ascent: BASELINE / SIZE,
        line_height: CELL[1] as f32 / SIZE,
        natural_size: SIZE,
        kind: FaceKind::Bitmap(font),
    })
}

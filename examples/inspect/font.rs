use koma::prelude::*;

use crate::Report;

const WIDTH: f32 = 900.0;
const SAMPLES: [&str; 5] = [
    "Sphinx of black quartz, judge my vow",
    "مرحبا بالعالم",
    "नमस्ते दुनिया",
    "こんにちは、世界",
    "Привет, мир",
];

/// A specimen: the samples that the font can set, then its first characters.
pub(crate) fn read(font: &Font) -> koma::Result<Report> {
    let known = font.wait()?.characters();
    let can_set = |sample: &&str| {
        sample.chars().all(|letter| letter == ' ' || known.binary_search(&letter).is_ok())
    };
    let samples: Vec<_> = SAMPLES.into_iter().filter(can_set).collect();
    let printable = known.iter().filter(|letter| !letter.is_whitespace() && !letter.is_control());
    let characters: String = printable.take(200).flat_map(|&letter| [letter, ' ']).collect();

    let mut gfx = Gfx::new(1, 1)?;
    let blocks = [(samples.join("\n"), 40.0), (samples.join("  "), 16.0), (characters, 28.0)];
    let blocks = blocks.iter().filter(|(text, _)| !text.is_empty());
    let layouts: Vec<_> = blocks
        .map(|(text, size)| {
            gfx.text(text, Vec2::ZERO).font(font).size(*size).wrap(WIDTH - 48.0).layout()
        })
        .collect();
    let height = layouts.iter().map(|layout| layout.size().y + 24.0).sum::<f32>() + 24.0;
    let canvas = gfx.canvas(WIDTH as u32, height.min(2048.0) as u32)?;
    gfx.with(&canvas, |gfx| {
        gfx.clear(Color::hex(0x1b1b27));
        layouts.iter().fold(24.0, |top, layout| {
            gfx.text_layout(layout, (24.0, top));
            top + layout.size().y + 24.0
        });
    });
    let facts = serde_json::json!({ "glyphs": font.glyph_count(), "characters": known.len() });
    Ok(Report { facts, picture: gfx.read_canvas(&canvas)?, sound: None })
}

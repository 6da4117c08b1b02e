//! Where text goes.

use koma_gfx::{Align, SpanStyle, TextLayout, VAlign};
use koma_math::{Random, Vec2};

use crate::*;

/// DejaVu Sans has 2,048 units to the em: 1,901 above the baseline, 483 below, and digits 1,303 wide.
const ASCENT: f32 = 92.82;
const LINE: f32 = 116.41;
const DIGIT: f32 = 63.62;

fn lines(layout: &TextLayout) -> Vec<&str> {
    layout.lines().map(|(bytes, _)| &layout.text()[bytes]).collect()
}

#[track_caller]
fn assert_close(actual: impl Into<Vec2>, expected: impl Into<Vec2>) {
    let (actual, expected) = (actual.into(), expected.into());
    assert!(actual.abs_diff_eq(expected, 0.15), "{actual}, expected {expected}");
}

#[test]
fn lines_are_aligned_each_by_its_own_width() {
    let mut gfx = gfx(1, 1);
    for (align, share) in [(Align::Left, 0.0), (Align::Center, 0.5), (Align::Right, 1.0)] {
        for (valign, top) in [
            (VAlign::Top, 0.0),
            (VAlign::Middle, -LINE),
            (VAlign::Baseline, -ASCENT),
            (VAlign::Bottom, -2.0 * LINE),
        ] {
            let layout =
                gfx.text("0000\r\n00", Vec2::ZERO).size(100.0).align(align).valign(valign).layout();
            let boxes: Vec<_> = layout.lines().map(|(_, rect)| rect).collect();
            assert_close(boxes[0].min(), (-4.0 * DIGIT * share, top));
            assert_close(boxes[1].min(), (-2.0 * DIGIT * share, top + LINE));
            assert_close(layout.size(), (4.0 * DIGIT, 2.0 * LINE));
        }
    }
}

#[test]
fn the_baseline_and_height_do_not_depend_on_the_letters() {
    let mut gfx = gfx(1, 1);
    for text in ["x", "ÅÉ", "gjy", "漢"] {
        let layout = gfx.text(text, Vec2::ZERO).size(100.0).layout();
        assert_close((layout.glyphs()[0].position().y, layout.size().y), (ASCENT, LINE));
    }
    assert_close(gfx.text("", Vec2::ZERO).size(100.0).measure(), (0.0, LINE));
    assert_close(gfx.text("\n", Vec2::ZERO).size(100.0).measure(), (0.0, 2.0 * LINE));
}

#[test]
fn spacing_gaps_tabs_and_span_sizes_follow_their_formulas() {
    let mut gfx = gfx(1, 1);
    let spaced = gfx
        .text("000\n0", Vec2::ZERO)
        .size(100.0)
        .spacing((2.0, 1.5))
        .letter_gap(10.0)
        .line_gap(7.0)
        .measure();
    assert_close(spaced, (6.0 * DIGIT + 20.0, 2.5 * LINE + 7.0));
    assert_close(gfx.text("0\t0", Vec2::ZERO).size(100.0).measure(), (200.0 + DIGIT, LINE));
    let mixed = gfx
        .text("00\n0", Vec2::ZERO)
        .size(100.0)
        .span(1..2, SpanStyle::new().size(200.0))
        .measure();
    assert_close(mixed, (3.0 * DIGIT, 3.0 * LINE));
}

#[test]
fn lines_break_where_unicode_allows_or_else_inside_a_word() {
    let mut gfx = gfx(1, 1);
    let mut wrapped = |text: &str, digits: f32| {
        lines(&gfx.text(text, Vec2::ZERO).size(100.0).wrap(digits * DIGIT).layout()).join("|")
    };
    assert_eq!(wrapped("11 22 333", 5.0), "11 22 |333");
    assert_eq!(wrapped("non-stop", 5.0), "non-|stop");
    assert_eq!(wrapped("1 22\u{a0}33", 5.0), "1 |22\u{a0}33");
    assert_eq!(wrapped("1234567 8", 3.0), "123|456|7 8");
    assert_eq!(wrapped("ne\u{301}e", 0.0), "n|e\u{301}|e");
    // Between any two ideographs, but never before a full stop.
    assert_eq!(wrapped("日本語。です", 2.9), "日本|語。で|す");
}

#[test]
fn random_text_wraps_within_its_width_and_loses_nothing() {
    let (mut gfx, mut random) = (gfx(1, 1), Random::new(8));
    let pieces = [
        "word", " ", "  ", "fi", "-", "\n", "e\u{301}", "אבג", "(", "12", "\t", "漢", "\u{202e}",
        "\0",
    ];
    for _ in 0..400 {
        let text: String =
            (0..random.range(0..30)).map(|_| pieces[random.range(0..pieces.len())]).collect();
        let width = random.range(30.0..200.0);
        let layout = gfx.text(&text, Vec2::ZERO).wrap(width).layout();
        assert_eq!(lines(&layout).concat(), text.replace('\n', ""));
        assert!(
            layout.size().x <= width + 0.02 || text.contains('\t'),
            "{text:?} at {width}: {}",
            layout.size()
        );
        let (index, point) = (random.range(0..text.len() + 2), random.direction() * 99.0);
        assert!(
            layout.caret(index).min().is_finite() && text.is_char_boundary(layout.index_at(point))
        );
    }
}

#[test]
fn text_in_a_rectangle_is_wrapped_and_aligned_within_it() {
    let mut gfx = gfx(100, 100);
    let boxed = frame(&mut gfx, |g| {
        drop(g.text_rect("one two three", (10.0, 20.0, 80.0, 70.0)).centered())
    });
    assert_eq!(frame(&mut gfx, |g| drop(g.text("one two\nthree", (50.0, 55.0)).centered())), boxed);
}

#[test]
fn carets_and_points_map_to_each_other() {
    let mut gfx = gfx(1, 1);
    let layout = gfx.text("12 34\n\n5", Vec2::ZERO).size(100.0).wrap(3.0 * DIGIT).layout();
    for (index, column, row) in
        [(0, 0.0, 0.0), (2, 2.0, 0.0), (3, 0.0, 1.0), (5, 2.0, 1.0), (6, 0.0, 2.0), (8, 1.0, 3.0)]
    {
        assert_close(layout.caret(index).min(), (column * DIGIT, row * LINE));
        assert_eq!(layout.index_at(layout.caret(index).center() + 9.0), index);
    }
    assert_eq!(
        [
            layout.index_at((-99.0, -99.0)),
            layout.index_at((999.0, 9.0)),
            layout.index_at((999.0, 9999.0))
        ],
        [0, 2, 8]
    );

    let ligature = gfx.text("fie\u{301}", Vec2::ZERO).size(100.0).layout();
    assert_eq!(ligature.glyphs().len(), 2);
    assert_close(ligature.caret(1).min(), (ligature.glyphs()[0].advance() / 2.0, 0.0));
    assert_eq!(ligature.caret(3), ligature.caret(2), "no caret parts a letter from its accent");
}

#[test]
fn mixed_directions_come_out_in_visual_order() {
    let mut gfx = gfx(1, 1);
    let mut visual = |text: &str, width: f32| {
        let layout = gfx.text(text, Vec2::ZERO).wrap(width).layout();
        assert!(
            layout
                .glyphs()
                .chunk_by(|a, b| a.position().y == b.position().y)
                .all(|line| line.is_sorted_by_key(|glyph| glyph.position().x))
        );
        layout
            .glyphs()
            .iter()
            .filter_map(|glyph| text[glyph.index()..].chars().next())
            .collect::<String>()
    };
    assert_eq!(visual("ab \u{5d0}\u{5d1} 12 \u{5d2} c", 999.0), "ab \u{5d2} 12 \u{5d1}\u{5d0} c");
    assert_eq!(visual("\u{5d0}\u{5d1} ab!", 999.0), "!ab \u{5d1}\u{5d0}");
    // The first word is on the first line, although it is the rightmost when they share one.
    assert_eq!(visual("\u{5d0}\u{5d1} \u{5d2}\u{5d3}", 30.0), " \u{5d1}\u{5d0}\u{5d3}\u{5d2}");

    let hebrew = gfx.text("\u{5d0}\u{5d1}", Vec2::ZERO).layout();
    assert_close((hebrew.caret(0).x, hebrew.caret(4).x), (hebrew.size().x, 0.0));
}

#[test]
fn a_megabyte_is_laid_out_and_only_the_lines_in_view_are_drawn() {
    let (mut gfx, text) = (gfx(64, 64), "0123 5678 ".repeat(100_000));
    let layout = gfx.text(&text, Vec2::ZERO).wrap(60.0).layout();
    assert_eq!((layout.lines().len(), layout.glyphs().len()), (200_000, 1_000_000));
    assert!(area(&frame(&mut gfx, |g| drop(g.text_layout(&layout, (0.0, -9000.0))))) > 100.0);
    assert!(gfx.stats().quads < 50);
}

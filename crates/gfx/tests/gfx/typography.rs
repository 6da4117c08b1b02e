//! Scripts, and the choices of how text is set. It uses the system fonts that `scripts/test` installs.

use koma_gfx::{Align, Font, SpanStyle, TextDirection, TextLayout, VAlign};
use koma_math::{Random, Rect, Vec2};

use crate::shaping::{
    DEVANAGARI, EMOJI, SERIF, assert_shaped_with, font, random_ascii, random_words,
};
use crate::text::ink;
use crate::*;

const INTER: &str = "/usr/share/fonts/truetype/inter-vf/Inter.var.ttf";

fn ids(layout: &TextLayout) -> Vec<u32> {
    layout.glyphs().iter().map(|glyph| glyph.id()).collect()
}

/// The first and past-the-last column in which a channel is lit.
fn columns(image: &Image, channel: usize) -> Option<(u32, u32)> {
    let mut lit =
        (0..image.width()).filter(|&x| (0..image.height()).any(|y| at(image, x, y)[channel] > 100));
    lit.clone().next().zip(lit.next_back().map(|last| last + 1))
}

#[test]
fn a_span_colours_exactly_its_letters_inside_a_ligature() {
    let mut gfx = gfx(160, 80);
    let apart = Font::default().feature("liga", 0);
    for (text, bytes) in [("fi", 1..2), ("fl", 0..1), ("off", 2..3), ("ffi", 1..2)] {
        let [spanned, expected] = [&Font::default(), &apart].map(|font| {
            frame(&mut gfx, |g| {
                drop(
                    g.text(text, (5.0, 5.0))
                        .font(font)
                        .size(50.0)
                        .color(Color::BLUE)
                        .span(bytes.clone(), SpanStyle::new().color(Color::RED)),
                )
            })
        });
        assert!(spanned == expected && columns(&spanned, 0).is_some(), "{text}");
    }
    // Lam and alef must be one glyph. The lam comes first, on the right.
    let plain = frame(&mut gfx, |g| drop(g.text("لا", (5.0, 5.0)).size(60.0).color(Color::RED)));
    let halves = frame(&mut gfx, |g| {
        drop(
            g.text("لا", (5.0, 5.0))
                .size(60.0)
                .color(Color::BLUE)
                .span(0..2, SpanStyle::new().color(Color::RED)),
        )
    });
    assert_pixels(&plain, 0, |x, y| [at(&halves, x, y)[0] + at(&halves, x, y)[2], 0, 0, 255]);
    assert!(columns(&halves, 2).unwrap().1 <= columns(&halves, 0).unwrap().0);
}

#[test]
fn a_ligature_is_revealed_a_letter_at_a_time() {
    let mut gfx = gfx(160, 80);
    for text in ["office", "لالا"] {
        let layout = gfx.text(text, Vec2::ZERO).size(50.0).layout();
        assert!(layout.glyphs().len() < text.chars().count());
        let steps: Vec<_> = (0..=text.chars().count())
            .map(|count| {
                frame(&mut gfx, |g| drop(g.text_layout(&layout, (5.0, 5.0)).reveal(count)))
            })
            .collect();
        assert!(steps.windows(2).all(|pair| area(&pair[1]) > area(&pair[0]) + 30.0), "{text}");
        assert!(
            steps[steps.len() - 1] == frame(&mut gfx, |g| drop(g.text_layout(&layout, (5.0, 5.0))))
        );
    }
}

#[test]
fn letter_spacing_parts_only_the_words_of_joined_scripts() {
    let (mut gfx, font) = (gfx(1, 1), Font::default().fallback(&font(DEVANAGARI)));
    for word in ["سمع", "مَرْحَبًا", "سـلام", "नमस्ते", "किताब"]
    {
        let plain = gfx.text(word, Vec2::ZERO).font(&font).layout();
        let halves = word.char_indices().nth(2).unwrap().0..99;
        let spaced = gfx
            .text(word, Vec2::ZERO)
            .font(&font)
            .letter_gap(4.0)
            .spacing((1.3, 1.0))
            .span(halves, SpanStyle::new().color(Color::RED))
            .layout();
        let places = |layout: &TextLayout| {
            layout.glyphs().iter().map(|glyph| (glyph.id(), glyph.position())).collect::<Vec<_>>()
        };
        assert_eq!(places(&plain), places(&spaced), "{word}");

        let mut width = |gap: f32| {
            gfx.text(format_args!("{word} {word}"), Vec2::ZERO)
                .font(&font)
                .letter_gap(gap)
                .measure()
                .x
        };
        assert!((width(4.0) - width(0.0) - 8.0).abs() < 0.01, "{word}");
    }
}

#[test]
fn emoji_follow_their_default_presentation_and_both_selectors() {
    let (mut gfx, emoji) = (gfx(40, 40), font(EMOJI));
    let mut has_color = |font: &Font, text: &str| {
        let image = frame(&mut gfx, |g| {
            drop(g.text(text, (4.0, 4.0)).font(font).size(26.0).color(Color::BLACK))
        });
        image.rgba().chunks(4).any(|pixel| pixel[..3] != [0; 3])
    };
    let chain = Font::default().fallback(&emoji);
    // From Unicode's emoji-data.txt: these have Emoji_Presentation, and the next only Emoji.
    for default in "☔☕♈♓♿⚓⚡⚪⚫😀".chars() {
        assert!(
            has_color(&chain, &default.to_string())
                && !has_color(&chain, &format!("{default}\u{fe0e}")),
            "{default}"
        );
    }
    for plain in "☀☺❤✈♠↔™".chars() {
        assert!(
            !has_color(&chain, &plain.to_string())
                && has_color(&chain, &format!("{plain}\u{fe0f}")),
            "{plain}"
        );
        assert!(!has_color(&emoji, &format!("{plain}\u{fe0e}")), "{plain}");
    }
    for sequence in ["☝🏽", "1\u{fe0f}\u{20e3}", "🇧🇷", "❤\u{200d}🔥", "🌡"] {
        assert!(has_color(&chain, sequence), "{sequence}");
    }
    assert!(!has_color(&chain, "1") && !has_color(&chain, "#"));
}

#[test]
fn a_soft_hyphen_shows_only_at_a_break_and_has_room_there() {
    let mut gfx = gfx(200, 80);
    let word = "won\u{ad}der\u{ad}ment";
    let mut drawn = |text: &str, width: f32| {
        frame(&mut gfx, |g| {
            drop(g.text(text, (0.0, 0.0)).font(&Font::default().feature("kern", 0)).wrap(width))
        })
    };
    assert!(drawn(word, 200.0) == drawn("wonderment", 200.0));
    assert!(drawn(word, 100.0) == drawn("wonder-\nment", 200.0));
    assert!(drawn(word, 78.0) == drawn("won-\nder-\nment", 200.0));
}

#[test]
fn start_and_end_follow_each_paragraphs_direction() {
    let (mut gfx, area) = (gfx(1, 1), Rect::new(0.0, 0.0, 300.0, 100.0));
    let mut sides = |text: &str, align: Align, direction: TextDirection| {
        let layout = gfx.text_rect(text, area).align(align).direction(direction).layout();
        let lines = layout.lines().map(|(_, line)| line.translate(layout.position_in(area)));
        lines
            .map(|line| {
                if line.x.abs() < 0.01 {
                    'L'
                } else if (line.right() - 300.0).abs() < 0.01 {
                    'R'
                } else {
                    '?'
                }
            })
            .collect::<String>()
    };
    assert_eq!(sides("Hello\nשלום", Align::Start, TextDirection::Auto), "LR");
    assert_eq!(sides("Hello\nשלום", Align::End, TextDirection::Auto), "RL");
    assert_eq!(sides("Hello\nשלום\n", Align::Start, TextDirection::RightToLeft), "RRR");
    assert_eq!(sides("Hello\nשלום", Align::Justify, TextDirection::LeftToRight), "LL");

    let mut order = |direction| {
        gfx.text("A ש!", Vec2::ZERO)
            .direction(direction)
            .layout()
            .glyphs()
            .iter()
            .map(|glyph| glyph.index())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        [order(TextDirection::Auto), order(TextDirection::RightToLeft)],
        [[0, 1, 2, 4], [4, 2, 1, 0]]
    );
    let at_a_point = gfx.text("שלום", Vec2::ZERO).align(Align::Start).layout();
    assert_eq!(
        (at_a_point.bounds().right(), at_a_point.size()),
        (0.0, gfx.text("שלום", Vec2::ZERO).measure())
    );
}

#[test]
fn justified_lines_fill_the_width_but_for_each_paragraphs_last() {
    let (mut gfx, mut random) = (gfx(1, 1), Random::new(1));
    for (words, joiner) in [
        (["a", "well", "told", "tale"], " "),
        (["של", "שלום", "עולם", "אב"], " "),
        (["日本", "語", "の", "文章。"], ""),
    ] {
        for _ in 0..30 {
            let text = [(); 30].map(|()| *random.pick(&words).unwrap()).join(joiner);
            let (width, gap) = (random.range(150.0..250.0), random.range(-1.0..2.0_f32).max(0.0));
            let [ragged, even] = [Align::Start, Align::Justify].map(|align| {
                gfx.text(&text, Vec2::ZERO).wrap(width).letter_gap(gap).align(align).layout()
            });
            for ((bytes, line), (plain_bytes, plain)) in even.lines().zip(ragged.lines()) {
                let expected = if bytes.end == text.len() { plain.width } else { width };
                assert!(
                    bytes == plain_bytes && (line.width - expected).abs() < 0.05,
                    "{text}: {line:?} in {width}"
                );
            }
        }
    }
}

#[test]
fn a_kept_layout_goes_back_into_its_box() {
    let (mut gfx, area) = (gfx(300, 200), Rect::new(40.0, 30.0, 200.0, 120.0));
    for align in
        [Align::Left, Align::Center, Align::Right, Align::Start, Align::End, Align::Justify]
    {
        for valign in [VAlign::Top, VAlign::Middle, VAlign::Bottom] {
            let text = "Some words that wrap in a box\nשלום";
            let direct =
                frame(&mut gfx, |g| drop(g.text_rect(text, area).align(align).valign(valign)));
            let layout = gfx.text_rect(text, area).align(align).valign(valign).layout();
            assert!(direct == frame(&mut gfx, |g| drop(g.text_layout_rect(&layout, area))));
            assert_eq!(area.grow(1.0).intersection(ink(&direct)), Some(ink(&direct)));
        }
    }
}

#[test]
fn features_languages_and_axes_shape_as_in_harfbuzz() {
    let (mut gfx, inter, serif) = (gfx(1, 1), font(INTER), font(SERIF));
    let lines = [random_ascii(300), random_words(600)].concat();
    let lines: Vec<_> = lines
        .iter()
        .map(String::as_str)
        .filter(|line| line.chars().all(|own| own < '\u{3000}' && own != 'ǆ'))
        .collect();
    let cases = [
        (INTER, inter.feature("tnum", 1).feature("zero", 1), "", "--features=tnum,zero"),
        (INTER, inter.feature("calt", 0).feature("kern", 0), "", "--features=-calt,-kern"),
        (INTER, inter.weight(730.0).axis("slnt", -4.0), "", "--variations=wght=730,slnt=-4"),
        (
            INTER,
            inter.weight(1e9).axis("none", 3.0).axis("too long", 1.0),
            "",
            "--variations=wght=900",
        ),
        (SERIF, serif.feature("liga", 0), "", "--features=-liga"),
        (SERIF, serif.clone(), "sr_RS.UTF-8", "--language=sr"),
        (SERIF, serif.clone(), "TR", "--language=tr"),
    ];
    for (path, font, language, option) in &cases {
        assert_shaped_with(&mut gfx, (path.as_ref(), font, language), &[option], &lines);
    }
    assert_ne!(
        ids(&gfx.text("б", Vec2::ZERO).font(&serif).language("sr").layout()),
        ids(&gfx.text("б", Vec2::ZERO).font(&serif).layout())
    );
    let mut width = |text: &str| gfx.text(text, Vec2::ZERO).font(&cases[0].1).measure().x;
    assert_eq!(width("111"), width("808"));
}

#[test]
fn a_variable_font_draws_at_its_weight() {
    let (mut gfx, inter) = (gfx(80, 120), font(INTER));
    let bytes = std::fs::read(INTER).unwrap();
    for weight in [100.0, 400.0, 900.0] {
        let mut face = ttf_parser::Face::parse(&bytes, 0).unwrap();
        face.set_variation(ttf_parser::Tag::from_bytes(b"wght"), weight).unwrap();
        let stem = face.glyph_bounding_box(face.glyph_index('I').unwrap()).unwrap();
        let expected = f32::from(stem.width())
            * f32::from(stem.height())
            * (100.0 / f32::from(face.units_per_em())).powi(2);
        assert_area(
            &frame(&mut gfx, |g| {
                drop(g.text("I", (9.0, 0.0)).font(&inter.weight(weight)).size(100.0))
            }),
            expected,
            0.02,
        );
    }
}

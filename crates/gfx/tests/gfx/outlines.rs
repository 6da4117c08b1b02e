//! Outlined text is one picture.

use koma_gfx::{Blend, SpanStyle};
use koma_math::Random;

use crate::*;

type Text<'a> = &'a dyn Fn(koma_gfx::TextDraw<'_>) -> koma_gfx::TextDraw<'_>;

/// Checks faded, added and hollow text against what follows from the opaque text.
pub(crate) fn assert_outline_is_a_ring(
    gfx: &mut Gfx,
    font: &koma_gfx::Font,
    (text, size, width): (&str, f32, f32),
    turn: f32,
) {
    let mut drawn = |backdrop: Color, options: Text<'_>| {
        frame(gfx, |g| {
            g.clear(backdrop);
            drop(options(
                g.text(text, g.bounds().center())
                    .font(font)
                    .size(size)
                    .centered()
                    .rotation(turn)
                    .outline(width, Color::BLUE),
            ));
        })
    };
    let opaque = drawn(Color::BLACK, &|text| text);
    assert!(area(&opaque) > 10.0);
    let halved = |x, y| at(&opaque, x, y).map(|channel| channel / 2);
    assert_pixels(&drawn(Color::BLACK, &|text| text.alpha(0.5)), 3, |x, y| {
        [halved(x, y)[0], halved(x, y)[1], halved(x, y)[2], 255]
    });
    assert_pixels(&drawn(Color::BLACK, &|text| text.blend(Blend::Add)), 3, |x, y| {
        at(&opaque, x, y)
    });
    let faint_ring = drawn(Color::BLACK, &|text| text.outline(width, Color::BLUE.with_alpha(0.5)));
    assert_pixels(&faint_ring, 3, |x, y| {
        let [red, green, blue, _] = at(&opaque, x, y);
        (red == 0).then_some([red, green, blue / 2, 255])
    });
    // Over black, clear letters look like black ones.
    let black = drawn(Color::BLACK, &|text| text.color(Color::BLACK));
    assert_pixels(&drawn(Color::BLACK, &|text| text.color(Color::TRANSPARENT)), 3, |x, y| {
        at(&black, x, y)
    });
    let by_span =
        drawn(Color::BLACK, &|text| text.span(0..99, SpanStyle::new().color(Color::TRANSPARENT)));
    assert_pixels(&by_span, 3, |x, y| at(&black, x, y));
}

#[test]
fn outlined_text_fades_as_one_piece_and_a_clear_fill_is_hollow() {
    let (mut gfx, mut random) = (gfx(128, 96), Random::new(1));
    for round in 0..30 {
        let text = *random.pick(&["HH", "AVA\nTyo", "سلام", "é‰"]).unwrap();
        let turn = if round % 2 == 0 { 0.0 } else { random.range(0.0..6.0) };
        assert_outline_is_a_ring(
            &mut gfx,
            &Default::default(),
            (text, random.range(14.0..70.0), random.range(0.5..9.0)),
            turn,
        );
    }
    assert_outline_is_a_ring(
        &mut gfx,
        &koma_gfx::Font::default().fallback(&Default::default()).pixelated(10.0),
        ("HH", 40.0, 4.0),
        0.0,
    );
}

#[test]
fn a_faint_shadow_of_outlined_text_darkens_once_and_edited_glyphs_stay_whole() {
    let mut gfx = gfx(128, 96);
    let image = frame(&mut gfx, |g| {
        g.clear(Color::WHITE);
        g.text("HHH", (10.0, 0.0))
            .size(30.0)
            .outline(6.0, Color::WHITE)
            .shadow((0.0, 50.0), Color::BLACK.with_alpha(0.5));
    });
    assert!(image.rgba().iter().min().unwrap().abs_diff(128) <= 1);

    let [opaque, faded] = [1.0, 0.5].map(|alpha| {
        frame(&mut gfx, |g| {
            g.text("Wave", (10.0, 30.0)).size(36.0).outline(5.0, Color::BLUE).each_glyph(
                |glyph, look| {
                    (look.rotation, look.offset.y, look.alpha) =
                        (glyph.index() as f32 * 0.4, 3.3, alpha);
                    look.corner_colors = Some([Color::RED, Color::RED, Color::GOLD, Color::WHITE]);
                },
            );
        })
    });
    assert_pixels(&faded, 3, |x, y| {
        [at(&opaque, x, y)[0] / 2, at(&opaque, x, y)[1] / 2, at(&opaque, x, y)[2] / 2, 255]
    });
}

//! How text looks.

use koma_gfx::{Align, Camera, Font, FontError, SpanStyle, VAlign, escape_markup, strip_markup};
use koma_math::{Rect, Transform, Vec2, vec2};

use crate::*;

/// The box around the pixels that are more than half red.
pub(crate) fn ink(image: &Image) -> Rect {
    let pixels = (0..image.height()).flat_map(|y| (0..image.width()).map(move |x| (x, y)));
    let inked = pixels.filter(|&(x, y)| at(image, x, y)[0] > 127).map(|(x, y)| centre(x, y));
    Rect::from_points(inked).map_or(Rect::default(), |bounds| bounds.grow(0.5))
}

/// The capital I of the default font, from the font's own tables, on a baseline at the origin.
fn capital_i(size: f32) -> Rect {
    let face = ttf_parser::Face::parse(dejavu::sans::regular(), 0).unwrap();
    let bounds = face.glyph_bounding_box(face.glyph_index('I').unwrap()).unwrap();
    let scale = size / f32::from(face.units_per_em());
    let corner = |x: i16, y: i16| vec2(x.into(), -f32::from(y)) * scale;
    Rect::from_corners(corner(bounds.x_min, bounds.y_min), corner(bounds.x_max, bounds.y_max))
}

#[track_caller]
fn assert_rect_near(actual: Rect, expected: Rect, tolerance: f32) {
    let near = actual.min().abs_diff_eq(expected.min(), tolerance)
        && actual.max().abs_diff_eq(expected.max(), tolerance);
    assert!(near, "{actual:?}, expected {expected:?}");
}

#[test]
fn a_glyph_lands_where_the_font_says_at_every_size() {
    let mut gfx = gfx(700, 1500);
    for size in [30.0, 64.0, 100.7, 1400.0, 2000.0] {
        let image = frame(&mut gfx, |g| {
            drop(g.text("I", (10.0, 1490.0)).size(size).valign(VAlign::Baseline))
        });
        assert_rect_near(ink(&image), capital_i(size).translate((10.0, 1490.0)), 1.0);
    }
}

#[test]
fn size_16_at_double_scale_is_size_32() {
    let mut gfx = gfx(200, 48);
    let label = |g: &mut Gfx, size: f32| {
        drop(g.text("Sharp fit 42", vec2(3.0, 1.0) * size / 16.0).size(size))
    };
    let large = frame(&mut gfx, |g| label(g, 32.0));
    assert!(area(&large) > 500.0);
    assert_eq!(frame(&mut gfx, |g| g.with(&Camera::new().zoom(2.0), |g| label(g, 16.0))), large);
    assert_eq!(
        frame(&mut gfx, |g| g.with(Transform::IDENTITY.scale(2.0), |g| label(g, 16.0))),
        large
    );
    gfx.resize((200, 48), (100.0, 24.0)).unwrap();
    assert_eq!(frame(&mut gfx, |g| label(g, 16.0)), large);
}

#[test]
fn upright_text_lands_on_whole_pixels_and_turned_text_keeps_its_weight() {
    let mut gfx = gfx(100, 100);
    let whole = frame(&mut gfx, |g| drop(g.text("Whole", (20.0, 30.0))));
    assert_eq!(frame(&mut gfx, |g| drop(g.text("Whole", (20.3, 29.6)))), whole);
    assert_area(
        &frame(&mut gfx, |g| drop(g.text("Whole", (30.0, 20.0)).rotation(0.7))),
        area(&whole),
        0.02,
    );
}

#[test]
fn text_batches_with_sprites_and_shapes_and_spaces_make_no_quad() {
    let mut gfx = gfx(64, 64);
    frame(&mut gfx, |g| {
        for index in 0..100 {
            g.sprite(&solid(RED), (8.0, 8.0));
            g.text(format_args!("a b {}", index % 10), (8.0, 8.0))
                .outline(1.0, Color::BLUE)
                .shadow((1.0, 1.0), Color::BLACK);
            g.circle((8.0, 8.0), 2.0);
        }
    });
    assert_eq!((gfx.stats().draw_calls, gfx.stats().quads), (1, 100 * (2 + 3 * 3)));
}

#[test]
fn an_outline_grows_the_letters_under_their_fill_and_a_shadow_multiplies() {
    let mut gfx = gfx(120, 120);
    let letter = capital_i(100.0).translate((40.0, 100.0));
    let outlined = frame(&mut gfx, |g| {
        g.text("I", (40.0, 100.0))
            .size(100.0)
            .valign(VAlign::Baseline)
            .color(Color::BLUE)
            .outline(6.0, Color::RED);
    });
    assert_rect_near(ink(&outlined), letter.grow(6.0), 1.0);
    assert_eq!(at(&outlined, letter.center().x as u32, 70), BLUE);

    let shadowed = frame(&mut gfx, |g| {
        g.clear(Color::rgb8(200, 200, 100));
        g.text("I", (40.0, 100.0))
            .size(100.0)
            .valign(VAlign::Baseline)
            .shadow((-30.0, 0.0), Color::rgb(0.5, 1.0, 0.0));
    });
    assert_near(at(&shadowed, letter.center().x as u32 - 30, 70), [100, 200, 0, 255], 1);
}

#[test]
fn markup_is_opt_in_and_matches_spans() {
    let mut gfx = gfx(160, 40);
    let marked = "a{{fc:red}}b{{sc:#00f}}{{sw:2}}c{{res}}d";
    let from_markup = frame(&mut gfx, |g| drop(g.text(marked, (4.0, 4.0)).markup()));
    let from_spans = frame(&mut gfx, |g| {
        g.text("abcd", (4.0, 4.0))
            .span(1..3, SpanStyle::new().color(Color::RED))
            .span(2..3, SpanStyle::new().outline(2.0, Color::BLUE));
    });
    assert_eq!(from_markup, from_spans);
    assert!(
        [RED, BLUE, WHITE]
            .iter()
            .all(|color| from_markup.rgba().chunks(4).any(|pixel| pixel == color))
    );

    assert_eq!(gfx.text(marked, Vec2::ZERO).layout().text(), marked);
    assert_eq!(strip_markup(marked), "abcd");
    for name in ["{{res}}", "{", "x{{{fc:red}}", "{{lb}}", "}}{{"] {
        assert_eq!(
            strip_markup(&["{", &escape_markup(name), "{{res}}"].concat()),
            format!("{{{name}")
        );
    }
    assert_eq!(strip_markup("{{fc:nonsense}}{{what}}{{é"), "{{fc:nonsense}}{{what}}{{é");
}

#[test]
fn a_layout_is_redrawn_revealed_and_edited_glyph_by_glyph() {
    let mut gfx = gfx(120, 60);
    let layout = gfx.text("I e\u{301}H", (99.0, 99.0)).size(40.0).color(Color::YELLOW).layout();
    let mut direct = |text: &str| {
        frame(&mut gfx, |g| drop(g.text(text, (4.0, 2.0)).size(40.0).color(Color::YELLOW)))
    };
    let (whole, three, first) = (direct("I e\u{301}H"), direct("I e\u{301}"), direct("I"));
    assert_eq!(frame(&mut gfx, |g| drop(g.text_layout(&layout, (4.0, 2.0)))), whole);
    assert_eq!(frame(&mut gfx, |g| drop(g.text_layout(&layout, (4.0, 2.0)).reveal(3))), three);

    let edited = frame(&mut gfx, |g| {
        g.text_layout(&layout, (4.0, 2.0)).each_glyph(|glyph, look| {
            look.alpha = f32::from(glyph.index() == 0);
            (look.offset, look.rotation) = (vec2(50.0, 0.0), std::f32::consts::FRAC_PI_2);
            look.corner_colors = Some([Color::RED; 4]);
        });
    });
    let upright = ink(&first);
    assert_rect_near(
        ink(&edited),
        Rect::from_center(upright.center() + vec2(50.0, 0.0), (upright.height, upright.width)),
        1.5,
    );
    assert!(edited.rgba().chunks(4).all(|pixel| pixel[1] == 0));
}

#[test]
fn drawn_text_stays_inside_what_was_measured_at_any_zoom() {
    let mut gfx = gfx(300, 300);
    let text = "Hello wide world\nof Hats and Hens";
    for (zoom, align) in [(0.6, Align::Left), (1.0, Align::Center), (2.3, Align::Right)] {
        let bounds = gfx
            .text(text, Vec2::ZERO)
            .size(14.0)
            .wrap(60.0)
            .align(align)
            .valign(VAlign::Middle)
            .layout()
            .bounds();
        let image = frame(&mut gfx, |g| {
            g.with(&Camera::centered_on(Vec2::ZERO).zoom(zoom), |g| {
                g.text(text, Vec2::ZERO).size(14.0).wrap(60.0).align(align).valign(VAlign::Middle);
            });
        });
        let expected = bounds.transformed(Transform::at((150.0, 150.0)).scale(zoom));
        assert_rect_near(ink(&image), expected.grow((-zoom, -2.7 * zoom)), 1.0 + zoom);
    }
}

#[test]
fn text_survives_the_pages_filling_in_mid_frame() {
    let mut gfx = gfx(128, 32);
    let labels = |g: &mut Gfx, between: Draw<'_>| {
        g.text("Before", (0.0, 0.0));
        between(g);
        g.text("Next", (70.0, 0.0));
    };
    let crowded = frame(&mut gfx, |g| {
        // Edited glyphs may go anywhere, so they are not culled.
        labels(g, &|g| {
            g.text("ABCDEFGHIJKLMNOPQRSTUVWXYZ", (0.0, 99.0)).size(1000.0).each_glyph(|_, _| ())
        })
    });
    assert!(gfx.stats().pages > 1, "{:?}", gfx.stats());
    for _ in 0..50 {
        assert_eq!(frame(&mut gfx, |g| labels(g, &|_| ())), crowded);
    }
    assert!(gfx.stats().glyph_bytes <= 16 << 20, "{:?}", gfx.stats());
}

#[test]
fn the_cache_stays_under_its_cap_and_measuring_adds_nothing() {
    let mut gfx = gfx(4, 4);
    assert!(gfx.text("Only measured", Vec2::ZERO).measure().x > 100.0 && gfx.stats().glyphs == 0);
    for step in 0..600 {
        gfx.text("Grow", (9.0, 9.0)).size(8.0 + step as f32);
        gfx.end_frame().unwrap();
        assert!(gfx.stats().glyph_bytes <= 16 << 20 && gfx.stats().pages <= 4, "{:?}", gfx.stats());
    }
}

#[test]
fn a_continuous_zoom_passes_through_few_sizes() {
    let mut gfx = gfx(4, 4);
    for step in 0..2000 {
        gfx.text("Z", (9.0, 9.0)).size(8.003 * 1.002_f32.powi(step));
        gfx.end_frame().unwrap();
    }
    assert!(gfx.stats().glyphs < 110, "{:?}", gfx.stats());
}

#[test]
fn fonts_made_and_dropped_leave_nothing_behind() {
    let mut gfx = gfx(4, 4);
    for _ in 0..200 {
        let font = Font::from_bytes(dejavu::sans::regular()).unwrap();
        gfx.text("a", Vec2::ZERO).font(&font);
        gfx.text("é", Vec2::ZERO).font(&font);
        drop(font);
        gfx.end_frame().unwrap();
        assert!(gfx.stats().glyphs <= 2 && gfx.stats().pages == 1, "{:?}", gfx.stats());
    }
}

#[test]
fn a_pixel_font_has_hard_square_pixels() {
    let font = Font::from_bytes(dejavu::sans::regular()).unwrap().pixelated(12.0);
    let image = frame(&mut gfx(48, 60), |g| {
        drop(g.text("H", (0.2, 48.3)).font(&font).size(36.0).valign(VAlign::Baseline))
    });
    assert!(
        area(&image) > 100.0 && image.rgba().iter().all(|&channel| channel == 0 || channel == 255)
    );
    assert_pixels(&image, 0, |x, y| at(&image, x / 3 * 3, y / 3 * 3));
}

#[test]
fn a_missing_character_shows_a_box_and_odd_input_draws_nothing() {
    let mut gfx = gfx(64, 32);
    assert!(area(&frame(&mut gfx, |g| drop(g.text("漢", (4.0, 0.0))))) > 20.0);
    let image = frame(&mut gfx, |g| {
        g.text("\0\u{7}\u{1b}\u{200d}\u{202e}\t\r\n", (4.0, 0.0));
        for bad in [0.0, -9.0, f32::NAN] {
            g.text("Bad é", (4.0, 0.0))
                .size(bad)
                .outline(2.0, Color::RED)
                .wrap(bad)
                .spacing(bad)
                .letter_gap(bad);
        }
        g.text("Bad", (f32::NAN, 0.0));
        g.text("Bad", (4.0, 0.0)).rotation(f32::INFINITY);
    });
    assert_white_box(&image, 0..0, 0..0);
    for wild in [1e-9, 1e9, f32::INFINITY] {
        frame(&mut gfx, |g| {
            drop(
                g.text("\u{301}\u{301}a", (4.0, 0.0))
                    .size(wild)
                    .outline(1.0 / wild, Color::RED)
                    .span(1..99, SpanStyle::new().size(wild)),
            )
        });
    }
}

#[test]
fn a_cut_off_or_foreign_file_is_refused_and_a_failed_font_falls_back() {
    let whole = dejavu::sans::regular();
    for length in [4, 100, 5_000, whole.len() - 100] {
        assert!(
            matches!(Font::from_bytes(&whole[..length]), Err(FontError::Damaged(_))),
            "{length}"
        );
    }
    assert!(matches!(Font::from_bytes(*b"wOF2 and so on"), Err(FontError::Unsupported(_))));
    assert!(matches!(Font::from_bytes([]), Err(FontError::UnknownFormat)));

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("cut.ttf"), &whole[..5_000]).unwrap();
    let font: Font =
        koma_assets::Assets::new(koma_assets::Source::folder(folder.path())).load("cut.ttf");
    assert!(font.wait().unwrap_err().to_string().contains("\"cut.ttf\""));
    let mut gfx = gfx(64, 32);
    assert_eq!(
        frame(&mut gfx, |g| drop(g.text("Still", Vec2::ZERO).font(&font))),
        frame(&mut gfx, |g| drop(g.text("Still", Vec2::ZERO)))
    );
}

#[test]
fn fonts_with_random_damage_never_panic() {
    let (mut gfx, mut random) = (gfx(4, 4), koma_math::Random::new(3));
    let mut loaded = 0;
    for _ in 0..60 {
        let mut bytes = dejavu::sans::regular().to_vec();
        for _ in 0..600 {
            let place = random.range(300..bytes.len());
            bytes[place] = random.range(0..=255);
        }
        let Ok(font) = Font::from_bytes(bytes) else { continue };
        frame(&mut gfx, |g| {
            drop(
                g.text("The quick fjord, déjà vu 12", Vec2::ZERO)
                    .font(&font)
                    .outline(1.0, Color::RED),
            )
        });
        loaded += 1;
    }
    assert!(loaded > 10);
}

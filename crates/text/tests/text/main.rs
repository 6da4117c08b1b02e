//! Tests of text with no renderer. `koma-gfx` tests shaping and layout further, through its draw calls.

use koma_math::Rect;
use koma_text::{Font, TextLayout};

#[test]
fn a_glyphs_picture_covers_the_box_that_its_font_gives() {
    let face = ttf_parser::Face::parse(dejavu::sans::regular(), 0).unwrap();
    for size in [11.0, 40.0, 97.5] {
        let layout = TextLayout::new("Wg █é", &Font::default(), size, None);
        for (index, glyph) in layout.glyphs().iter().enumerate() {
            let own = face.glyph_bounding_box(ttf_parser::GlyphId(glyph.id() as u16));
            let picture = layout.glyph_picture(index);
            assert_eq!(own.is_some(), picture.is_some());
            let Some((own, (image, place))) = own.zip(picture) else { continue };
            let corner = |x: i16, y: i16| {
                glyph.position()
                    + koma_math::vec2(x.into(), (-y).into()) * size / f32::from(face.units_per_em())
            };
            let expected =
                Rect::from_corners(corner(own.x_min, own.y_max), corner(own.x_max, own.y_min));
            let gaps =
                (place.min() - expected.min()).abs().max((place.max() - expected.max()).abs());
            assert!(gaps.max_element() < 1.5, "{place:?} is not {expected:?}");
            assert!(image.rgba().chunks(4).all(|pixel| pixel[..3] == [255; 3]));
            assert!(image.rgba().chunks(4).any(|pixel| pixel[3] > 200));
        }
        assert!(layout.glyph_picture(99).is_none());
    }
}

#[test]
fn thai_wraps_between_words() {
    let words = ["ภาษา", "ไทย", "เป็น", "ภาษา", "ที่", "มี", "ระดับ", "เสียง"];
    let text = words.concat();
    let starts: Vec<_> = (0..words.len()).map(|count| words[..count].concat().len()).collect();
    for width in (90..200_u8).step_by(7) {
        let layout = TextLayout::new(&text, &Font::default(), 20.0, Some(width.into()));
        assert!(
            layout.lines().len() > 1
                && layout.lines().all(|(bytes, _)| starts.contains(&bytes.start)),
            "{width}"
        );
    }
}

#[test]
fn changing_labels_outside_ascii_need_no_full_shaping() {
    use koma_text::painting::{Engine, Request, Settings};
    let (mut engine, font) = (Engine::default(), Font::default());
    let mut full_runs = |text: &str| {
        engine.layout(&Request { text, font: &font, spans: &[], settings: Settings::DEFAULT });
        engine.full_runs()
    };
    for label in ["Score", "Счёт:", "Πόντοι", "Durée écoulée –", "Điểm", "HP Здоровье №"]
    {
        assert!(
            (0..200).all(|score| full_runs(&format!("{label} {}", score * 37)) == 0),
            "{label}"
        );
    }
    assert_eq!(full_runs("fire"), 1, "it has a ligature");
}

#[path = "../../../../tests/support/aseprite.rs"]
mod writer;

use koma_assets::{Handle, ImageFrames};
use koma_math::Random;

use self::writer::*;
use crate::*;

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn frames(name: &str, bytes: Vec<u8>) -> Vec<Vec<[u8; 4]>> {
    let frames = Assets::new(Source::embedded([(name, bytes)]))
        .load::<Handle<ImageFrames>>(name)
        .wait()
        .unwrap();
    frames.frames().iter().map(|(image, _)| image.rgba().as_chunks().0.to_vec()).collect()
}

#[test]
fn a_palette_may_be_of_any_kind_and_change_in_part() {
    let named = [words(&[1]), RED.into(), words(&[3]), b"red".into()].concat();
    let whole = (0x2019, [longs(&[2, 0, 1, 0, 0]), vec![0; 6], named].concat());
    let part = (0x2019, [longs(&[3, 1, 1, 0, 0]), words(&[0]), BLUE.into()].concat());
    let old = |kind: u16, color: [u8; 3]| (kind, [&[1, 0, 1, 1][..], &color].concat());
    let cases = [
        [vec![whole.clone(), old(4, [9; 3])], vec![part.clone(), old(4, [9; 3])]],
        [vec![old(4, [255, 0, 0])], vec![old(4, [0, 0, 255])]],
        [vec![old(0x11, [63, 0, 0])], vec![old(0x11, [0, 0, 63])]],
    ];
    for mut palettes in cases {
        palettes[0].push(layer(0, 0, 0, 255));
        palettes.iter_mut().for_each(|chunks| chunks.push(cel(0, 0, [2, 1], &[1, 0])));
        assert_eq!(frames("a", file([2, 1], 8, &palettes)), [[RED, [0; 4]], [BLUE, [0; 4]]]);
    }
    let rgba = [
        vec![whole, layer(0, 0, 0, 255), cel(0, 0, [1, 1], &RED)],
        vec![part, cel(0, 0, [1, 1], &BLUE)],
    ];
    assert_eq!(frames("a", file([1, 1], 32, &rgba)), [[RED], [BLUE]]);
}

#[test]
fn layers_and_groups_blend_as_skia_does() {
    use tiny_skia::BlendMode::*;
    let modes = [
        SourceOver, Multiply, Screen, Overlay, Darken, Lighten, ColorDodge, ColorBurn, HardLight,
        SoftLight, Difference, Exclusion, Hue, Saturation, Color, Luminosity, Plus,
    ];
    let mut random = Random::new(1);
    for (mode, number) in modes.into_iter().zip(0..) {
        // tiny-skia does not bring a colour that leaves the range back as CSS says, so the last four keep to the middle.
        let range = if (12..16).contains(&number) { 100..=150 } else { 0..=255 };
        let mut channel =
            |index: u32| if index % 4 == 3 { 255 } else { random.range(range.clone()) as u8 };
        let [back, hidden, front] =
            [(); 3].map(|()| (0..256).map(&mut channel).collect::<Vec<_>>());
        let opacity = if mode == Plus { 255 } else { random.range(100..=255) as u8 };
        let pixmap = |bytes: &[u8]| {
            tiny_skia::Pixmap::from_vec(bytes.to_vec(), tiny_skia::IntSize::from_wh(64, 1).unwrap())
                .unwrap()
        };
        let (mut expected, paint) = (
            pixmap(&back),
            tiny_skia::PixmapPaint {
                blend_mode: mode,
                opacity: f32::from(opacity) / 255.0,
                ..Default::default()
            },
        );
        expected.draw_pixmap(0, 0, pixmap(&front).as_ref(), &paint, Default::default(), None);

        let (plain, row) = (
            |level| layer(0, level, 0, 255),
            |layer, pixels: &[u8]| cel(layer, 0, [64, 1], pixels),
        );
        let alone = vec![plain(0), layer(0, 0, number, opacity), row(0, &back), row(1, &front)];
        let grouped = vec![
            plain(0),
            layer(1, 0, number, opacity),
            plain(1),
            plain(1),
            row(0, &back),
            row(2, &hidden),
            row(3, &front),
        ];
        for chunks in [alone, grouped] {
            let image = Image::decode(&file([64, 1], 32, &[chunks])).unwrap();
            assert!(
                image.rgba().iter().zip(expected.data()).all(|(a, b)| a.abs_diff(*b) <= 2),
                "{mode:?}"
            );
        }
    }
}

#[test]
fn a_colour_that_is_lit_past_white_loses_saturation() {
    let grey = cel(1, 0, [1, 1], &[200, 200, 200, 255]);
    let chunks = vec![layer(0, 0, 0, 255), layer(0, 0, 15, 255), cel(0, 0, [1, 1], &RED), grey];
    // Red has a luminosity of 0.3, so the others are 200 - 0.3 × 55 / 0.7.
    assert_eq!(frames("a", file([1, 1], 32, &[chunks])), [[[255, 176, 176, 255]]]);
}

#[test]
fn a_cel_may_hang_off_the_canvas_and_tiles_may_be_flipped_or_stale() {
    let hanging =
        vec![layer(0, 0, 0, 255), cel(0, -1, [3, 2], &[RED, BLUE, RED].repeat(2).concat())];
    assert_eq!(frames("a", file([1, 1], 32, &[hanging])), [[BLUE]]);
    let art = tileset(2, [2, 1], &[[0; 4], [0; 4], RED, BLUE].concat());
    let bytes = file([6, 1], 32, &[vec![art, layer(2, 0, 0, 255), tiles(0, &[1, 5, 0x8000_0001])]]);
    let warnings = logged::warnings("shrunk.ase", || {
        assert_eq!(frames("shrunk.ase", bytes), [[RED, BLUE, [0; 4], [0; 4], BLUE, RED]])
    });
    assert_eq!(
        warnings,
        ["asset \"shrunk.ase\": the layer \"inks\" has a tile that is not in its tileset"]
    );
}

#[test]
fn no_damage_makes_it_panic() {
    let chunks = vec![
        tileset(2, [2, 2], &[7; 32]),
        layer(1, 0, 3, 99),
        layer(2, 1, 0, 255),
        layer(0, 1, 12, 255),
        tiles(1, &[1, 0x2000_0001]),
        cel(2, 1, [1, 1], &RED),
    ];
    let (whole, mut random) = (file([4, 2], 32, &[chunks]), Random::new(2));
    assert!((0..whole.len()).all(|length| Image::decode(&whole[..length]).is_err()));
    let damaged = (0..5000).filter(|_| {
        let mut bytes = whole.clone();
        bytes[random.range(12..whole.len())] = random.next_u32() as u8;
        Image::decode(&bytes).is_err()
    });
    assert!((100..4900).contains(&damaged.count()));
}

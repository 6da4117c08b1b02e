use koma_assets::{Atlas, AtlasBuilder, AtlasError, Handle, Image, Packer};
use koma_math::{Color, Random, Rect, uvec2};
use proptest::prelude::*;

use crate::folder_with;

const VERSION_1: &str = include_str!("../fixtures/atlas-v1.json");

#[test]
fn a_thousand_random_rectangles_fill_nine_tenths() {
    for seed in 0..10 {
        let mut random = Random::new(seed);
        let sizes: Vec<_> =
            (0..1000).map(|_| uvec2(random.range(8..=128), random.range(8..=128))).collect();
        let area: u32 = sizes.iter().map(|size| size.element_product()).sum();
        for max_size in [2048, 4096] {
            let packing = Packer::new().max_size(max_size).pack(sizes.clone()).unwrap();
            let fill = area as f32
                / packing.pages().iter().map(|page| page.element_product()).sum::<u32>() as f32;
            assert!(fill >= 0.9 && (packing.fill() - fill).abs() < 1e-5, "{fill}");
            assert_eq!(packing.pages().len(), if max_size == 2048 { 2 } else { 1 });
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn rectangles_stay_on_their_page_and_apart(
        sizes in prop::collection::vec((0..=64_u32, 0..=64_u32), 0..80),
        padding in 0..5_u32,
        max_size in 64..300_u32,
    ) {
        let packing = Packer::new().padding(padding).max_size(max_size).pack(sizes.clone()).unwrap();
        let placed: Vec<_> = packing.placements().iter().zip(sizes).map(|(place, size)| (place, koma_math::UVec2::from(size))).collect();
        for (index, (place, size)) in placed.iter().enumerate() {
            prop_assert!((place.corner + size).cmple(packing.pages()[place.page]).all());
            prop_assert!(packing.pages()[place.page].max_element() <= max_size);
            let padded = Rect::from((place.corner.as_vec2(), size.as_vec2())).grow(padding as f32);
            for (other, other_size) in placed[..index].iter().filter(|(other, _)| other.page == place.page) {
                let has_area = size.min(*other_size).min_element() > 0;
                prop_assert!(!has_area || !padded.overlaps((other.corner.as_vec2(), other_size.as_vec2())));
            }
        }
    }
}

#[test]
fn the_width_can_be_chosen_and_an_oversize_image_is_an_error() {
    assert_eq!(Packer::new().width(30).pack([(10, 10); 6]).unwrap().pages(), [uvec2(30, 20)]);
    let mut builder = AtlasBuilder::new().max_size(16).extrusion(1);
    builder.add("wide", Image::new(15, 2, Color::RED).unwrap()).unwrap();
    assert!(matches!(
        builder.add("wide", Image::new(1, 1, Color::RED).unwrap()),
        Err(AtlasError::Duplicate(_))
    ));
    assert!(builder.build().unwrap_err().to_string().starts_with("\"wide\" is 17x4"));
}

#[test]
fn every_image_can_be_rebuilt_from_a_saved_atlas_and_its_edges_are_extruded() {
    let mut random = Random::new(2);
    let mut picture = |index: u8| {
        let (width, height, margin) =
            (random.range(8..30), random.range(8..30), random.range(0..4));
        let color = |x: u32, y: u32| {
            if x < margin || y + margin >= height {
                Color::TRANSPARENT
            } else {
                Color::rgb8(index, x as u8, y as u8)
            }
        };
        Image::from_fn(width, height, color).unwrap()
    };
    let pictures: Vec<_> =
        (0..40).map(&mut picture).chain([Image::new(9, 9, Color::TRANSPARENT).unwrap()]).collect();
    let mut builder = AtlasBuilder::new().max_size(100).padding(1).extrusion(2).trim(true);
    pictures
        .iter()
        .enumerate()
        .for_each(|(index, picture)| builder.add(format!("art/{index}"), picture.clone()).unwrap());
    let (folder, assets) = folder_with(&[]);
    builder.build().unwrap().save(folder.path().join("new/art.json")).unwrap();

    let atlas = assets.load::<Handle<Atlas>>("new/art.json").wait().unwrap();
    assert!(atlas.pages().len() > 1);
    for (index, picture) in pictures.iter().enumerate() {
        let entry = atlas.entry(&format!("art/{index}")).unwrap();
        let (page, corner) = (atlas.pages()[entry.page].get().unwrap(), entry.corner);
        let mut rebuilt =
            Image::new(entry.full_size.x, entry.full_size.y, Color::TRANSPARENT).unwrap();
        rebuilt.paste(
            &page.crop((corner.as_vec2(), entry.size.as_vec2())).unwrap(),
            entry.offset.as_ivec2(),
        );
        assert_eq!(rebuilt, *picture);
        assert_eq!(page.pixel(corner.x - 2, corner.y - 2), page.pixel(corner.x, corner.y));
    }
    assert!(atlas.entry("Art/7").unwrap_err().to_string().contains("did you mean \"art/7\""));
}

#[test]
fn version_one_loads_and_other_files_are_refused() {
    let edits = [
        ("same", "", ""),
        ("newer", "\"version\": 1", "\"version\": 2"),
        ("outside", "\"y\": 4", "\"y\": 40"),
        ("foreign", "koma-atlas", "other"),
    ];
    let files = edits.map(|(name, from, to)| (name, VERSION_1.replacen(from, to, 1)));
    let (folder, assets) =
        folder_with(&files.each_ref().map(|(name, text)| (*name, text.as_bytes())));
    Image::new(4, 5, Color::RED).unwrap().save_png(folder.path().join("art-0.png")).unwrap();

    let load = |name: &str| assets.load::<Handle<Atlas>>(name).wait();
    let dot = load("same").unwrap().entry("dot").unwrap();
    assert_eq!(
        [dot.corner, dot.size, dot.offset, dot.full_size],
        [uvec2(0, 4), uvec2(1, 1), uvec2(2, 1), uvec2(5, 3)]
    );
    assert_eq!(load("same").unwrap().entry("héro").unwrap().full_size, uvec2(4, 4));
    for (name, words) in [
        ("newer", "update Koma"),
        ("outside", "\"dot\" does not fit"),
        ("foreign", "not one of Koma's"),
    ] {
        assert!(load(name).unwrap_err().to_string().contains(words));
    }
}

/// The packer's rule, spelled out: on each page in turn, every rectangle that is left, tallest first, goes
/// at the lowest and then leftmost corner of the skyline where it fits.
fn packed_plainly(sizes: &[koma_math::UVec2], side: u32) -> Vec<(usize, koma_math::UVec2)> {
    let mut waiting: Vec<_> = (0..sizes.len()).collect();
    waiting.sort_by_key(|&index| std::cmp::Reverse((sizes[index].y, sizes[index].x)));
    let mut places = vec![Default::default(); sizes.len()];
    for page in 0..sizes.len() {
        let mut heights = vec![0; side as usize];
        waiting.retain(|&index| {
            let (width, height) = (sizes[index].x as usize, sizes[index].y);
            let corners =
                (0..=heights.len() - width).filter(|&x| x == 0 || heights[x] != heights[x - 1]);
            let (y, x) =
                corners.map(|x| (*heights[x..x + width].iter().max().unwrap(), x)).min().unwrap();
            if y + height <= side {
                heights[x..x + width].fill(y + height);
                places[index] = (page, uvec2(x as u32, y));
            }
            y + height > side
        });
    }
    places
}

#[test]
fn skipping_what_cannot_fit_places_everything_as_trying_it_would() {
    for seed in 0..40 {
        let (mut random, largest) = (Random::new(seed), [6, 20, 48][seed as usize % 3]);
        let sizes: Vec<_> =
            (0..300).map(|_| uvec2(random.range(1..=largest), random.range(1..=largest))).collect();
        let packing = Packer::new().max_size(48).width(48).pack(sizes.clone()).unwrap();
        let places: Vec<_> =
            packing.placements().iter().map(|place| (place.page, place.corner)).collect();
        assert_eq!(places, packed_plainly(&sizes, 48));
    }
}

//! Real sheets, from the folder that `KOMA_CORPUS` names.

#[path = "../../../../tests/support/corpus.rs"]
mod files;

use std::path::Path;

use crate::*;

fn load(path: &Path) -> Sheet {
    Assets::new(Source::default())
        .load_file::<Sheet>(path)
        .wait()
        .unwrap_or_else(|error| panic!("{error}"))
}

/// Compared premultiplied, since that is what is drawn.
fn is_alike(a: &Image, b: &Image) -> bool {
    let drawn = |image: &Image| {
        image
            .rgba()
            .chunks(4)
            .flat_map(|pixel| {
                [pixel[0], pixel[1], pixel[2], 255]
                    .map(|channel| u32::from(channel) * u32::from(pixel[3]) / 255)
            })
            .collect::<Vec<_>>()
    };
    a.size() == b.size() && drawn(a).into_iter().zip(drawn(b)).all(|(a, b)| a.abs_diff(b) <= 2)
}

#[test]
#[ignore = "needs KOMA_CORPUS"]
fn every_sheet_loads_and_matches_the_pictures_beside_it() {
    let (mut gfx, mut compared, mut faults) = (Gfx::new(1, 1).unwrap(), 0, Vec::new());
    for path in files::files("sheets", &["aseprite", "json"]) {
        let (sheet, stem) = (load(&path), path.file_stem().unwrap().to_str().unwrap());
        assert!(sheet.frame_count() > 0 && !sheet.animations().is_empty());
        for frame in
            (0..sheet.frame_count()).filter(|_| path.parent().unwrap().ends_with("asefile"))
        {
            let name = if sheet.frame_count() == 1 {
                format!("{stem}.png")
            } else {
                format!("{stem}_{:02}.png", frame + 1)
            };
            let Ok(png) = std::fs::read(path.with_file_name(&name)) else { continue };
            faults.extend(
                (!is_alike(&frame_picture(&mut gfx, &sheet, frame), &Image::decode(&png).unwrap()))
                    .then_some(name),
            );
            compared += 1;
        }
    }
    assert!(faults.is_empty() && compared >= 13, "{faults:?} of {compared}");
}

#[test]
#[ignore = "needs KOMA_CORPUS"]
fn an_aseprite_file_equals_its_export() {
    let (mut gfx, folder) = (Gfx::new(1, 1).unwrap(), files::root().join("sheets/aseprite-json"));
    let pairs = [
        ["complex/_src/complex.aseprite", "complex/hash/complex.aseprite.json"],
        ["complex/_src/complex.aseprite", "complex/array/complex.aseprite.json"],
        ["kayahr/kayahr.aseprite", "kayahr/kayahr.aseprite.json"],
        ["deliveryman/16x16Deliveryman.aseprite", "deliveryman/16x16Deliveryman.json"],
    ];
    for paths in pairs {
        let [native, export] = paths.map(|path| load(&folder.join(path)));
        assert_eq!(
            (native.frame_count(), native.animations()),
            (export.frame_count(), export.animations())
        );
        for frame in 0..native.frame_count() {
            assert!(
                is_alike(
                    &frame_picture(&mut gfx, &native, frame),
                    &frame_picture(&mut gfx, &export, frame)
                ),
                "{paths:?} {frame}"
            );
        }
        assert_eq!(
            AnimatedSprite::new(&native).slice("9 Slice"),
            AnimatedSprite::new(&export).slice("9 Slice")
        );
    }
}

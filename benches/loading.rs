//! Loading and packing. Loading is judged by its worst frame, so it is timed by hand.

use std::time::{Duration, Instant};

use criterion::Criterion;
use koma::assets::{Packer, Source};
use koma::prelude::*;

pub(crate) fn run(criterion: &mut Criterion) {
    for count in [1_000, 10_000] {
        let mut random = Random::new(0);
        let sizes: Vec<(u32, u32)> =
            (0..count).map(|_| (random.range(8..=128), random.range(8..=128))).collect();
        criterion.bench_function(&format!("packing/{count} rectangles"), |bencher| {
            bencher.iter(|| Packer::new().max_size(8192).pack(sizes.iter().copied()).unwrap());
        });
    }
    if crate::is_selected("loading") {
        [(3_000, 32), (30_000, 32), (4, 4096)]
            .into_iter()
            .for_each(|(count, side)| load_images(count, side));
    }
}

/// Runs frames at 60 Hz, doing for assets what `Koma` does, until every image is on the GPU.
fn load_images(count: u32, side: u32) {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<_> = (0..count).map(|index| format!("{index}.png")).collect();
    for (path, index) in paths.iter().zip(0..) {
        let image =
            Image::from_fn(side, side, |x, y| Color::rgba8(x as u8, y as u8, index as u8, 200))
                .unwrap();
        image.save_png(folder.path().join(path)).unwrap();
    }
    let (mut assets, mut gfx) =
        (Assets::new(Source::folder(folder.path())), Gfx::new(64, 64).unwrap());
    gfx.set_upload_budget(Some(0.001));

    // A loading screen is up first. Its text makes the first page, which takes a software driver 10 ms.
    gfx.text("Loading", Vec2::ZERO);
    gfx.screenshot().unwrap();
    gfx.end_frame().unwrap();

    let started = Instant::now();
    let textures: Vec<Texture> = paths.iter().map(|path| assets.load(path)).collect();
    let (asking, mut frames) = (started.elapsed(), Vec::new());
    while !assets.progress().is_finished() || gfx.stats().pending_uploads > 0 {
        let frame = Instant::now();
        assets.update();
        assets.just_loaded::<Texture>().for_each(|texture| gfx.preload(&texture));
        gfx.end_frame().unwrap();
        frames.push(frame.elapsed());
        std::thread::sleep(Duration::from_micros(16_667).saturating_sub(frame.elapsed()));
    }
    assert_eq!(gfx.stats().textures as usize, textures.len());

    frames.sort();
    println!(
        "loading/{count} images of {side}x{side}: {:.0?} in all; {asking:.1?} in the load calls; {} frames, median {:.1?}, worst {:.1?}",
        started.elapsed(),
        frames.len(),
        frames[frames.len() / 2],
        frames[frames.len() - 1],
    );
}

//! A frame of updating and recording rain, and a network at the default density.

use criterion::Criterion;
use koma::particles::{Network, NetworkOptions, Rain, RainOptions};
use koma::prelude::*;

pub(crate) fn run(criterion: &mut Criterion) {
    let (mut gfx, assets) = (Gfx::new(64, 64).unwrap(), Assets::new(Default::default()));
    for count in [100_000, 1_000_000] {
        let mut scene = None;
        criterion.bench_function(&format!("particles/{count} drops of rain"), |bencher| {
            let rain = scene.get_or_insert_with(|| {
                let (mut rain, mut options) = (
                    Rain::new((0.0, 0.0, 1000.0, 1000.0), 1),
                    RainOptions::new([Texture::white()]),
                );
                (rain.max_drops, options.rate, options.burn_in) =
                    (count, count as f32 / 14.0, 16.0);
                rain.start(options, &assets).unwrap();
                rain
            });
            bencher.iter(|| {
                rain.update(1.0 / 60.0, &assets);
                rain.draw(&mut gfx);
                gfx.discard();
            });
            assert!(rain.drop_count() > count / 100 * 98);
        });
    }
    for count in [5_000.0, 50_000.0_f32] {
        criterion.bench_function(&format!("particles/{count} nodes of a network"), |bencher| {
            let view = (Vec2::ZERO, count.sqrt() * 100.0 - 300.0);
            let mut network = Network::new(view, NetworkOptions::default(), 1).unwrap();
            bencher.iter(|| {
                network.update(1.0 / 60.0, Some(vec2(500.0, 500.0)));
                network.draw(&mut gfx);
                gfx.discard();
            });
        });
    }
}

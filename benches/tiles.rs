//! Recording a scrolling 1280x720 view of a full map of 16-pixel tiles.

use criterion::Criterion;
use koma::prelude::*;
use koma::tilemap::{Grid, TileKind};

pub(crate) fn run(criterion: &mut Criterion) {
    for side in [128, 4096] {
        let mut scene = None;
        criterion.bench_function(&format!("tiles/{side}x{side} map"), |bencher| {
            let (gfx, map) = scene.get_or_insert_with(|| {
                let mut map = TileMap::new();
                let tile = map.add_kind(TileKind::new(&Texture::white(), 16.0));
                let layer = map.add_layer("ground", Grid::orthogonal(16.0));
                (0..side * side)
                    .for_each(|index| layer.set_tile((index % side, index / side), tile));
                (Gfx::new(1280, 720).unwrap(), map)
            });
            let mut angle = 0.0;
            bencher.iter(|| {
                angle = (angle + 0.01) % std::f32::consts::TAU;
                gfx.with(
                    &Camera::centered_on(Vec2::from_angle(angle) * 300.0 + side as f32 * 8.0),
                    |gfx| map.draw(gfx),
                );
                gfx.discard();
            });
        });
    }
}

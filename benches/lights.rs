//! Moving lights with soft shadows among boxes, from naming them to a recorded frame.

use criterion::Criterion;
use koma::light::{Lights, Walls};
use koma::prelude::*;

pub(crate) fn run(criterion: &mut Criterion) {
    for (count, edges, are_seen) in [(200, 2000, true), (2000, 20_000, true), (2000, 20_000, false)]
    {
        let name = format!(
            "lights/{count} among {edges} edges{}",
            if are_seen { "" } else { ", off screen" }
        );
        let mut gfx = None;
        criterion.bench_function(&name, |bencher| {
            let gfx = gfx.get_or_insert_with(|| Gfx::new(1920, 1080).unwrap());
            // Ten times as many fill ten times the world, which is all in view.
            let (mut random, zoom) = (Random::new(1), (200.0 / count as f32).sqrt());
            let world = Rect::from((Vec2::ZERO, gfx.size() / zoom));
            let walls =
                Walls::new((0..edges / 4).map(|_| Rect::from_center(random.point_in(world), 24.0)));
            let lamps: Vec<_> =
                (0..count).map(|_| (random.point_in(world), random.direction() * 40.0)).collect();
            let camera = Camera::showing(world.translate((if are_seen { 0.0 } else { 1e5 }, 0.0)));
            let (mut lights, mut angle) = (Lights::new(), 0.0);
            bencher.iter(|| {
                angle += 0.01;
                let turn = Vec2::from_angle(angle);
                gfx.with(&camera, |gfx| {
                    lights.scene(gfx, |gfx, lights| {
                        gfx.rect(world);
                        lights.walls(&walls);
                        lamps.iter().for_each(|(centre, arm)| {
                            _ = lights.point(*centre + arm.rotate(turn), 150.0).radius(4.0)
                        });
                    });
                });
                gfx.discard();
            });
        });
    }
}

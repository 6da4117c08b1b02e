//! Recording draw calls. The records are discarded, so no time goes to the GPU or its driver.

use criterion::Criterion;
use koma::prelude::*;

use crate::stress::draw::{draw, textures};
use crate::stress::scene::{Item, Scene};

pub(crate) fn place(index: u32, frame: u32) -> Vec2 {
    let Item { x, y, .. } = Item::new(index, frame);
    vec2(x, y)
}

/// Times frames that each call `draw` for `count` items.
pub(crate) fn scene(
    criterion: &mut Criterion,
    name: &str,
    count: u32,
    draw: impl Fn(&mut Gfx, u32, u32),
) {
    let (mut gfx, mut frame) = (Gfx::new(1280, 720).unwrap(), 0);
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            frame = (frame + 1) % 10_000;
            (0..count).for_each(|index| draw(&mut gfx, index, frame));
            gfx.discard();
        });
    });
}

pub(crate) fn run(criterion: &mut Criterion) {
    let (mut gfx, textures, mut frame) = (Gfx::new(1280, 720).unwrap(), textures().unwrap(), 0);
    let scenes = [
        ("50,000 sprites", Scene::Textures, 50_000),
        ("500,000 sprites", Scene::Textures, 500_000),
        ("10,000 circles", Scene::Circles, 10_000),
        ("1,000 changing labels", Scene::Text, 1_000),
        ("10,000 labels", Scene::Text, 10_000),
    ];
    for (name, scene, count) in scenes {
        criterion.bench_function(&format!("drawing/{name}"), |bencher| {
            bencher.iter(|| {
                frame = (frame + 1) % 10_000;
                draw(&mut gfx, scene, (0..count).map(|index| Item::new(index, frame)), &textures);
                gfx.discard();
            });
        });
    }
    for (name, scene, count) in
        [("500,000 sprites", Scene::Textures, 500_000), ("10,000 labels", Scene::Text, 10_000)]
    {
        criterion.bench_function(&format!("drawing/{name} on two threads"), |bencher| {
            bencher.iter(|| {
                frame = (frame + 1) % 10_000;
                let items = |half: u32| {
                    (half * count / 2..(half + 1) * count / 2)
                        .map(move |index| Item::new(index, frame))
                };
                let mut list = gfx.draw_list();
                std::thread::scope(|threads| {
                    threads.spawn(|| draw(&mut list, scene, items(1), &textures));
                    draw(&mut gfx, scene, items(0), &textures);
                });
                gfx.append(list);
                gfx.discard();
            });
        });
    }
    scene(criterion, "drawing/1,000 concave polygons", 1_000, |gfx, index, frame| {
        let spoke =
            |step: u32| Vec2::from_angle(step as f32 * 0.628) * [20.0, 9.0][step as usize % 2];
        gfx.polygon((0..10).map(|step| place(index, frame) + spoke(step)));
    });
}

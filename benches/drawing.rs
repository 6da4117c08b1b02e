//! Recording draw calls. The records are discarded, so no time goes to the GPU or its driver.

use criterion::Criterion;
use koma::prelude::*;

use crate::stress::draw::Props;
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
    let (mut gfx, mut frame) = (Gfx::new(1280, 720).unwrap(), 0);
    let scenes = [
        ("50,000 sprites", Scene::Textures, 50_000),
        ("500,000 sprites", Scene::Textures, 500_000),
        ("10,000 circles", Scene::Circles, 10_000),
        ("1,000 changing labels", Scene::Text, 1_000),
        ("10,000 labels", Scene::Text, 10_000),
    ];
    for (name, scene, count) in scenes {
        let props = Props::new(scene).unwrap();
        criterion.bench_function(&format!("drawing/{name}"), |bencher| {
            bencher.iter(|| {
                frame = (frame + 1) % 10_000;
                props.draw(&mut gfx, (0..count).map(|index| Item::new(index, frame))).unwrap();
                gfx.discard();
            });
        });
    }
    for (name, scene, count) in
        [("500,000 sprites", Scene::Textures, 500_000), ("10,000 labels", Scene::Text, 10_000)]
    {
        let props = Props::new(scene).unwrap();
        criterion.bench_function(&format!("drawing/{name} on two threads"), |bencher| {
            bencher.iter(|| {
                frame = (frame + 1) % 10_000;
                let items = |half: u32| {
                    (half * count / 2..(half + 1) * count / 2)
                        .map(move |index| Item::new(index, frame))
                };
                let mut list = gfx.draw_list();
                std::thread::scope(|threads| {
                    threads.spawn(|| props.draw(&mut list, items(1)).unwrap());
                    props.draw(&mut gfx, items(0)).unwrap();
                });
                gfx.append(list);
                gfx.discard();
            });
        });
    }
    scene(criterion, "drawing/1,000 curling trails", 1_000, |gfx, index, frame| {
        let point = |step: u8| {
            place(index, frame) + Vec2::from_angle(f32::from(step) * 0.4) * f32::from(step + 8)
        };
        gfx.polyline((0..20).map(point)).thickness(3.0);
    });
    scene(criterion, "drawing/1,000 fading outlined labels", 1_000, |gfx, index, frame| {
        gfx.text(index + frame, place(index, frame)).outline(2.0, Color::BLACK).alpha(0.5);
    });
    scene(criterion, "drawing/1,000 concave polygons", 1_000, |gfx, index, frame| {
        let spoke =
            |step: u32| Vec2::from_angle(step as f32 * 0.628) * [20.0, 9.0][step as usize % 2];
        gfx.polygon((0..10).map(|step| place(index, frame) + spoke(step)));
    });
}

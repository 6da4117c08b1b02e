//! Recording draw calls. The records are discarded, so no time goes to the GPU or its driver.

use criterion::Criterion;
use koma::prelude::*;

/// Where item `index` is in frame `frame` of a 1280x720 scene.
pub(crate) fn place(index: u32, frame: u32) -> Vec2 {
    let (x, y) = ((37 * index + 3 * frame) % 1264, (91 * index + index / 704 + 2 * frame) % 704);
    vec2(x as f32, y as f32) + 8.0
}

pub(crate) fn tint(index: u32) -> Color {
    Color::rgb8(128 + (index % 128) as u8, 255 - (index % 100) as u8, 200)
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
    let textures = [(); 8]
        .map(|()| Texture::new(Image::new(16, 16, Color::WHITE).unwrap()).filter(Filter::Linear));
    scene(criterion, "drawing/50,000 sprites over 8 textures", 50_000, |gfx, index, frame| {
        let angle = (index % 628) as f32 * 0.01 + 0.02 * frame as f32;
        gfx.sprite(&textures[index as usize % 8], place(index, frame))
            .rotation(angle)
            .color(tint(index));
    });
    scene(criterion, "drawing/10,000 circles", 10_000, |gfx, index, frame| {
        gfx.circle(place(index, frame), 8.0).color(tint(index));
    });
    scene(criterion, "drawing/1,000 concave polygons", 1_000, |gfx, index, frame| {
        let spoke =
            |step: u32| Vec2::from_angle(step as f32 * 0.628) * [20.0, 9.0][step as usize % 2];
        gfx.polygon((0..10).map(|step| place(index, frame) + spoke(step)));
    });
}

use koma_gfx::{
    Blend, Camera3d, Canvas, Clip, Effect, Filter, GfxConfig, Mesh, Stencil, Vertex, Wrap,
};
use koma_math::{Random, Rect, vec2};

use crate::*;

const BLENDS: [Blend; 11] = [
    Blend::Alpha,
    Blend::Opaque,
    Blend::Add,
    Blend::Multiply,
    Blend::Screen,
    Blend::Subtract,
    Blend::Lighten,
    Blend::Darken,
    Blend::Invert,
    Blend::DestIn,
    Blend::DestOut,
];

fn with_policy(prebuild: bool) -> Gfx {
    Gfx::with_config(48, 48, &GfxConfig::new().prebuild_pipelines(prebuild)).unwrap()
}

fn draw_something(gfx: &mut Gfx, random: &mut Random, canvas: Option<&Canvas>) {
    let (place, color) = (random.point_in(gfx.bounds()), random.color());
    let (texture, size) = (quarters(), vec2(random.range(1.0..20.0), random.range(1.0..20.0)));
    match random.range(0..11) {
        0 => _ = gfx.sprite(&texture, place).size(size).rotation(size.x),
        1 => _ = gfx.sprite(&texture.wrap(Wrap::Repeat).filter(Filter::Linear), place).size(size),
        2 => _ = gfx.sprite(canvas.map_or(&texture, |canvas| canvas), place).size(size),
        3 => _ = gfx.sprite(&texture, place).size(size).grayscale(1.0),
        4 => _ = gfx.rect((place, size)).color(color),
        5 => _ = gfx.circle(place, size.x).outline(2.0).color(color),
        6 => _ = gfx.ellipse(place, size).color(color),
        7 => _ = gfx.polygon([place, place + size, size]).color(color),
        8 => _ = gfx.text("Ag", place).color(color),
        9 => gfx.with(Clip(Rect::from((place, size))), |gfx| gfx.clear(color)),
        _ => gfx.with(random.either(Blend::Alpha, Blend::Add), |gfx| {
            let corners =
                [place, place + size, size].map(|corner| Vertex::new(corner).uv(corner / 48.0));
            let mesh = Mesh::triangles(corners).unwrap();
            let draw = gfx.mesh(&mesh).color(color);
            if random.chance(0.5) {
                draw.texture(&texture);
            }
        }),
    }
}

#[test]
fn prebuilt_pipelines_serve_all_ordinary_drawing_with_the_pixels_of_lean_ones() {
    let [mut general, mut lean] = [true, false].map(with_policy);
    let at_start = general.stats().pipelines;
    assert_eq!((at_start, lean.stats().pipelines), (13, 0));
    for seed in 0..44 {
        let [expected, actual] = [&mut lean, &mut general].map(|gfx| {
            let (mut random, canvas) = (Random::new(seed), gfx.canvas(48, 48).unwrap());
            frame(gfx, |gfx| {
                gfx.with(&canvas, |gfx| draw_something(gfx, &mut random, None));
                for blend in [Blend::Alpha, Blend::Alpha, BLENDS[seed as usize % BLENDS.len()]] {
                    gfx.with(blend, |gfx| draw_something(gfx, &mut random, Some(&canvas)));
                }
            })
        });
        assert_pixels(&actual, 1, |x, y| at(&expected, x, y));
    }
    assert_eq!(general.stats().pipelines, at_start);
    assert!(lean.stats().pipelines > at_start);
}

#[test]
fn what_is_warmed_up_makes_no_pipeline_when_it_is_first_drawn() {
    let (mut gfx, mut random) = (with_policy(true), Random::new(1));
    let (outline, bloom, camera) = (
        Effect::outline(Color::GOLD),
        Effect::bloom(),
        Camera3d::looking_at((0.0, 0.0, 5.0), (0.0, 0.0, 0.0)),
    );
    gfx.warm_up((&outline, Blend::Add));
    gfx.warm_up(&bloom);
    gfx.warm_up(Stencil::write(1));
    gfx.warm_up(&camera);
    let warmed = gfx.stats().pipelines;
    assert_pixels(&frame(&mut gfx, |_| {}), 0, |_, _| BLACK);
    for _ in 0..20 {
        frame(&mut gfx, |gfx| {
            gfx.with((&outline, Blend::Add), |gfx| _ = gfx.sprite(&quarters(), (9.0, 9.0)));
            gfx.post_process(&bloom);
            gfx.with(Stencil::write(2), |gfx| _ = gfx.circle((9.0, 9.0), 4.0));
            gfx.with(&camera, |gfx| _ = gfx.rect((0.0, 0.0, 1.0, 1.0)));
            draw_something(gfx, &mut random, None);
        });
    }
    assert_eq!(gfx.stats().pipelines, warmed);
}

#[test]
fn warming_up_serves_lean_pipelines_too() {
    let (mut gfx, blur) = (with_policy(false), Effect::blur(2.0));
    gfx.warm_up(&blur);
    let warmed = gfx.stats().pipelines;
    frame(&mut gfx, |gfx| {
        gfx.with(&blur, |gfx| _ = gfx.sprite(&quarters(), (9.0, 9.0)));
        gfx.post_process(&blur);
    });
    assert_eq!(gfx.stats().pipelines, warmed);
}

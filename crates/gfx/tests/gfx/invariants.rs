//! A draw gives the same pixels however it reaches the screen.

use koma_gfx::*;
use koma_math::{Random, Transform, vec2};

use crate::*;

const SIDE: u32 = 64;

fn textures() -> Vec<Texture> {
    let art = |width: u32, seed: u32| {
        texture(width, 9, move |x, y| {
            [
                (x * 31 + seed * 70) as u8,
                (y * 27) as u8,
                (seed * 40) as u8,
                255 - (x * y * 3 % 200) as u8,
            ]
        })
    };
    let lone = (0..10).map(|seed| {
        art(1100, seed)
            .region((2.0, 0.0, 9.0, 9.0))
            .filter([Filter::Linear, Filter::Crisp][seed as usize % 2])
    });
    [
        art(9, 1).filter(Filter::Linear),
        art(8, 2).filter(Filter::Crisp),
        art(9, 3).mipmaps(Filter::Linear).filter(Filter::Linear),
    ]
    .into_iter()
    .chain(lone)
    .collect()
}

fn random_draw(g: &mut Gfx, textures: &[Texture], random: &mut Random) {
    let place = random.point_in((8.0, 8.0, 48.0, 48.0));
    let (color, other) =
        (random.color().with_alpha(*random.pick(&[1.0, 0.7]).unwrap()), random.color());
    let (turn, texture) = (random.range(0.0..6.0), random.pick(textures).unwrap());
    let points = [(); 5].map(|()| place + random.point_in((-14.0, -14.0, 28.0, 28.0)));
    let shade = Color::rgb(0.4, 0.4, 0.4);
    match random.range(0..12) {
        0 | 1 => drop(g.sprite(texture, place).size(15.0).rotation(turn).color(color)),
        2 => drop(g.sprite(texture, place).size(15.0).corner_colors([color, other]).grayscale(0.5)),
        3 => drop(g.circle(place, 7.0).color(color)),
        4 => drop(g.rect((place, 12.0)).radius(3.0).rotation(turn).gradient(
            color,
            other,
            (1.0, 0.3),
        )),
        5 => drop(g.polygon(points).gradient(color, other, (1.0, 1.0))),
        6 => drop(g.polyline(points).thickness(3.0).join(Join::Round).color(color)),
        7 => drop(
            g.polyline([place, place + vec2(9.0, 2.0), place + vec2(17.0, -3.0)])
                .thickness(2.5)
                .color(color),
        ),
        8 => drop(g.text("Wq", place).color(color).shadow((2.0, 2.0), shade)),
        9 => drop(
            g.text("AV", place)
                .color(color)
                .outline(2.0, other)
                .shadow((2.0, 2.0), shade)
                .rotation(turn.floor()),
        ),
        10 => drop(
            g.mesh(
                &Mesh::triangles(
                    [points[0], points[1], points[2]].map(|at| Vertex::new(at).color(other)),
                )
                .unwrap(),
            )
            .color(color),
        ),
        _ => drop(g.arc(place, 9.0, turn, turn + 2.0).outline(3.0).color(color)),
    }
}

#[track_caller]
fn assert_alike(first: &Image, second: &Image, tolerance: u8, seed: u64) {
    let worst = first.rgba().iter().zip(second.rgba()).map(|(a, b)| a.abs_diff(*b)).max().unwrap();
    assert!(worst <= tolerance, "seed {seed}: {worst} apart");
}

#[test]
fn any_draw_is_the_same_directly_through_a_batch_and_through_a_canvas() {
    let (mut gfx, textures) = (gfx(SIDE, SIDE), textures());
    let canvas = gfx.screen_canvas();
    for seed in 0..500 {
        let mut random = Random::new(seed);
        let tint = [
            Color::WHITE,
            Color::WHITE.with_alpha(0.5),
            Color::rgb(1.8, 1.8, 1.8),
            Color::rgba(2.5, 0.5, 1.0, 0.8),
        ][seed as usize % 4];
        let (backdrop, transform) =
            (random.color(), Transform::at(random.point_in((-2.0, -2.0, 4.0, 4.0))));
        let draw =
            |g: &mut Gfx| g.with(transform, |g| random_draw(g, &textures, &mut random.clone()));
        let on_backdrop = |gfx: &mut Gfx, draw: Draw<'_>| {
            frame(gfx, |g| {
                g.clear(backdrop);
                draw(g);
            })
        };
        let direct = on_backdrop(&mut gfx, &|g| g.with(Tint(tint), draw));
        let batch = gfx.record(draw).unwrap();
        assert_alike(
            &direct,
            &on_backdrop(&mut gfx, &|g| drop(g.batch(&batch).color(tint))),
            5,
            seed,
        );
        let through_canvas = on_backdrop(&mut gfx, &|g| {
            g.with(&canvas, |g| {
                g.clear(Color::TRANSPARENT);
                g.with(Tint(tint), draw);
            });
            g.sprite_rect(&canvas, g.bounds());
        });
        assert_alike(&direct, &through_canvas, 2, seed);
    }
}

const PAINT: &str = "
struct Paint { turn: mat3x3f, shifts: array<vec4f, 2>, bits: vec2u, sign: i32 }
@group(3) @binding(0) var<uniform> /* a comment: */ paint : Paint;
@group(3) @binding(1) var<uniform> large: array<vec4f, 20>;
@group(3) @binding(2) var<uniform> lift: f32;
fn vertex(in: Vertex) -> Vertex { var out = in; out.position.y -= lift; return out; }
fn fragment(in: Fragment) -> vec4f {
    let color = paint.turn * in.color.rgb + (paint.shifts[1].rgb + large[19].rgb) * f32(paint.sign) * in.color.a;
    return vec4f(color, in.color.a) * f32(paint.bits.y >> 31u);
}";

#[test]
fn draws_that_carry_their_clip_blend_uniforms_and_texture_match_a_draw_call_for_each() {
    use koma_math::glam::{Mat3, uvec2, vec4};
    let textures = textures();
    for (is_general, rounds) in [(false, 25), (true, 120)] {
        let mut gfx =
            Gfx::with_config(SIDE, SIDE, &GfxConfig::new().prebuild_pipelines(is_general)).unwrap();
        let (canvas, effect, mut calls) =
            (gfx.screen_canvas(), Effect::new(PAINT).unwrap(), [0; 2]);
        for seed in 0..rounds {
            let [joined, apart] = [false, true].map(|flushes| {
                let (mut random, mut effect) = (Random::new(seed), effect.clone());
                let (uses_effect, rare_blend) = (
                    random.chance(0.3),
                    *random.pick(&[Blend::Add, Blend::DestOut, Blend::Opaque]).unwrap(),
                );
                gfx.with(&canvas, |g| {
                    g.clear(random.color().with_alpha(*random.pick(&[1.0, 1.0, 0.3]).unwrap()));
                    for _ in 0..12 {
                        let clip = random.chance(0.5).then(|| {
                            Clip((
                                random.point_in((-8.0, -8.0, 56.0, 56.0)),
                                random.range(0.0..40.0_f32),
                            ))
                        });
                        let blend = if random.chance(0.1) {
                            rare_blend
                        } else {
                            *random.pick(&[Blend::Alpha, Blend::Add]).unwrap()
                        };
                        effect.set("turn", Mat3::from_rotation_x(random.range(0.0..1.0))).unwrap();
                        effect
                            .set("shifts", [vec4(0.0, 0.0, 0.0, 0.0), random.color().into()])
                            .unwrap();
                        effect
                            .set("large", [vec4(f32::from(random.chance(0.1)), 0.0, 0.0, 0.0); 20])
                            .unwrap();
                        effect
                            .set("bits", uvec2(1, if random.chance(0.9) { u32::MAX } else { 1 }))
                            .unwrap();
                        effect.set("sign", random.range(-1..2)).unwrap();
                        effect.set("lift", random.range(0.0..4.0_f32)).unwrap();
                        g.with((clip, blend, uses_effect.then_some(&effect)), |g| {
                            random_draw(g, &textures, &mut random)
                        });
                        if flushes {
                            koma_gfx::raw::flush(g);
                        }
                    }
                });
                gfx.end_frame().unwrap();
                calls[usize::from(flushes)] += gfx.stats().draw_calls;
                gfx.read_canvas(&canvas).unwrap()
            });
            assert_alike(&joined, &apart, 0, seed);
        }
        assert!(
            calls[0] * 3 < calls[1] * 2 && gfx.warnings().is_empty(),
            "{calls:?} {:?}",
            gfx.warnings()
        );
    }
}

#[test]
fn large_draws_keep_their_scissor_and_a_canvas_that_may_be_clear_keeps_its_blend_modes_apart() {
    let mut gfx = gfx(400, 400);
    frame(&mut gfx, |g| {
        (0..5_u8)
            .for_each(|x| g.with(Clip((f32::from(x), 0.0, 1.0, 1.0)), |g| drop(g.rect(g.bounds()))))
    });
    assert_eq!(gfx.stats().draw_calls, 5);

    let mut calls = |first: Draw<'_>| {
        first(&mut gfx);
        [Blend::Alpha, Blend::Add]
            .repeat(3)
            .into_iter()
            .for_each(|blend| drop(gfx.circle((9.0, 9.0), 4.0).blend(blend)));
        gfx.end_frame().unwrap();
        gfx.stats().draw_calls
    };
    assert_eq!(calls(&|_| ()), 1, "it is still opaque from the last frame");
    assert_eq!(calls(&|g| g.with(Clip((0.0, 0.0, 9.0, 9.0)), |g| g.clear(Color::RED))), 2);
    assert_eq!(calls(&|g| g.clear(Color::TRANSPARENT)), 6);
    assert_eq!(calls(&|_| ()), 6);
}

#[test]
fn many_layers_sort_as_a_stable_sort_does() {
    let (mut gfx, mut random) = (gfx(32, 32), Random::new(4));
    for spread in [3.0_f32, 700.0, 1e9] {
        let mut item = |_| {
            (
                random.range(-spread..spread).round() * 0.37,
                random.point_in((0.0, 0.0, 32.0, 32.0)),
                random.color(),
            )
        };
        let mut items: Vec<_> = (0..2000).map(&mut item).collect();
        let by_layer = frame(&mut gfx, |g| {
            items.iter().for_each(|&(layer, at, color)| drop(g.pixel(at).color(color).layer(layer)))
        });
        items.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap());
        assert!(
            by_layer
                == frame(&mut gfx, |g| items
                    .iter()
                    .for_each(|&(_, at, color)| drop(g.pixel(at).color(color))))
        );
    }
}

use koma_collision::{Shape, Solid, TileGrid};
use koma_gfx::{Camera, Pixelated};
use koma_light::Walls;
use koma_math::Circle;

use crate::*;

/// Whether a walk in small steps from a point to a lamp ever enters a solid.
fn is_shaded(is_solid: &impl Fn(Vec2) -> bool, point: Vec2, lamp: Vec2) -> bool {
    let steps = (point.distance(lamp) * 8.0) as u32;
    let solids = || (0..=steps).map(|step| is_solid(point.lerp(lamp, step as f32 / steps as f32)));
    solids().zip(solids().skip(1)).any(|(before, now)| now && !before)
}

/// Whether a shadow's edge passes within `slack` of a point, so that its pixel may be partly lit.
fn is_borderline(
    is_solid: &impl Fn(Vec2) -> bool,
    point: Vec2,
    lamp: impl Fn(Vec2) -> Vec2,
    slack: f32,
) -> bool {
    let mut around = (0..400).map(|step| {
        point + Vec2::from_angle(step as f32 * 2.4) * slack * (1.0 - step as f32 / 400.0).sqrt()
    });
    let own = is_shaded(is_solid, point, lamp(point));
    around.any(|other| is_shaded(is_solid, other, lamp(other)) != own)
}

/// A cave of 12-unit tiles, as a shape and as a test of points.
fn cave(random: &mut Random) -> (Shape, impl Fn(Vec2) -> bool + use<>) {
    let (mut grid, solid) = (
        TileGrid::new(16, 12, 12.0).unwrap(),
        [[0; 16]; 12].map(|row| row.map(|_| random.chance(0.17))),
    );
    (0..16).flat_map(|x| (0..12).map(move |y| (x, y))).for_each(|(x, y)| {
        grid.set((x, y), solid[y as usize][x as usize].then_some(Solid::FULL)).unwrap()
    });
    (grid.into(), move |point: Vec2| {
        point.min_element() >= 0.0
            && solid.get(point.y as usize / 12).and_then(|row| row.get(point.x as usize / 12))
                == Some(&true)
    })
}

#[test]
fn hard_shadows_in_seeded_caves_are_the_ray_casters_under_any_camera() {
    let (mut gfx, mut lights, mut compared) = (Gfx::new(128, 96).unwrap(), dark(), [0; 3]);
    for seed in 0..10 {
        let random = &mut Random::new(seed);
        let (shape, is_solid) = cave(random);
        let mut free = std::iter::repeat_with(|| random.point_in((30.0, 30.0, 130.0, 90.0)))
            .filter(|&point| {
                Rect::from_center(point, 3.0).corners().iter().all(|&own| !is_solid(own))
            });
        let (lamp, spot) = (free.next().unwrap(), free.next().unwrap());
        let (sun, beam) = (random.direction(), random.direction());
        let camera = Camera::centered_on((96.0, 72.0))
            .zoom(random.range(0.8..1.6))
            .rotation(random.range(0..3) as f32 * 0.7);
        let view = camera.view((128.0, 96.0));
        gfx.with(&camera, |gfx| {
            lights.scene(gfx, |gfx, lights| {
                gfx.clear(Color::WHITE);
                if seed % 2 == 0 {
                    lights.walls(&Walls::new([&shape]))
                } else {
                    lights.wall(&shape)
                }
                lights.point(lamp, 90.0).color(Color::RED).falloff(1.0);
                lights
                    .spot(spot, beam, 200.0, 3.0)
                    .color(Color::LIME)
                    .softness(0.0)
                    .falloff(0.0)
                    .strength(0.5);
                lights.directional(sun, 30.0).color(Color::BLUE);
            });
        });
        gfx.end_frame().unwrap();
        for (place, found) in pixels(&gfx.screenshot().unwrap()).step_by(17) {
            let point = view.to_world(place);
            let off_beam = (point - spot).angle_to(beam).abs() - 1.5;
            let unshaded = [
                (1.0 - point.distance(lamp) / 90.0).max(0.0),
                f32::from(off_beam < 0.0) * 0.5,
                1.0,
            ];
            let Color { r, g, b, .. } = lights.light_at(point);
            for channel in (0..3).filter(|&channel| channel != 1 || off_beam.abs() > 0.01) {
                let source = |own: Vec2| [lamp, spot, own - sun * 30.0][channel];
                let expected = if is_shaded(&is_solid, point, source(point)) {
                    0.0
                } else {
                    unshaded[channel]
                };
                let (found, asked) = (f32::from(found[channel]), [r, g, b][channel]);
                if (found - expected * 255.0).abs() < 1.6 && (asked - expected).abs() < 2e-3 {
                    compared[usize::from(expected > 0.0)] += 1;
                } else {
                    compared[2] += 1;
                    assert!(
                        is_borderline(&is_solid, point, source, 0.8),
                        "light {channel} of seed {seed} at {point}: {found} and {asked}, not {expected}"
                    );
                }
            }
        }
    }
    let [shaded, lit, borderline] = compared;
    assert!(shaded > 4000 && lit > 4000 && borderline < lit / 10, "{compared:?}");
}

#[test]
fn soft_shadows_are_the_share_of_the_lamp_that_shows() {
    let (lamp, ball) = (vec2(20.0, 48.0), Circle::new((60.0, 44.0), 9.0));
    let block = Rect::new(52.0, 36.0, 14.0, 18.0);
    let cases: [(Shape, &dyn Fn(Vec2) -> bool); 3] = [
        (block.into(), &|point| block.contains(point)),
        (ball.into(), &|point| ball.contains(point)),
        (Shape::polyline([(60.0, 30.0), (60.0, 45.0), (60.0, 60.0)]), &|point| {
            Rect::new(59.9, 30.0, 0.2, 30.0).contains(point)
        }),
    ];
    for (shape, is_solid) in cases {
        let image = lit(|gfx, lights| {
            gfx.clear(Color::WHITE);
            lights.walls(&Walls::new([shape]));
            lights.point(lamp, 300.0).falloff(0.0).radius(8.0);
        });
        let mut partly = 0;
        for (point, [found, ..]) in
            pixels(&image).filter(|(point, _)| point.x == 90.5 || point.x == 120.5)
        {
            let across = (lamp - point).normalize().perp() * 8.0;
            let shown = (0..50)
                .filter(|ray| {
                    !is_shaded(&is_solid, point, lamp + across * ((*ray as f32 + 0.5) / 25.0 - 1.0))
                })
                .count();
            assert!(
                (f32::from(found) / 255.0 - shown as f32 / 50.0).abs() < 0.06,
                "{found} at {point}, where {shown} of 50 rays pass"
            );
            partly += usize::from((5..45).contains(&shown));
        }
        assert!(partly > 25);
    }
}

#[test]
fn no_light_leaves_a_room_of_tiles_even_where_they_meet_only_at_corners() {
    let mut random = Random::new(3);
    // A diamond of tiles, and a square of them that is two thick.
    for is_wall in [(|x: i32, y: i32| x.abs() + y.abs() == 4) as fn(i32, i32) -> bool, |x, y| {
        (3..5).contains(&x.abs().max(y.abs()))
    }] {
        let cells =
            (-4..5).flat_map(|x| (-4..5).map(move |y| (x, y))).filter(|&(x, y)| is_wall(x, y));
        let walls =
            Walls::new(cells.map(|(x, y)| {
                Rect::from_center((64.0 + 8.0 * x as f32, 48.0 + 8.0 * y as f32), 8.0)
            }));
        let image = lit(|gfx, lights| {
            gfx.clear(Color::WHITE);
            lights.walls(&walls);
            for radius in [0.0, 0.0, 0.0, 2.0, 5.0] {
                lights
                    .point(vec2(64.0, 48.0) + (random.direction() * 6.0).round(), 500.0)
                    .radius(radius)
                    .falloff(0.0)
                    .strength(20.0);
            }
        });
        for (point, color) in pixels(&image) {
            let offset = (point - vec2(64.0, 48.0)).abs();
            let (is_outside, is_face) = match is_wall(3, 3) {
                true => (offset.max_element() > 36.0, offset.max_element() < 35.0),
                false => (offset.element_sum() > 41.0, offset.element_sum() < 24.0),
            };
            assert!(
                (!is_outside || color == [0; 3]) && (!is_face || color == [255; 3]),
                "{color:?} at {point}"
            );
        }
    }
}

#[test]
fn what_is_visible_is_what_the_ray_caster_sees() {
    for seed in 0..20 {
        let random = &mut Random::new(seed);
        let (shape, is_solid) = cave(random);
        let eye = std::iter::repeat_with(|| random.point_in((40.0, 40.0, 110.0, 60.0)))
            .find(|&point| !is_solid(point))
            .unwrap();
        let mut lights = dark();
        lights.wall(shape);
        let outline = lights.visible_from(eye, 60.0);
        for _ in 0..150 {
            let point = eye + random.direction() * random.range(1.0..70.0);
            let sides = outline.iter().zip(outline.iter().cycle().skip(1));
            let crossings = sides.filter(|(a, b)| {
                (a.y > point.y) != (b.y > point.y)
                    && a.x + (b.x - a.x) * (point.y - a.y) / (b.y - a.y) > point.x
            });
            let is_within = crossings.count() % 2 == 1;
            let is_seen = !is_shaded(&is_solid, point, eye);
            if !is_solid(point) && (point.distance(eye) - 60.0).abs() > 0.2 {
                let is_right = (lights.can_see(eye, point), is_within)
                    == (is_seen, is_seen && point.distance(eye) < 60.0);
                assert!(
                    is_right || is_borderline(&is_solid, point, |_| eye, 0.3),
                    "seed {seed} at {point}"
                );
            }
        }
    }
}

#[test]
fn each_half_of_a_split_screen_has_its_own_lights_and_pixelated_light_is_in_big_pixels() {
    let mut lights = dark();
    let image = picture(|gfx| {
        for (left, color) in [(0.0, Color::RED), (64.0, Color::BLUE)] {
            gfx.with(&Camera::centered_on((500.0, 0.0)).viewport((left, 0.0, 64.0, 96.0)), |gfx| {
                lights.scene(gfx, |gfx, lights| {
                    gfx.clear(Color::WHITE);
                    lights.point((500.0, 0.0), 40.0).color(color).falloff(0.0);
                });
            });
        }
    });
    assert_eq!(
        [(1, 48), (63, 48), (64, 48), (96, 2)].map(|(x, y)| rgb(&image, x, y)),
        [[255, 0, 0], [255, 0, 0], [0, 0, 255], [0; 3]]
    );
    let image = picture(|gfx| {
        gfx.with(Pixelated(&Camera::new().zoom(4.0)), |gfx| {
            lights.scene(gfx, |gfx, lights| {
                gfx.clear(Color::WHITE);
                lights.point((10.5, 10.5), 20.0).falloff(1.0);
            });
        });
    });
    assert!(
        rgb(&image, 80, 40) == rgb(&image, 83, 43)
            && rgb(&image, 80, 40)[0].abs_diff(128) <= 1
            && rgb(&image, 84, 40)[0] < 120
    );
}

#[test]
fn draw_calls_do_not_grow_with_lights_and_those_off_screen_send_nothing() {
    let stats = |count: u32, left: f32| {
        let (mut gfx, mut random, mut lights) = (Gfx::new(64, 48).unwrap(), Random::new(1), dark());
        lights.scene(&mut gfx, |gfx, lights| {
            gfx.rect(gfx.bounds());
            for _ in 0..count {
                lights.point(random.point_in((left, 0.0, 64.0, 48.0)), 10.0);
                lights.wall(Rect::from_center(random.point_in((left, 0.0, 64.0, 48.0)), 2.0));
            }
        });
        gfx.end_frame().unwrap();
        (gfx.stats().draw_calls, gfx.stats().texture_bytes)
    };
    assert_eq!((stats(1, 0.0).0, stats(500, 0.0).0), (2, 2));
    assert_eq!(stats(500, 900.0), stats(0, 0.0));
    assert_ne!(stats(500, 0.0), stats(0, 0.0));
}

#[test]
fn wild_values_cost_only_their_own_light() {
    let wild = [f32::NAN, f32::INFINITY, -1e30, -1.0, 0.0, 1e30];
    let image = lit(|gfx, lights| {
        gfx.clear(Color::WHITE);
        lights.point((64.0, 48.0), 500.0).falloff(0.0).color(Color::LIME).shadows(false);
        for (a, b) in wild.into_iter().flat_map(|a| wild.map(|b| (a, b))) {
            lights.point((a, b), b).color(Color::RED).radius(a).height(b).falloff(a);
            lights
                .spot((9.0, 9.0), (a, b), a, b)
                .color(Color::RED)
                .softness(a)
                .strength(b)
                .rotation(a);
            lights.directional((a, b), a).color(Color::RED).radius(b);
            lights.wall(Shape::capsule((a, 3.0), (20.0, b), a));
            lights.walls(&Walls::new([Rect::new(a, b, b, a)]));
        }
    });
    assert!(pixels(&image).all(|(_, [_, green, blue])| (green, blue) == (255, 0)));
}

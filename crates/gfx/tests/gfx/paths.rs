use std::f32::consts::{PI, TAU};

use koma_gfx::{Camera, Cap, FillRule, Join, Path};
use koma_math::{Random, Vec2, vec2};

use crate::*;

fn shoelace(points: &[Vec2]) -> f32 {
    let sides = points.iter().zip(points.iter().cycle().skip(1));
    sides.map(|(from, to)| from.perp_dot(*to)).sum::<f32>().abs() / 2.0
}

#[test]
fn random_concave_polygons_have_their_area_and_blend_once() {
    let (mut gfx, mut random) = (gfx(128, 128), Random::new(5));
    for round in 0..60 {
        let count = random.range(5..14);
        let turn = if round % 2 == 0 { TAU } else { -TAU } / count as f32;
        let mut spoke = |index| {
            vec2(64.0, 64.0) + Vec2::from_angle(index as f32 * turn) * random.range(20.0..60.0)
        };
        let points: Vec<_> = (0..count).map(&mut spoke).collect();
        let image = frame(&mut gfx, |g| drop(g.polygon(points.iter().copied()).alpha(0.5)));
        assert_area(&image, shoelace(&points) * 128.0 / 255.0, 0.005);
        assert!(image.rgba().iter().step_by(4).all(|&red| red <= 128));
        assert!(
            image.rgba().iter().step_by(4).filter(|red| (8..120).contains(*red)).count() > 100,
            "smooth"
        );
    }
}

#[test]
fn fill_rules_decide_what_a_crossing_path_encloses() {
    let mut gfx = gfx(64, 64);
    let star =
        || (0..5).map(|point| vec2(32.0, 32.0) + Vec2::from_angle(point as f32 * TAU * 0.4) * 30.0);
    // A pentagram of radius 1 has area 1.1226, and the pentagon in it 0.3469.
    assert_area(&frame(&mut gfx, |g| drop(g.polygon(star()))), 1.1226 * 900.0, 0.01);
    let hollow = frame(&mut gfx, |g| drop(g.polygon(star()).fill_rule(FillRule::EvenOdd)));
    assert_area(&hollow, (1.1226 - 0.3469) * 900.0, 0.01);
    assert_eq!(at(&hollow, 32, 32), BLACK);
}

#[test]
fn curves_are_as_fine_as_the_zoom_needs() {
    let mut gfx = gfx(128, 128);
    // A parabola encloses two thirds of its box, and this cubic three fifths of its controls'.
    let parabola = Path::new().move_to((0.1, 0.1)).quadratic_to((0.6, 2.1), (1.1, 0.1)).close();
    let cubic = Path::new().move_to((0.1, 0.1)).cubic_to((0.1, 1.1), (1.1, 1.1), (1.1, 0.1));
    for (path, expected) in [(parabola, 10_000.0 * 2.0 / 3.0), (cubic, 6000.0)] {
        let image =
            frame(&mut gfx, |g| g.with(&Camera::new().zoom(100.0), |g| drop(g.path(&path))));
        assert_area(&image, expected, 0.005);
    }
}

#[test]
fn joins_and_caps_add_the_area_that_they_should() {
    let mut gfx = gfx(128, 128);
    let elbow = [(20.0, 20.0), (100.0, 20.0), (100.0, 100.0)];
    let joins = [(Join::Miter, 0.0), (Join::Bevel, -50.0), (Join::Round, PI * 25.0 - 100.0)];
    let caps = [(Cap::Butt, 0.0), (Cap::Square, 400.0), (Cap::Round, PI * 100.0)];
    for (alpha, level) in [(1.0, 1.0), (0.5, 128.0 / 255.0)] {
        for ((join, corner), (cap, ends)) in
            joins.into_iter().flat_map(|join| caps.map(|cap| (join, cap)))
        {
            let image = frame(&mut gfx, |g| {
                drop(g.polyline(elbow).thickness(20.0).join(join).cap(cap).alpha(alpha))
            });
            assert_area(&image, (3200.0 + corner + ends) * level, 0.003);
        }
    }
    let thin = frame(&mut gfx, |g| drop(g.polyline(elbow).thickness(0.25)));
    assert_area(&thin, 40.0, 0.03);
}

#[test]
fn random_scribbles_are_solid_along_their_middle_and_blend_once() {
    let (mut gfx, mut random) = (gfx(96, 96), Random::new(9));
    for round in 0..60 {
        let points: Vec<_> =
            (0..7).map(|_| vec2(random.range(8.0..88.0), random.range(8.0..88.0))).collect();
        let (alpha, level) = [(1.0, 255), (0.5, 128)][round % 2];
        let image = frame(&mut gfx, |g| {
            g.polyline(points.iter().copied())
                .thickness(7.0)
                .join(Join::Round)
                .cap(Cap::Round)
                .alpha(alpha);
        });
        assert_pixels(&image, 1, |x, y| {
            let to_side = |side: &[Vec2]| {
                let (along, offset) = (side[1] - side[0], centre(x, y) - side[0]);
                offset
                    .distance(along * (offset.dot(along) / along.length_squared()).clamp(0.0, 1.0))
            };
            match points.windows(2).map(to_side).fold(f32::MAX, f32::min) {
                ..1.5 => Some([level, level, level, 255]),
                6.0.. => Some(BLACK),
                _ => None,
            }
        });
    }
}

#[test]
fn wild_paths_neither_panic_nor_hang() {
    let (mut gfx, mut random) = (gfx(8, 8), Random::new(2));
    let values = [0.0, 0.0, 1.0, 1.0 + 1e-6, 5.0, -5.0, 1e-20, 3e4, -9e7, 1e30, f32::NAN];
    for _ in 0..3000 {
        let mut value = || values[random.range(0..values.len()).min(random.range(0..values.len()))];
        let mut point = || vec2(value(), value());
        let path =
            Path::new().line_to(point()).line_to(point()).cubic_to(point(), point(), point());
        let path = path.close().move_to(point()).quadratic_to(point(), point()).line_to(point());
        gfx.path(&path);
        gfx.path(&path).outline(value()).join(Join::Round).cap(Cap::Round).alpha(value());
        gfx.discard();
    }
    assert_white_box(
        &frame(&mut gfx, |g| drop(g.polygon(g.bounds().grow(-2.0).corners()))),
        2..6,
        2..6,
    );
}

#[test]
fn an_outline_is_solid_at_its_first_corner_and_a_line_that_doubles_back_keeps_its_width() {
    let mut gfx = gfx(100, 100);
    for join in [Join::Miter, Join::Bevel, Join::Round] {
        let square = [(20.0, 20.0), (80.0, 20.0), (80.0, 80.0), (20.0, 80.0)];
        let image = frame(&mut gfx, |g| drop(g.polygon(square).outline(10.0).join(join)));
        assert_pixels(&image, 0, |x, y| {
            ((18..24).contains(&x) && (18..24).contains(&y)).then_some(WHITE)
        });
    }
    let back = [(20.0, 50.0), (80.0, 50.0), (50.0, 50.0)];
    assert_white_box(&frame(&mut gfx, |g| drop(g.polyline(back).thickness(20.0))), 20..80, 40..60);
}

#[test]
fn a_figure_that_reaches_far_past_the_screen_is_exact_on_it_and_costs_little() {
    let mut gfx = gfx(64, 64);
    for reach in [1e3, 1e6, 1e9] {
        let half = [vec2(-reach, -reach), vec2(reach, reach), vec2(-reach, reach)];
        let image = frame(&mut gfx, |g| drop(g.polygon(half)));
        assert_pixels(&image, 1, |x, y| {
            grey(0.5 + 0.5 * (f64::from(y) - f64::from(x)).clamp(-1.0, 1.0) as f32)
        });
        frame(&mut gfx, |g| {
            drop(g.line((-reach, 9.0), (reach, 9.0)).thickness(2.0).dashed(4.0, 4.0))
        });
        assert_area(&gfx.screenshot().unwrap(), 64.0, 0.001);
        assert!(gfx.stats().bytes_sent < 4096);
    }
}

#[test]
fn dots_are_dashes_of_no_length_and_a_pattern_that_makes_no_sense_is_solid() {
    let mut gfx = gfx(64, 16);
    let mut line = |dash: f32, gap: f32, cap: Cap| {
        frame(&mut gfx, |g| {
            drop(g.line((4.0, 8.0), (60.0, 8.0)).thickness(4.0).cap(cap).dashed(dash, gap))
        })
    };
    assert_area(&line(0.0, 10.0, Cap::Round), 6.0 * PI * 4.0, 0.01);
    for (dash, gap) in [(3.0, 0.0), (-1.0, 2.0), (f32::NAN, 1.0), (1.0, f32::INFINITY)] {
        assert_white_box(&line(dash, gap, Cap::Butt), 4..60, 6..10);
    }
    assert_area(&line(1e-9, 3e-9, Cap::Butt), 56.0, 0.01);
}

#[test]
fn hard_edged_polygons_that_share_sides_cover_each_pixel_once() {
    let (mut gfx, mut random) = (gfx(40, 40), Random::new(3));
    for _ in 0..50 {
        let (hub, corners) =
            ((random.point_in((5.0, 5.0, 30.0, 30.0)) * 2.0).round() / 2.0, gfx.bounds().corners());
        let image = frame(&mut gfx, |g| {
            g.with(koma_gfx::Antialias(false), |g| {
                (0..4).for_each(|side| {
                    drop(g.triangle(hub, corners[side], corners[(side + 1) % 4]).alpha(0.5))
                })
            });
        });
        assert_pixels(&image, 1, |_, _| grey(0.5));
    }
}

#[test]
fn a_large_fill_in_a_turned_and_zoomed_batch_has_no_seams_and_a_sharp_edge() {
    let mut gfx = gfx(200, 200);
    let rim = (0..90_u8).map(|step| Vec2::from_angle(f32::from(step) * TAU / 90.0) * 150.0);
    let disc = gfx.record(|g| drop(g.polygon(rim).alpha(0.5))).unwrap();
    for (turn, scale) in [(0.3, 0.6), (1.1, 0.3), (2.0, 3.0)] {
        let middle = vec2(100.0, 100.0) - Vec2::X * f32::max(scale * 150.0 - 90.0, 0.0);
        let image = frame(&mut gfx, |g| {
            drop(
                g.batch(&disc)
                    .transform(koma_math::Transform::at(middle).rotation(turn).scale(scale)),
            )
        });
        assert_pixels(&image, 1, |x, y| match centre(x, y).distance(middle) - scale * 150.0 {
            ..-1.1 => Some(grey(0.5)),
            0.8.. => Some(BLACK),
            _ => None,
        });
    }
}

#[test]
fn repeated_points_hairpins_and_short_legs_make_no_spikes_or_gaps() {
    let mut gfx = gfx(100, 100);
    let lines: [&[(f32, f32)]; 4] = [
        &[(20.0, 50.0), (50.0, 50.0), (50.0, 50.0), (80.0, 50.0)],
        &[(20.0, 50.0), (80.0, 50.0), (20.0, 50.001)],
        &[(20.0, 50.0), (50.0, 50.0), (50.001, 50.0), (50.002, 50.0), (80.0, 50.0)],
        &[(20.0, 50.0), (20.0, 50.0), (80.0, 50.0), (80.0, 50.0)],
    ];
    for (points, alpha) in lines.into_iter().flat_map(|points| [(points, 1.0), (points, 0.5)]) {
        let image = frame(&mut gfx, |g| {
            drop(g.polyline(points.iter().copied()).thickness(10.0).alpha(alpha))
        });
        assert_pixels(&image, 1, |x, y| {
            if (20..80).contains(&x) && (45..55).contains(&y) { grey(alpha) } else { BLACK }
        });
    }
}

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

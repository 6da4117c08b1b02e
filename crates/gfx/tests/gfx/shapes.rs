use std::f32::consts::{FRAC_PI_2, PI, TAU};

use koma_gfx::{Antialias, Camera, Cap};
use koma_math::{Rect, Transform, Vec2, vec2};

use crate::*;

/// The share of each pixel for which `inside` holds, from 16x16 samples.
fn coverage(inside: impl Fn(Vec2) -> bool) -> impl Fn(u32, u32) -> Rgba {
    move |x, y| {
        let samples =
            (0..256).map(|index| vec2(x as f32, y as f32) + centre(index % 16, index / 16) / 16.0);
        grey(samples.filter(|&sample| inside(sample)).count() as f32 / 256.0)
    }
}

#[test]
fn a_circles_coverage_is_within_one_percent_of_its_area() {
    let mut gfx = gfx(820, 820);
    for radius in [4.0, 4.5, 7.3, 16.0, 50.0, 123.4, 400.0] {
        for center in [(410.0, 410.0), (410.5, 409.3)] {
            assert_area(
                &frame(&mut gfx, |g| drop(g.circle(center, radius))),
                PI * radius * radius,
                0.01,
            );
        }
    }
}

#[test]
fn edges_are_one_pixel_wide_at_any_zoom_or_stretch() {
    let mut gfx = gfx(48, 48);
    for zoom in [0.01, 1.0, 1000.0] {
        let camera = Camera::centered_on(Vec2::ZERO).zoom(zoom);
        let image =
            frame(&mut gfx, |g| g.with(&camera, |g| drop(g.circle(Vec2::ZERO, 20.0 / zoom))));
        assert_pixels(&image, 14, coverage(|point| point.distance(vec2(24.0, 24.0)) < 20.0));
    }
    let stretch = Transform::at((24.0, 24.0)).rotation(0.5).scale((20.0, 9.0));
    let image = frame(&mut gfx, |g| g.with(stretch, |g| drop(g.circle(Vec2::ZERO, 1.0))));
    let back = koma_math::Affine2::from(stretch).inverse();
    assert_pixels(&image, 16, coverage(|point| back.transform_point2(point).length() < 1.0));
}

#[test]
fn rectangles_cover_exactly_what_they_overlap() {
    let mut gfx = gfx(16, 16);
    assert_white_box(&frame(&mut gfx, |g| drop(g.rect((2.0, 3.0, 5.0, 7.0)))), 2..7, 3..10);
    assert_white_box(&frame(&mut gfx, |g| drop(g.rect((7.0, 10.0, -5.0, -7.0)))), 2..7, 3..10);
    assert_white_box(&frame(&mut gfx, |g| drop(g.pixel((4.7, 5.2)))), 4..5, 5..6);
    let turned = frame(&mut gfx, |g| {
        drop(g.rect((8.0, 2.0, 6.0, 3.0)).origin((0.0, 0.0)).rotation(FRAC_PI_2))
    });
    assert_white_box(&turned, 5..8, 2..8);
    for rect in [Rect::new(2.25, 3.5, 9.5, 4.75), Rect::new(1.0, 4.25, 12.0, 0.25)] {
        assert_pixels(
            &frame(&mut gfx, |g| drop(g.rect(rect))),
            2,
            coverage(|point| rect.contains(point)),
        );
    }
}

#[test]
fn each_shape_has_the_area_of_its_formula() {
    let mut gfx = gfx(128, 128);
    let (center, rect) = (vec2(64.3, 63.8), Rect::new(20.2, 30.0, 80.0, 50.0));
    // The rim of an ellipse of radii 50 and 20 is 230.13 long.
    let cases: [(Draw<'_>, f32); 14] = [
        (&|g| drop(g.rect(rect).rotation(0.4).skew((10.0, 0.0))), 4000.0),
        (&|g| drop(g.rect(rect).radius(20.0)), 4000.0 - (4.0 - PI) * 400.0),
        (&|g| drop(g.rect(rect).outline(6.0)), 260.0 * 6.0),
        (&|g| drop(g.rect(rect).radius(20.0).outline(6.0)), (100.0 + TAU * 20.0) * 6.0),
        (&|g| drop(g.rect(rect).border(6.0)), 4000.0 - 68.0 * 38.0),
        (&|g| drop(g.circle(center, 40.0).outline(0.4)), TAU * 40.0 * 0.4),
        (&|g| drop(g.circle(center, 40.0).border(10.0)), PI * 700.0),
        (&|g| drop(g.ellipse(center, (50.0, 20.0)).rotation(1.0)), PI * 1000.0),
        (&|g| drop(g.ellipse(center, (50.0, 20.0)).outline(8.0)), 230.13 * 8.0),
        (&|g| drop(g.arc(center, 50.0, 1.0, 5.5)), 2500.0 * 4.5 / 2.0),
        (&|g| drop(g.arc(center, 50.0, 2.0, 0.5).outline(8.0)), 50.0 * 1.5 * 8.0),
        (&|g| drop(g.arc(center, 50.0, 0.0, 4.0).outline(8.0).cap(Cap::Round)), 1600.0 + PI * 16.0),
        (
            &|g| drop(g.line((20.0, 20.0), (80.0, 100.0)).thickness(10.0).cap(Cap::Round)),
            1000.0 + PI * 25.0,
        ),
        (
            &|g| {
                drop(
                    g.line((20.0, 20.0), (80.0, 100.0))
                        .thickness(10.0)
                        .cap(Cap::Square)
                        .outline(2.0),
                )
            },
            480.0,
        ),
    ];
    for (draw, expected) in cases {
        assert_area(&frame(&mut gfx, draw), expected, 0.01);
    }
}

#[test]
fn an_arc_runs_clockwise_from_the_x_axis() {
    let image = frame(&mut gfx(32, 32), |g| drop(g.arc((16.0, 16.0), 14.0, 0.0, FRAC_PI_2)));
    let inside =
        |point: Vec2| point.min_element() > 16.0 && point.distance(vec2(16.0, 16.0)) < 14.0;
    assert_pixels(&image, 14, coverage(inside));
}

#[test]
fn thickness_means_the_same_for_every_shape_and_corners_blend_once() {
    let mut gfx = gfx(64, 64);
    let square = Rect::new(12.0, 12.0, 40.0, 40.0);
    let outlines: [Draw<'_>; 6] = [
        &|g| drop(g.rect(square).outline(6.0).alpha(0.5)),
        &|g| drop(g.polygon(square.corners()).outline(6.0).alpha(0.5)),
        &|g| drop(g.circle((32.0, 32.5), 20.0).outline(6.0).alpha(0.5)),
        &|g| drop(g.ellipse((32.0, 32.5), (20.0, 26.0)).outline(6.0).alpha(0.5)),
        &|g| drop(g.arc((32.0, 32.5), 20.0, 2.0, 4.0).outline(6.0).alpha(0.5)),
        &|g| drop(g.line((12.0, 12.0), (12.0, 52.0)).thickness(6.0).alpha(0.5)),
    ];
    for draw in outlines {
        let image = frame(&mut gfx, draw);
        assert_pixels(&image, 2, |x, y| {
            (y == 32 && x < 32).then(|| grey(if (9..15).contains(&x) { 0.5 } else { 0.0 }))
        });
        assert!(image.rgba().iter().step_by(4).all(|&red| red <= 128));
    }
}

#[test]
fn gradients_run_side_to_side_or_centre_to_rim() {
    let mut gfx = gfx(32, 32);
    let down =
        frame(&mut gfx, |g| drop(g.rect(g.bounds()).gradient(Color::BLACK, Color::WHITE, Vec2::Y)));
    assert_pixels(&down, 1, |x, y| grey(centre(x, y).y / 32.0));
    let slanted = frame(&mut gfx, |g| {
        drop(g.rect(g.bounds()).gradient(Color::WHITE, Color::TRANSPARENT, (-1.0, -1.0)))
    });
    assert_pixels(&slanted, 1, |x, y| grey(centre(x, y).element_sum() / 64.0));
    let radial = frame(&mut gfx, |g| {
        drop(g.circle((16.0, 16.0), 16.0).radial_gradient(Color::WHITE, Color::BLACK))
    });
    assert_pixels(&radial, 2, |x, y| grey(1.0 - centre(x, y).distance(vec2(16.0, 16.0)) / 16.0));
}

#[test]
fn hairlines_stay_one_pixel_wide_and_blend_their_colours() {
    let image = frame(&mut gfx(16, 8), |g| {
        g.with(&Camera::new().zoom(4.0), |g| {
            g.hairline_strip([
                ((0.0, 0.625), Color::BLACK),
                ((2.0, 0.625), Color::GRAY),
                ((4.0, 0.625), Color::WHITE),
            ]);
            g.hairlines(
                [(0.0, 1.125), (1.0, 1.125), (3.0, 1.125), (4.0, 1.125)]
                    .map(|point| (point, Color::RED)),
            );
        });
    });
    assert_pixels(&image, 2, |x, y| match (x, y) {
        (_, 2) => grey(centre(x, y).x / 16.0),
        (0..4 | 12..16, 4) => RED,
        _ => BLACK,
    });
}

#[test]
fn antialiasing_can_be_turned_off() {
    let image = frame(&mut gfx(32, 32), |g| {
        g.with(Antialias(false), |g| {
            g.circle((10.0, 10.0), 7.0);
            g.triangle((20.0, 20.0), (31.0, 23.0), (22.0, 30.0));
        });
    });
    assert!(image.rgba().iter().all(|&channel| channel == 0 || channel == 255));
    assert_area(&image, PI * 49.0 + 52.0, 0.04);
}

#[test]
fn bad_shapes_draw_nothing() {
    let image = frame(&mut gfx(16, 16), |g| {
        for bad in [0.0, -3.0, f32::NAN, f32::INFINITY] {
            g.circle((8.0, 8.0), bad);
            g.ellipse((8.0, 8.0), (4.0, bad)).outline(2.0);
            g.line((0.0, 0.0), (16.0, 16.0)).thickness(bad);
            g.polyline([(0.0, 0.0), (16.0, 16.0)]).thickness(bad);
        }
        g.rect((4.0, 4.0, 0.0, 8.0));
        g.rect(g.bounds()).rotation(f32::NAN);
        g.rect(g.bounds()).outline(f32::NAN);
        g.arc((8.0, 8.0), 6.0, 1.0, 1.0);
        g.arc((8.0, 8.0), 6.0, 1.0, f32::NAN);
        g.line((8.0, 8.0), (8.0, 8.0)).thickness(4.0);
        g.triangle((0.0, 0.0), (f32::NAN, 0.0), (0.0, 16.0));
        g.polygon([(3.0, 3.0), (9.0, 9.0)]);
        g.polygon([Vec2::ZERO; 0]);
    });
    assert_pixels(&image, 0, |_, _| BLACK);
}

#[test]
fn ten_thousand_interleaved_sprites_and_shapes_are_one_draw_call() {
    let (mut gfx, blue) = (gfx(400, 400), solid(BLUE));
    let image = frame(&mut gfx, |g| {
        for index in 0..10_000 {
            let center = centre(index % 100, index / 100) * 4.0;
            match index % 5 {
                0 => drop(g.sprite(&blue, center)),
                1 => drop(g.circle(center, 2.0).color(Color::RED)),
                2 => drop(g.rect(Rect::from_center(center, 4.0)).color(Color::LIME)),
                3 => drop(g.polygon(Rect::from_center(center, 4.0).corners())),
                _ => drop(
                    g.line(center - Vec2::X, center + Vec2::X).thickness(2.0).color(Color::RED),
                ),
            }
        }
    });
    assert_eq!(gfx.stats().draw_calls, 1);
    assert_pixels(&image, 0, |x, y| {
        (x % 4 == 2 && y % 4 == 2).then(|| [BLUE, RED, GREEN, WHITE, RED][(x as usize / 4) % 5])
    });
}

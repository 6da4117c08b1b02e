//! Cameras, clips and scopes.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use koma_gfx::{Blend, Camera, Clip, Dither, Effect, Stencil, Tint};
use koma_math::{Circle, Random, Rect, Transform, Vec2, vec2};

use crate::*;

#[test]
fn a_camera_moves_zooms_and_turns_the_world() {
    let mut gfx = gfx(32, 32);
    let mut seen = |camera: Camera| {
        frame(&mut gfx, |g| g.with(&camera, |g| drop(g.rect((100.0, 50.0, 4.0, 2.0)))))
    };
    let mut offset = Camera::new();
    offset.position = vec2(90.0, 45.0);
    assert_white_box(&seen(offset), 10..14, 5..7);
    assert_white_box(&seen(Camera::centered_on((100.0, 50.0)).zoom(3.0)), 16..28, 16..22);
    assert_white_box(&seen(Camera::centered_on((100.0, 50.0)).rotation(FRAC_PI_2)), 16..18, 12..16);
    assert_white_box(&seen(Camera::showing((100.0, 50.0, 4.0, 2.0))), 0..32, 8..24);
}

#[test]
fn viewports_split_the_screen() {
    let image = frame(&mut gfx(32, 16), |g| {
        for (x, color) in [(0.0, Color::RED), (16.0, Color::BLUE)] {
            g.with(&Camera::centered_on((500.0, 500.0)).viewport((x, 0.0, 16.0, 16.0)), |g| {
                g.clear(color);
                g.rect((500.0, 500.0, 100.0, 100.0));
            });
        }
    });
    assert_pixels(&image, 0, |x, y| {
        if x % 16 >= 8 && y >= 8 { WHITE } else { [RED, BLUE][x as usize / 16] }
    });
}

#[test]
fn a_mark_drawn_at_a_screen_points_world_position_lands_on_that_point() {
    let (mut gfx, mut random) = (gfx(64, 48), Random::new(4));
    for _ in 0..20 {
        let position = random.direction() * 500.0;
        let camera = Camera::centered_on(position)
            .zoom(random.range(0.2..5.0))
            .rotation(random.range(-3.0..3.0));
        let camera = camera.viewport((10.0, 6.0, 50.0, 40.0));
        let (x, y) = (random.range(12..58), random.range(8..44));
        let world = camera.view(gfx.size()).to_world(centre(x, y));
        assert!(camera.view(gfx.size()).to_screen(world).abs_diff_eq(centre(x, y), 0.01));
        let image =
            frame(&mut gfx, |g| g.with(&camera, |g| drop(g.circle(world, 1.2 / camera.zoom))));
        assert_eq!((at(&image, x, y), at(&image, x + 2, y)), (WHITE, BLACK));
    }
}

#[test]
fn visibility_tests_follow_a_turned_camera() {
    // The view is a diamond whose points are 70.7 from (1000, 0).
    let view = Camera::centered_on((1000.0, 0.0)).rotation(FRAC_PI_4).view((100.0, 100.0));
    assert!(
        view.sees_point((1065.0, 0.0))
            && !view.sees_point((1040.0, 40.0))
            && !view.sees_point(Vec2::ZERO)
    );
    assert!(
        view.sees_circle(Circle::new((1040.0, 40.0), 6.7))
            && !view.sees_circle(Circle::new((1040.0, 40.0), 6.4))
    );
    assert!(
        view.sees_rect((1030.0, 30.0, 50.0, 50.0)) && !view.sees_rect((1040.0, 40.0, 50.0, 50.0))
    );
    assert!(
        view.sees_line((1060.0, -900.0), (1060.0, 900.0))
            && !view.sees_line((1080.0, -900.0), (1080.0, 900.0))
    );
    assert!(!view.sees_line((1000.0, 80.0), (1000.0, 900.0)));
}

#[test]
fn following_does_not_depend_on_the_frame_rate_and_bounds_hold_the_view() {
    for rate in [30, 240] {
        let mut camera = Camera::centered_on(Vec2::ZERO);
        (0..rate).for_each(|_| camera.follow((100.0, 0.0), 0.5, 1.0 / rate as f32));
        assert!((camera.position.x - 75.0).abs() < 0.01);
    }
    let held = Camera::centered_on((-500.0, 900.0)).zoom(2.0).bounds((0.0, 0.0, 1000.0, 20.0));
    assert_eq!(held.view((200.0, 100.0)).visible_rect(), Rect::new(0.0, -15.0, 100.0, 50.0));
}

#[test]
fn a_shake_stays_within_its_size_and_dies_away() {
    let mut camera = Camera::new().zoom(5.0);
    camera.shake(10.0, 0.5);
    let mut offset = || {
        camera.update(0.01);
        camera.view((100.0, 100.0)).to_screen(Vec2::ZERO).abs().max_element()
    };
    let offsets: Vec<_> = (0..60).map(|_| offset()).collect();
    assert!(
        offsets.iter().all(|&offset| offset <= 10.0) && offsets.iter().any(|&offset| offset > 5.0)
    );
    assert_eq!(offsets[55], 0.0);
}

#[test]
fn clips_nest_follow_the_transform_and_are_cut_to_the_target() {
    let mut gfx = gfx(16, 16);
    let fill = |g: &mut Gfx| drop(g.rect((-99.0, -99.0, 999.0, 999.0)));
    let nested = (
        Clip((2.0, 2.0, 8.0, 8.0)),
        Transform::at((4.0, 0.0)).scale(2.0),
        Clip((0.0, 0.0, 9.0, 3.0)),
    );
    assert_white_box(&frame(&mut gfx, |g| g.with(nested, fill)), 4..10, 2..6);
    assert_white_box(
        &frame(&mut gfx, |g| g.with(Clip((-50.0, 12.0, 1e9, 1e9)), fill)),
        0..16,
        12..16,
    );
    assert_white_box(
        &frame(&mut gfx, |g| g.with(Clip((3.0, 4.0, 5.0, 6.0)), |g| g.clear(Color::WHITE))),
        3..8,
        4..10,
    );
    for empty in
        [[4.0, 4.0, 0.0, 5.0], [8.0, 8.0, -4.0, -4.0], [99.0, 0.0, 5.0, 5.0], [f32::NAN; 4]]
    {
        assert_white_box(&frame(&mut gfx, |g| g.with(Clip(empty), fill)), 0..0, 0..0);
    }
    let shrunk = frame(&mut gfx, |g| {
        g.with(Clip((2.0, 2.0, 14.0, 14.0)), |g| {
            g.resize((8, 8), (8.0, 8.0)).unwrap();
            fill(g);
        });
    });
    assert_white_box(&shrunk, 2..8, 2..8);
}

#[test]
fn every_state_is_restored_after_an_early_return_or_a_panic() {
    let mut gfx = gfx(8, 8);
    let (canvas, effect, camera) =
        (gfx.canvas(2, 2).unwrap(), Effect::crt(), Camera::new().zoom(9.0));
    let library = |g: &mut Gfx, panics: bool| {
        let state = (
            &canvas,
            &camera,
            &effect,
            Clip((0.0, 0.0, 1.0, 1.0)),
            Blend::DestOut,
            Tint(Color::RED),
        );
        g.with(state, |g| {
            assert!(!panics);
            g.canvas(0, 0)?;
            unreachable!()
        })
    };
    let image = frame(&mut gfx, |g| {
        g.with(Transform::at((2.0, 3.0)), |g| {
            let early: Result<(), koma_gfx::GfxError> = library(g, false);
            assert!(early.is_err());
            assert!(
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| library(g, true)))
                    .is_err()
            );
            g.rect((0.0, 0.0, 4.0, 4.0));
        });
    });
    assert_white_box(&image, 2..6, 3..7);
}

#[test]
fn a_stencil_masks_to_any_shape_for_one_frame() {
    let mut gfx = gfx(16, 16);
    let masked = |g: &mut Gfx| g.with(Stencil::equal(7), |g| drop(g.rect(g.bounds())));
    let image = frame(&mut gfx, |g| {
        g.with(Stencil::write(7), |g| drop(g.rect((2.0, 2.0, 9.0, 9.0)).color(Color::RED)));
        g.with(Stencil::write(1), |g| drop(g.rect((6.0, 0.0, 9.0, 16.0)).color(Color::RED)));
        masked(g);
    });
    assert_white_box(&image, 2..6, 2..11);
    assert_white_box(&frame(&mut gfx, masked), 0..0, 0..0);
}

#[test]
fn dithering_shows_a_level_between_two_bytes() {
    let level = [Color::rgb(100.25 / 255.0, 0.0, 0.0)];
    let image = frame(&mut gfx(8, 8), |g| {
        g.with(Dither(true), |g| drop(g.rect(g.bounds()).corner_colors(level)))
    });
    assert_area(&image, 64.0 * 100.25 / 255.0, 1e-4);
}

#[test]
fn a_snapping_camera_shows_the_world_at_whole_pixels_even_while_it_shakes() {
    let mut camera = Camera::centered_on((10.3, 20.8)).snap(true);
    assert_eq!(camera.view((100.0, 100.0)).to_screen((0.0, 0.0)), koma_math::vec2(40.0, 29.0));
    camera.shake(5.0, 1.0);
    camera.update(0.1);
    let shaken = camera.view((100.0, 100.0)).to_screen((0.0, 0.0));
    assert!(shaken == shaken.round() && shaken.x != 40.0, "{shaken}");
}

use std::f32::consts::FRAC_PI_2;

use koma_gfx::{Camera, Cull, Filter, Layer, PixelSnap, Tint};
use koma_math::{Color, Transform, vec2};

use crate::*;

/// The quarter of a 16x16 picture that each pixel is in: top left, top right, bottom left, bottom
/// right.
#[track_caller]
fn assert_quarters(image: &Image, colors: [Rgba; 4]) {
    assert_pixels(image, 0, |x, y| colors[(y / 8 * 2 + x / 8) as usize]);
}

#[test]
fn a_sprite_is_centred_at_its_own_size_unless_told_otherwise() {
    let (mut gfx, white) = (gfx(16, 16), solid(WHITE));
    assert_white_box(&frame(&mut gfx, |g| drop(g.sprite(&white, (8.0, 6.0)))), 6..10, 4..8);
    let cornered = frame(&mut gfx, |g| {
        drop(g.sprite(&white, (8.0, 6.0)).origin((0.0, 1.0)).size(3.0).scale((2.0, 1.0)))
    });
    assert_white_box(&cornered, 8..14, 3..6);
    let filled =
        frame(&mut gfx, |g| drop(g.sprite_rect(&white, (1.0, 2.0, 5.0, 7.0)).origin((1.0, 0.3))));
    assert_white_box(&filled, 1..6, 2..9);
}

#[test]
fn rotation_is_clockwise_and_flips_mirror_about_the_origin() {
    let (mut gfx, picture) = (gfx(16, 16), quarters());
    let mut draw = |options: fn(koma_gfx::SpriteDraw<'_>) -> koma_gfx::SpriteDraw<'_>| {
        frame(&mut gfx, |g| drop(options(g.sprite(&picture, (8.0, 8.0)).size(16.0))))
    };
    assert_quarters(&draw(|s| s), [RED, GREEN, BLUE, WHITE]);
    assert_quarters(&draw(|s| s.rotation(FRAC_PI_2)), [BLUE, RED, WHITE, GREEN]);
    assert_quarters(&draw(|s| s.flip_x(true)), [GREEN, RED, WHITE, BLUE]);
    assert_quarters(&draw(|s| s.size((16.0, -16.0))), [BLUE, WHITE, RED, GREEN]);
    assert_quarters(
        &draw(|s| s.size(8.0).origin((0.0, 0.0)).scale(-1.0).cell(1, (2, 2))),
        [GREEN, BLACK, BLACK, BLACK],
    );
}

#[test]
fn an_odd_sized_sprite_on_a_whole_position_shows_each_texel_once() {
    let mut gfx = gfx(16, 16);
    let ramp = texture(7, 7, |x, y| [x as u8 * 30 + 30, y as u8 * 30 + 30, 0, 255]);
    for flip in [false, true] {
        let image =
            frame(&mut gfx, |g| drop(g.sprite(&ramp, (8.0, 8.0)).flip_x(flip).flip_y(flip)));
        let mut texels: Vec<_> = image.rgba().chunks(4).filter(|texel| texel[0] > 0).collect();
        texels.sort_unstable();
        texels.dedup();
        assert_eq!(texels.len(), 49, "flipped: {flip}");
    }
}

#[test]
fn skew_slides_the_edges_by_pixels_and_shear_by_factors() {
    let (mut gfx, white) = (gfx(64, 64), solid(WHITE));
    // Each maps a pixel, measured from the centre, back into the plain 20x20 sprite.
    let inside = |image: &Image, back: fn(f32, f32) -> (f32, f32)| {
        assert_pixels(image, 0, |x, y| {
            let (u, v) = back(x as f32 - 31.5, y as f32 - 31.5);
            let reach = u.abs().max(v.abs());
            ((reach - 10.0).abs() > 0.1).then_some(if reach < 10.0 { WHITE } else { BLACK })
        });
    };
    let skewed =
        frame(&mut gfx, |g| drop(g.sprite(&white, (32.0, 32.0)).size(20.0).skew((10.0, 0.0))));
    inside(&skewed, |x, y| (x + y * 0.5, y));
    let sheared =
        frame(&mut gfx, |g| drop(g.sprite(&white, (32.0, 32.0)).size(20.0).shear((0.5, 0.25))));
    inside(&sheared, |x, y| (x - 0.5 * y, y - 0.25 * (x - 0.5 * y)));
}

#[test]
fn corner_colours_blend_bilinearly_and_a_short_list_repeats_its_last() {
    let (mut gfx, white) = (gfx(32, 32), solid(WHITE));
    let corners = [Color::RED, Color::LIME, Color::BLUE];
    let image = frame(&mut gfx, |g| drop(g.sprite_rect(&white, g.bounds()).corner_colors(corners)));
    assert_pixels(&image, 1, |x, y| {
        let share = centre(x, y) / 32.0;
        Color::RED.lerp(Color::LIME, share.x).lerp(Color::BLUE, share.y).to_rgba8()
    });
}

#[test]
fn tint_boost_brightness_and_greyscale_follow_their_formulas() {
    let (mut gfx, texel) = (gfx(4, 4), solid([200, 100, 40, 255]));
    let mut draw = |options: fn(koma_gfx::SpriteDraw<'_>) -> koma_gfx::SpriteDraw<'_>| {
        at(&frame(&mut gfx, |g| drop(options(g.sprite(&texel, (2.0, 2.0))))), 1, 1)
    };
    assert_near(draw(|s| s.color(Color::rgb(0.5, 1.0, 0.25)).alpha(0.5)), [50, 50, 5, 255], 1);
    assert_near(draw(|s| s.color(Color::rgb(2.0, 2.0, 3.0))), [255, 200, 120, 255], 1);
    assert_near(
        draw(|s| s.boost(Color::rgb(0.4, 0.4, -0.4)).brightness(0.5)),
        [128, 101, 0, 255],
        1,
    );
    // 0.299 * 200 + 0.587 * 100 + 0.114 * 40
    assert_near(draw(|s| s.grayscale(1.0)), [123, 123, 123, 255], 1);

    let faint = solid([200, 100, 40, 128]);
    let image =
        frame(&mut gfx, |g| drop(g.sprite(&faint, (2.0, 2.0)).boost(Color::WHITE).brightness(3.0)));
    assert_near(at(&image, 1, 1), [128, 128, 128, 255], 1);
}

#[test]
fn a_cell_sets_the_source_and_the_size_and_can_be_inset() {
    let mut gfx = gfx(16, 16);
    let sheet = texture(24, 16, |x, y| {
        let in_margin = [0, 7].contains(&(x % 8)) || [0, 7].contains(&(y % 8));
        if (x / 8, y / 8) == (1, 1) && !in_margin { WHITE } else { RED }
    });
    for index in [4, 10] {
        let image =
            frame(&mut gfx, |g| drop(g.sprite(&sheet, (8.0, 8.0)).cell(index, (3, 2)).inset(1.0)));
        assert_white_box(&image, 5..11, 5..11);
    }
}

#[test]
fn a_group_is_scaled_then_turned_then_moved_and_tinted_in_one_batch() {
    let (mut gfx, white) = (gfx(32, 32), solid(WHITE));
    let group = Transform::at((16.0, 4.0)).rotation(FRAC_PI_2).scale(2.0);
    let image = frame(&mut gfx, |g| {
        g.sprite(&white, (2.0, 2.0));
        g.with((group, Tint(Color::YELLOW)), |g| {
            g.with(Transform::at((5.0, 0.0)), |g| {
                drop(g.sprite(&white, (1.0, 0.0)).size((4.0, 2.0)).color(Color::CYAN))
            });
        });
    });
    assert_pixels(&image, 0, |x, y| match (x, y) {
        (0..4, 0..4) => WHITE,
        (14..18, 12..20) => GREEN,
        _ => BLACK,
    });
    assert_eq!(gfx.stats().draw_calls, 1);
}

#[test]
fn snapping_floors_corners_to_pixels_of_the_target() {
    let (mut gfx, white) = (gfx(16, 16), solid(WHITE).filter(Filter::Linear));
    assert_white_box(&frame(&mut gfx, |g| drop(g.sprite(&white, (6.9, 6.6)).snap())), 4..8, 4..8);
    let zoomed = frame(&mut gfx, |g| {
        g.with((&Camera::new().zoom(2.0), PixelSnap(true)), |g| drop(g.rect((1.4, 1.9, 3.0, 2.0))));
    });
    assert_white_box(&zoomed, 2..8, 3..7);
}

#[test]
fn culling_drops_only_what_the_camera_cannot_see() {
    let (mut gfx, white) = (gfx(32, 32), solid(WHITE));
    let camera = Camera::centered_on((500.0, 0.0)).rotation(0.4);
    let scene = |g: &mut Gfx| {
        for index in 0..1000 {
            g.sprite(&white, (index as f32, (index % 9) as f32 * 3.0)).rotation(index as f32);
        }
        g.circle((560.0, 0.0), 10.0).outline(80.0).color(Color::RED);
    };
    let whole = frame(&mut gfx, |g| g.with(&camera, scene));
    assert_eq!(gfx.stats().quads, 1001);
    assert_eq!(frame(&mut gfx, |g| g.with((&camera, Cull(true)), scene)), whole);
    assert!((32..70).contains(&gfx.stats().quads), "{:?}", gfx.stats());
}

#[test]
fn layers_sort_and_ties_keep_call_order_across_textures() {
    let mut gfx = gfx(4, 4);
    let colors = [[255, 0, 0, 128], [0, 255, 0, 128], [0, 0, 255, 128], [255, 255, 255, 128]];
    let [red, green, blue, white] = colors.map(solid);
    let image = frame(&mut gfx, |g| {
        g.sprite(&white, (2.0, 2.0)).layer(0.5);
        g.sprite(&green, (2.0, 2.0)).layer(-0.0);
        g.sprite(&blue, (2.0, 2.0));
        g.with(Layer(-3), |g| drop(g.sprite(&red, (2.0, 2.0))));
    });
    // Each of red, green, blue and white halves what is under it.
    assert_near(at(&image, 1, 1), [128 + 16, 128 + 32, 128 + 64, 255], 2);
    assert_eq!(gfx.stats().draw_calls, 1);
}

#[test]
fn fifty_thousand_sprites_over_eight_textures_are_one_draw_call() {
    let mut gfx = gfx(250, 200);
    let color = |index: u32| [(index % 8) as u8 * 30 + 10, 7, 9, 255];
    let filters = [Filter::Nearest, Filter::Linear];
    let textures: Vec<_> =
        (0..8).map(|i| solid(color(i)).filter(filters[i as usize % 2])).collect();
    let image = frame(&mut gfx, |g| {
        for index in 0..50_000 {
            g.sprite(&textures[index as usize % 8], centre(index % 250, index / 250)).size(1.0);
        }
    });
    assert_pixels(&image, 0, |x, y| color(y * 250 + x));
    assert_eq!((gfx.stats().draw_calls, gfx.stats().quads), (1, 50_000));
}

#[test]
fn two_hundred_thousand_styled_sprites_are_all_drawn_in_order() {
    let (mut gfx, white) = (gfx(400, 250), solid(WHITE));
    let color = |index: u32| [index as u8, (index >> 8) as u8, (index >> 16) as u8, 255];
    let image = frame(&mut gfx, |g| {
        for index in 0..200_000 {
            let position = centre(index % 400, index / 400 % 250);
            g.sprite(&white, position).size(1.0).corner_colors([color(index).into()]);
        }
    });
    assert_pixels(&image, 0, |x, y| color(100_000 + y * 400 + x));
}

#[test]
fn a_frame_that_does_not_clear_draws_over_the_last() {
    let (mut gfx, white) = (gfx(8, 4), solid(WHITE));
    for x in [2.0, 6.0] {
        gfx.sprite(&white, vec2(x, 2.0));
        gfx.end_frame().unwrap();
    }
    gfx.clear(Color::RED);
    gfx.discard();
    gfx.end_frame().unwrap();
    assert_white_box(&gfx.screenshot().unwrap(), 0..8, 0..4);
}

#[test]
fn a_sprite_turned_by_the_shader_looks_like_one_turned_by_a_transform() {
    let (mut gfx, mut random, texture) = (gfx(64, 64), koma_math::Random::new(1), quarters());
    for reach in [7.0, 300.0, 9e3, 9e4] {
        let turns = [(); 40].map(|()| {
            Transform::at(random.point_in((0.0, 0.0, 64.0, 64.0)))
                .rotation(random.range(-reach..reach))
        });
        let by_shader = frame(&mut gfx, |g| {
            for turn in turns {
                g.sprite(&texture, turn.position).scale((2.0, -3.0)).rotation(turn.rotation);
            }
            g.sprite(&texture, (32.0, 32.0)).rotation(f32::NAN);
        });
        let by_transform = frame(&mut gfx, |g| {
            for turn in turns {
                g.with(turn, |g| _ = g.sprite(&texture, (0.0, 0.0)).scale((2.0, -3.0)));
            }
        });
        // The two ways to a sine may round an edge across the odd pixel.
        let pixels = by_shader.rgba().chunks(4).zip(by_transform.rgba().chunks(4));
        assert!(pixels.filter(|(a, b)| a != b).count() < 8, "up to {reach}");
    }
}

//! Sheets, filters and cameras for pixel art.

use koma_gfx::*;
use koma_math::{Random, Rect, Transform, Vec2, vec2};

use crate::text::ink;
use crate::*;

#[test]
fn nothing_around_a_source_bleeds_in_through_mipmaps() {
    let (mut gfx, mut random) = (gfx(48, 48), Random::new(1));
    for round in 0..150 {
        let size = [(); 2].map(|()| *random.pick(&[64, 128, 77, 101]).unwrap());
        let [columns, rows] = size.map(|side: u32| {
            let start = if random.chance(0.3) { 32 } else { random.range(0..side) };
            start..if random.chance(0.3) { side } else { random.range(start + 1..=side) }
        });
        let sheet = texture(size[0], size[1], |x, y| {
            if columns.contains(&x) && rows.contains(&y) { GREEN } else { RED }
        });
        let mut filter =
            || *random.pick(&[Filter::Nearest, Filter::Linear, Filter::Crisp]).unwrap();
        let sheet = sheet.filter(filter()).mipmaps(filter());
        let source = Rect::from_corners(
            (columns.start as f32, rows.start as f32),
            (columns.end as f32, rows.end as f32),
        );
        let image = frame(&mut gfx, |g| {
            for side in [40.0, 17.0, 6.0, 2.0] {
                g.sprite(&sheet, random.point_in((20.0, 20.0, 8.0, 8.0)))
                    .source(source)
                    .size(side)
                    .rotation(random.range(0.0..2.0))
                    .flip_x(round % 2 == 0);
            }
        });
        assert_pixels(&image, 1, |x, y| if at(&image, x, y)[1] > 0 { GREEN } else { BLACK });
    }
}

#[test]
fn a_cell_of_a_mipmapped_sheet_is_still_smoothed() {
    let checks = texture(128, 128, |x, y| [BLACK, WHITE][((x + y) % 2) as usize])
        .filter(Filter::Linear)
        .mipmaps(Filter::Linear);
    let image = frame(&mut gfx(8, 8), |g| {
        drop(g.sprite(&checks, (4.1, 4.3)).source((7.0, 30.0, 50.0, 50.0)).size(11.0))
    });
    assert_pixels(&image, 1, |_, _| grey(0.5));
}

#[test]
fn what_a_snapping_camera_is_centred_on_stands_still() {
    let (mut gfx, mut random) = (gfx(75, 64), Random::new(2));
    for round in 0..120 {
        let hero = texture(random.range(3..10), random.range(3..10), |x, y| {
            [255, x as u8 * 25, y as u8 * 25, 255]
        });
        let hero = hero.filter(*random.pick(&[Filter::Nearest, Filter::Linear]).unwrap());
        let (zoom, snaps) =
            (*random.pick(&[1.0, 2.0, 3.0, 1.5, 2.37_f32]).unwrap(), random.chance(0.5));
        let lead = if zoom.fract() == 0.0 && round % 2 == 0 { vec2(3.0, -5.0) } else { Vec2::ZERO };
        let (start, speed) = (
            random.point_in((-300.0, -300.0, 600.0, 600.0)).round(),
            *random.pick(&[vec2(1.5, -0.25), vec2(0.37, 0.11)]).unwrap(),
        );
        let mut at_step = |step: u8| {
            let place = start + speed * f32::from(step);
            frame(&mut gfx, |g| {
                g.with(
                    (&Camera::centered_on(place + lead).zoom(zoom).snap(true), PixelSnap(snaps)),
                    |g| match round % 3 {
                        0 => g.with(Transform::at(place), |g| drop(g.sprite(&hero, Vec2::ZERO))),
                        1 if lead == Vec2::ZERO => {
                            drop(g.rect(Rect::from_center(place, hero.size())))
                        }
                        _ => drop(g.sprite(&hero, place).origin((0.5, 1.0))),
                    },
                );
            })
        };
        let first = at_step(0);
        (1..5).map(at_step).for_each(|image| assert_pixels(&image, 3, |x, y| at(&first, x, y)));
    }
}

#[test]
fn under_a_snapping_camera_tiles_meet_and_the_world_moves_as_one() {
    let (mut gfx, mut random) = (gfx(64, 8), Random::new(3));
    for _ in 0..100 {
        let (widths, zoom) =
            ([(); 30].map(|()| random.range(5..12)), *random.pick(&[1.0, 2.0, 1.5, 1.37]).unwrap());
        let tiles = widths.map(|width| texture(width, 16, |x, _| [255, x as u8 * 20, 0, 128]));
        let mut rows = [40.0, random.range(41.0..44.0)].map(|x| {
            let camera = Camera::centered_on((x, 0.0)).zoom(zoom).snap(true);
            let image = frame(&mut gfx, |g| {
                g.with(&camera, |g| {
                    tiles.iter().fold(0.0, |left, tile| {
                        (
                            drop(g.sprite(tile, (left + tile.size().x / 2.0, 0.0))),
                            left + tile.size().x,
                        )
                            .1
                    })
                });
            });
            assert_pixels(&image, 0, |x, y| [128, at(&image, x, y)[1], 0, 255]);
            let shift = camera.view(gfx.size()).to_screen(Vec2::ZERO).x;
            (0..50).map(move |x| {
                at(&image, (x as f32 + 8.0 + shift - (32.0 - 40.0 * zoom).round()) as u32, 4)
            })
        });
        if zoom.fract() == 0.0 {
            let [first, second] = &mut rows;
            assert!(first.eq(second));
        }
    }
}

#[test]
fn the_crisp_filter_gives_every_texel_its_area_and_blurs_only_where_two_meet() {
    let (mut gfx, mut random) = (gfx(64, 64), Random::new(4));
    for round in 0..60 {
        let (zoom, turn) =
            (random.range(2.0..7.0), if round % 2 == 0 { 0.0 } else { random.range(0.0..6.0) });
        let dot = texture(5, 5, |x, y| if (x, y) == (2, 2) { WHITE } else { BLACK })
            .filter(Filter::Crisp);
        let (dot, place) = (
            if round % 4 < 2 { dot } else { dot.wrap(Wrap::Repeat) },
            random.point_in((30.0, 30.0, 4.0, 4.0)),
        );
        let image = frame(&mut gfx, |g| drop(g.sprite(&dot, place).scale(zoom).rotation(turn)));
        assert_area(&image, zoom * zoom, if turn == 0.0 { 0.01 } else { 0.05 });
        assert_pixels(&image, 1, |x, y| {
            match Vec2::from_angle(-turn).rotate(centre(x, y) - place).abs().max_element()
                - zoom / 2.0
            {
                ..-0.51 => Some(WHITE),
                0.51.. => Some(BLACK),
                _ => None,
            }
        });
    }
}

#[test]
fn a_pixelated_scene_keeps_to_its_grid_and_moves_by_fractions_of_it() {
    let mut gfx = gfx(96, 64);
    let scene = |g: &mut Gfx| {
        g.rect((2.0, 2.0, 3.0, 2.0));
        g.circle((-3.0, 0.3), 2.2).color(Color::BLUE);
    };
    let pictures: Vec<_> = (0..9_u8)
        .map(|step| {
            let camera = Camera::centered_on((f32::from(step) / 8.0, 0.0)).zoom(8.0);
            frame(&mut gfx, |g| g.with(Pixelated(&camera), scene))
        })
        .collect();
    assert_pixels(&pictures[0], 0, |x, y| at(&pictures[0], x / 8 * 8, y / 8 * 8));
    for (picture, step) in pictures.iter().zip(0..) {
        assert_eq!(ink(picture), Rect::new(64.0 - step as f32, 48.0, 24.0, 16.0));
        assert_pixels(picture, 0, |x, y| (x + step < 96).then(|| at(&pictures[0], x + step, y)));
    }

    // The state around it applies to the whole, and each of a split screen's has its own canvas.
    let split = frame(&mut gfx, |g| {
        g.rect(g.bounds()).color(Color::RED).layer(1).alpha(0.5);
        for (x, color) in [(0.0, Color::LIME), (48.0, Color::BLUE)] {
            let camera = Camera::new().zoom(0.01 + x).rotation(x).viewport((x, 0.0, 48.0, 64.0));
            g.with((Clip((0.0, 0.0, 96.0, 32.0)), Pixelated(&camera)), |g| g.clear(color));
        }
    });
    assert_pixels(&split, 1, |x, y| {
        [128, u8::from(y < 32 && x < 48) * 127, u8::from(y < 32 && x >= 48) * 127, 255]
    });
    for zoom in [0.0, f32::NAN, 1e30, 1e-30, -2.0] {
        frame(&mut gfx, |g| g.with(Pixelated(&Camera::new().zoom(zoom)), scene));
    }
}

#[test]
fn a_shake_can_be_kept_inside_the_bounds() {
    let (mut random, bounds) = (Random::new(5), Rect::new(0.0, 0.0, 500.0, 400.0));
    for is_held in [false, true] {
        let (mut escapes, mut moves) = (0, 0);
        for _ in 0..200 {
            let mut camera = Camera::centered_on(random.point_in(bounds))
                .zoom(random.range(1.0..3.0))
                .bounds(bounds)
                .shake_within_bounds(is_held);
            let still = camera.view((320.0, 180.0));
            camera.shake(30.0, 1.0);
            camera.update(random.range(0.01..0.5));
            let seen = camera.view((320.0, 180.0)).visible_rect();
            escapes += u32::from(
                !(bounds.grow(0.01).contains(seen.min()) && bounds.grow(0.01).contains(seen.max())),
            );
            moves += u32::from(seen != still.visible_rect());
        }
        assert!((escapes == 0) == is_held && moves > 150, "{escapes} {moves}");
    }
}

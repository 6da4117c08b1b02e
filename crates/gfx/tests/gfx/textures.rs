use koma_gfx::{Camera, Filter, Wrap};
use koma_math::{Color, Random, vec2};

use crate::*;

#[test]
fn tiles_neither_bleed_nor_part_at_any_offset_or_zoom() {
    let mut gfx = gfx(48, 48);
    let sheet = texture(24, 24, |x, y| if (x / 8, y / 8) == (1, 1) { GREEN } else { RED });
    let mut random = Random::new(1);
    for round in 0..60 {
        let sheet = sheet.filter([Filter::Nearest, Filter::Linear][round % 2]);
        let center = vec2(random.range(150.0..170.0), random.range(150.0..170.0));
        let camera =
            Camera::centered_on(center).zoom(random.range(0.3..9.0)).rotation((round / 40) as f32);
        let image = frame(&mut gfx, |g| {
            g.with(&camera, |g| {
                for tile in 0..1600 {
                    g.sprite(&sheet, centre(tile % 40, tile / 40) * 8.0).cell(4, (3, 3));
                }
            });
        });
        assert_pixels(&image, 0, |_, _| GREEN);
    }
}

#[test]
fn clear_black_texels_do_not_darken_a_white_sprite() {
    let mut gfx = gfx(64, 64);
    let disc =
        texture(
            16,
            16,
            |x, y| if centre(x, y).distance(vec2(8.0, 8.0)) < 6.0 { WHITE } else { [0; 4] },
        );
    let image = frame(&mut gfx, |g| {
        g.clear(Color::WHITE);
        g.sprite(&disc.filter(Filter::Linear), (32.0, 32.0)).scale(3.3).rotation(0.7);
        g.sprite(&disc.filter(Filter::Linear).mipmaps(Filter::Linear), (9.0, 9.0)).scale(0.3);
    });
    assert_pixels(&image, 0, |_, _| WHITE);
}

#[test]
fn a_data_texture_is_not_premultiplied() {
    let data = solid([200, 100, 50, 0]);
    let mut gfx = gfx(4, 4);
    assert_eq!(at(&frame(&mut gfx, |g| drop(g.sprite(&data, (2.0, 2.0)))), 1, 1), BLACK);
    let image = frame(&mut gfx, |g| drop(g.sprite(&data.premultiply(false), (2.0, 2.0))));
    assert_eq!(at(&image, 1, 1), [200, 100, 50, 255]);
}

#[test]
fn grey_stays_the_same_grey_by_every_route() {
    let (mut gfx, mid) = (gfx(4, 4), [128, 128, 128, 255]);
    let canvas = gfx.canvas(4, 4).unwrap();
    let routes: [Draw<'_>; 5] = [
        &|g| g.clear(mid.into()),
        &|g| drop(g.rect(g.bounds()).color(mid.into())),
        &|g| drop(g.sprite(&solid(mid), (2.0, 2.0))),
        &|g| drop(g.rect(g.bounds()).alpha(0.5)),
        &|g| {
            g.with(&canvas, |g| g.clear(mid.into()));
            g.sprite(&canvas, (2.0, 2.0));
        },
    ];
    for route in routes {
        assert_pixels(&frame(&mut gfx, route), 0, |_, _| mid);
    }
}

#[test]
fn linear_filtering_blends_and_the_default_filter_can_change() {
    let (mut gfx, pair) = (gfx(16, 1), texture(2, 1, |x, _| [BLACK, WHITE][x as usize]));
    assert_white_box(&frame(&mut gfx, |g| drop(g.sprite_rect(&pair, g.bounds()))), 8..16, 0..1);
    gfx.set_default_filter(Filter::Linear);
    let image = frame(&mut gfx, |g| drop(g.sprite_rect(&pair, g.bounds())));
    assert_pixels(&image, 2, |x, _| grey((x as f32 + 0.5) / 8.0 - 0.5));
}

#[test]
fn each_wrap_applies_past_the_edge_on_its_own_axis() {
    let mut gfx = gfx(12, 12);
    let texel = |x: u32, y: u32| [x as u8 * 60 + 20, y as u8 * 60 + 20, 0, 255];
    let wrapped = |wrap: Wrap, at: i32| match wrap {
        Wrap::Repeat => at.rem_euclid(4) as u32,
        Wrap::Mirror => at.rem_euclid(8).min(7 - at.rem_euclid(8)) as u32,
        _ => at.clamp(0, 3) as u32,
    };
    let framed = texture(8, 8, |x, y| {
        if (2..6).contains(&x) && (2..6).contains(&y) { texel(x - 2, y - 2) } else { BLUE }
    });
    let wraps = [Wrap::Clamp, Wrap::Repeat, Wrap::Mirror];
    for picture in [texture(4, 4, texel), framed.region((2.0, 2.0, 4.0, 4.0))] {
        for (across, down) in wraps.into_iter().flat_map(|x| wraps.map(|y| (x, y))) {
            let picture = picture.wrap_xy(across, down);
            let image = frame(&mut gfx, |g| {
                drop(g.sprite(&picture, (6.0, 6.0)).source((-4.0, -4.0, 12.0, 12.0)))
            });
            assert_pixels(&image, 0, |x, y| {
                texel(wrapped(across, x as i32 - 4), wrapped(down, y as i32 - 4))
            });
        }
    }
}

#[test]
fn mipmaps_average_what_is_drawn_small() {
    let mut gfx = gfx(5, 5);
    let checks = texture(64, 64, |x, y| [BLACK, WHITE][((x + y) % 2) as usize]);
    for within in [Filter::Nearest, Filter::Linear] {
        for between in [Filter::Nearest, Filter::Linear] {
            let image = frame(&mut gfx, |g| {
                drop(g.sprite_rect(&checks.filter(within).mipmaps(between), g.bounds()))
            });
            assert_pixels(&image, 1, |_, _| grey(0.5));
        }
    }
}

#[test]
fn a_packed_texture_looks_like_a_lone_one() {
    let mut gfx = gfx(64, 64);
    let texel = |x: u32, y: u32| [(x * 37) as u8, (y * 91) as u8, (x * y) as u8, 255];
    let neighbours = [solid(RED), solid(GREEN)];
    let packed = texture(13, 9, texel).filter(Filter::Linear);
    let lone = texture(1100, 9, texel).region((0.0, 0.0, 13.0, 9.0)).filter(Filter::Linear);
    let [first, second] = [packed, lone].map(|picture| {
        frame(&mut gfx, |g| {
            neighbours.iter().for_each(|neighbour| drop(g.sprite(neighbour, (0.0, 0.0))));
            g.sprite(&picture, (31.3, 30.6)).scale(3.7).rotation(0.3);
        })
    });
    assert_eq!(
        gfx.stats().texture_bytes % (16 << 20),
        (64 * 64 + 1100 * 9) * 4,
        "the wide texture stands alone"
    );
    assert_pixels(&first, 1, |x, y| at(&second, x, y));
}

#[test]
fn a_region_acts_as_a_texture_of_its_own() {
    let right_half = quarters().region((1.0, 0.0, 5.0, 2.0));
    assert_eq!(right_half.size(), vec2(1.0, 2.0));
    let corner = right_half.region((0.0, 1.0, 9.0, 9.0));
    let image = frame(&mut gfx(4, 4), |g| drop(g.sprite(&corner, (2.0, 2.0)).scale(2.0)));
    assert_white_box(&image, 1..3, 1..3);
}

#[test]
fn each_draw_uses_the_pixels_that_the_texture_had_then() {
    let mut gfx = gfx(12, 4);
    for wrap in [Wrap::Clamp, Wrap::Repeat] {
        let image = frame(&mut gfx, |g| {
            let changing = solid(RED).wrap(wrap);
            g.sprite(&changing, (2.0, 2.0));
            changing.image().unwrap().set(Image::new(4, 4, Color::LIME).unwrap());
            g.sprite(&changing, (6.0, 2.0));
            drop(changing);
            g.sprite(&solid(BLUE).wrap(wrap), (10.0, 2.0));
        });
        assert_pixels(&image, 0, |x, _| [RED, GREEN, BLUE][x as usize / 4]);
    }
}

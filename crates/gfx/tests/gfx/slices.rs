use crate::*;

fn texel(x: u32, y: u32) -> Rgba {
    [x as u8 * 30 + 10, y as u8 * 30 + 10, 0, 255]
}

/// The texel of a 7-wide picture with ends of 2 that shows at a place along `length`.
fn sliced(at: u32, length: u32) -> u32 {
    match at {
        0..2 => at,
        _ if at >= length - 2 => at + 7 - length,
        _ => 2 + (at - 2) % 3,
    }
}

#[test]
fn a_nine_slice_keeps_its_corners_and_repeats_its_middles() {
    let (mut gfx, picture) = (gfx(24, 18), texture(7, 7, texel));
    let inner = (2.0, 2.0, 3.0, 3.0);
    let image = frame(&mut gfx, |g| drop(g.nine_slice(&picture, g.bounds(), inner).scale(2.0)));
    assert_pixels(&image, 0, |x, y| texel(sliced(x / 2, 12), sliced(y / 2, 9)));

    let stretched =
        frame(&mut gfx, |g| drop(g.nine_slice(&picture, (0.0, 0.0, 19.0, 7.0), inner).stretch()));
    assert_pixels(&stretched, 0, |x, y| {
        ((2..17).contains(&x) && y < 7).then(|| texel(2 + (x - 2) / 5, y))
    });
}

#[test]
fn a_three_slice_runs_between_two_points() {
    let picture = texture(7, 2, texel);
    let image = frame(&mut gfx(2, 12), |g| {
        drop(g.three_slice(&picture, (1.0, 0.0), (1.0, 12.0), 2.0..5.0))
    });
    assert_pixels(&image, 0, |x, y| texel(sliced(y, 12), 1 - x));
}

#[test]
fn an_enormous_panel_is_stretched_instead_of_filling_memory() {
    let mut gfx = gfx(4, 4);
    let image = frame(&mut gfx, |g| {
        drop(g.nine_slice(&solid(WHITE), (0.0, 0.0, 1e6, 1e6), (1.0, 1.0, 2.0, 2.0)))
    });
    assert_eq!((at(&image, 0, 0), gfx.stats().quads), (WHITE, 9));
}

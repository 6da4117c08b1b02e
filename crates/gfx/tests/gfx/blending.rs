use koma_gfx::Blend;
use koma_math::{Vec4, vec4};

use crate::*;

fn premultiplied(color: Rgba) -> Vec4 {
    let color = Vec4::from(Color::from(color));
    color.with_w(1.0) * color.w
}

#[test]
fn every_mode_follows_its_equation() {
    type Equation = fn(Vec4, Vec4) -> Vec4;
    fn over(s: Vec4, d: Vec4) -> f32 {
        s.w + d.w * (1.0 - s.w)
    }
    let modes: [(Blend, Equation); 11] = [
        (Blend::Alpha, |s, d| s + d * (1.0 - s.w)),
        (Blend::Opaque, |s, _| s),
        (Blend::Add, |s, d| s + d),
        (Blend::Multiply, |s, d| (s * d + d * (1.0 - s.w)).with_w(over(s, d))),
        (Blend::Screen, |s, d| (s + d * (1.0 - s)).with_w(over(s, d))),
        (Blend::Subtract, |s, d| (d - s).with_w(s.w + d.w)),
        (Blend::Lighten, |s, d| s.max(d)),
        (Blend::Darken, |s, d| (s + (1.0 - s.w)).min(d)),
        (Blend::Invert, |s, d| (s * (1.0 - d) + d * (1.0 - s.w)).with_w(over(s, d))),
        (Blend::DestIn, |s, d| d * s.w),
        (Blend::DestOut, |s, d| d * (1.0 - s.w)),
    ];
    let sources = [[200, 90, 30, 255], [200, 90, 30, 140], [200, 90, 30, 0]];
    let strip = texture(3, 1, |x, _| sources[x as usize]);
    let mut gfx = gfx(3, 2);
    for (mode, equation) in modes {
        for under in [[60, 180, 120, 255], [60, 180, 120, 200]] {
            let image = frame(&mut gfx, |g| {
                g.clear(under.into());
                g.with(mode, |g| drop(g.sprite(&strip, (1.5, 0.5))));
                for (source, x) in sources.into_iter().zip(0..) {
                    g.pixel(centre(x, 1)).color(source.into()).blend(mode);
                }
            });
            for (x, y) in (0..3).flat_map(|x| [(x, 0), (x, 1)]) {
                let expected = equation(premultiplied(sources[x as usize]), premultiplied(under));
                let expected = expected.clamp(
                    Vec4::ZERO,
                    vec4(expected.w, expected.w, expected.w, 1.0).min(Vec4::ONE),
                );
                let actual = premultiplied(at(&image, x, y));
                assert!(
                    actual.abs_diff_eq(expected, 2.0 / 255.0),
                    "{mode:?} at {x},{y}: {actual} for {expected}"
                );
            }
        }
    }
}

#[test]
fn an_opaque_shape_leaves_the_corners_of_its_quad_alone() {
    let image = frame(&mut gfx(16, 16), |g| {
        g.clear(Color::BLUE);
        g.circle((8.0, 8.0), 7.0).color(Color::RED).blend(Blend::Opaque);
    });
    assert_pixels(&image, 0, |x, y| {
        if centre(x, y).distance(centre(8, 8) - 0.5) < 7.0 { RED } else { BLUE }
    });
}

//! Sprites in 3D.

use std::f32::consts::{FRAC_PI_2, PI};

use koma_gfx::{Camera3d, Compare, Depth, Effect, FaceCull};
use koma_math::{Box3, Mat4, Quat, Sphere, Vec3, vec2, vec3};

use crate::*;

/// With a 90° view 32 pixels high, one unit at distance d covers 16 / d pixels.
fn camera() -> Camera3d {
    Camera3d::looking_at((0.0, 0.0, 4.0), Vec3::ZERO).fov(FRAC_PI_2)
}

#[test]
fn perspective_shrinks_with_distance_and_y_is_up() {
    let mut gfx = gfx(48, 32);
    let far = frame(&mut gfx, |g| {
        g.with(&camera(), |g| drop(g.sprite_3d(&solid(WHITE), (2.0, 3.0, -4.0)).size(2.0)))
    });
    assert_white_box(&far, 26..30, 8..12);
    let near =
        frame(&mut gfx, |g| g.with(&camera(), |g| drop(g.sprite_3d(&quarters(), (0.0, 0.0, 3.0)))));
    assert_eq!(
        [(20, 12), (28, 12), (20, 20), (28, 20)].map(|(x, y)| at(&near, x, y)),
        [RED, GREEN, BLUE, WHITE]
    );
    let halved = frame(&mut gfx, |g| {
        g.with(&camera().viewport((24.0, 0.0, 24.0, 16.0)), |g| {
            drop(g.sprite_3d(&solid(WHITE), Vec3::ZERO).size(2.0))
        });
    });
    assert_white_box(&halved, 34..38, 6..10);
}

#[test]
fn depth_decides_in_any_order_clear_texels_are_cut_and_2d_goes_on_top() {
    let half_clear = texture(2, 1, |x, _| [RED, [0; 4]][x as usize]);
    let image = frame(&mut gfx(32, 32), |g| {
        g.with(&camera(), |g| {
            g.sprite_3d(&half_clear, (0.0, 0.0, 1.0)).size(20.0);
            g.sprite_3d(&solid(BLUE), Vec3::ZERO).size(20.0);
        });
        g.rect((0.0, 0.0, 32.0, 4.0));
    });
    assert_pixels(&image, 0, |x, y| if y < 4 { WHITE } else { [RED, BLUE][x as usize / 16] });
}

#[test]
fn each_depth_comparison_passes_what_it_names() {
    use Compare::*;
    let mut gfx = gfx(4, 4);
    // Whether a nearer, an equal and a further sprite pass, as bits.
    let cases = [
        (Never, 0b000),
        (Less, 0b100),
        (Equal, 0b010),
        (LessEqual, 0b110),
        (Greater, 0b001),
        (NotEqual, 0b101),
        (GreaterEqual, 0b011),
        (Always, 0b111),
    ];
    let mut passes = |depth: Depth, z: f32| {
        let image = frame(&mut gfx, |g| {
            g.with(&camera(), |g| {
                g.sprite_3d(&solid(BLUE), Vec3::ZERO).size(40.0);
                g.with(depth, |g| drop(g.sprite_3d(&solid(RED), Vec3::Z * z).size(40.0)));
            });
        });
        at(&image, 1, 1) == RED
    };
    for (compare, expected) in cases {
        let bits = [1.0, 0.0, -1.0]
            .iter()
            .fold(0, |bits, &z| bits * 2 + u8::from(passes(Depth::new().compare(compare), z)));
        assert_eq!(bits, expected, "{compare:?}");
    }
    assert!(passes(Depth::new().compare(Less).offset(-16, 0.0), 0.0));
}

#[test]
fn sprites_are_two_sided_unless_culled() {
    let mut gfx = gfx(4, 4);
    let mut shows = |cull: FaceCull, turn: f32| {
        let draw = |g: &mut Gfx| {
            drop(
                g.sprite_3d(&solid(RED), Vec3::ZERO)
                    .size(40.0)
                    .rotation(Quat::from_rotation_y(turn)),
            )
        };
        at(&frame(&mut gfx, |g| g.with((&camera(), cull), draw)), 1, 1) == RED
    };
    let seen = [FaceCull::Off, FaceCull::Back, FaceCull::Front]
        .map(|cull| [shows(cull, 0.0), shows(cull, PI)]);
    assert_eq!(seen, [[true, true], [true, false], [false, true]]);
}

#[test]
fn billboards_face_the_camera_and_upright_ones_stay_upright() {
    let mut gfx = gfx(32, 32);
    let above =
        Camera3d::looking_at(vec3(1.0, 1.0, 1.0).normalize() * 4.0, Vec3::ZERO).fov(FRAC_PI_2);
    let flat = frame(&mut gfx, |g| {
        g.with(&above, |g| drop(g.sprite_3d(&solid(WHITE), Vec3::ZERO).size(4.0).billboard()))
    });
    assert_white_box(&flat, 8..24, 8..24);
    let upright = frame(&mut gfx, |g| {
        g.with(&above, |g| {
            drop(
                g.sprite_3d(&solid(WHITE), Vec3::ZERO)
                    .size(2.0)
                    .origin((0.5, 1.0))
                    .upright_billboard(),
            )
        });
    });
    let top = above.view((32.0, 32.0)).to_screen((0.0, 2.0, 0.0)).unwrap().y.round() as u32;
    assert_pixels(&upright, 0, |x, y| {
        (x == 16).then(|| if (top..16).contains(&y) { WHITE } else { BLACK })
    });
}

#[test]
fn a_lean_shifts_the_bottom_edge_and_effects_get_the_normal() {
    let show_normal =
        Effect::new("fn fragment(in: Fragment) -> vec4f { return vec4f(in.normal, 1.0); }")
            .unwrap();
    let image = frame(&mut gfx(32, 32), |g| {
        g.with((&camera(), &show_normal), |g| {
            drop(g.sprite_3d(&solid(WHITE), Vec3::ZERO).size(2.0).lean(2.0))
        });
    });
    assert_near(at(&image, 16, 23), [0, 180, 180, 255], 2);
    assert_eq!(at(&image, 16, 24), BLACK);
}

#[test]
fn flat_shapes_can_be_placed_in_3d() {
    let on_wall = Mat4::from_translation(vec3(1.0, 0.0, 2.0));
    let image = frame(&mut gfx(32, 32), |g| {
        g.with((&camera(), on_wall), |g| drop(g.circle((0.0, 0.0), 0.75)))
    });
    assert_area(&image, PI * 36.0, 0.01);
    assert_eq!(at(&image, 24, 16), WHITE);
}

#[test]
fn points_go_to_the_screen_and_back_and_the_frustum_agrees() {
    let view = camera().view((64.0, 32.0));
    assert!(view.to_screen((2.0, 1.0, 0.0)).unwrap().abs_diff_eq(vec2(40.0, 12.0), 1e-4));
    assert_eq!(view.to_screen((0.0, 0.0, 5.0)), None);
    assert!(view.to_world((64.0, 0.0), 0.0).abs_diff_eq(vec3(0.2, 0.1, 3.9), 1e-4));
    assert!((view.to_world((32.0, 16.0), 1.0).z / -9996.0 - 1.0).abs() < 0.01);
    assert!(view.ray((40.0, 12.0)).at(21_f32.sqrt()).abs_diff_eq(vec3(2.0, 1.0, 0.0), 1e-4));

    let frustum = view.frustum();
    assert!(
        frustum.contains((7.9, 3.9, 0.0))
            && !frustum.contains((0.0, 4.1, 0.0))
            && !frustum.contains((0.0, 0.0, 3.95))
    );
    assert!(
        frustum.overlaps_sphere(Sphere::new((0.0, 6.0, 0.0), 1.5))
            && !frustum.overlaps_sphere(Sphere::new((0.0, 6.0, 0.0), 1.4))
    );
    assert!(frustum.overlaps_box(Box3::from_center((0.0, 6.0, 0.0), Vec3::splat(2.1))));
    assert!(!frustum.overlaps_box(Box3::from_center((0.0, 6.0, 0.0), Vec3::splat(1.9))));
}

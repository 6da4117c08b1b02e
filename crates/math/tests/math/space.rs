use koma_math::{Box3, Plane, Ray3, Sphere, Vec3, vec3};
use proptest::prelude::*;

fn point() -> impl Strategy<Value = Vec3> {
    prop::array::uniform3(-4.0_f32..4.0).prop_map(Vec3::from)
}

/// The first of many small steps along the ray that is inside.
fn march(ray: Ray3, inside: impl Fn(Vec3) -> bool) -> Option<f32> {
    (0..20_000).map(|step| step as f32 * 0.001).find(|&distance| inside(ray.at(distance)))
}

fn agree(exact: Option<f32>, marched: Option<f32>) -> bool {
    exact.is_some() == marched.is_some()
        && (exact.unwrap_or(0.0) - marched.unwrap_or(0.0)).abs() < 0.002
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn rays_hit_where_marching_along_them_does(from in point(), toward in point(), a in point(), b in point()) {
        let ray = Ray3::new(from, toward - from);
        let (sphere, solid) = (Sphere::new(a, 2.5), Box3::from_corners(a, b));
        prop_assert!(agree(ray.hit_sphere(sphere), march(ray, |at| sphere.contains(at))));
        prop_assert!(agree(ray.hit_box(solid), march(ray, |at| solid.contains(at))));
    }
}

#[test]
fn a_triangles_normal_is_the_cross_product_of_its_sides() {
    let triangle = [Vec3::Z, vec3(2.0, 0.0, 1.0), vec3(0.0, 2.0, 1.0)];
    let plane = Plane::from_triangle(triangle);
    assert_eq!((plane.normal(), plane.distance((9.0, 9.0, -2.0))), (Vec3::Z, -3.0));
    assert_eq!(Ray3::new((0.5, 0.5, 4.0), Vec3::NEG_Z).hit_triangle(triangle), Some(3.0));
    assert_eq!(Ray3::new((1.5, 1.5, 4.0), Vec3::NEG_Z).hit_triangle(triangle), None);
    assert_eq!(Ray3::new((0.5, 0.5, 4.0), Vec3::X).hit_plane(plane), None);
}

#[test]
fn solids_overlap_only_when_they_meet() {
    let unit = Box3::from_corners(Vec3::ZERO, Vec3::ONE);
    assert!(Sphere::new(Vec3::splat(2.0), 1.74).overlaps_box(unit));
    assert!(!Sphere::new(Vec3::splat(2.0), 1.73).overlaps_box(unit));
    assert!(!unit.overlaps(Box3::from_corners(Vec3::X, Vec3::splat(2.0))));
    let slanted = |reach: f32| Plane::new(Vec3::splat(reach), Vec3::ONE);
    assert!(slanted(0.99).cuts_box(unit) && !slanted(1.01).cuts_box(unit));
    assert!(slanted(0.5).cuts_sphere(Sphere::new(Vec3::ZERO, 0.87)));
}

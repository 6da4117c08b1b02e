use std::f32::consts::FRAC_PI_2;

use koma_math::{Circle, Rect, Transform, vec2};
use proptest::prelude::*;

fn whole_rect() -> impl Strategy<Value = Rect> {
    (-8..8, -8..8, 1..10, 1..10)
        .prop_map(|(x, y, w, h)| Rect::new(x as f32, y as f32, w as f32, h as f32))
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_intersection_holds_exactly_the_shared_cells(a in whole_rect(), b in whole_rect()) {
        let cells = (-8..18).flat_map(|x| (-8..18).map(move |y| (x as f32 + 0.5, y as f32 + 0.5)));
        let shared = cells.filter(|&cell| a.contains(cell) && b.contains(cell)).count();
        let area = a.intersection(b).map_or(0.0, |rect| rect.width * rect.height);
        prop_assert_eq!(area, shared as f32);
        prop_assert_eq!(a.overlaps(b), shared > 0);
    }

    #[test]
    fn transformed_bounds_are_those_of_the_corners(rect in whole_rect(), matrix in any::<[i8; 6]>()) {
        let transform = koma_math::Affine2::from_cols_array(&matrix.map(|entry| f32::from(entry) / 7.0));
        let corners = rect.corners().map(|corner| transform.transform_point2(corner));
        prop_assert_eq!(Some(rect.transformed(transform)), Rect::from_points(corners));
    }
}

#[test]
fn a_circle_misses_the_corner_that_its_bounds_overlap() {
    let rect = Rect::new(3.0, 4.0, 10.0, 10.0);
    assert!(Circle::new((0.0, 0.0), 5.0).overlaps_rect(rect));
    let smaller = Circle::new((0.0, 0.0), 4.9);
    assert!(smaller.bounds().overlaps(rect) && !smaller.overlaps_rect(rect));
}

#[test]
fn a_transform_scales_then_turns_clockwise_then_moves() {
    let transform = Transform::at((10.0, 20.0)).rotation(FRAC_PI_2).scale((2.0, 3.0));
    assert!(transform.apply((1.0, 1.0)).abs_diff_eq(vec2(7.0, 22.0), 1e-5));
}

#[test]
fn segments_meet_and_shapes_measure_distance() {
    use koma_math::{Circle, Segment, vec2};
    let line = Segment::new((0.0, 0.0), (8.0, 0.0));
    let others = [
        ((2.0, -1.0), (6.0, 3.0)),
        ((5.0, 0.0), (20.0, 0.0)),
        ((9.0, 0.0), (20.0, 0.0)),
        ((2.0, 1.0), (2.0, 5.0)),
    ];
    assert_eq!(
        others.map(|(from, to)| line.intersection(Segment::new(from, to))),
        [Some(vec2(3.0, 0.0)), Some(vec2(8.0, 0.0)), None, None]
    );
    let point = vec2(11.0, 4.0);
    assert_eq!(
        [
            line.distance(point),
            line.bounds().distance(point),
            Circle::new(line.to, 1.0).grow(1.0).distance(point)
        ],
        [5.0, 5.0, 3.0]
    );
}

use std::f32::consts::{FRAC_PI_2, TAU};

use koma_math::*;

#[test]
fn angles_take_the_short_way_round() {
    let [a, b] = [350_f32, 10.0].map(f32::to_radians);
    let degrees = [
        angle_between(a, b),
        angle_between(b + 3.0 * TAU, a),
        lerp_angle(a, b, 0.25),
        wrap_angle(-b),
        wrap_angle(-1e-9),
    ];
    assert_eq!(
        degrees.map(|angle| round_to_decimals(angle.to_degrees(), 2)),
        [20.0, -20.0, 355.0, 350.0, 0.0]
    );
}

#[test]
fn numbers_round_and_vectors_parse() {
    assert_eq!([7.0, 10.0, -7.0].map(|value| round_up_to_multiple(value, 5.0)), [10.0, 10.0, -5.0]);
    assert_eq!([round_to_decimals(1.2371, 2), round_to_decimals(1250.1, -2)], [1.24, 1300.0]);
    assert_eq!(
        ["1.5,-2", &vec2(1.5, -2.0).to_string()].map(parse_vec2),
        [Some(vec2(1.5, -2.0)); 2]
    );
    assert_eq!(["1", "1,2,3"].map(parse_vec2), [None; 2]);
}

#[test]
fn a_child_follows_its_parent_in_each_mode() {
    let (parent, child) = (
        Transform::at((10.0, 0.0)).rotation(FRAC_PI_2).scale(2.0),
        Transform::at((5.0, 0.0)).rotation(1.0).scale((3.0, 1.0)),
    );
    let world = child.under(parent);
    assert!(
        world.position.abs_diff_eq(vec2(10.0, 5.0), 1e-5)
            && (world.rotation, world.scale) == (1.0 + FRAC_PI_2, vec2(6.0, 2.0))
    );
    assert_eq!(
        child.under_with(parent, Inherit::AxisAligned, Inherit::Absolute, Inherit::Absolute),
        Transform { position: vec2(15.0, 0.0), ..child }
    );
    assert_eq!(
        child.under_with(parent, Inherit::Absolute, Inherit::Relative, Inherit::Relative).position,
        child.position
    );
    assert!(world.unapply(world.apply((3.0, 4.0))).abs_diff_eq(vec2(3.0, 4.0), 1e-5));
}

#[test]
fn a_transform_saves_only_what_it_changes_and_exactly() {
    let turned = Transform::IDENTITY.rotation(0.123_456_7);
    assert_eq!(serde_json::to_string(&turned).unwrap(), r#"{"rotation":0.1234567}"#);
    assert_eq!(serde_json::from_str::<Transform>(r#"{"rotation":0.1234567}"#).unwrap(), turned);
}

//! Angles, rounding and text.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

/// The same angle, from 0 up to but not including a full turn.
pub fn wrap_angle(radians: f32) -> f32 {
    // A tiny negative angle rounds up to a whole turn.
    radians.rem_euclid(TAU) % TAU
}

/// The shortest turn from one angle to another, from −π to π.
pub fn angle_between(from: f32, to: f32) -> f32 {
    let turn = (to - from) % TAU;
    if turn.abs() > PI { turn - TAU.copysign(turn) } else { turn }
}

/// The angle a fraction `t` of the way from one to another, by the shortest turn.
pub fn lerp_angle(from: f32, to: f32, t: f32) -> f32 {
    from + angle_between(from, to) * t
}

/// Rounds to some decimal places, or with a negative count to tens, hundreds and so on.
pub fn round_to_decimals(value: f32, decimals: i32) -> f32 {
    let scale = 10_f64.powi(decimals.clamp(-60, 60));
    ((f64::from(value) * scale).round() / scale) as f32
}

/// The lowest multiple of `step` that is not below `value`. A step of 0 changes nothing.
pub fn round_up_to_multiple(value: f32, step: f32) -> f32 {
    if step == 0.0 { value } else { (value / step.abs()).ceil() * step.abs() }
}

/// Reads `x,y`, with or without spaces and the brackets that a `Vec2` prints with.
pub fn parse_vec2(text: &str) -> Option<Vec2> {
    let (x, y) =
        text.trim().trim_start_matches(['[', '(']).trim_end_matches([']', ')']).split_once(',')?;
    Some(Vec2::new(x.trim().parse().ok()?, y.trim().parse().ok()?))
}

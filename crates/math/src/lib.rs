//! The maths of the Koma game framework: vectors, rectangles, colours, transforms, easing, noise
//! and random numbers. Nothing here needs a window or a GPU.
//!
//! Lengths are logical pixels with y down, and angles are radians, clockwise on screen.

mod bag;
mod circle;
mod color;
mod ease;
mod lerp;
mod noise;
mod numbers;
mod random;
mod rect;
mod segment;
mod size;
mod space;
mod transform;

pub use bag::Bag;
pub use circle::Circle;
pub use color::{Color, ParseColorError};
pub use ease::Ease;
pub use glam;
pub use glam::{
    Affine2, IVec2, Mat2, Mat4, Quat, UVec2, Vec2, Vec3, Vec4, ivec2, uvec2, vec2, vec3, vec4,
};
pub use lerp::Lerp;
pub use noise::Noise;
pub use numbers::{
    angle_between, lerp_angle, parse_vec2, round_to_decimals, round_up_to_multiple, wrap_angle,
};
pub use random::Random;
pub use rect::Rect;
pub use segment::Segment;
pub use size::IntoSize;
pub use space::{Box3, Frustum, Plane, Ray3, Sphere};
pub use transform::{Inherit, Transform};

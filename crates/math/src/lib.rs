//! The maths of the Koma game framework: vectors, rectangles, colours, transforms and random
//! numbers. Nothing here needs a window or a GPU.
//!
//! Lengths are logical pixels with y down, and angles are radians, clockwise on screen.

mod circle;
mod color;
mod random;
mod rect;
mod size;
mod space;
mod transform;

pub use circle::Circle;
pub use color::{Color, ParseColorError};
pub use glam;
pub use glam::{
    Affine2, IVec2, Mat2, Mat4, Quat, UVec2, Vec2, Vec3, Vec4, ivec2, uvec2, vec2, vec3, vec4,
};
pub use random::Random;
pub use rect::Rect;
pub use size::IntoSize;
pub use space::{Box3, Frustum, Plane, Ray3, Sphere};
pub use transform::Transform;

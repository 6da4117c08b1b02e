use glam::{Quat, Vec2, Vec3, Vec4};

use crate::{Circle, Color, Rect, Segment, Transform};

/// A value that can be blended with another, and so tweened. Tuples and arrays of them are too.
pub trait Lerp: Clone {
    /// The value a fraction `t` of the way to `other`. `t` may go past 0 or 1.
    #[must_use]
    fn lerp(self, other: Self, t: f32) -> Self;
}

macro_rules! lerps {
    ($($($kind:ty),+ => |$a:ident, $b:ident, $t:ident| $blend:expr;)*) => {$($(
        impl Lerp for $kind {
            #[inline]
            fn lerp(self, $b: Self, $t: f32) -> Self {
                let $a = self;
                $blend
            }
        }
    )+)*};
}

lerps! {
    f32 => |a, b, t| a * (1.0 - t) + b * t;
    f64 => |a, b, t| a * (1.0 - f64::from(t)) + b * f64::from(t);
    i32, u32, usize => |a, b, t| Lerp::lerp(a as f64, b as f64, t).round() as Self;
    Vec2, Vec3, Vec4, Color => |a, b, t| Self::lerp(a, b, t);
    Quat => |a, b, t| a.slerp(b, t);
    Rect => |a, b, t| (a.min().lerp(b.min(), t), a.size().lerp(b.size(), t)).into();
    Circle => |a, b, t| Self::new(a.center.lerp(b.center, t), a.radius.lerp(b.radius, t));
    Segment => |a, b, t| Self::new(a.from.lerp(b.from, t), a.to.lerp(b.to, t));
    Transform => |a, b, t| Self::at(a.position.lerp(b.position, t))
        .rotation(a.rotation.lerp(b.rotation, t))
        .scale(a.scale.lerp(b.scale, t));
}

impl<T: Lerp, const N: usize> Lerp for [T; N] {
    fn lerp(self, other: Self, t: f32) -> Self {
        std::array::from_fn(|index| self[index].clone().lerp(other[index].clone(), t))
    }
}

macro_rules! tuples {
    ($(($($item:ident $index:tt),*))*) => {$(
        impl<$($item: Lerp),*> Lerp for ($($item,)*) {
            fn lerp(self, other: Self, t: f32) -> Self {
                ($(self.$index.lerp(other.$index, t),)*)
            }
        }
    )*};
}

tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));

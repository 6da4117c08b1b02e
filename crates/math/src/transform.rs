use glam::{Affine2, Vec2};

use crate::IntoSize;

/// A placement in the plane: scale, then rotation, then position.
///
/// ```
/// # use koma_math::{Transform, vec2};
/// let ship = Transform::at((100.0, 50.0)).scale(2.0);
/// assert_eq!(ship.apply((5.0, 0.0)), vec2(110.0, 50.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    /// Where the local origin ends up.
    pub position: Vec2,
    /// The clockwise turn in radians.
    pub rotation: f32,
    /// The stretch along each local axis. A negative value mirrors.
    pub scale: Vec2,
}

impl Transform {
    /// The transform that changes nothing.
    pub const IDENTITY: Self = Self { position: Vec2::ZERO, rotation: 0.0, scale: Vec2::ONE };

    /// A transform that only moves.
    #[inline]
    pub fn at(position: impl Into<Vec2>) -> Self {
        Self { position: position.into(), ..Self::IDENTITY }
    }

    /// The same transform with this rotation.
    #[inline]
    #[must_use]
    pub fn rotation(self, radians: f32) -> Self {
        Self { rotation: radians, ..self }
    }

    /// The same transform with this scale.
    #[inline]
    #[must_use]
    pub fn scale(self, scale: impl IntoSize) -> Self {
        Self { scale: scale.into_size(), ..self }
    }

    /// Where a local point ends up.
    #[inline]
    pub fn apply(self, point: impl Into<Vec2>) -> Vec2 {
        Affine2::from(self).transform_point2(point.into())
    }
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl From<Transform> for Affine2 {
    #[inline]
    fn from(Transform { position, rotation, scale }: Transform) -> Self {
        Self::from_scale_angle_translation(scale, rotation, position)
    }
}

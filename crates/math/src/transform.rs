use glam::{Affine2, Vec2};
use serde::{Deserialize, Serialize};

use crate::IntoSize;

/// A placement in the plane: scale, then rotation, then position.
///
/// ```
/// # use koma_math::{Transform, vec2};
/// let ship = Transform::at((100.0, 50.0)).scale(2.0);
/// assert_eq!(ship.apply((5.0, 0.0)), vec2(110.0, 50.0));
/// ```
///
/// It is serialised without the parts that change nothing, which suits formats that name their fields.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Transform {
    /// Where the local origin ends up.
    #[serde(skip_serializing_if = "is_origin")]
    pub position: Vec2,
    /// The clockwise turn in radians.
    #[serde(skip_serializing_if = "is_unturned")]
    pub rotation: f32,
    /// The stretch along each local axis. A negative value mirrors.
    #[serde(skip_serializing_if = "is_unscaled")]
    pub scale: Vec2,
}

fn is_origin(position: &Vec2) -> bool {
    *position == Vec2::ZERO
}

fn is_unturned(rotation: &f32) -> bool {
    *rotation == 0.0
}

fn is_unscaled(scale: &Vec2) -> bool {
    *scale == Vec2::ONE
}

/// How one part of a child's [`Transform`] follows its parent's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Inherit {
    /// Angles add, scales multiply, and the offset turns with the parent.
    #[default]
    Relative,
    /// The same, except that the offset does not turn.
    AxisAligned,
    /// The parent is ignored.
    Absolute,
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

    /// Where this child of `parent` is in the world. Its offset turns with the parent, but is not
    /// stretched by the parent's scale; for that, multiply the two as `Affine2`s.
    #[must_use]
    pub fn under(self, parent: Self) -> Self {
        self.under_with(parent, Inherit::Relative, Inherit::Relative, Inherit::Relative)
    }

    /// As [`under`](Self::under), with a choice for each part.
    #[must_use]
    pub fn under_with(
        self,
        parent: Self,
        position: Inherit,
        rotation: Inherit,
        scale: Inherit,
    ) -> Self {
        Self {
            position: match position {
                Inherit::Relative => {
                    parent.position + Vec2::from_angle(parent.rotation).rotate(self.position)
                }
                Inherit::AxisAligned => parent.position + self.position,
                Inherit::Absolute => self.position,
            },
            rotation: self.rotation
                + if rotation == Inherit::Absolute { 0.0 } else { parent.rotation },
            scale: self.scale * if scale == Inherit::Absolute { Vec2::ONE } else { parent.scale },
        }
    }

    /// The local point that ends up at `point`.
    pub fn unapply(self, point: impl Into<Vec2>) -> Vec2 {
        Vec2::from_angle(-self.rotation).rotate(point.into() - self.position) / self.scale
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

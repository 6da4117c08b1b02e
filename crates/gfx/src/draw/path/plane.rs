//! Chooses the coordinates that a path is cut into cells in.

use koma_math::glam::{DAffine2, DVec2};
use koma_math::{Affine2, IVec2, ivec2};

use super::flatten::MITER_LIMIT;
use crate::draw::Recorder;

/// Past this many pixels from the target, even doubles are too coarse.
const MAX_REACH: f64 = 1e12;
/// The least and most units across a path whose size on the target is not known yet.
const LOOSE_SIZES: [f64; 2] = [16.0, 32_768.0];
const SIZE_IN_3D: f64 = 512.0;
/// Half of `KOMA_CELL_REACH`.
pub(super) const LOOSE_MARGIN: f32 = 2.0;

/// Where a path is cut into cells. Its units are the target's pixels, or about their size.
pub(super) struct Plane {
    pub(super) from_local: DAffine2,
    /// Pixels for each unit of the path, where it is stretched most.
    pub(super) pixels_per_unit: f64,
    /// The part that can show.
    pub(super) area: [IVec2; 2],
    /// Whether that is less than all of the path.
    pub(super) is_cropped: bool,
    /// Its units are smaller than pixels.
    pub(super) is_enlarged: bool,
    /// `None` if the cells lie exactly on the target's pixels.
    pub(super) to_world: Option<Affine2>,
}

impl Recorder {
    /// `None` if none of the path can show.
    #[inline]
    pub(super) fn plane(
        &self,
        world_from_local: DAffine2,
        [min, max]: [DVec2; 2],
        half_width: f64,
    ) -> Option<Plane> {
        let pixels_from_world = self.scopes.setup().pixels_from_world().map(doubled);
        let mut from_local = pixels_from_world.unwrap_or(DAffine2::IDENTITY) * world_from_local;
        let (x_axis, y_axis) = (from_local.matrix2.x_axis, from_local.matrix2.y_axis);
        let (mean, skew) =
            ((x_axis.length_squared() + y_axis.length_squared()) * 0.5, x_axis.perp_dot(y_axis));
        let mut pixels_per_unit = (mean + (mean * mean - skew * skew).max(0.0).sqrt()).sqrt();
        let reach = half_width * MITER_LIMIT;
        let [first, last] = transformed(from_local, [min - reach, max + reach]);
        if !(first.abs().max(last.abs()).cmplt(DVec2::splat(MAX_REACH)).all() && skew != 0.0) {
            return None;
        }

        let effect = self.effect();
        let moves_corners = effect
            .and_then(|effect| effect.program())
            .is_some_and(|program| program.moves_corners());
        if pixels_from_world.is_some() && !self.is_retaining && !moves_corners {
            let [x, y, width, height] =
                self.scopes.scissor().corner_and_size().map(|pixels| pixels as i32);
            let area = [ivec2(x, y), ivec2(x + width, y + height)];
            let is_seen = (first.cmplt(area[1].as_dvec2() + 1.0)
                & last.cmpgt(area[0].as_dvec2() - 1.0))
            .all();
            let to_world = effect.and(pixels_from_world).map(|pixels| single(pixels.inverse()));
            return (is_seen && width > 0 && height > 0).then_some(Plane {
                from_local,
                pixels_per_unit,
                area,
                is_cropped: true,
                is_enlarged: false,
                to_world,
            });
        }

        let size = (last - first).max_element();
        let scale = if pixels_from_world.is_some() {
            size.clamp(LOOSE_SIZES[0], LOOSE_SIZES[1])
        } else {
            SIZE_IN_3D
        } / size;
        if pixels_from_world.is_none() {
            pixels_per_unit *= scale * 4.0;
        }
        // Moved by whole units, so that at its own scale it stays on the target's pixels.
        from_local = DAffine2::from_translation(-(first * scale).floor())
            * DAffine2::from_scale(DVec2::splat(scale))
            * from_local;
        let area = [IVec2::splat(-8), ((last - first) * scale).as_ivec2() + 8];
        let to_world = Some(single(world_from_local * from_local.inverse()));
        scale.is_finite().then_some(Plane {
            from_local,
            pixels_per_unit,
            area,
            is_cropped: false,
            is_enlarged: scale > 1.0 && pixels_from_world.is_some(),
            to_world,
        })
    }
}

#[inline]
pub(super) fn doubled(transform: &Affine2) -> DAffine2 {
    DAffine2::from_cols_array(&transform.to_cols_array().map(f64::from))
}

fn single(transform: DAffine2) -> Affine2 {
    Affine2::from_cols_array(&transform.to_cols_array().map(|part| part as f32))
}

/// The corners of the box around a transformed box.
#[inline]
pub(super) fn transformed(transform: DAffine2, [min, max]: [DVec2; 2]) -> [DVec2; 2] {
    let (center, half) = (transform.transform_point2(min.midpoint(max)), (max - min) * 0.5);
    let reach = transform.matrix2.x_axis.abs() * half.x + transform.matrix2.y_axis.abs() * half.y;
    [center - reach, center + reach]
}

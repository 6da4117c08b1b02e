//! Keeps sprites in step with a snapping camera. If each were rounded in its own way, one that the camera
//! follows would shake by a pixel.

use koma_math::{Affine2, Vec2};

use super::Recorder;
use super::scope::Lens;
use crate::camera::snapped;

/// In logical pixels.
const MARGIN: f32 = 0.01;

fn is_whole(value: Vec2) -> bool {
    (value - snapped(value)).abs().max_element() < MARGIN
}

impl Recorder {
    /// How far to move a draw, in the scope's coordinates. `anchor` is the position that the game gave.
    ///
    /// A sprite on the grid of pixel art always lands on it. Anything else moves only if the camera is
    /// centred on it, since pieces that meet between pixels would otherwise part.
    #[inline(never)]
    pub(super) fn snapping_shift(&self, anchor: Vec2, sprite: Option<[Vec2; 3]>) -> Vec2 {
        let (setup, transform) = (self.scopes.setup(), self.scopes.local.transform);
        let (Lens::Flat(camera), Some(_)) = (&setup.lens, setup.pixels_from_world()) else {
            return Vec2::ZERO;
        };
        let zoom = setup.view.screen_from_world().matrix2;
        let scaled = Affine2::from_mat2(zoom) * transform;
        let place = scaled.transform_point2(anchor);
        let mut shift = snapped(place) - place;
        let mut is_on_grid = false;
        if let Some([corner, across, down]) = sprite.filter(|_| is_whole(zoom.x_axis)) {
            let [across, down] = [across, down].map(|side| scaled.transform_vector2(side));
            is_on_grid = across.abs().min_element() > MARGIN;
            if !is_on_grid && is_whole(across) && is_whole(down) {
                let offset = scaled.transform_vector2(corner - anchor);
                shift += (offset + MARGIN).floor() - offset;
                is_on_grid = true;
            }
        }
        let is_followed = !self.is_retaining && place.abs_diff_eq(zoom * camera.position, MARGIN);
        let shift = scaled.matrix2.inverse() * shift;
        if (is_on_grid || is_followed) && shift.is_finite() { shift } else { Vec2::ZERO }
    }
}

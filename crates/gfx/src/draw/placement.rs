//! From position, size, origin and rotation to the frame of a quad.

use std::f32::consts::FRAC_1_PI;

use koma_math::{Vec2, vec2};

use super::Extras;

#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    /// Where the origin is.
    pub(super) position: Vec2,
    pub(super) size: Vec2,
    pub(super) origin: Vec2,
    pub(super) rotation: f32,
}

impl Placement {
    /// The top-left corner, and the steps from it along the top and down the left side.
    #[inline(always)]
    pub(super) fn frame(&self) -> [Vec2; 3] {
        let turn = sin_cos(self.rotation);
        self.around_origin(turn * self.size.x, turn.perp() * self.size.y)
    }

    pub(super) fn slanted_frame(&self, extras: &Extras) -> [Vec2; 3] {
        let sides = [vec2(self.size.x, -extras.skew.y), vec2(-extras.skew.x, self.size.y)];
        let [across, down] = sides.map(|side| {
            let y = side.y + extras.shear.y * side.x;
            sin_cos(self.rotation).rotate(vec2(side.x + extras.shear.x * y, y))
        });
        self.around_origin(across, down)
    }

    #[inline(always)]
    fn around_origin(&self, across: Vec2, down: Vec2) -> [Vec2; 3] {
        [self.position - across * self.origin.x - down * self.origin.y, across, down]
    }
}

/// The unit vector at `angle`, within 1e-6. The library's sine and cosine would cost as much as
/// all the rest of a sprite.
#[inline(always)]
pub(super) fn sin_cos(angle: f32) -> Vec2 {
    if angle == 0.0 {
        return Vec2::X;
    }
    if angle.abs() > 1e5 {
        return Vec2::from_angle(angle);
    }
    // Adding 1.5 * 2^23 rounds to a whole number of half turns, and shows its parity in bit 0.
    let shifted = angle * FRAC_1_PI + 12_582_912.0;
    let half_turns = shifted - 12_582_912.0;
    let rest = (f64::from(angle) - f64::from(half_turns) * std::f64::consts::PI) as f32;
    // Both Taylor series at once: cosine in x, and sine over `rest` in y.
    let square = rest * rest;
    let mut sum = vec2(-1.0 / 3_628_800.0, -1.0 / 39_916_800.0);
    sum = sum * square + vec2(1.0 / 40_320.0, 1.0 / 362_880.0);
    sum = sum * square + vec2(-1.0 / 720.0, -1.0 / 5_040.0);
    sum = sum * square + vec2(1.0 / 24.0, 1.0 / 120.0);
    sum = sum * square + vec2(-1.0 / 2.0, -1.0 / 6.0);
    sum = sum * square + Vec2::ONE;
    let sign = f32::from_bits(1.0_f32.to_bits() | shifted.to_bits() << 31);
    sum * vec2(sign, sign * rest)
}

/// Adds the options that slant and colour the corners to a builder with an `extras` method.
macro_rules! quad_options {
    () => {
        /// Slants it by pixels, before rotation: the top edge slides `x` to the right of the
        /// bottom edge, and the left edge `y` below the right edge. The origin stays put.
        pub fn skew(mut self, pixels: impl Into<koma_math::Vec2>) -> Self {
            self.extras().skew = pixels.into();
            self
        }

        /// Slants it by factors, before rotation: each point gains `y` times its x, and then `x`
        /// times its y, measured from the origin.
        pub fn shear(mut self, factors: impl Into<koma_math::Vec2>) -> Self {
            self.extras().shear = factors.into();
            self
        }

        /// Colours the corners: top left, top right, bottom left, bottom right. A shorter list
        /// repeats its last colour.
        pub fn corner_colors(mut self, colors: impl AsRef<[koma_math::Color]>) -> Self {
            self.extras().set_corners(colors.as_ref());
            self
        }

        /// Moves its corners up and left to whole pixels of the target.
        pub fn snap(mut self) -> Self {
            self.extras().snap = true;
            self
        }

        fn extras(&mut self) -> &mut $crate::draw::Extras {
            self.recorder.scratch.extras(&mut self.has_extras)
        }
    };
}

pub(super) use quad_options;

#[cfg(test)]
mod tests {
    use koma_math::Vec2;

    #[test]
    fn the_quick_sine_and_cosine_match_the_precise_ones() {
        let small = (-20_000..20_000).map(|step| step as f32 * 0.001);
        for angle in small.chain((-2_000..2_000).map(|step| step as f32 * 77.7)) {
            let (sin, cos) = f64::from(angle).sin_cos();
            let error = super::sin_cos(angle) - Vec2::new(cos as f32, sin as f32);
            assert!(error.abs().max_element() < 1e-6, "{error} at {angle}");
        }
    }
}

//! The pixels of a target that a draw may touch.

use koma_math::{UVec2, Vec4, glam::UVec4, glam::Vec4Swizzles};

/// Two corners, in the target's own pixels. The second is never before the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scissor(UVec4);

impl Scissor {
    /// From corners that are in order and not negative. Each goes to the nearest pixel, and halves go up.
    #[inline]
    pub(crate) fn rounded(corners: Vec4, target_size: UVec2) -> Self {
        // Adding 2^23 rounds to a whole number and leaves it in the low bits, far quicker than four casts.
        const WHOLE: f32 = 8_388_608.0;
        let size = target_size.as_vec2();
        let raised = (corners + 0.5).min(Vec4::from((size, size)));
        let nearest = raised + WHOLE;
        let below = Vec4::select((nearest - WHOLE).cmpgt(raised), nearest - 1.0, nearest);
        Self(below.to_array().map(|lane| lane.to_bits() & 0x7f_ffff).into())
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0.x == self.0.z || self.0.y == self.0.w
    }

    #[inline]
    pub(super) fn corners(self) -> [u32; 4] {
        self.0.into()
    }

    pub(crate) fn corner_and_size(self) -> [u32; 4] {
        UVec4::from((self.0.xy(), self.0.zw() - self.0.xy())).into()
    }

    /// The smallest that holds the pixels of both.
    #[inline]
    pub(super) fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self((self.0.xy().min(other.0.xy()), self.0.zw().max(other.0.zw())).into()),
        }
    }

    /// For a target that has changed size.
    pub(super) fn rescaled(self, from: UVec2, to: UVec2) -> Self {
        Self(self.0 * UVec4::from((to, to)) / UVec4::from((from, from)))
    }
}

#[cfg(test)]
mod tests {
    use koma_math::{Random, Vec4, uvec2};

    #[test]
    fn corners_go_to_the_nearest_pixel_of_the_target() {
        let mut random = Random::new(2);
        for _ in 0..10_000 {
            let eighths: [u32; 4] = [(); 4].map(|()| random.range(0..40_000));
            let corners = Vec4::from(eighths.map(|eighths| eighths as f32 / 8.0));
            let expected =
                std::array::from_fn(|lane| ((eighths[lane] + 4) / 8).min([4096, 3001][lane % 2]));
            assert_eq!(super::Scissor::rounded(corners, uvec2(4096, 3001)).corners(), expected);
        }
    }
}

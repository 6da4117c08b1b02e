use glam::{Vec2, vec2};

use crate::Random;

/// Perlin noise in two dimensions: smooth hills about one unit across, which repeat every 256 units.
///
/// A seed gives the same noise on every platform and in every release.
///
/// ```
/// # use koma_math::Noise;
/// let noise = Noise::new(7);
/// let height = noise.layered((12.3, 4.5), 4);
/// assert!((0.0..=1.0).contains(&height) && noise.at((3.0, 8.0)) == 0.5);
/// ```
#[derive(Clone, Debug)]
pub struct Noise {
    order: [u8; 256],
    contrast: f32,
}

const DIAGONAL: f32 = std::f32::consts::FRAC_1_SQRT_2;
const SLOPES: [Vec2; 8] = [
    Vec2::X,
    Vec2::Y,
    Vec2::NEG_X,
    Vec2::NEG_Y,
    vec2(DIAGONAL, DIAGONAL),
    vec2(-DIAGONAL, DIAGONAL),
    vec2(DIAGONAL, -DIAGONAL),
    vec2(-DIAGONAL, -DIAGONAL),
];

impl Noise {
    /// The noise of this seed.
    pub fn new(seed: u64) -> Self {
        let mut order = std::array::from_fn(|index| index as u8);
        Random::new(seed).shuffle(&mut order);
        Self { order, contrast: 1.0 }
    }

    /// The same noise, this many times as far from 0.5.
    #[must_use]
    pub fn contrast(self, contrast: f32) -> Self {
        Self { contrast, ..self }
    }

    /// The noise at a point, from 0 to 1. It is 0.5 where both coordinates are whole.
    pub fn at(&self, point: impl Into<Vec2>) -> f32 {
        self.level(self.signed(point.into()))
    }

    /// The mean of four samples, a quarter of a unit away along each diagonal.
    pub fn smooth(&self, point: impl Into<Vec2>) -> f32 {
        let point = point.into();
        SLOPES[4..].iter().map(|way| self.at(point + way.signum() * 0.25)).sum::<f32>() / 4.0
    }

    /// Up to 16 layers, each twice as fine and half as strong as the last: for terrain and clouds.
    pub fn layered(&self, point: impl Into<Vec2>, layers: u32) -> f32 {
        let (mut point, mut strength, mut sum, mut total) = (point.into(), 1.0, 0.0, 0.0);
        for _ in 0..layers.clamp(1, 16) {
            (sum, total) = (sum + self.signed(point) * strength, total + strength);
            // Shifted, so that the layers are not all flat at the same places.
            (point, strength) = (point * 2.0 + vec2(17.3, 41.7), strength / 2.0);
        }
        self.level(sum / total)
    }

    fn level(&self, signed: f32) -> f32 {
        let level = 0.5 + signed * self.contrast;
        if level.is_nan() { 0.5 } else { level.clamp(0.0, 1.0) }
    }

    fn signed(&self, point: Vec2) -> f32 {
        let cell = point.floor();
        let (within, [x, y]) = (point - cell, cell.to_array().map(|whole| whole as i64 as u8));
        let corner = |right: u8, below: u8| {
            let column = self.order[usize::from(x.wrapping_add(right))];
            let hash = self.order[usize::from(column.wrapping_add(y).wrapping_add(below))];
            SLOPES[usize::from(hash % 8)].dot(within - vec2(right.into(), below.into()))
        };
        let fade = within * within * within * (within * (within * 6.0 - 15.0) + 10.0);
        let [top, bottom] =
            [0, 1].map(|below| corner(0, below) * (1.0 - fade.x) + corner(1, below) * fade.x);
        top + (bottom - top) * fade.y
    }
}

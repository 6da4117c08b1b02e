use std::ops::{Range, RangeInclusive};

use glam::{Vec2, vec2};

use crate::{Color, Rect};

/// A seeded random number generator (PCG32). It is not for secrets.
///
/// A seed gives the same sequence on every platform and in every release, so a level or a replay
/// can be stored as its seed.
///
/// ```
/// # use koma_math::Random;
/// let mut random = Random::new(7);
/// let die = random.range(1..=6);
/// let speed = random.range(80.0..120.0);
/// assert!((1..=6).contains(&die) && speed < 120.0);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Random {
    state: u64,
}

const MULTIPLIER: u64 = 6_364_136_223_846_793_005;
/// Stream 54, which the published PCG32 test sequence uses.
const INCREMENT: u64 = (54 << 1) | 1;

impl Random {
    /// A generator whose sequence is fixed by `seed`.
    pub fn new(seed: u64) -> Self {
        let mut random = Self { state: INCREMENT.wrapping_add(seed) };
        random.next_u32();
        random
    }

    /// A seed that differs on every call and every run.
    pub fn fresh_seed() -> u64 {
        cfg_select! {
            // There the standard library's hashes are the same on every run.
            target_arch = "wasm32" => {
                let half = || (koma_web::page::random() * 2_f64.powi(32)) as u64;
                (half() << 32) | half()
            }
            _ => { std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ()) }
        }
    }

    /// 32 random bits.
    #[inline]
    pub fn next_u32(&mut self) -> u32 {
        let old = self.state;
        self.state = old.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT);
        ((((old >> 18) ^ old) >> 27) as u32).rotate_right((old >> 59) as u32)
    }

    /// 64 random bits, such as the seed for another generator.
    #[inline]
    pub fn next_u64(&mut self) -> u64 {
        (u64::from(self.next_u32()) << 32) | u64::from(self.next_u32())
    }

    /// A number from 0 up to, but not including, 1.
    #[inline]
    pub fn unit(&mut self) -> f32 {
        (self.next_u32() >> 8) as f32 / (1 << 24) as f32
    }

    /// A uniform value from a range of integers or floats. An empty range gives its start.
    #[inline]
    pub fn range<T>(&mut self, range: impl UniformRange<T>) -> T {
        range.sample(self)
    }

    /// True with the given probability, from 0 to 1.
    #[inline]
    pub fn chance(&mut self, probability: f32) -> bool {
        self.unit() < probability
    }

    /// One of the items, or `None` if there are none.
    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.range(0..items.len()))
    }

    /// One of the items, each as likely as its weight. `None` if no weight is positive and finite.
    pub fn pick_weighted<'a, T>(
        &mut self,
        items: &'a [T],
        weight: impl Fn(&T) -> f32,
    ) -> Option<&'a T> {
        let weighted = || {
            items
                .iter()
                .map(|item| (item, f64::from(weight(item))))
                .filter(|(_, weight)| *weight > 0.0 && weight.is_finite())
        };
        let total: f64 = weighted().map(|(_, weight)| weight).sum();
        let mut left = total * (self.next_u64() >> 11) as f64 / (1_u64 << 53) as f64;
        let chosen = weighted().find(|(_, weight)| {
            left -= weight;
            left < 0.0
        });
        chosen.or_else(|| weighted().next_back()).map(|(item, _)| item)
    }

    /// One of two values, with even odds.
    pub fn either<T>(&mut self, a: T, b: T) -> T {
        if self.chance(0.5) { a } else { b }
    }

    /// Puts the items in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.range(0..=last)));
    }

    /// Any opaque colour.
    pub fn color(&mut self) -> Color {
        Color::hex(self.next_u32())
    }

    /// A point anywhere in a rectangle.
    pub fn point_in(&mut self, rect: impl Into<Rect>) -> Vec2 {
        let rect = rect.into();
        rect.min() + rect.size() * vec2(self.unit(), self.unit())
    }

    /// A vector of length 1 that points in any direction.
    pub fn direction(&mut self) -> Vec2 {
        // Sine and cosine differ in their last bits between platforms; a square root does not.
        loop {
            let point = vec2(self.range(-1.0..1.0), self.range(-1.0..1.0));
            if (1e-4..=1.0).contains(&point.length_squared()) {
                return point / point.length();
            }
        }
    }

    /// A uniform integer from 0 to `last`, both included.
    fn up_to(&mut self, last: u64) -> u64 {
        let mask = u64::MAX.checked_shr(last.leading_zeros()).unwrap_or(0);
        loop {
            let candidate = self.next_u64() & mask;
            if candidate <= last {
                return candidate;
            }
        }
    }
}

/// Public only as a bound: it cannot be named or implemented outside this crate.
pub trait UniformRange<T> {
    fn sample(self, random: &mut Random) -> T;
}

/// Split from [`UniformRange`] so that the type of `1..=6` is inferred from how the result is used.
pub trait Uniform: Copy + PartialOrd {
    fn between(start: Self, end: Self, end_included: bool, random: &mut Random) -> Self;
}

impl<T: Uniform> UniformRange<T> for Range<T> {
    #[inline]
    fn sample(self, random: &mut Random) -> T {
        if self.is_empty() { self.start } else { T::between(self.start, self.end, false, random) }
    }
}

impl<T: Uniform> UniformRange<T> for RangeInclusive<T> {
    #[inline]
    fn sample(self, random: &mut Random) -> T {
        let (start, end) = self.into_inner();
        if start < end { T::between(start, end, true, random) } else { start }
    }
}

macro_rules! uniform_integers {
    ($($integer:ty),*) => {$(
        impl Uniform for $integer {
            #[inline]
            fn between(start: Self, end: Self, end_included: bool, random: &mut Random) -> Self {
                let last = end.abs_diff(start) as u64 - u64::from(!end_included);
                start.wrapping_add(random.up_to(last) as Self)
            }
        }
    )*};
}

uniform_integers!(i8, u8, i16, u16, i32, u32, i64, u64, isize, usize);

impl Uniform for f32 {
    #[inline]
    fn between(start: Self, end: Self, end_included: bool, random: &mut Random) -> Self {
        let span = f64::from(end) - f64::from(start);
        let value = (f64::from(start) + span * f64::from(random.unit())) as f32;
        value.min(if end_included { end } else { end.next_down() })
    }
}

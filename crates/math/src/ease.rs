use std::f32::consts::{FRAC_PI_2, TAU};

use serde::{Deserialize, Serialize};

macro_rules! eases {
    ($($doc:literal $ease_in:ident $ease_out:ident $both:ident => $curve:expr;)*) => {
        /// A curve from 0 to 1. `In` starts gently, `Out` ends gently, and `InOut` does both.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Ease {
            /// An even pace.
            #[default]
            Linear,
            $(#[doc = $doc] $ease_in, #[doc = $doc] $ease_out, #[doc = $doc] $both,)*
        }

        impl Ease {
            /// Every curve.
            pub const ALL: &[Self] = &[Self::Linear, $(Self::$ease_in, Self::$ease_out, Self::$both,)*];

            /// The curve's height at `t`, which is clamped. It is exactly 0 and 1 at the ends.
            pub fn at(self, t: f32) -> f32 {
                if t >= 1.0 || t <= 0.0 || t.is_nan() {
                    return f32::from(t >= 1.0);
                }
                match self {
                    Self::Linear => t,
                    $(
                        Self::$ease_in => forward($curve, t),
                        Self::$ease_out => 1.0 - forward($curve, 1.0 - t),
                        Self::$both if t < 0.5 => forward($curve, 2.0 * t) / 2.0,
                        Self::$both => 1.0 - forward($curve, 2.0 - 2.0 * t) / 2.0,
                    )*
                }
            }
        }
    };
}

eases! {
    "A quarter of a sine wave." SineIn SineOut SineInOut => |t| 1.0 - (t * FRAC_PI_2).cos();
    "The second power." QuadIn QuadOut QuadInOut => |t| t * t;
    "The third power." CubicIn CubicOut CubicInOut => |t| t * t * t;
    "The fourth power." QuartIn QuartOut QuartInOut => |t| (t * t) * (t * t);
    "The fifth power." QuintIn QuintOut QuintInOut => |t| (t * t) * (t * t) * t;
    "Doubles ten times." ExpoIn ExpoOut ExpoInOut => |t| (10.0 * t - 10.0).exp2();
    "A quarter of a circle." CircIn CircOut CircInOut => |t| 1.0 - (1.0 - t * t).sqrt();
    "Overshoots by a tenth." BackIn BackOut BackInOut => |t| t * t * (2.70158 * t - 1.70158);
    "Springs about its end." ElasticIn ElasticOut ElasticInOut
        => |t| (10.0 * t - 10.0).exp2() * ((t - 1.0) * TAU / 0.3).cos();
    "Bounces three times." BounceIn BounceOut BounceInOut => bounce;
}

fn forward(curve: impl Fn(f32) -> f32, t: f32) -> f32 {
    curve(t)
}

/// The highest of four arcs, each half as wide as the next.
fn bounce(t: f32) -> f32 {
    let arcs = [(0.125, 0.125), (0.5, 0.25), (1.25, 0.5), (2.75, 1.0_f32)];
    arcs.map(|(middle, half): (f32, f32)| half * half - (2.75 * t - middle).powi(2))
        .into_iter()
        .fold(0.0, f32::max)
}

//! The options that every draw call has.

use koma_math::{Color, Vec4};

use super::Recorder;
use crate::Blend;
use crate::record::RunKey;

#[derive(Clone, Copy, Debug)]
pub(super) struct Paint {
    pub(super) color: Color,
    pub(super) alpha: f32,
    pub(super) layer: f32,
    pub(super) blend: Blend,
}

impl Paint {
    #[inline]
    pub(super) fn new(recorder: &Recorder) -> Self {
        let local = &recorder.scopes.local;
        Self { color: Color::WHITE, alpha: 1.0, layer: local.layer, blend: local.blend }
    }

    /// The colour, alpha and scope's tint together, in straight alpha.
    #[inline]
    pub(super) fn ink(&self, recorder: &Recorder) -> Vec4 {
        Vec4::from(self.color)
            * Vec4::from(recorder.scopes.local.tint)
            * Vec4::new(1.0, 1.0, 1.0, self.alpha)
    }

    #[inline]
    pub(super) fn smooth_edges(&self, recorder: &Recorder) -> bool {
        recorder.scopes.local.antialias && !self.blend.needs_hard_edges()
    }

    #[inline]
    pub(super) fn run_key(&self, binding: u32) -> RunKey {
        RunKey { layer_bits: self.layer.to_bits(), binding, blend: self.blend }
    }
}

/// Never NaN or negative zero, so that equal layers have equal bits.
#[inline]
pub(super) fn layer_value(layer: impl Into<f64>) -> f32 {
    let layer = layer.into() as f32;
    if layer.is_nan() { 0.0 } else { layer + 0.0 }
}

/// Adds the common options to a builder that has a `paint` field.
macro_rules! paint_options {
    () => {
        /// The colour, white by default. It multiplies any texture or gradient.
        #[inline]
        pub fn color(mut self, color: koma_math::Color) -> Self {
            self.paint.color = color;
            self
        }

        /// Multiplies the opacity, from 0 to 1.
        #[inline]
        pub fn alpha(mut self, alpha: f32) -> Self {
            self.paint.alpha = alpha;
            self
        }

        /// Higher layers cover lower ones; the default is 0, and ties keep their call order. It
        /// may be an integer or a float, such as a y coordinate.
        #[inline]
        pub fn layer(mut self, layer: impl Into<f64>) -> Self {
            self.paint.layer = $crate::draw::layer_value(layer);
            self
        }

        /// How it mixes with what is already there.
        #[inline]
        pub fn blend(mut self, blend: $crate::Blend) -> Self {
            self.paint.blend = blend;
            self
        }
    };
}

pub(super) use paint_options;

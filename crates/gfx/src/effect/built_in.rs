//! The effects that ship with Koma.

use koma_assets::{Asset, Handle};
use koma_math::Color;

use crate::shader::Program;
use crate::{Effect, EffectError};

impl Effect {
    /// Rings a sprite's opaque pixels with a colour. The texture needs a clear margin to hold it.
    ///
    /// Its uniforms are `color`, `width` (2 texels) and `weight` (1; lower is softer).
    pub fn outline(color: Color) -> Self {
        built_in("outline.wgsl", koma_shaders::OUTLINE, |effect| {
            effect.set("color", color)?;
            effect.set("width", 2.0)?;
            effect.set("weight", 1.0)
        })
    }

    /// A Gaussian blur, for [`Gfx::post_process`](crate::Gfx::post_process) or for sprites.
    ///
    /// Its uniform `radius` is how far it reaches, three standard deviations: in logical pixels of
    /// the screen, or in a sprite's texels.
    pub fn blur(radius: f32) -> Self {
        built_in("blur.wgsl", koma_shaders::BLUR, |effect| effect.set("radius", radius))
    }

    /// Makes bright things glow, for [`Gfx::post_process`](crate::Gfx::post_process).
    ///
    /// Its uniforms are `threshold` (0.6; the brightness at which glow starts), `strength` (1) and
    /// `radius` (32 logical pixels).
    pub fn bloom() -> Self {
        built_in("bloom.wgsl", koma_shaders::BLOOM, |effect| {
            effect.set("threshold", 0.6)?;
            effect.set("strength", 1.0)?;
            effect.set("radius", 32.0)
        })
    }

    /// An old television, for [`Gfx::post_process`](crate::Gfx::post_process).
    ///
    /// Its uniforms are `curvature` (0.06), `scanlines` (0.3; how dark the gaps are), `line_height`
    /// (3 logical pixels), `fringe` (1 logical pixel of colour split) and `vignette` (0.35).
    pub fn crt() -> Self {
        built_in("crt.wgsl", koma_shaders::CRT, |effect| {
            effect.set("curvature", 0.06)?;
            effect.set("scanlines", 0.3)?;
            effect.set("line_height", 3.0)?;
            effect.set("fringe", 1.0)?;
            effect.set("vignette", 0.35)
        })
    }
}

fn built_in(
    name: &str,
    source: &str,
    defaults: impl FnOnce(&mut Effect) -> Result<(), EffectError>,
) -> Effect {
    let made = Program::compile(name, source).and_then(|program| {
        let mut effect = Effect::from_handle(Handle::new(program));
        defaults(&mut effect).map(|()| effect)
    });
    made.expect("the tests compile every built-in effect")
}

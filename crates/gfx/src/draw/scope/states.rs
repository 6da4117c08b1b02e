//! What can be given to `Gfx::with`.

use std::sync::Arc;

use koma_math::{Affine2, Color, Mat4, Rect, Transform};

use super::{Lens, Local, Setup, flat_matrix};
#[cfg(doc)]
use crate::Gfx;
use crate::draw::{Recorder, layer_value};
use crate::record::Targets;
use crate::{Blend, Camera, Camera3d, Canvas, Depth, Dither, Effect, FaceCull, GfxError, Stencil};

/// State that [`Gfx::with`] applies to the draws inside it.
///
/// | State | Effect | Ends a batch |
/// |---|---|---|
/// | [`Transform`], [`Affine2`] | Places the draws, inside any outer transform. | no |
/// | [`Tint`], [`Layer`], [`LayerGroup`], [`Cull`], [`PixelSnap`], [`Antialias`] | See each. | no |
/// | [`Blend`] | How the draws mix with what is there. | yes¹ |
/// | `&`[`Camera`], `&`[`Camera3d`] | Replaces the camera and drops outer transforms. | yes |
/// | [`Mat4`] | Places the draws in 3D. | yes |
/// | [`Clip`] | Limits drawing to a rectangle. | yes¹ |
/// | `&`[`Effect`] | Replaces the shader, with the values that the effect has now. | yes¹ |
/// | [`Depth`], [`Stencil`], [`FaceCull`], [`Dither`] | See each. | yes |
/// | `&`[`Canvas`], `[&Canvas; N]` | Draws there, with all other state back at its default. | yes |
/// | [`Offscreen`] | Draws to canvases, with the same camera, transform and clip. | yes |
/// | [`Pixelated`](crate::Pixelated) | Draws a camera's view at one texel to the unit, and enlarges that. | yes |
/// | A tuple of these | Applies each, from left to right. | |
/// | An `Option` of one | Applies it if it is `Some`. | |
///
/// ¹ Neighbouring scopes with few draws share a batch if they differ only in their clip, in being
/// [`Blend::Alpha`] or [`Blend::Add`] on an opaque target, or in small uniforms of one effect.
pub trait DrawState: sealed::Sealed {}

impl<T: sealed::Sealed> DrawState for T {}

pub(super) mod sealed {
    pub trait Sealed {
        fn apply(self, recorder: &mut crate::draw::Recorder);
    }
}

use sealed::Sealed;

/// Multiplies the colour of every draw, and any outer tint.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tint(pub Color);

/// The layer of draws that name none. Higher layers cover lower ones; the default is 0, and ties
/// keep their call order. It may be an integer or a float, such as a y coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer<N>(pub N);

/// Sorts the draws inside it by their own layers, which start from 0, and puts the whole of them on this
/// layer. Nothing from outside comes between them. Groups nest.
///
/// ```
/// # use koma_gfx::{Gfx, LayerGroup};
/// # let mut gfx = Gfx::new(64, 64)?;
/// # let feet = koma_math::vec2(32.0, 40.0);
/// gfx.with(LayerGroup(feet.y), |gfx| {
///     gfx.rect((feet.x - 4.0, feet.y - 20.0, 8.0, 20.0));
///     gfx.ellipse(feet, (8.0, 3.0)).alpha(0.3).layer(-1); // under this body, and no other
/// });
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayerGroup<N>(pub N);

/// Whether to drop sprites, shapes and text that the camera cannot see before they reach the GPU.
/// It is off by default, and pays when most of what is drawn is off screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cull(pub bool);

/// Whether to move the corners of sprites and shapes up and left to whole pixels of the target.
/// It is off by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelSnap(pub bool);

/// Whether shapes and paths have smooth edges. It is on by default; pixel art may want it off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Antialias(pub bool);

/// Limits drawing to a rectangle in the current coordinates, within any outer clip.
///
/// Under rotation the clip is the rectangle's bounds on screen; use a [`Stencil`] for other shapes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clip<R>(pub R);

impl Sealed for Affine2 {
    #[inline]
    fn apply(self, recorder: &mut Recorder) {
        recorder.scopes.local.transform *= self;
        recorder.scopes.local.adjusts_quads = true;
    }
}

impl Sealed for Transform {
    #[inline]
    fn apply(self, recorder: &mut Recorder) {
        Affine2::from(self).apply(recorder);
    }
}

impl Sealed for Mat4 {
    fn apply(self, recorder: &mut Recorder) {
        let outer = flat_matrix(std::mem::take(&mut recorder.scopes.local.transform));
        recorder.change_setup("a 3D transform", |setup| setup.world *= outer * self);
    }
}

impl Sealed for Tint {
    #[inline]
    fn apply(self, recorder: &mut Recorder) {
        recorder.scopes.local.tint = recorder.scopes.local.tint * self.0;
    }
}

impl<N: Into<f64>> Sealed for Layer<N> {
    #[inline]
    fn apply(self, recorder: &mut Recorder) {
        recorder.scopes.local.layer = layer_value(self.0);
    }
}

impl<N: Into<f64>> Sealed for LayerGroup<N> {
    #[inline]
    fn apply(self, recorder: &mut Recorder) {
        recorder.frame.enter_group(layer_value(self.0));
        recorder.scopes.local.layer = 0.0;
    }
}

impl Sealed for Blend {
    #[inline]
    fn apply(self, recorder: &mut Recorder) {
        recorder.scopes.local.blend = self;
    }
}

impl Sealed for Cull {
    fn apply(self, recorder: &mut Recorder) {
        // A batch is drawn later, under some other camera.
        recorder.scopes.local.cull = self.0 && !recorder.is_retaining;
        recorder.scopes.local.adjusts_quads |= self.0;
    }
}

impl Sealed for PixelSnap {
    fn apply(self, recorder: &mut Recorder) {
        recorder.scopes.local.snap = self.0;
        recorder.scopes.local.adjusts_quads |= self.0;
    }
}

impl Sealed for Antialias {
    fn apply(self, recorder: &mut Recorder) {
        recorder.scopes.local.antialias = self.0;
    }
}

impl<R: Into<Rect>> Sealed for Clip<R> {
    fn apply(self, recorder: &mut Recorder) {
        recorder.clip(self.0.into());
    }
}

impl Recorder {
    fn clip(&mut self, asked: Rect) {
        let usable = !asked.is_empty() && asked.max().is_finite();
        let area = if usable {
            asked.transformed(self.view().screen_from_world())
        } else {
            Rect::default()
        };
        let outer = self.scopes.clip;
        let clip = outer.map_or(area, |outer| area.intersection(outer).unwrap_or_default());
        self.set_clip("a clip", Some(clip));
    }
}

fn set_lens(recorder: &mut Recorder, lens: Lens) {
    recorder.scopes.local.transform = Affine2::IDENTITY;
    recorder.scopes.local.adjusts_quads |= lens.snaps();
    recorder.change_setup("a camera", |setup| {
        setup.raster.depth = matches!(lens, Lens::Deep(_)).then(Depth::new);
        (setup.lens, setup.world) = (lens, Mat4::IDENTITY);
    });
}

impl Sealed for &Camera {
    fn apply(self, recorder: &mut Recorder) {
        set_lens(recorder, Lens::Flat(*self));
    }
}

impl Sealed for &Camera3d {
    fn apply(self, recorder: &mut Recorder) {
        set_lens(recorder, Lens::Deep(*self));
    }
}

impl Sealed for &Effect {
    fn apply(self, recorder: &mut Recorder) {
        recorder.set_effect("an effect", Some(self.clone()));
    }
}

impl Sealed for Depth {
    fn apply(self, recorder: &mut Recorder) {
        recorder.change_setup("a depth test", |setup| setup.raster.depth = Some(self));
    }
}

impl Sealed for Stencil {
    fn apply(self, recorder: &mut Recorder) {
        recorder.change_setup("a stencil", |setup| setup.raster.stencil = Some(self));
    }
}

impl Sealed for FaceCull {
    fn apply(self, recorder: &mut Recorder) {
        recorder.change_setup("face culling", |setup| setup.raster.face_cull = self);
    }
}

impl Sealed for Dither {
    fn apply(self, recorder: &mut Recorder) {
        recorder.change_setup("dithering", |setup| setup.raster.dither = self.0);
    }
}

impl Sealed for &Canvas {
    fn apply(self, recorder: &mut Recorder) {
        [self].apply(recorder);
    }
}

impl<const N: usize> Sealed for [&Canvas; N] {
    fn apply(self, recorder: &mut Recorder) {
        recorder.scopes.local = Local::DEFAULT;
        recorder.frame.set_open_groups(recorder.frame.open_groups().left());
        match targets(recorder, &self) {
            Ok(targets) => {
                recorder.change_setup("a canvas", |setup| *setup = Setup::new(targets));
                recorder.set_clip("a canvas", None);
                recorder.set_effect("a canvas", None);
            }
            Err(error) => {
                recorder.fail(error);
                // The draws were not meant for the current target, so they go nowhere.
                Clip(Rect::default()).apply(recorder);
            }
        }
    }
}

/// Draws to up to four canvases in place of the current target, where the draws would have landed on it: the
/// camera, transform and clip stay. The tint, blend mode and layer start afresh.
///
/// The canvases must be [fitted](Gfx::fit_to_target) to that target. A clear paints only the first, and so do
/// the blend modes that darken. Those, and the ones that brighten, leave alpha as it is: what they draw does not
/// hide the target when the canvases are laid over it.
#[derive(Clone, Copy, Debug)]
pub struct Offscreen<'a, const N: usize>(pub [&'a Canvas; N]);

impl<const N: usize> Sealed for Offscreen<'_, N> {
    fn apply(self, recorder: &mut Recorder) {
        let Local { tint, layer, blend, .. } = Local::DEFAULT;
        recorder.scopes.local = Local { tint, layer, blend, ..recorder.scopes.local };
        recorder.frame.set_open_groups(recorder.frame.open_groups().left());
        match targets(recorder, &self.0) {
            Ok(targets) => recorder.change_setup("a canvas", |setup| {
                (setup.targets, setup.raster.is_offscreen) = (targets, true)
            }),
            Err(error) => {
                recorder.fail(error);
                Clip(Rect::default()).apply(recorder);
            }
        }
    }
}

fn targets(recorder: &Recorder, canvases: &[&Canvas]) -> Result<Targets, GfxError> {
    let [first, others @ ..] = canvases else { return Err(GfxError::BadTarget("there are none")) };
    if canvases.iter().any(|canvas| !Arc::ptr_eq(&recorder.store, &canvas.target.store)) {
        return Err(GfxError::OtherDevice("canvas"));
    }
    let mut targets = Targets::one(first.target.clone());
    for (index, Canvas { target, .. }) in others.iter().copied().enumerate() {
        if (target.size, target.samples) != (first.target.size, first.target.samples) {
            return Err(GfxError::BadTarget("they differ in size or in multisampling"));
        }
        if targets.includes(target) {
            return Err(GfxError::BadTarget("one of them is given twice"));
        }
        let place = targets.others.get_mut(index);
        *place.ok_or(GfxError::BadTarget("there are more than four"))? = Some(target.clone());
    }
    Ok(targets)
}

impl<T: Sealed> Sealed for Option<T> {
    #[inline]
    fn apply(self, recorder: &mut Recorder) {
        if let Some(state) = self {
            state.apply(recorder);
        }
    }
}

macro_rules! tuples {
    ($(($($state:ident $index:tt),*))*) => {$(
        impl<$($state: Sealed),*> Sealed for ($($state,)*) {
            #[inline]
            fn apply(self, recorder: &mut Recorder) {
                $(self.$index.apply(recorder);)*
            }
        }
    )*};
}

tuples! {
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
}

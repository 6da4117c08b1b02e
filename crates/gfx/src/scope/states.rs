//! What can be given to `Gfx::with`.

use koma_math::{Affine2, Color, Mat4, Rect, Transform};

use super::{Depth, Dither, FaceCull, Lens, Local, Setup, Stencil, flat_matrix};
use crate::draw::layer_value;
use crate::gpu::Targets;
use crate::{Blend, Camera, Camera3d, Canvas, Effect, Gfx, GfxError};

/// State that [`Gfx::with`] applies to the draws inside it.
///
/// | State | Effect | Ends a batch |
/// |---|---|---|
/// | [`Transform`], [`Affine2`] | Places the draws, inside any outer transform. | no |
/// | [`Tint`], [`Layer`], [`Cull`], [`PixelSnap`], [`Antialias`] | See each. | no |
/// | [`Blend`] | How the draws mix with what is there. | yes |
/// | `&`[`Camera`], `&`[`Camera3d`] | Replaces the camera and drops outer transforms. | yes |
/// | [`Mat4`] | Places the draws in 3D. | yes |
/// | [`Clip`] | Limits drawing to a rectangle. | yes |
/// | `&`[`Effect`] | Replaces the shader, with the values that the effect has now. | yes |
/// | [`Depth`], [`Stencil`], [`FaceCull`], [`Dither`] | See each. | yes |
/// | `&`[`Canvas`], `[&Canvas; N]` | Draws there, with all other state back at its default. | yes |
/// | A tuple of these | Applies each, from left to right. | |
/// | An `Option` of one | Applies it if it is `Some`. | |
pub trait DrawState: sealed::Sealed {}

impl<T: sealed::Sealed> DrawState for T {}

pub(super) mod sealed {
    pub trait Sealed {
        fn apply(self, gfx: &mut crate::Gfx);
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
    fn apply(self, gfx: &mut Gfx) {
        gfx.scopes.local.transform *= self;
        gfx.scopes.local.adjusts_quads = true;
    }
}

impl Sealed for Transform {
    #[inline]
    fn apply(self, gfx: &mut Gfx) {
        Affine2::from(self).apply(gfx);
    }
}

impl Sealed for Mat4 {
    fn apply(self, gfx: &mut Gfx) {
        let outer = flat_matrix(std::mem::take(&mut gfx.scopes.local.transform));
        gfx.change_setup("a 3D transform", |setup| setup.world *= outer * self);
    }
}

impl Sealed for Tint {
    #[inline]
    fn apply(self, gfx: &mut Gfx) {
        gfx.scopes.local.tint = gfx.scopes.local.tint * self.0;
    }
}

impl<N: Into<f64>> Sealed for Layer<N> {
    #[inline]
    fn apply(self, gfx: &mut Gfx) {
        gfx.scopes.local.layer = layer_value(self.0);
    }
}

impl Sealed for Blend {
    #[inline]
    fn apply(self, gfx: &mut Gfx) {
        gfx.scopes.local.blend = self;
    }
}

impl Sealed for Cull {
    fn apply(self, gfx: &mut Gfx) {
        // A batch is drawn later, under some other camera.
        gfx.scopes.local.cull = self.0 && gfx.frame.retaining.is_none();
        gfx.scopes.local.adjusts_quads |= self.0;
    }
}

impl Sealed for PixelSnap {
    fn apply(self, gfx: &mut Gfx) {
        gfx.scopes.local.snap = self.0;
        gfx.scopes.local.adjusts_quads |= self.0;
    }
}

impl Sealed for Antialias {
    fn apply(self, gfx: &mut Gfx) {
        gfx.scopes.local.antialias = self.0;
    }
}

impl<R: Into<Rect>> Sealed for Clip<R> {
    fn apply(self, gfx: &mut Gfx) {
        let (asked, view) = (self.0.into(), gfx.view());
        let usable = !asked.is_empty() && asked.max().is_finite();
        let area =
            if usable { asked.transformed(view.screen_from_world()) } else { Rect::default() };
        gfx.change_setup("a clip", |setup| {
            setup.clip = Some(area.intersection(setup.clip.unwrap_or(area)).unwrap_or_default());
        });
    }
}

fn set_lens(gfx: &mut Gfx, lens: Lens) {
    gfx.scopes.local.transform = Affine2::IDENTITY;
    gfx.change_setup("a camera", |setup| {
        setup.raster.depth = matches!(lens, Lens::Deep(_)).then(Depth::new);
        (setup.lens, setup.world) = (lens, Mat4::IDENTITY);
    });
}

impl Sealed for &Camera {
    fn apply(self, gfx: &mut Gfx) {
        set_lens(gfx, Lens::Flat(*self));
    }
}

impl Sealed for &Camera3d {
    fn apply(self, gfx: &mut Gfx) {
        set_lens(gfx, Lens::Deep(*self));
    }
}

impl Sealed for &Effect {
    fn apply(self, gfx: &mut Gfx) {
        gfx.change_setup("an effect", |setup| setup.effect = Some(self.clone()));
    }
}

impl Sealed for Depth {
    fn apply(self, gfx: &mut Gfx) {
        gfx.change_setup("a depth test", |setup| setup.raster.depth = Some(self));
    }
}

impl Sealed for Stencil {
    fn apply(self, gfx: &mut Gfx) {
        gfx.change_setup("a stencil", |setup| setup.raster.stencil = Some(self));
    }
}

impl Sealed for FaceCull {
    fn apply(self, gfx: &mut Gfx) {
        gfx.change_setup("face culling", |setup| setup.raster.face_cull = self);
    }
}

impl Sealed for Dither {
    fn apply(self, gfx: &mut Gfx) {
        gfx.change_setup("dithering", |setup| setup.raster.dither = self.0);
    }
}

impl Sealed for &Canvas {
    fn apply(self, gfx: &mut Gfx) {
        [self].apply(gfx);
    }
}

impl<const N: usize> Sealed for [&Canvas; N] {
    fn apply(self, gfx: &mut Gfx) {
        gfx.scopes.local = Local::DEFAULT;
        match targets(gfx, &self) {
            Ok(targets) => gfx.change_setup("a canvas", |setup| *setup = Setup::new(targets)),
            Err(error) => {
                gfx.fail(error);
                // The draws were not meant for the current target, so they go nowhere.
                Clip(Rect::default()).apply(gfx);
            }
        }
    }
}

fn targets(gfx: &Gfx, canvases: &[&Canvas]) -> Result<Targets, GfxError> {
    let [first, others @ ..] = canvases else { return Err(GfxError::BadTarget("there are none")) };
    if canvases.iter().any(|canvas| !gfx.gpu.made(&canvas.target.owner)) {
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
    fn apply(self, gfx: &mut Gfx) {
        if let Some(state) = self {
            state.apply(gfx);
        }
    }
}

macro_rules! tuples {
    ($(($($state:ident $index:tt),*))*) => {$(
        impl<$($state: Sealed),*> Sealed for ($($state,)*) {
            #[inline]
            fn apply(self, gfx: &mut Gfx) {
                $(self.$index.apply(gfx);)*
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

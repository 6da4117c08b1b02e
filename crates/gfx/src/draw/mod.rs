//! The draw calls, which write a recording and cannot reach the GPU. Each returns a builder of options
//! that makes the draw when it is dropped.
//!
//! The hot calls are inlined into the game, so that a builder never leaves the registers and its unused
//! options cost nothing. The compiler will not inline a large destructor, so theirs only calls a
//! function pointer, which it then sees through. In a debug build nothing is inlined: there the game's
//! own code is unoptimised, and this crate's need not be.

mod batch;
mod capture;
mod line;
mod lookup;
mod mesh;
mod paint;
mod path;
mod placement;
mod post;
mod push;
mod recorder;
mod scope;
mod shape;
mod slice;
mod snapping;
mod sprite;
mod sprite3d;

mod text;
mod textures;

pub use batch::{Batch, BatchDraw};
pub use line::LineDraw;
pub use mesh::{Mesh, MeshDraw, Vertex};
pub use path::{Cap, FillRule, Join, Path, PathDraw};
pub(crate) use recorder::Recorder;
pub use scope::{
    Antialias, Clip, Cull, DrawState, Layer, LayerGroup, Offscreen, PixelSnap, Pixelated, Tint,
};
pub use shape::ShapeDraw;
pub use slice::SliceDraw;
pub use sprite::SpriteDraw;
pub use sprite3d::Sprite3dDraw;
pub use text::{GlyphLook, LayoutDraw, TextDraw};

pub(crate) use batch::Outer;
pub(crate) use scope::Saved;

use lookup::Resolved;
use paint::{Paint, layer_value, paint_options};
use placement::sin_cos;

use koma_math::{Color, Vec2};

/// Options that few draws use. They live here rather than in the builders, which can then stay in
/// registers.
#[derive(Clone, Copy, Debug)]
struct Extras {
    skew: Vec2,
    shear: Vec2,
    corners: Option<[Color; 4]>,
    boost: Color,
    brightness: f32,
    greyscale: f32,
    snap: bool,
    dash: path::Dash,
}

impl Default for Extras {
    fn default() -> Self {
        Self {
            skew: Vec2::ZERO,
            shear: Vec2::ZERO,
            corners: None,
            boost: Color::TRANSPARENT,
            brightness: 1.0,
            greyscale: 0.0,
            snap: false,
            dash: path::Dash::NONE,
        }
    }
}

impl Extras {
    /// A short list repeats its last colour.
    fn set_corners(&mut self, colors: &[Color]) {
        self.corners =
            colors.last().map(|last| std::array::from_fn(|i| *colors.get(i).unwrap_or(last)));
    }
}

/// Working memory of the draw calls, kept so that they do not allocate.
#[derive(Default)]
struct Scratch {
    extras: Extras,
    path: path::Room,
}

impl Scratch {
    /// The extras of the draw being built, reset if `in_use` says that it has none yet.
    fn extras(&mut self, in_use: &mut bool) -> &mut Extras {
        if !std::mem::replace(in_use, true) {
            self.extras = Extras::default();
        }
        &mut self.extras
    }
}

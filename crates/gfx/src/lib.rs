//! The 2D renderer of the Koma game framework: sprites, shapes, text, cameras, canvases and
//! effects on wgpu.
//!
//! Start at [`Gfx`]. It needs no window, and [`raw`] runs it on a device of your own.

mod atlas;
mod batch;
mod camera;
mod canvas;
mod config;
mod draw;
mod effect;
mod error;
mod gfx;
mod gpu;
pub mod raw;
mod record;
mod scope;
mod stats;
mod text;
mod texture;
mod upload;

pub use atlas::TextureAtlas;
pub use batch::{Batch, BatchDraw};
pub use camera::{Camera, Camera3d, View, View3d};
pub use canvas::{Canvas, CanvasOptions, Channels};
pub use config::{Backend, GfxConfig};
pub use draw::{
    Cap, FillRule, Join, LineDraw, Mesh, MeshDraw, Path, PathDraw, ShapeDraw, SliceDraw,
    Sprite3dDraw, SpriteDraw, Vertex,
};
pub use effect::{Effect, EffectError, Uniform};
pub use error::GfxError;
pub use gfx::Gfx;
pub use scope::{
    Antialias, Blend, Clip, Compare, Cull, Depth, Dither, DrawState, FaceCull, Layer, PixelSnap,
    Stencil, StencilOp, Tint,
};
pub use stats::{BatchBreaks, Stats};
pub use text::{
    Align, Font, FontError, Glyph, GlyphLook, LayoutDraw, SpanStyle, TextDraw, TextLayout, VAlign,
    escape_markup, strip_markup,
};
pub use texture::{Filter, Texture, Wrap};

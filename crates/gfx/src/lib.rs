//! The 2D renderer of the Koma game framework: sprites, shapes, text, cameras, canvases and
//! effects on wgpu.
//!
//! Start at [`Gfx`]. It needs no window, and [`raw`] runs it on a device of your own.

mod atlas;
mod camera;
mod canvas;
mod config;
mod draw;
mod effect;
mod error;
mod gfx;
mod platform;
mod record;
mod shader;
mod state;
mod stats;
mod texture;

pub use atlas::TextureAtlas;
pub use camera::{Camera, Camera3d, View, View3d};
pub use canvas::{Canvas, CanvasOptions};
pub use config::{Backend, GfxConfig};
pub use draw::{
    Antialias, Batch, BatchDraw, Cap, Clip, Cull, DrawState, FillRule, GlyphLook, Join, Layer,
    LayerGroup, LayoutDraw, LineDraw, Mesh, MeshDraw, Offscreen, Path, PathDraw, PixelSnap,
    Pixelated, ShapeDraw, SliceDraw, Sprite3dDraw, SpriteDraw, TextDraw, Tint, Vertex,
};
pub use effect::{Effect, Uniform};
pub use error::GfxError;
pub use gfx::{DrawList, Gfx, raw};
#[doc(inline)]
pub use koma_text::{
    Align, Font, FontError, Glyph, SpanStyle, TextDirection, TextLayout, VAlign, escape_markup,
    strip_markup,
};
pub use shader::EffectError;
pub use state::{
    Blend, Channels, Compare, Depth, Dither, FaceCull, Filter, Stencil, StencilOp, Wrap,
};
pub use stats::{BatchBreaks, Stats};
pub use texture::Texture;

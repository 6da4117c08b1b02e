use koma_assets::{AssetError, AtlasError, ImageError};

use crate::EffectError;

/// Why a graphics call failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GfxError {
    /// No backend offered a working GPU.
    #[error(
        "no graphics adapter works here ({tried}). {remedy}", remedy = crate::platform::NO_ADAPTER_REMEDY)]
    #[non_exhaustive]
    NoAdapter {
        /// What each backend reported.
        tried: String,
    },
    /// `WGPU_BACKEND` names no backend.
    #[error("WGPU_BACKEND is \"{0}\"; use vulkan, metal, dx12 or gl, or leave it unset")]
    UnknownBackend(String),
    /// The GPU was reset or removed. Nothing more can be drawn, but the game's data is intact.
    #[error("the graphics device was lost ({0}); save and start the game again")]
    DeviceLost(String),
    /// The GPU has no room for something. What it already holds is intact, so a game may drop some of
    /// that and go on.
    #[error(
        "the GPU has no memory left for {what}; close other programs, or use fewer or smaller \
         textures and canvases"
    )]
    #[non_exhaustive]
    OutOfMemory {
        /// What was being made.
        what: String,
    },
    /// The GPU refused a command.
    #[error("the GPU reported an error: {0}")]
    Gpu(String),
    /// A texture or canvas is empty, or larger than the GPU allows.
    #[error("{name} is {width}x{height} pixels, but this GPU needs each side to be 1 to {limit}")]
    #[non_exhaustive]
    TextureSize {
        /// The file's path, or what kind of thing it is.
        name: String,
        /// Its width in pixels.
        width: u32,
        /// Its height in pixels.
        height: u32,
        /// The longest side that this GPU allows.
        limit: u32,
    },
    /// A canvas was drawn, or given to an effect, while it was the target.
    #[error("a canvas cannot be drawn onto itself; draw it to a second canvas and swap the two")]
    CanvasOnItself,
    /// A canvas, batch or draw list was used with a `Gfx` on another device than the one that made it.
    #[error("this {0} was made by another Gfx; make it with the one that draws it")]
    OtherDevice(&'static str),
    /// The canvases cannot be drawn to.
    #[error("these canvases cannot be drawn to: {0}")]
    BadTarget(&'static str),
    /// Something that a batch cannot keep was used while recording one.
    #[error("a batch cannot record {0}; use it around the call that draws the batch instead")]
    NotRecordable(&'static str),
    /// Something that only the frame's own `Gfx` can do was asked of a [`DrawList`](crate::DrawList).
    #[error("a draw list cannot hold {0}; ask that of the Gfx that takes the list")]
    NotInList(&'static str),
    /// Pixels were asked for while drawing is off.
    #[error(
        "there are no pixels to read, since drawing is off; unset KOMA_DRAW, or call \
         set_drawing(true) and draw a frame"
    )]
    NotDrawing,
    /// A texture given to [`raw::texture`](crate::raw::texture) cannot be sampled.
    #[error("this texture cannot be drawn: {0}")]
    BadTexture(&'static str),
    /// The vertices do not come in whole triangles or quads.
    #[error("a mesh needs its {what} in groups of {group}, but {count} were given")]
    #[non_exhaustive]
    MeshCount {
        /// "vertices" or "indices".
        what: &'static str,
        /// How many make one triangle or quad.
        group: usize,
        /// How many there were.
        count: usize,
    },
    /// An index points past the vertices.
    #[error("mesh index {index} is out of range for {vertices} vertices")]
    #[non_exhaustive]
    MeshIndex {
        /// The index at fault.
        index: u32,
        /// How many vertices there are.
        vertices: usize,
    },
    /// A shader is invalid or a value does not suit it.
    #[error(transparent)]
    Effect(#[from] EffectError),
    /// An atlas has no such entry.
    #[error(transparent)]
    Atlas(#[from] AtlasError),
    /// A file could not be loaded.
    #[error(transparent)]
    Asset(#[from] AssetError),
    /// An image could not be made or saved.
    #[error(transparent)]
    Image(#[from] ImageError),
}

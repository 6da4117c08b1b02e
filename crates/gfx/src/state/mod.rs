//! Settings as plain values, which draw calls choose and the renderer obeys.

mod blend;
mod raster;
mod texels;

pub use blend::Blend;
pub use raster::{Compare, Depth, Dither, FaceCull, Stencil, StencilOp};
pub use texels::{Channels, Filter, Wrap};

pub(crate) use raster::Raster;
pub(crate) use texels::SamplerKey;

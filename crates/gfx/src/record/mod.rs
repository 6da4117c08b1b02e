//! Draw calls as plain records, waiting to be sent to the GPU.

mod context;
mod frame;
mod lookup;
mod passes;
mod push;
mod quad;
mod runs;
mod textures;

pub(crate) use context::{Context, EffectDraw, ViewUniform};
pub(crate) use frame::{Frame, Geometry, Retaining};
pub(crate) use lookup::{Binding, Resolved};
pub(crate) use passes::Pass;
pub(crate) use quad::{MeshVertex, Quad, Style, flags, pack_color, pack_length};
pub(crate) use runs::{Run, RunKey};
pub(crate) use textures::{TextureSlot, Textures};

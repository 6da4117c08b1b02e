//! Draws as plain data. Draw calls write it and the renderer reads it; it knows of neither.

mod append;
mod backing;
mod binding;
mod carry;
mod context;
mod frame;
mod groups;
mod passes;
mod quad;
mod retained;
mod runs;
mod scissor;
mod sort;
mod store;
mod target;

pub(crate) use backing::Backing;
pub(crate) use binding::{Binding, Lent};
pub(crate) use carry::SEATS;
pub(crate) use context::{Context, EffectDraw, ViewUniform};
pub(crate) use frame::{Frame, Geometry, Pin};
pub(crate) use groups::OpenGroups;
pub(crate) use passes::Pass;
pub(crate) use quad::{
    MeshVertex, Quad, Style, Texel, flags, pack_color, pack_length, pack_unit_color, push_reserved,
};
pub(crate) use retained::Retained;
pub(crate) use runs::{Run, RunKey};
pub(crate) use scissor::Scissor;
pub(crate) use store::{
    Band, Form, Lone, MAX_PAGES, Need, Region, Slot, Stamp, Storage, Store, check_size, lock,
};
pub(crate) use target::{Target, TargetSpec, Targets};

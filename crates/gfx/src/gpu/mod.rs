//! Everything that talks to wgpu.

mod adapter;
mod bind_groups;
mod device;
mod faults;
mod geometry;
mod images;
mod pages;
mod pipelines;
mod present;
mod renderer;
mod shader;
mod target;
mod transfer;

pub(crate) use adapter::{Opened, is_software, open};
pub(crate) use device::{Gpu, Owner, SamplerKey};
pub(crate) use geometry::GeometryBuffers;
pub(crate) use images::{Images, Need, Storage};
pub(crate) use pages::{Pages, Slot};
pub(crate) use present::Presenter;
pub(crate) use renderer::Renderer;
pub(crate) use shader::{Features, Stream, shader_source};
pub(crate) use target::{Target, TargetSpec, Targets};
pub(crate) use transfer::Lone;

//! Everything that talks to wgpu. It reads recordings, and knows nothing of how they are made.

mod adapter;
mod array;
mod bind_groups;
mod bound;
mod device;
mod direct;
mod encoder;
mod faults;
mod geometry;
mod gpu;
mod lent;
mod lone;
mod pages;
mod pipelines;
mod present;
mod renderer;
mod target;
mod translation;

pub use adapter::WindowHandle;
pub use present::Output;

pub(super) use adapter::open;
pub(super) use device::Device;
pub(super) use lent::lend;
pub(super) use renderer::{Progress, Renderer, Submission};

use gpu::Gpu;

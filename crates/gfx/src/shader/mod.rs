//! WGSL as text: assembling Koma's own, and checking an effect's. It needs no GPU.

mod carry;
mod error;
mod padding;
mod program;
mod reflect;
mod shape;
mod source;

pub use error::EffectError;
pub(crate) use program::Program;
pub(crate) use shape::Shape;

pub(crate) use padding::pad_uniforms;
pub(crate) use reflect::{Field, Resource, ResourceKind};
pub(crate) use shape::Kind;
pub(crate) use source::{Features, PAGE_SIZE, Stream, shader_source};

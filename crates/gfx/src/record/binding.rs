use std::sync::Arc;

use super::{Frame, Lone, Store, Target};
use crate::state::SamplerKey;

/// What a draw call samples. Holding it keeps a dropped or replaced texture alive for the frame.
#[derive(Clone, Debug)]
pub(crate) enum Binding {
    Pages,
    Lone(Arc<Lone>, SamplerKey),
    Canvas(Arc<Target>, SamplerKey),
}

/// A texture that the game made on the device itself.
#[derive(Debug)]
pub(crate) struct Lent {
    pub(crate) store: Arc<Store>,
    pub(crate) is_grey: bool,
    pub(crate) untouched: Arc<Lone>,
    pub(crate) premultiplied: Arc<Lone>,
}

impl Frame {
    pub(crate) fn bind(&mut self, binding: Binding) -> u32 {
        let key = match &binding {
            Binding::Pages => return 0,
            Binding::Lone(lone, sampler) => (Arc::as_ptr(lone).addr(), *sampler),
            Binding::Canvas(canvas, sampler) => (Arc::as_ptr(canvas).addr(), *sampler),
        };
        *self.binding_indices.entry(key).or_insert_with(|| {
            self.bindings.push(binding);
            self.bindings.len() as u32 - 1
        })
    }
}

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::passes::Passes;
use super::{Binding, Context, EffectDraw, MeshVertex, Quad, Run, RunKey, Style, runs};
use crate::GfxError;
use crate::batch::Retained;
use crate::gpu::{Features, SamplerKey, Slot, Stream};

#[derive(Debug, Default)]
pub(crate) struct Geometry {
    pub(crate) quads: Vec<Quad>,
    pub(crate) styles: Vec<Style>,
    pub(crate) vertices: Vec<MeshVertex>,
    pub(crate) indices: Vec<u32>,
}

impl Geometry {
    fn clear(&mut self) {
        self.quads.clear();
        self.styles.clear();
        self.vertices.clear();
        self.indices.clear();
    }
}

/// Present while the draws go into a retained batch.
#[derive(Debug, Default)]
pub(crate) struct Retaining {
    /// Keeps the batch's textures and glyphs where they are in the pages.
    pub(crate) slots: Vec<Arc<Slot>>,
    pub(crate) error: Option<GfxError>,
}

/// The run that quads are being added to.
#[derive(Debug)]
pub(crate) struct OpenRun {
    pub(crate) key: RunKey,
    pub(crate) features: Features,
    pub(super) start: u32,
}

/// Everything recorded since the last submission. Its vectors are reused, so a steady game does
/// not allocate.
#[derive(Debug)]
pub(crate) struct Frame {
    pub(crate) geometry: Geometry,
    pub(crate) run: OpenRun,
    /// The context of the current scope, once a draw has needed it.
    pub(super) context: Option<u32>,
    pub(crate) passes: Passes,
    pub(crate) contexts: Vec<Context>,
    /// Views and effect values, each at an offset that the GPU can bind.
    pub(crate) uniforms: Vec<u8>,
    pub(super) view_offsets: Vec<u32>,
    pub(crate) effects: Vec<EffectDraw>,
    pub(crate) effect_slots: Vec<u32>,
    pub(crate) bindings: Vec<Binding>,
    pub(super) binding_indices: FxHashMap<(usize, SamplerKey), u32>,
    pub(crate) trim_offsets: Vec<koma_math::Vec2>,
    pub(crate) batches: Vec<Arc<Retained>>,
    pub(crate) retaining: Option<Retaining>,
    sorted: Geometry,
    sort_order: Vec<u64>,
    sort_spare: Vec<Run>,
}

impl Frame {
    pub(crate) fn new() -> Self {
        Self {
            geometry: Geometry::default(),
            run: OpenRun { key: RunKey::NONE, features: Features::empty(), start: 0 },
            context: None,
            passes: Passes::default(),
            contexts: Vec::new(),
            uniforms: Vec::new(),
            view_offsets: Vec::new(),
            effects: Vec::new(),
            effect_slots: Vec::new(),
            bindings: vec![Binding::Pages],
            binding_indices: FxHashMap::default(),

            trim_offsets: Vec::new(),
            batches: Vec::new(),
            retaining: None,
            sorted: Geometry::default(),
            sort_order: Vec::new(),
            sort_spare: Vec::new(),
        }
    }

    pub(super) fn end_run(&mut self) {
        let end = self.geometry.quads.len() as u32;
        let closed = OpenRun { key: RunKey::NONE, features: Features::empty(), start: end };
        let OpenRun { key, features, start } = std::mem::replace(&mut self.run, closed);
        if let (true, Some(context)) = (start < end, self.context) {
            let (stream, batch) = (Stream::Quads, None);
            self.add_run(Run { key, context, features, stream, batch, range: start..end });
        }
    }

    pub(crate) fn add_run(&mut self, run: Run) {
        if let Some(pass) = self.passes.current() {
            pass.runs.push(run);
        }
    }

    /// Makes the next draw look at the scope's state afresh.
    pub(crate) fn interrupt(&mut self) {
        self.end_run();
        self.context = None;
    }

    /// Closes every pass, and leaves each with one run for each draw call.
    pub(crate) fn finish(&mut self) {
        self.interrupt();
        self.passes.close(|_| true);
        let passes = &mut self.passes.closed;
        let mut reordered = false;
        for pass in passes.iter_mut() {
            reordered |= runs::sort(&mut pass.runs, &mut self.sort_order, &mut self.sort_spare);
        }
        if reordered {
            self.sorted.clear();
            for pass in passes.iter_mut() {
                runs::gather(&mut pass.runs, &self.geometry, &mut self.sorted);
            }
            std::mem::swap(&mut self.geometry.quads, &mut self.sorted.quads);
            std::mem::swap(&mut self.geometry.indices, &mut self.sorted.indices);
        }
        for pass in passes {
            runs::merge(&mut pass.runs, &self.contexts);
        }
    }

    pub(crate) fn reset(&mut self) {
        self.geometry.clear();
        self.context = None;
        self.end_run();
        self.passes.reset();
        self.contexts.clear();
        self.uniforms.clear();
        self.view_offsets.clear();
        self.effects.clear();
        self.effect_slots.clear();
        self.bindings.truncate(1);
        self.binding_indices.clear();

        self.trim_offsets.clear();
        self.batches.clear();
    }
}

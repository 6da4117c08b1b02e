use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::append::Renumbering;
use super::carry::Seating;
use super::groups::{Groups, OpenGroups};
use super::passes::Passes;
use super::runs::LayerChange;
use super::sort::{Sorter, is_sorted};
use super::{
    Binding, Context, EffectDraw, MeshVertex, Quad, Retained, Run, RunKey, Scissor, Style, Texel,
};
use crate::shader::{Features, Stream};
use crate::state::SamplerKey;

/// Keeps an image or a glyph where it is in the store, whatever other threads and windows do.
pub(crate) type Pin = Arc<dyn Any + Send + Sync>;

#[derive(Debug, Default)]
pub(crate) struct Geometry {
    pub(crate) quads: Vec<Quad>,
    pub(crate) table: Vec<Texel>,
    pub(crate) vertices: Vec<MeshVertex>,
    pub(crate) indices: Vec<u32>,
}

impl Geometry {
    /// Returns its place in the table.
    pub(crate) fn push_style(&mut self, style: &Style) -> u32 {
        let place = self.table.len() as u32;
        self.table.extend_from_slice(bytemuck::cast_slice(std::slice::from_ref(style)));
        place
    }

    fn clear(&mut self) {
        self.quads.clear();
        self.table.clear();
        self.vertices.clear();
        self.indices.clear();
    }
}

/// The run that quads are being added to.
#[derive(Debug)]
pub(crate) struct OpenRun {
    pub(crate) key: RunKey,
    pub(crate) features: Features,
    start: u32,
    first_layer_bits: u32,
    first_change: u32,
}

impl OpenRun {
    fn closed(start: u32, first_change: u32) -> Self {
        Self {
            key: RunKey::NONE,
            features: Features::empty(),
            start,
            first_layer_bits: 0,
            first_change,
        }
    }
}

/// Everything recorded since the last submission. Its vectors are reused, so a steady game does
/// not allocate.
#[derive(Debug)]
pub(crate) struct Frame {
    pub(crate) geometry: Geometry,
    pub(crate) run: OpenRun,
    layer_changes: Vec<LayerChange>,
    /// The context of the current scope, once a draw has needed it.
    pub(crate) context: Option<u32>,
    /// The same for its view alone. While there is one, its pass is the current one.
    pub(crate) view: Option<u32>,
    /// The same for its clip.
    pub(crate) scissor: Option<Scissor>,
    pub(crate) passes: Passes,
    pub(crate) contexts: Vec<Context>,
    /// Views and effect values, each at an offset that the GPU can bind.
    pub(crate) uniforms: Vec<u8>,
    pub(super) view_offsets: Vec<u32>,
    /// The values of effects, closely packed.
    pub(crate) values: Vec<u8>,
    pub(crate) seating: Seating,
    pub(crate) effects: Vec<EffectDraw>,
    pub(crate) effect_slots: Vec<u32>,
    pub(crate) bindings: Vec<Binding>,
    pub(super) binding_indices: FxHashMap<(usize, SamplerKey), u32>,
    pub(crate) trim_offsets: Vec<koma_math::Vec2>,
    pub(crate) batches: Vec<Arc<Retained>>,
    pub(crate) pins: Vec<Pin>,
    pub(super) groups: Groups,
    pub(super) renumbering: Renumbering,
    sorted: Geometry,
    sorter: Sorter,
}

impl Frame {
    pub(crate) fn new() -> Self {
        Self::empty(false)
    }

    /// One that is not drawn itself, but [appended](Self::append) to another.
    pub(crate) fn for_list() -> Self {
        Self::empty(true)
    }

    fn empty(is_list: bool) -> Self {
        Self {
            geometry: Geometry::default(),
            run: OpenRun::closed(0, 0),
            layer_changes: Vec::new(),
            context: None,
            view: None,
            scissor: None,
            values: Vec::new(),
            seating: Seating::default(),
            passes: Passes::new(is_list),
            contexts: Vec::new(),
            uniforms: Vec::new(),
            view_offsets: Vec::new(),
            effects: Vec::new(),
            effect_slots: Vec::new(),
            bindings: vec![Binding::Pages],
            binding_indices: FxHashMap::default(),
            trim_offsets: Vec::new(),
            batches: Vec::new(),
            pins: Vec::new(),
            groups: Groups::new(is_list),
            renumbering: Renumbering::default(),
            sorted: Geometry::default(),
            sorter: Sorter::default(),
        }
    }

    #[inline]
    pub(crate) fn end_run(&mut self) {
        let end = self.geometry.quads.len() as u32;
        let changes = self.layer_changes.len() as u32;
        if self.run.start < end {
            let OpenRun { key, features, start, first_layer_bits, first_change } = self.run;
            let key = RunKey { layer_bits: first_layer_bits, ..key };
            self.push_run(
                key,
                (Stream::Quads, features),
                None,
                [start..end, first_change..changes],
            );
        }
        self.run = OpenRun::closed(end, changes);
    }

    #[inline(always)]
    fn push_run(
        &mut self,
        key: RunKey,
        (stream, features): (Stream, Features),
        batch: Option<u32>,
        [range, layer_changes]: [Range<u32>; 2],
    ) {
        let group = self.groups.open.current;
        if let (Some(context), Some(scissor), Some(pass)) =
            (self.context, self.scissor, self.passes.current())
        {
            pass.runs.push(Run {
                key,
                context,
                scissor,
                group,
                features,
                stream,
                batch,
                range,
                layer_changes,
            });
        }
    }

    /// For a run that has just been ended.
    #[inline]
    pub(crate) fn open_run(&mut self, key: RunKey) {
        (self.run.key, self.run.first_layer_bits) = (key, key.layer_bits);
    }

    /// Returns whether the open run can take this key, which it can if only the layer differs.
    #[inline]
    pub(crate) fn change_layer(&mut self, key: RunKey) -> bool {
        let open = self.run.key;
        let can = (open.binding, open.blend) == (key.binding, key.blend)
            && open != RunKey::NONE
            && self.groups.open.is_none();
        if can {
            self.layer_changes.push(LayerChange {
                layer_bits: key.layer_bits,
                first_quad: self.geometry.quads.len() as u32,
            });
            self.run.key = key;
        }
        can
    }

    /// For a draw that has just been prepared.
    #[inline]
    pub(crate) fn add_run(
        &mut self,
        key: RunKey,
        kind: (Stream, Features),
        batch: Option<u32>,
        range: Range<u32>,
    ) {
        self.push_run(key, kind, batch, [range, 0..0]);
    }

    #[inline]
    pub(crate) fn open_groups(&self) -> OpenGroups {
        self.groups.open
    }

    #[inline]
    pub(crate) fn set_open_groups(&mut self, open: OpenGroups) {
        if open != self.groups.open {
            self.end_run();
            self.groups.open = open;
        }
    }

    pub(crate) fn enter_group(&mut self, layer: f32) {
        self.end_run();
        self.groups.enter(layer.to_bits());
    }

    /// Makes the next draw look at the scope's state afresh.
    pub(crate) fn interrupt(&mut self) {
        self.end_run();
        (self.context, self.view, self.scissor) = (None, None, None);
    }

    /// The same, when only the effect has changed.
    #[inline]
    pub(crate) fn interrupt_for_effect(&mut self) {
        self.end_run();
        self.context = None;
    }

    /// The same, when only the clip has changed.
    #[inline]
    pub(crate) fn interrupt_for_clip(&mut self) {
        self.end_run();
        self.scissor = None;
    }

    /// Closes every pass, and leaves each with one run for each draw call.
    pub(crate) fn finish(&mut self) {
        self.sort();
        self.carry();
        self.bind_values();
        self.drop_unread_time();
    }

    pub(super) fn sort(&mut self) {
        self.interrupt();
        self.passes.close_all();
        let passes = &mut self.passes.closed;
        let mut reorders = false;
        for pass in passes.iter_mut() {
            reorders |= self.groups.collapse(&mut pass.runs, &mut self.sorter)
                || !is_sorted(&pass.runs, &self.layer_changes);
        }
        if !reorders {
            for pass in passes {
                pass.runs.dedup_by(|next, kept| kept.absorb(next, &self.contexts));
            }
            return;
        }
        self.sorted.clear();
        for pass in passes {
            self.sorter.gather(
                (&mut pass.runs, &self.layer_changes),
                &self.contexts,
                (&self.geometry, &mut self.sorted),
            );
        }
        std::mem::swap(&mut self.geometry.quads, &mut self.sorted.quads);
        std::mem::swap(&mut self.geometry.indices, &mut self.sorted.indices);
    }

    /// Moves all but the geometry and uniforms of a finished frame to another, which can then repeat its
    /// draw calls. That keeps the places of its textures, but does not stop their pixels from changing.
    pub(crate) fn hand_over(&mut self, to: &mut Self) {
        to.reset();
        self.passes.hand_over(&mut to.passes);
        std::mem::swap(&mut self.contexts, &mut to.contexts);
        std::mem::swap(&mut self.effects, &mut to.effects);
        std::mem::swap(&mut self.effect_slots, &mut to.effect_slots);
        std::mem::swap(&mut self.bindings, &mut to.bindings);
        std::mem::swap(&mut self.seating, &mut to.seating);
        std::mem::swap(&mut self.batches, &mut to.batches);
        to.pins.extend(self.pins.drain(..).map(super::store::place_only));
    }

    pub(crate) fn reset(&mut self) {
        self.geometry.clear();
        (self.context, self.view, self.scissor) = (None, None, None);
        self.layer_changes.clear();
        self.end_run();
        self.values.clear();
        self.seating.clear();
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
        self.pins.clear();
        self.groups.forget_closed();
    }
}

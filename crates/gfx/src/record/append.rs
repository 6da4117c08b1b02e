//! Adds a draw list to a frame, with the result of having made its draws there.

use std::sync::Arc;

use super::{Context, EffectDraw, Frame, Geometry, Run, Target, Targets, ViewUniform};
use crate::shader::{ResourceKind, Stream};

/// A list's indices as those of the frame that takes it. It is kept only for its room.
#[derive(Debug, Default)]
pub(super) struct Renumbering {
    bindings: Vec<u32>,
    effects: Vec<u32>,
}

impl Geometry {
    /// Returns where the other's quads and indices start.
    fn append(&mut self, other: &Self) -> [u32; 2] {
        let [quads, table, vertices, indices] =
            [self.quads.len(), self.table.len(), self.vertices.len(), self.indices.len()];
        self.quads.extend_from_slice(&other.quads);
        if !other.table.is_empty() {
            self.quads[quads..].iter_mut().for_each(|quad| quad.shift_table(table as u32));
            self.table.extend_from_slice(&other.table);
        }
        self.vertices.extend_from_slice(&other.vertices);
        self.indices.extend(other.indices.iter().map(|index| index + vertices as u32));
        [quads as u32, indices as u32]
    }
}

impl Frame {
    /// What the list drew to a screen goes to this one, which may have been resized since.
    pub(crate) fn append(&mut self, list: &mut Frame, screen: &Arc<Target>) {
        self.interrupt();
        list.interrupt();
        list.passes.close_all();
        let [first_quad, first_index] = self.geometry.append(&list.geometry);
        // The quads that were just added belong to the list's runs, not to an open one.
        self.end_run();
        let (first_context, first_batch) = (self.contexts.len() as u32, self.batches.len() as u32);
        self.batches.append(&mut list.batches);
        self.pins.append(&mut list.pins);
        let mut renumbering = std::mem::take(&mut self.renumbering);
        self.append_contexts(list, &mut renumbering);
        let group = self.groups.append(&list.groups);

        for (pass, reads) in list.passes.in_call_order() {
            let old = &pass.targets.first;
            let is_moved = old.is_screen && !Arc::ptr_eq(old, screen);
            let moved = is_moved.then(|| Targets::one(screen.clone()));
            let targets = moved.as_ref().unwrap_or(&pass.targets);
            match pass.clear {
                Some(color) => self.passes.clear(targets, color),
                None => self.passes.select(targets),
            }
            // A canvas drawn onto itself was refused in the list.
            reads.for_each(|canvas| _ = self.passes.read(canvas));
            let Some(current) = self.passes.current() else { continue };
            current.runs.extend(pass.runs.iter().map(|run| {
                let shift = match (run.batch, run.stream) {
                    (Some(_), _) => 0,
                    (None, Stream::Quads) => first_quad,
                    (None, Stream::Mesh) => first_index,
                };
                let mut key = run.key;
                key.binding = renumbering.bindings[key.binding as usize];
                Run {
                    key,
                    context: first_context + run.context,
                    scissor: match is_moved {
                        true => run.scissor.rescaled(old.size, screen.size),
                        false => run.scissor,
                    },
                    group: group(run.group),
                    batch: run.batch.map(|batch| first_batch + batch),
                    range: run.range.start + shift..run.range.end + shift,
                    layer_changes: 0..0,
                    ..*run
                }
            }));
        }
        self.renumbering = renumbering;
    }

    fn append_contexts(
        &mut self,
        list: &Frame,
        Renumbering { bindings, effects }: &mut Renumbering,
    ) {
        bindings.clear();
        bindings.extend(list.bindings.iter().map(|binding| self.bind(binding.clone())));
        effects.clear();
        effects
            .extend(list.effects.iter().map(|effect| self.append_effect(list, effect, bindings)));
        for context in &list.contexts {
            let view = &list.uniforms[context.view_offset as usize..][..size_of::<ViewUniform>()];
            let view_offset = self.view_offset(&bytemuck::pod_read_unaligned(view));
            let effect = context.effect.map(|effect| effects[effect as usize]);
            self.contexts.push(Context { view_offset, effect, ..*context });
        }
    }

    fn append_effect(&mut self, list: &Frame, effect: &EffectDraw, bindings: &[u32]) -> u32 {
        let start = self.begin_effect();
        let slots = &list.effect_slots[effect.slots.clone()];
        for (resource, &slot) in effect.program.resources.iter().zip(slots) {
            let slot = if let ResourceKind::Uniform { size } = resource.kind {
                let offset = self.reserve_values(size);
                self.values[offset..]
                    .copy_from_slice(&list.values[slot as usize..][..size as usize]);
                offset as u32
            } else {
                bindings[slot as usize]
            };
            self.effect_slots.push(slot);
        }
        self.end_effect(effect.program.clone(), start)
    }
}

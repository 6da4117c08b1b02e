//! Joins short runs that differ only in what their records can carry: a clip, ordinary or additive
//! blending, an effect's small uniforms, or a lone texture.
//!
//! A long run is better off with a draw call of its own, which has all these for nothing.

use std::sync::atomic::Ordering;

use koma_math::Vec2;

use super::{Context, Frame, Pass, Quad, Run, Texel, ViewUniform, flags};
use crate::shader::{Features, ResourceKind, Stream};
use crate::{Blend, Channels};

/// How many lone textures one draw call can choose from. Together they are a bench.
pub(crate) const SEATS: usize = 8;
/// What these records carry takes about as long to send as a draw call.
const MAX_RECORDS: usize = 256;
/// Pixels that a scissor would have saved are shaded in vain. So many cost about as much as a draw call.
const MAX_WASTED_PIXELS: f32 = 128.0 * 128.0;

/// The state of one record, as the shader reads it.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Carried {
    /// Two corners, in the target's pixels.
    clip: [u16; 4],
    /// One more than the place of its uniforms in the table, or 0.
    values: u32,
    is_added: u8,
    seat: u8,
    padding: u16,
}

/// Which lone textures share a bind group in this frame.
#[derive(Debug, Default)]
pub(crate) struct Seating {
    /// By binding.
    seats: Vec<Option<u32>>,
    /// The binding in each seat.
    seated: Vec<u32>,
}

impl Seating {
    pub(crate) fn bench(&self, bench: u32) -> &[u32] {
        self.seated.chunks(SEATS).nth(bench as usize).unwrap_or_default()
    }

    fn seat(&mut self, binding: u32) -> u32 {
        if self.seats.len() <= binding as usize {
            self.seats.resize(binding as usize + 1, None);
        }
        *self.seats[binding as usize].get_or_insert_with(|| {
            self.seated.push(binding);
            self.seated.len() as u32 - 1
        })
    }

    pub(super) fn clear(&mut self) {
        self.seats.clear();
        self.seated.clear();
    }
}

/// Neighbouring runs that are to be one draw call.
struct Party {
    /// The first lone texture among them.
    lone: Option<u32>,
    bench: Option<u32>,
    mixes_blends: bool,
    mixes_values: bool,
    /// They all have one view. This is `None` in perspective, where there is no telling.
    pixels_per_area: Option<f32>,
    /// Whether the last of them has been found to cover few pixels.
    last_is_small: bool,
}

impl Frame {
    pub(super) fn carry(&mut self) {
        let mut passes = std::mem::take(&mut self.passes.closed);
        passes.iter_mut().for_each(|pass| self.carry_in(pass));
        self.passes.closed = passes;
    }

    fn carry_in(&mut self, pass: &mut Pass) {
        let target = &pass.targets.first;
        let mut is_opaque =
            pass.clear.map_or_else(|| target.is_known_opaque(), |color| color.a >= 1.0);
        let (mut next, mut kept) = (0, 0);
        while next < pass.runs.len() {
            let (first, rest) = (&pass.runs[next], &pass.runs[next + 1..]);
            let mut party = Party {
                lone: lone_of(first),
                bench: None,
                mixes_blends: false,
                mixes_values: false,
                pixels_per_area: self.pixels_per_area(first),
                last_is_small: false,
            };
            let can_add = is_opaque || target.channels != Channels::Rgba;
            let joined = match self.can_carry(first) {
                true => rest
                    .iter()
                    .zip(&pass.runs[next..])
                    .take_while(|(run, before)| self.admit(&mut party, [before, run], can_add))
                    .count(),
                false => 0,
            };
            let runs = &pass.runs[next..=next + joined];
            is_opaque &= runs.iter().all(|run| self.keeps_opaque(run));
            pass.runs[kept] = if joined > 0 { self.join(runs, &party) } else { first.clone() };
            (next, kept) = (next + joined + 1, kept + 1);
        }
        pass.runs.truncate(kept);
        for (index, target) in pass.targets.iter().enumerate() {
            target.is_opaque.store(is_opaque && index == 0, Ordering::Relaxed);
        }
    }

    #[inline]
    fn can_carry(&self, run: &Run) -> bool {
        let effect = self.contexts[run.context as usize].effect;
        is_short(run)
            && effect.is_none_or(|effect| self.effects[effect as usize].program.is_hooks_only())
    }

    /// Whether `run` can follow `before`, which is the last of the party.
    #[inline]
    fn admit(&mut self, party: &mut Party, [before, run]: [&Run; 2], can_add: bool) -> bool {
        let is_plain = |run: &Run| matches!(run.key.blend, Blend::Alpha | Blend::Add);
        let mixes_blends = before.key.blend != run.key.blend;
        if before.range.end != run.range.start
            || (mixes_blends && !(can_add && is_plain(before) && is_plain(run)))
        {
            return false;
        }
        let was_small = std::mem::take(&mut party.last_is_small);
        if (before.context, before.key.binding, run.key.binding) == (run.context, 0, 0)
            && party.lone.is_none()
        {
            // Only the blend mode and the clip can differ.
            let fits = is_short(run)
                && (before.scissor == run.scissor
                    || self.are_small(party, was_small, [before, run]));
            party.mixes_blends |= fits && mixes_blends;
            return fits;
        }
        if !self.can_carry(run) {
            return false;
        }
        let [old, new] = [before, run].map(|run| &self.contexts[run.context as usize]);
        if before.context != run.context {
            let shares_effect = match (old.effect, new.effect) {
                (Some(a), Some(b)) if a != b => {
                    self.same_effect(&self.effects[a as usize], &self.effects[b as usize], true)
                }
                (a, b) => a == b,
            };
            if !(shares_effect && old.view_offset == new.view_offset && old.raster == new.raster) {
                return false;
            }
        }
        let samples_more =
            lone_of(before) != lone_of(run) && (party.lone.is_some() || run.is_textured());
        if (before.scissor != run.scissor || samples_more)
            && !self.are_small(party, was_small, [before, run])
        {
            return false;
        }
        let mixes_values = old.effect != new.effect;
        if let Some((first, other)) =
            party.lone.zip(lone_of(run)).filter(|(first, other)| first != other)
        {
            if new.effect.is_some() {
                return false;
            }
            let [bench, wanted] =
                [first, other].map(|binding| self.seating.seat(binding) / SEATS as u32);
            if bench != wanted {
                return false;
            }
            party.bench = Some(bench);
        }
        party.lone = party.lone.or(lone_of(run));
        party.mixes_blends |= mixes_blends;
        party.mixes_values |= mixes_values;
        true
    }

    /// `was_small` says that the first is known to be.
    #[inline(always)]
    fn are_small(&self, party: &mut Party, was_small: bool, [before, run]: [&Run; 2]) -> bool {
        let is_small = |run: &Run| self.is_small(run, party.pixels_per_area);
        party.last_is_small = (was_small || is_small(before)) && is_small(run);
        party.last_is_small
    }

    fn pixels_per_area(&self, run: &Run) -> Option<f32> {
        let view = &self.uniforms[self.contexts[run.context as usize].view_offset as usize..];
        let matrix: [f32; 8] = bytemuck::pod_read_unaligned(&view[..32]);
        let size: [f32; 2] = bytemuck::pod_read_unaligned(
            &view[std::mem::offset_of!(ViewUniform, target_size)..][..8],
        );
        let scale =
            (matrix[0] * matrix[5] - matrix[1] * matrix[4]).abs() * size[0] * size[1] * 0.25;
        ((matrix[3], matrix[7]) == (0.0, 0.0)).then_some(scale)
    }

    /// Whether its records cover few pixels.
    #[inline]
    fn is_small(&self, run: &Run, pixels_per_area: Option<f32>) -> bool {
        let quads = &self.geometry.quads[run.range.start as usize..run.range.end as usize];
        pixels_per_area.is_some_and(|scale| {
            quads.iter().map(|quad| pixels_of(quad, scale)).sum::<f32>() <= MAX_WASTED_PIXELS
        })
    }

    fn join(&mut self, runs: &[Run], party: &Party) -> Run {
        let first = &runs[0];
        let mut joined = Run {
            range: first.range.start..runs[runs.len() - 1].range.end,
            layer_changes: 0..0,
            ..*first
        };
        let (table, mut place) = (&mut self.geometry.table, 0);
        let start = table.len();
        table.resize(start + joined.range.len(), Texel::default());
        for run in runs {
            let effect = self.contexts[run.context as usize].effect;
            joined.scissor = joined.scissor.union(run.scissor);
            let mut values = 0;
            if let Some(effect) = effect.filter(|_| party.mixes_values) {
                let effect = &self.effects[effect as usize];
                values = table.len() as u32 + 1;
                let slots =
                    effect.program.resources.iter().zip(&self.effect_slots[effect.slots.clone()]);
                for (index, (resource, &slot)) in slots.enumerate() {
                    if let (ResourceKind::Uniform { size }, true) =
                        (resource.kind, effect.program.carries(index))
                    {
                        let texels =
                            self.values[slot as usize..][..size as usize].as_chunks::<16>().0;
                        table.extend(texels.iter().map(|bytes| bytemuck::cast::<_, Texel>(*bytes)));
                    }
                }
            }
            let seat =
                party.bench.and(lone_of(run)).map_or(0, |binding| self.seating.seat(binding));
            let carried = Carried {
                clip: run.scissor.corners().map(|pixel| pixel as u16),
                values,
                is_added: u8::from(party.mixes_blends && run.key.blend == Blend::Add),
                seat: (seat as usize % SEATS) as u8,
                padding: 0,
            };
            table[start + place..][..run.range.len()].fill(bytemuck::cast(carried));
            place += run.range.len();
            joined.features |= run.features;
        }
        joined.features |= if party.bench.is_some() { Features::SEATS } else { Features::CARRIED };
        joined.key.binding = party.lone.unwrap_or(0);
        if party.mixes_blends {
            joined.key.blend = Blend::Alpha;
        }
        self.contexts.push(Context {
            carried: Some(start as u32),
            bench: party.bench,
            ..self.contexts[first.context as usize]
        });
        Run { context: self.contexts.len() as u32 - 1, ..joined }
    }

    /// Whether a target that was wholly opaque still is after the run.
    #[inline]
    fn keeps_opaque(&self, run: &Run) -> bool {
        match run.key.blend {
            Blend::DestIn | Blend::DestOut => false,
            // This is how part of a target is cleared.
            Blend::Opaque => {
                let is_solid =
                    |quad: &Quad| quad.flags == flags::BOX | flags::HARD && quad.color >> 24 == 255;
                (run.stream, run.batch, self.contexts[run.context as usize].effect)
                    == (Stream::Quads, None, None)
                    && self.geometry.quads[run.range.start as usize..run.range.end as usize]
                        .iter()
                        .all(is_solid)
            }
            _ => true,
        }
    }
}

#[inline]
fn is_short(run: &Run) -> bool {
    (run.stream, run.batch) == (Stream::Quads, None) && run.range.len() <= MAX_RECORDS
}

#[inline]
fn lone_of(run: &Run) -> Option<u32> {
    (run.is_textured() && run.key.binding != 0).then_some(run.key.binding)
}

#[inline]
fn pixels_of(quad: &Quad, pixels_per_area: f32) -> f32 {
    let [origin, across, down] = quad.frame();
    let area = |sides: [Vec2; 2]| sides[0].perp_dot(sides[1]).abs();
    match quad.flags & flags::KIND {
        flags::SPRITE if quad.flags & flags::TURNED != 0 => {
            across.element_product().abs() * pixels_per_area
        }
        flags::CELL if quad.flags & flags::ON_PIXELS != 0 => area([across, down]),
        flags::STRIP => {
            origin.distance(across) * f32::from_bits(quad.data[2]) * 2.0 * pixels_per_area
        }
        _ => area([across, down]) * pixels_per_area,
    }
}

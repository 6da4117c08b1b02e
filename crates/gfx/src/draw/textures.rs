//! Remembers where this frame's textures are, so that drawing one again costs two comparisons.

use rustc_hash::FxHashMap;

use super::{Recorder, Resolved};
use crate::Texture;

const SLOTS: usize = 1024;

/// The slot that a texture's key chooses. It holds that texture until another is looked up.
#[derive(Clone, Copy, Debug)]
pub(super) struct TextureSlot(u16);

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Known {
    /// The texture's key plus the generation, which outdates the slots without clearing them.
    tag: u64,
    version: u64,
    pub(super) resolved: Resolved,
    /// False if there is nothing to draw, as while it loads.
    is_drawn: bool,
    /// It is drawn, and not trimmed.
    pub(super) is_plain: bool,
}

impl Known {
    #[inline(always)]
    pub(super) fn drawn(&self) -> Option<&Resolved> {
        self.is_drawn.then_some(&self.resolved)
    }
}

#[derive(Debug)]
pub(super) struct Textures {
    slots: Box<[Known; SLOTS]>,
    /// For textures that lost their slot to another.
    by_key: FxHashMap<u64, Known>,
    generation: u64,
}

impl Textures {
    pub(super) fn new() -> Self {
        Self {
            slots: Box::new([Known::default(); SLOTS]),
            by_key: FxHashMap::default(),
            generation: 1,
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, slot: TextureSlot) -> &Known {
        &self.slots[usize::from(slot.0) % SLOTS]
    }

    /// Due whenever the frame's bindings change, since the answers hold indices into those.
    pub(super) fn clear(&mut self) {
        self.by_key.clear();
        self.generation += 1;
    }
}

impl Recorder {
    pub(crate) fn texels_of(&mut self, texture: &Texture) -> Option<koma_math::Rect> {
        let [x, y, width, height] = self.resolve(texture)?.texels_of(None).0.to_array();
        Some(koma_math::Rect::new(x, y, width, height))
    }

    /// `None` if there is nothing to draw, as while the texture loads.
    #[inline]
    pub(super) fn resolve(&mut self, texture: &Texture) -> Option<Resolved> {
        let slot = self.find_texture(texture);
        self.textures.get(slot).drawn().copied()
    }

    #[inline(always)]
    pub(super) fn find_texture(&mut self, texture: &Texture) -> TextureSlot {
        let slot = TextureSlot(texture.key as u16);
        let known = self.textures.get(slot);
        if known.tag != texture.key.wrapping_add(self.textures.generation)
            || known.version != texture.version()
        {
            self.fill_slot(texture);
        }
        slot
    }

    #[cold]
    #[inline(never)]
    fn fill_slot(&mut self, texture: &Texture) {
        let (version, tag) =
            (texture.version(), texture.key.wrapping_add(self.textures.generation));
        let known = self
            .textures
            .by_key
            .get(&texture.key)
            .copied()
            .filter(|known| known.version == version);
        self.textures.slots[texture.key as usize % SLOTS] = known.unwrap_or_else(|| {
            let Some(resolved) = self.resolve_anew(texture) else { return Known::default() };
            let known =
                Known { tag, version, resolved, is_drawn: true, is_plain: resolved.trim.is_none() };
            // A failure is met again on each draw, so that each scope hears of it.
            if resolved.placeholder {
                return Known { tag: 0, ..known };
            }
            *self.textures.by_key.entry(texture.key).insert_entry(known).get()
        });
    }
}

//! A table in front of the glyph cache, so that a letter that was drawn earlier in the frame costs
//! one comparison.

use std::sync::Arc;

use koma_math::{Vec2, Vec4};
use rustc_hash::FxHashMap;

use super::{GlyphCache, Strike};
use crate::gpu::{Gpu, Pages};
use crate::text::font::Face;

const ENTRIES: usize = 1024;

/// A glyph with ink, no colours of its own and no enlargement.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PlainStamp {
    /// Its corner and size in the page.
    pub(crate) source: Vec4,
    pub(crate) offset: Vec2,
    pub(crate) page: u32,
    /// The strike's serial and the glyph's id.
    tag: u64,
}

pub(super) struct Recent {
    /// A strike gets a new serial in each frame, which outdates its entries without clearing them.
    serials: FxHashMap<Strike, u64>,
    last_serial: u64,
    entries: Box<[PlainStamp; ENTRIES]>,
}

impl Default for Recent {
    fn default() -> Self {
        Self {
            serials: FxHashMap::default(),
            last_serial: 0,
            entries: Box::new([PlainStamp::default(); ENTRIES]),
        }
    }
}

impl Recent {
    pub(super) fn end_frame(&mut self) {
        self.serials.clear();
    }
}

/// The glyphs of one strike.
pub(crate) struct Stamps<'a> {
    cache: &'a mut GlyphCache,
    strike: Strike,
    serial: u64,
}

impl GlyphCache {
    #[inline]
    pub(in crate::text) fn stamps(&mut self, strike: Strike) -> Stamps<'_> {
        let Recent { serials, last_serial, .. } = &mut self.recent;
        let serial = *serials.entry(strike).or_insert_with(|| {
            *last_serial += 1;
            *last_serial
        });
        Stamps { cache: self, strike, serial }
    }
}

impl Stamps<'_> {
    #[inline(always)]
    pub(crate) fn plain(
        &mut self,
        gpu: (&Gpu, &mut Pages),
        face: &Arc<Face>,
        id: u16,
    ) -> Option<&PlainStamp> {
        // The stride leaves room for the ASCII letters of each strike.
        let index = (self.serial as usize).wrapping_mul(101).wrapping_add(id.into()) % ENTRIES;
        let tag = self.serial << 16 | u64::from(id);
        if self.cache.recent.entries[index].tag != tag {
            self.cache.recent.entries[index] = PlainStamp { tag, ..self.fetch(gpu, face, id)? };
        }
        Some(&self.cache.recent.entries[index])
    }

    #[cold]
    fn fetch(&mut self, gpu: (&Gpu, &mut Pages), face: &Arc<Face>, id: u16) -> Option<PlainStamp> {
        let (stamp, _) = self.cache.get(gpu, face, self.strike, id)?;
        (!stamp.has_color && stamp.enlargement == 1.0).then_some(PlainStamp {
            source: (stamp.corner, stamp.size).into(),
            offset: stamp.offset,
            page: stamp.page,
            tag: 0,
        })
    }
}

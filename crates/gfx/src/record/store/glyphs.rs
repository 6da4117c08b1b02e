//! Glyphs as pixels, kept in the shared pages.

use std::sync::{Arc, Weak};

use koma_math::Vec2;
use koma_text::painting::{Bitmap, Face, Strike};
use rustc_hash::FxHashMap;

use super::pages::{Pages, Slot};

/// Between frames, the least recently drawn glyphs are dropped to stay under this.
const MAX_BYTES: u64 = 16 << 20;
/// Glyphs that were drawn within so many frames stay regardless. Each window's frames count.
const IN_USE_FRAMES: u64 = 4;
/// What the smallest glyph counts as, so that their number is bounded too.
const MIN_GLYPH_BYTES: u64 = 256;

/// Where a glyph's pixels are. A clear border one texel wide lies around them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stamp {
    pub(crate) page: u32,
    pub(crate) corner: Vec2,
    pub(crate) size: Vec2,
    /// From the pen to its top-left corner.
    pub(crate) offset: Vec2,
    /// How much it must be enlarged to be the strike's size.
    pub(crate) enlargement: f32,
    pub(crate) has_color: bool,
}

pub(crate) struct Ink {
    /// `None` for a glyph that has none.
    placed: Option<(Stamp, Arc<Slot>)>,
    /// Keeps the address in its strike from being reused.
    face: Weak<Face>,
}

impl Ink {
    pub(crate) fn stamp(&self) -> Option<Stamp> {
        self.placed.as_ref().map(|(stamp, _)| *stamp)
    }
}

struct Entry {
    ink: Arc<Ink>,
    bytes: u64,
    last_used: u64,
}

#[derive(Default)]
pub(super) struct GlyphCache {
    entries: FxHashMap<(Strike, u16), Entry>,
    /// Tells when a face is dropped.
    faces: Vec<Weak<Face>>,
    bytes: u64,
    frame: u64,
}

impl GlyphCache {
    pub(super) fn get(&mut self, strike: Strike, id: u16) -> Option<Arc<Ink>> {
        let entry = self.entries.get_mut(&(strike, id))?;
        entry.last_used = self.frame;
        Some(entry.ink.clone())
    }

    /// If another thread got there first, its glyph stands.
    pub(super) fn insert(
        &mut self,
        pages: &mut Pages,
        face: &Arc<Face>,
        key: (Strike, u16),
        bitmap: Option<Bitmap>,
    ) -> Arc<Ink> {
        let entry = self.entries.entry(key).or_insert_with(|| {
            if !self.faces.iter().any(|known| known.as_ptr() == Arc::as_ptr(face)) {
                self.faces.push(Arc::downgrade(face));
            }
            let placed = bitmap.and_then(|bitmap| place(pages, &bitmap));
            let texels = placed.as_ref().map_or(0, |(_, slot)| slot.size.element_product());
            let bytes = (u64::from(texels) * 4).max(MIN_GLYPH_BYTES);
            self.bytes += bytes;
            let ink = Arc::new(Ink { placed, face: Arc::downgrade(face) });
            Entry { ink, bytes, last_used: self.frame }
        });
        entry.ink.clone()
    }

    pub(super) fn end_frame(&mut self) {
        self.frame += 1;
        let dropped: Vec<_> = self
            .faces
            .extract_if(.., |face| face.strong_count() == 0)
            .map(|face| face.as_ptr().addr())
            .collect();
        if !dropped.is_empty() {
            self.evict(|(strike, _), _| dropped.contains(&strike.face()));
        }
        if self.bytes > MAX_BYTES {
            let is_idle = |entry: &&Entry| self.frame - entry.last_used > IN_USE_FRAMES;
            let idle = self.entries.values().filter(is_idle);
            let mut ages: Vec<_> = idle.map(|entry| (entry.last_used, entry.bytes)).collect();
            ages.sort_unstable();
            // Making a quarter of the room at once keeps this sort rare.
            let mut left = self.bytes;
            let oldest = ages.into_iter().take_while(|(_, bytes)| {
                left -= bytes;
                left + bytes > MAX_BYTES * 3 / 4
            });
            let newest_evicted = oldest.last();
            self.evict(|_, entry| Some((entry.last_used, entry.bytes)) <= newest_evicted);
        }
    }

    /// Moves up to `limit` glyphs out of a page, and returns how many.
    pub(super) fn vacate(&mut self, pages: &mut Pages, page: u32, limit: usize) -> usize {
        let moved = self.entries.values_mut().filter_map(|entry| {
            let (stamp, old) = entry.ink.placed.as_ref().filter(|(_, slot)| slot.page == page)?;
            let slot = pages.relocate(old)?;
            let stamp = Stamp { page: slot.page, corner: slot.corner.as_vec2() + 1.0, ..*stamp };
            entry.ink = Arc::new(Ink { placed: Some((stamp, slot)), face: entry.ink.face.clone() });
            Some(())
        });
        moved.take(limit).count()
    }

    pub(super) fn forget_unsent(&mut self) {
        self.evict(|_, entry| entry.ink.placed.as_ref().is_some_and(|(_, slot)| !slot.is_sent()));
    }

    fn evict(&mut self, which: impl Fn(&(Strike, u16), &Entry) -> bool) {
        self.bytes -= self
            .entries
            .extract_if(|key, entry| which(key, entry))
            .map(|(_, entry)| entry.bytes)
            .sum::<u64>();
    }

    pub(super) fn count(&self) -> u32 {
        self.entries.len() as u32
    }

    pub(super) fn bytes(&self) -> u64 {
        self.bytes
    }
}

fn place(pages: &mut Pages, bitmap: &Bitmap) -> Option<(Stamp, Arc<Slot>)> {
    let bordered = bitmap.padded(1);
    let slot = pages.insert(bordered.size)?;
    slot.upload.set_texels(bordered.size, bordered.texels);
    pages.queue(&slot);
    let Bitmap { size, offset, enlargement, has_color, .. } = *bitmap;
    let (page, corner) = (slot.page, slot.corner.as_vec2() + 1.0);
    Some((Stamp { page, corner, size: size.as_vec2(), offset, enlargement, has_color }, slot))
}

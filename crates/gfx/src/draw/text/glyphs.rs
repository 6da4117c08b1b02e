//! Remembers where this frame's glyphs are, so that a letter that was drawn earlier in it costs one
//! comparison and no lock.

use std::sync::Arc;

use koma_math::{Vec2, Vec4};
use koma_text::painting::{Face, Strike};
use rustc_hash::FxHashMap;

use crate::record::{Pin, Stamp, Store};

const RECENT: usize = 1024;

/// Where a glyph comes from, and the frame's pins that then hold it there.
pub(super) type Supply<'a> = (&'a Store, &'a mut Vec<Pin>);

/// A glyph with ink, no colours of its own and no enlargement.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PlainStamp {
    /// Its corner and size in the page.
    pub(super) source: Vec4,
    pub(super) offset: Vec2,
    pub(super) page: u32,
    /// The strike's serial and the glyph's id.
    tag: u64,
}

pub(super) struct Glyphs {
    known: FxHashMap<(Strike, u16), Option<Stamp>>,
    /// A strike gets a new serial in each frame, which outdates `recent` without clearing it.
    serials: FxHashMap<Strike, u64>,
    last_serial: u64,
    /// Most labels are like the one before.
    latest: Option<(Strike, u64)>,
    recent: Box<[PlainStamp; RECENT]>,
}

impl Default for Glyphs {
    fn default() -> Self {
        Self {
            known: FxHashMap::default(),
            serials: FxHashMap::default(),
            last_serial: 0,
            latest: None,
            recent: Box::new([PlainStamp::default(); RECENT]),
        }
    }
}

impl Glyphs {
    pub(super) fn clear(&mut self) {
        self.known.clear();
        self.serials.clear();
        self.latest = None;
    }

    #[inline]
    pub(super) fn get(
        &mut self,
        (store, pins): Supply<'_>,
        face: &Arc<Face>,
        strike: Strike,
        id: u16,
    ) -> Option<Stamp> {
        *self.known.entry((strike, id)).or_insert_with(|| {
            let ink = store.glyph(face, strike, id);
            let stamp = ink.stamp();
            pins.push(ink);
            stamp
        })
    }

    #[inline]
    pub(super) fn stamps(&mut self, strike: Strike) -> Stamps<'_> {
        let serial = self.latest.filter(|latest| latest.0 == strike).map_or_else(
            || {
                *self.serials.entry(strike).or_insert_with(|| {
                    self.last_serial += 1;
                    self.last_serial
                })
            },
            |latest| latest.1,
        );
        self.latest = Some((strike, serial));
        Stamps { glyphs: self, strike, serial }
    }
}

/// The glyphs of one strike.
pub(super) struct Stamps<'a> {
    glyphs: &'a mut Glyphs,
    strike: Strike,
    serial: u64,
}

impl Stamps<'_> {
    #[inline(always)]
    pub(super) fn plain(
        &mut self,
        supply: Supply<'_>,
        face: &Arc<Face>,
        id: u16,
    ) -> Option<&PlainStamp> {
        // The stride leaves room for the ASCII letters of each strike.
        let index = (self.serial as usize).wrapping_mul(101).wrapping_add(id.into()) % RECENT;
        let tag = self.serial << 16 | u64::from(id);
        if self.glyphs.recent[index].tag != tag {
            self.glyphs.recent[index] = PlainStamp { tag, ..self.fetch(supply, face, id)? };
        }
        Some(&self.glyphs.recent[index])
    }

    #[cold]
    fn fetch(&mut self, supply: Supply<'_>, face: &Arc<Face>, id: u16) -> Option<PlainStamp> {
        let stamp = self.glyphs.get(supply, face, self.strike, id)?;
        (!stamp.has_color && stamp.enlargement == 1.0).then_some(PlainStamp {
            source: (stamp.corner, stamp.size).into(),
            offset: stamp.offset,
            page: stamp.page,
            tag: 0,
        })
    }
}

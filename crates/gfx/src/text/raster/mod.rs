//! Glyphs as pixels, kept in the shared pages.

mod bitmap;
mod outline;
mod recent;

use std::sync::{Arc, Weak};

use koma_math::Vec2;
use rustc_hash::FxHashMap;

use self::bitmap::Bitmap;
use super::font::{Face, FaceKind};
use crate::GfxError;
use crate::gpu::{Gpu, Pages, Slot};

/// Between frames, the least recently drawn glyphs are dropped to stay under this.
const MAX_BYTES: u64 = 16 << 20;
/// What the smallest glyph counts as, so that their number is bounded too.
const MIN_GLYPH_BYTES: u64 = 256;
/// Larger text is enlarged from this size.
const MAX_PIXELS: f32 = 1024.0;

/// The size to rasterise at for text that is `pixels` tall on the target, and whether it is close
/// enough to be shown unscaled.
///
/// Small text takes the nearest of a few dozen sizes, and is crisp. Large text of a fractional size
/// is shrunk from one of four sizes per doubling, so a zoom passes through few sizes in all.
pub(super) fn raster_size(pixels: f32) -> (f32, bool) {
    // For small positive numbers, without a call into libm.
    let round = |value: f32| (value + 0.5) as u16 as f32;
    let whole = round(pixels);
    match pixels {
        ..4.0 => (4.0, false),
        ..24.0 => (round(pixels * 2.0) * 0.5, true),
        ..64.0 => (whole, true),
        ..MAX_PIXELS if (pixels - whole).abs() < 0.004 => (whole, true),
        _ => (((pixels.log2() * 4.0).ceil() * 0.25).exp2().round().min(MAX_PIXELS), false),
    }
}

/// How a face's glyphs are to be rasterised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Strike {
    face: usize,
    half_pixels: u16,
    /// The outline's width in quarter pixels; 0 for the glyph itself.
    growth: u8,
    hard: bool,
}

impl Strike {
    pub(super) fn new(face: &Arc<Face>, pixels: f32, growth: f32, hard: bool) -> Self {
        let growth = if hard { growth.ceil() } else { growth };
        Self {
            face: Arc::as_ptr(face).addr(),
            half_pixels: (pixels * 2.0) as u16,
            growth: if growth > 0.0 { (growth * 4.0).ceil() as u8 } else { 0 },
            hard,
        }
    }

    pub(super) fn pixels(self) -> f32 {
        f32::from(self.half_pixels) * 0.5
    }
}

/// Where a glyph's pixels are. A clear border one texel wide lies around them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stamp {
    pub(super) page: u32,
    pub(super) corner: Vec2,
    pub(super) size: Vec2,
    /// From the pen to its top-left corner.
    pub(super) offset: Vec2,
    /// How much it must be enlarged to be the strike's size.
    pub(super) enlargement: f32,
    pub(super) has_color: bool,
}

struct Entry {
    /// `None` for a glyph with no ink.
    ink: Option<(Stamp, Arc<Slot>)>,
    bytes: u64,
    last_used: u64,
}

#[derive(Default)]
pub(crate) struct GlyphCache {
    entries: FxHashMap<(Strike, u16), Entry>,
    /// Keeps the addresses in the keys from being reused, and tells when a face is dropped.
    faces: Vec<Weak<Face>>,
    recent: recent::Recent,
    bytes: u64,
    frame: u64,
    /// Why some glyph was left out.
    failure: Option<GfxError>,
}

impl GlyphCache {
    #[inline]
    pub(super) fn get(
        &mut self,
        (gpu, pages): (&Gpu, &mut Pages),
        face: &Arc<Face>,
        strike: Strike,
        id: u16,
    ) -> Option<&(Stamp, Arc<Slot>)> {
        let entry = self.entries.entry((strike, id)).or_insert_with(|| {
            if !self.faces.iter().any(|known| known.as_ptr() == Arc::as_ptr(face)) {
                self.faces.push(Arc::downgrade(face));
            }
            let entry = new_entry(gpu, pages, face, strike, id, &mut self.failure);
            self.bytes += entry.bytes;
            entry
        });
        entry.last_used = self.frame;
        entry.ink.as_ref()
    }

    pub(super) fn end_frame(&mut self) {
        self.frame += 1;
        self.recent.end_frame();
        let dropped: Vec<_> = self
            .faces
            .extract_if(.., |face| face.strong_count() == 0)
            .map(|face| face.as_ptr().addr())
            .collect();
        if !dropped.is_empty() {
            self.evict(|(strike, _), _| dropped.contains(&strike.face));
        }
        if self.bytes > MAX_BYTES {
            // Making a quarter of the room at once keeps this sort rare.
            let mut ages: Vec<_> =
                self.entries.values().map(|entry| (entry.last_used, entry.bytes)).collect();
            ages.sort_unstable_by(|a, b| b.cmp(a));
            let mut kept = 0;
            let newest_evicted = ages.into_iter().find(|(_, bytes)| {
                kept += bytes;
                kept > MAX_BYTES * 3 / 4
            });
            self.evict(|_, entry| Some((entry.last_used, entry.bytes)) <= newest_evicted);
        }
    }

    /// The glyphs that were left out are tried again when they are next drawn.
    pub(crate) fn take_failure(&mut self) -> Option<GfxError> {
        self.failure.take().inspect(|_| self.evict(|_, entry| entry.ink.is_none()))
    }

    fn evict(&mut self, which: impl Fn(&(Strike, u16), &Entry) -> bool) {
        self.bytes -= self
            .entries
            .extract_if(|key, entry| which(key, entry))
            .map(|(_, entry)| entry.bytes)
            .sum::<u64>();
    }

    pub(crate) fn count(&self) -> u32 {
        self.entries.len() as u32
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.bytes
    }
}

#[cold]
fn new_entry(
    gpu: &Gpu,
    pages: &mut Pages,
    face: &Face,
    strike: Strike,
    id: u16,
    failure: &mut Option<GfxError>,
) -> Entry {
    let bitmap = match &face.kind {
        FaceKind::Outline(font) => outline::rasterize(font, id, strike.pixels()),
        FaceKind::Bitmap(font) => Bitmap::from_page(font, id),
    };
    let ink = bitmap.and_then(|mut bitmap| {
        if strike.hard {
            bitmap.harden();
        }
        if strike.growth > 0 {
            bitmap =
                bitmap.grown(f32::from(strike.growth) * 0.25 / bitmap.enlargement, strike.hard);
        }
        let bordered = bitmap.padded(1);
        let inserted = pages.insert(gpu, bordered.size, bordered.texels.as_flattened());
        let slot = inserted.map_err(|error| *failure = Some(error)).ok()??;
        let Bitmap { size, offset, enlargement, has_color, .. } = bitmap;
        let (page, corner) = (slot.page, slot.corner.as_vec2() + 1.0);
        Some((Stamp { page, corner, size: size.as_vec2(), offset, enlargement, has_color }, slot))
    });
    let bytes =
        ink.as_ref().map_or(0, |(stamp, _)| (stamp.size + 2.0).element_product() as u64 * 4);
    Entry { ink, bytes: bytes.max(MIN_GLYPH_BYTES), last_used: 0 }
}

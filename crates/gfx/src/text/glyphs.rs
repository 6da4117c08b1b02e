//! Rasterised glyphs, kept in the shared pages.

use std::sync::Arc;

use koma_math::{UVec2, Vec2, uvec2, vec2};
use rustc_hash::FxHashMap;

use crate::gpu::{Gpu, Pages, Slot};

/// Past this many texels (16 MiB), glyphs that the last frame did not draw are dropped.
const TEXEL_CAP: u32 = 2048 * 2048;

#[derive(Debug)]
pub(super) struct Glyph {
    /// `None` for a glyph with no ink.
    pub(super) slot: Option<Arc<Slot>>,
    /// From the pen to its top-left corner, in texels.
    pub(super) offset: Vec2,
    pub(super) size: UVec2,
    used: bool,
}

#[derive(Default)]
pub(super) struct Glyphs {
    by_id_and_size: FxHashMap<(u16, u32), Glyph>,
}

impl Glyphs {
    pub(super) fn get(
        &mut self,
        gpu: &Gpu,
        pages: &mut Pages,
        font: &fontdue::Font,
        id: u16,
        pixels: f32,
    ) -> &Glyph {
        let glyph = self.by_id_and_size.entry((id, pixels.to_bits())).or_insert_with(|| {
            let (metrics, coverage) = font.rasterize_indexed(id, pixels);
            let size = uvec2(metrics.width as u32, metrics.height as u32);
            let rgba: Vec<u8> = coverage.into_iter().flat_map(|alpha| [alpha; 4]).collect();
            let offset = vec2(metrics.xmin as f32, -(metrics.ymin as f32 + size.y as f32));
            Glyph { slot: pages.insert(gpu, size, &rgba), offset, size, used: true }
        });
        glyph.used = true;
        glyph
    }

    pub(super) fn end_frame(&mut self) {
        let texels: u32 =
            self.by_id_and_size.values().map(|glyph| glyph.size.element_product()).sum();
        self.by_id_and_size
            .retain(|_, glyph| std::mem::take(&mut glyph.used) || texels <= TEXEL_CAP);
    }

    pub(super) fn count(&self) -> u32 {
        self.by_id_and_size.len() as u32
    }
}

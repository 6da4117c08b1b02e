//! The text calls, and turning what `koma-text` lays out into quads.

mod call;
mod glyphs;
mod painter;

pub use call::{LayoutDraw, TextDraw};
pub use painter::GlyphLook;

use std::ops::Range;

use koma_text::painting::Engine;
use koma_text::{Font, SpanStyle};
use rustc_hash::FxHashMap;

use super::Resolved;

#[derive(Default)]
pub(super) struct TextState {
    pub(super) default_font: Font,
    glyphs: glyphs::Glyphs,
    /// Where the pages of bitmap fonts are in this frame, by the image's id and whether it is smoothed.
    font_pages: FxHashMap<(usize, bool), Resolved>,
    /// The text and spans of the call being built.
    text: String,
    spans: Vec<(Range<usize>, SpanStyle)>,
    /// Kept only for its room.
    looks: Vec<GlyphLook>,
    stack: painter::Stack,
    engine: Engine,
}

impl TextState {
    pub(super) fn forget_lookups(&mut self) {
        self.glyphs.clear();
        self.font_pages.clear();
    }

    pub(super) fn end_frame(&mut self) {
        self.engine.end_frame();
    }
}

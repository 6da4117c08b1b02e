//! Text: fonts (`font`), placing their glyphs (`layout`), turning glyphs into pixels (`raster`),
//! and the draw calls.

mod call;
mod font;
mod layout;
mod markup;
mod painter;
mod raster;
mod style;

pub use call::{LayoutDraw, TextDraw};
pub use font::{Font, FontError};
pub use layout::{Glyph, TextLayout};
pub use markup::{escape_markup, strip_markup};
pub use painter::GlyphLook;
pub use style::{Align, SpanStyle, VAlign};

use std::ops::Range;

#[derive(Default)]
pub(crate) struct TextState {
    pub(crate) glyphs: raster::GlyphCache,
    default_font: Font,
    /// The text and spans of the call being built.
    text: String,
    spans: Vec<(Range<usize>, SpanStyle)>,
    /// Kept only for its room.
    looks: Vec<GlyphLook>,
    engine: layout::Engine,
}

impl TextState {
    pub(crate) fn end_frame(&mut self) {
        self.engine.end_frame();
        self.glyphs.end_frame();
    }
}

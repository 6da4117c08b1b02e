//! Text for the Koma game framework, with no GPU: fonts, shaping, line breaking and pictures of
//! glyphs.
//!
//! ```
//! use koma_text::{Font, TextLayout};
//!
//! let layout = TextLayout::new("Mind the gap", &Font::default(), 24.0, Some(120.0));
//! assert_eq!(layout.lines().len(), 2);
//! let (picture, place) = layout.glyph_picture(0).expect("an M has ink");
//! assert_eq!(picture.size().as_vec2(), place.size());
//! ```

mod font;
mod layout;
mod markup;
mod picture;
mod style;

pub use font::{Font, FontError};
pub use layout::{Glyph, TextLayout};
pub use markup::{escape_markup, strip_markup};
pub use style::{Align, SpanStyle, TextDirection, VAlign};

/// What `koma-gfx` paints glyphs from, in a loop too hot for the calls above. Like the fields that are
/// hidden from these pages, it may change in any release.
#[doc(hidden)]
pub mod painting {
    pub use crate::font::{BitmapFont, BitmapGlyph, Face, FaceKind, OutlineFont, UsedFace};
    pub use crate::layout::{Engine, Laid, Letters, Line, Request, Role};
    pub use crate::picture::{Bitmap, Strike, raster_size};
    pub use crate::style::{Language, Look, Settings};
}

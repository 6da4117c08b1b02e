//! From a string to placed glyphs: `runs` splits it, `shape` or `quick` picks glyphs, `breaks` and `lines`
//! wrap and order them, and `caret` maps places in the text to points.

mod breaks;
mod caret;
mod engine;
mod ligatures;
mod lines;
mod plans;
mod quick;
mod rules;
mod runs;
mod shape;
mod spacing;

use std::ops::Range;

use koma_math::{Color, Rect, Vec2};
use unicode_segmentation::UnicodeSegmentation;

pub use self::engine::{Engine, Laid, Request};
pub use self::ligatures::Letters;
use super::font::UsedFace;
use super::style::{Look, SpanStyle};

/// Text whose glyphs have been placed, from `TextDraw::layout` or [`new`](Self::new). Keep it
/// to draw long text cheaply, to reveal it letter by letter, or to edit it with a caret.
///
/// Its coordinates are relative to the position that it is drawn at. Places in the text are byte
/// indices, as in a `str`.
///
/// ```
/// # use koma_text::{Font, TextLayout};
/// let field = TextLayout::new("Name", &Font::default(), 20.0, None);
/// let after_the_a = field.caret(2);
/// assert_eq!(field.index_at(after_the_a.center()), 2);
/// ```
#[derive(Clone, Debug, Default)]
pub struct TextLayout {
    pub(crate) text: String,
    #[doc(hidden)]
    pub glyphs: Vec<Glyph>,
    #[doc(hidden)]
    pub lines: Vec<Line>,
    #[doc(hidden)]
    pub faces: Vec<UsedFace>,
    /// The first is the text's own, which sets nothing.
    #[doc(hidden)]
    pub styles: Vec<SpanStyle>,
    /// The first byte of each stretch of one style, and that style.
    pub(crate) style_runs: Vec<(u32, u32)>,
    pub(crate) bounds: Rect,
    /// The point of a box that it is drawn at, from 0 to 1.
    pub(crate) anchor: Vec2,
    /// The colour, opacity, outline and shadow of the call that made it.
    #[doc(hidden)]
    pub look: Option<(Color, f32, Look)>,
}

/// One glyph of a [`TextLayout`].
#[derive(Clone, Copy, Debug)]
pub struct Glyph {
    /// Until its line is placed, this is only its offset from the pen.
    #[doc(hidden)]
    pub position: Vec2,
    /// The pen before it.
    pub(crate) pen_x: f32,
    pub(crate) advance: f32,
    #[doc(hidden)]
    pub size: f32,
    #[doc(hidden)]
    pub byte: u32,
    #[doc(hidden)]
    pub style: u32,
    #[doc(hidden)]
    pub face: u16,
    #[doc(hidden)]
    pub id: u16,
    /// If it stands for several letters, their length in bytes; otherwise 0.
    #[doc(hidden)]
    pub shared_bytes: u16,
    /// Its level in the bidirectional algorithm; odd is right to left.
    pub(crate) level: u8,
    #[doc(hidden)]
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Role {
    Ink,
    /// A space, which may hang past the end of a wrapped line.
    Space,
    Tab,
    /// A control character or the like, with no width.
    Nothing,
}

impl Glyph {
    /// Its number within its font.
    pub fn id(&self) -> u32 {
        self.id.into()
    }

    /// Where the text that it stands for starts. A letter and its accents share one index.
    pub fn index(&self) -> usize {
        self.byte as usize
    }

    /// Its origin, on or near the baseline.
    pub fn position(&self) -> Vec2 {
        self.position
    }

    /// How far it moves the pen, with kerning and spacing.
    pub fn advance(&self) -> f32 {
        self.advance
    }
}

#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Line {
    /// From left to right.
    pub glyphs: Range<usize>,
    /// Without its line break.
    pub(crate) bytes: Range<usize>,
    pub rect: Rect,
    pub(crate) right_to_left: bool,
}

impl TextLayout {
    /// The text, without any markup.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The width of its longest line, and the height of all of them.
    pub fn size(&self) -> Vec2 {
        self.bounds.size()
    }

    /// The box around its lines. It does not depend on which letters reach how high.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// Where to draw it so that it is aligned in a box, as `text_rect` would align it.
    #[inline]
    pub fn position_in(&self, rect: impl Into<Rect>) -> Vec2 {
        let rect = rect.into();
        rect.min() + rect.size() * self.anchor
    }

    /// Each line's part of the text, and its box. Even an empty text has one.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = (Range<usize>, Rect)> {
        self.lines.iter().map(|line| (line.bytes.clone(), line.rect))
    }

    /// Its glyphs, spaces included, line by line from left to right.
    pub fn glyphs(&self) -> &[Glyph] {
        &self.glyphs
    }

    /// Where the character after the first `count` starts.
    #[doc(hidden)]
    pub fn byte_after(&self, count: usize) -> Option<usize> {
        self.text.grapheme_indices(true).nth(count).map(|(index, _)| index)
    }
}

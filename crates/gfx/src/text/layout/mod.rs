//! From a string to placed glyphs: `runs` splits it, `shape` picks glyphs, `lines` breaks and
//! orders them, and `caret` maps places in the text to points.

mod caret;
mod engine;
mod lines;
mod runs;
mod shape;

use std::ops::Range;

use koma_math::{Rect, Vec2};

pub(super) use self::engine::{Engine, Laid, Request};
use super::font::UsedFace;
use super::style::{Look, SpanStyle};
use crate::draw::Paint;

/// Text whose glyphs have been placed, from [`TextDraw::layout`](crate::TextDraw::layout). Keep it
/// to draw long text cheaply, to reveal it letter by letter, or to edit it with a caret.
///
/// Its coordinates are relative to the position that it is drawn at. Places in the text are byte
/// indices, as in a `str`.
///
/// ```
/// # use koma_gfx::Gfx;
/// # use koma_math::{Color, Vec2};
/// # let mut gfx = Gfx::new(64, 64)?;
/// # let seconds = 1.0_f32;
/// let speech = gfx.text("It is dangerous to go out alone.", Vec2::ZERO).wrap(120.0).layout();
/// // Each frame:
/// gfx.rect(speech.bounds().translate((20.0, 20.0)).grow(8.0)).color(Color::NAVY);
/// gfx.text_layout(&speech, (20.0, 20.0)).reveal((seconds * 30.0) as usize);
/// # Ok::<(), koma_gfx::GfxError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct TextLayout {
    pub(super) text: String,
    pub(super) glyphs: Vec<Glyph>,
    pub(super) lines: Vec<Line>,
    pub(super) faces: Vec<UsedFace>,
    /// The first is the text's own, which sets nothing.
    pub(super) styles: Vec<SpanStyle>,
    pub(super) bounds: Rect,
    /// The colour, outline and shadow of the call that made it.
    pub(super) look: Option<(Paint, Look)>,
}

/// One glyph of a [`TextLayout`].
#[derive(Clone, Copy, Debug)]
pub struct Glyph {
    /// Until its line is placed, this is only its offset from the pen.
    pub(super) position: Vec2,
    /// The pen before it.
    pub(super) pen_x: f32,
    pub(super) advance: f32,
    pub(super) size: f32,
    pub(super) byte: u32,
    pub(super) style: u32,
    pub(super) face: u16,
    pub(super) id: u16,
    /// Its level in the bidirectional algorithm; odd is right to left.
    pub(super) level: u8,
    pub(super) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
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
pub(super) struct Line {
    /// From left to right.
    pub(super) glyphs: Range<usize>,
    /// Without its line break.
    pub(super) bytes: Range<usize>,
    pub(super) rect: Rect,
    pub(super) right_to_left: bool,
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

    /// Each line's part of the text, and its box. Even an empty text has one.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = (Range<usize>, Rect)> {
        self.lines.iter().map(|line| (line.bytes.clone(), line.rect))
    }

    /// Its glyphs, spaces included, line by line from left to right.
    pub fn glyphs(&self) -> &[Glyph] {
        &self.glyphs
    }
}

use std::hash::{Hash, Hasher};

use koma_math::{Color, Vec2, Vec4, vec2};

use super::Font;

/// Which side of each line sits on the text's position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// Its left end.
    #[default]
    Left,
    /// Its middle.
    Center,
    /// Its right end.
    Right,
    /// The end that its paragraph is read from: the left, or the right in Arabic or Hebrew.
    Start,
    /// The other end.
    End,
    /// As `Start`, with each line that wraps stretched to the full width.
    Justify,
}

/// Which way a paragraph runs. That decides the order of its words where scripts mix, which end its
/// punctuation goes to, and which side is [`Align::Start`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TextDirection {
    /// The way of its first letter.
    #[default]
    Auto,
    /// As English does.
    LeftToRight,
    /// As Arabic and Hebrew do.
    RightToLeft,
}

/// A BCP 47 tag in lower case, padded with zeros. All zeros is no language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct Language([u8; 16]);

impl Language {
    /// It takes a system locale such as `sr_RS.UTF-8` too.
    pub fn new(tag: &str) -> Self {
        let mut bytes = [0; 16];
        let letters = tag
            .trim()
            .bytes()
            .take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte));
        for (place, byte) in bytes.iter_mut().zip(letters) {
            *place = if byte == b'_' { b'-' } else { byte.to_ascii_lowercase() };
        }
        Self(bytes)
    }

    pub(crate) fn for_shaper(self) -> Option<harfrust::Language> {
        harfrust::Language::new(self.0.split(|&byte| byte == 0).next()?)
    }
}

/// Which height of the text sits on its position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VAlign {
    /// The top of the first line.
    #[default]
    Top,
    /// The middle of all the lines.
    Middle,
    /// The baseline of the first line, for lining up different sizes.
    Baseline,
    /// The bottom of the last line.
    Bottom,
}

impl VAlign {
    pub(crate) fn share(self) -> f32 {
        match self {
            Self::Top | Self::Baseline => 0.0,
            Self::Middle => 0.5,
            Self::Bottom => 1.0,
        }
    }
}

/// How part of a text differs from the rest, for `TextDraw::span`.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct SpanStyle {
    #[doc(hidden)]
    pub color: Option<Color>,
    #[doc(hidden)]
    pub outline_width: Option<f32>,
    #[doc(hidden)]
    pub outline_color: Option<Color>,
    pub(crate) size: Option<f32>,
    pub(crate) font: Option<Font>,
    pub(crate) blank: Option<f32>,
}

impl SpanStyle {
    /// A style that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces the colour.
    pub fn color(self, color: Color) -> Self {
        Self { color: Some(color), ..self }
    }

    /// Replaces the outline.
    pub fn outline(self, width: f32, color: Color) -> Self {
        Self { outline_width: Some(width), outline_color: Some(color), ..self }
    }

    /// Replaces the size. A line is as tall as the largest size in it.
    pub fn size(self, size: f32) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Replaces the font, as for bold or italic.
    pub fn font(self, font: &Font) -> Self {
        Self { font: Some(font.clone()), ..self }
    }

    /// Draws nothing for each character, and leaves this much room in its place, as for a picture. It wraps
    /// and is ordered as that character would be; U+FFFC is meant for this.
    pub fn blank(self, width: f32) -> Self {
        Self { blank: Some(if width > 0.0 { width.min(1e6) } else { 0.0 }), ..self }
    }

    /// This style, with `under` showing wherever it sets nothing.
    pub(crate) fn over(&self, under: &Self) -> Self {
        Self {
            color: self.color.or(under.color),
            outline_width: self.outline_width.or(under.outline_width),
            outline_color: self.outline_color.or(under.outline_color),
            size: self.size.or(under.size),
            blank: self.blank.or(under.blank),
            font: self.font.as_ref().or(under.font.as_ref()).cloned(),
        }
    }

    pub(crate) fn hash_into(&self, hasher: &mut impl Hasher) {
        let colors = [self.color, self.outline_color];
        colors
            .map(|color| color.map(|color| Vec4::from(color).to_array().map(f32::to_bits)))
            .hash(hasher);
        [self.outline_width, self.size, self.blank]
            .map(|value| value.map(f32::to_bits))
            .hash(hasher);
        self.font.iter().for_each(|font| font.hash_into(hasher));
    }
}

/// The options that decide where glyphs go.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Settings {
    /// `None` is the font's natural size.
    pub size: Option<f32>,
    pub wrap: f32,
    pub align: Align,
    pub valign: VAlign,
    /// Multiplies each advance, and each line's height.
    pub factors: Vec2,
    /// Added after each letter, and after each line.
    pub gaps: Vec2,
    pub markup: bool,
    pub direction: TextDirection,
    pub language: Language,
    /// Of the box that it is aligned in; 0 for a point.
    pub box_width: f32,
}

impl Settings {
    pub const DEFAULT: Self = Self {
        size: None,
        wrap: f32::INFINITY,
        align: Align::Left,
        valign: VAlign::Top,
        factors: Vec2::ONE,
        gaps: Vec2::ZERO,
        markup: false,
        direction: TextDirection::Auto,
        language: Language([0; 16]),
        box_width: 0.0,
    };

    /// The point of the text's box that its coordinates start from, from 0 to 1.
    pub(crate) fn anchor(&self) -> Vec2 {
        let x = match self.align {
            Align::Center => 0.5,
            Align::Right => 1.0,
            Align::Left | Align::Start | Align::End | Align::Justify => 0.0,
        };
        vec2(x, self.valign.share())
    }

    /// The left end of a line of this width.
    pub(crate) fn line_start(&self, width: f32, right_to_left: bool) -> f32 {
        match (self.align, right_to_left) {
            (Align::Start | Align::Justify, true) | (Align::End, false) => self.box_width - width,
            _ => -width * self.anchor().x,
        }
    }

    pub(crate) fn spaces_letters(&self) -> bool {
        self.factors.x != 1.0 || self.gaps.x != 0.0
    }

    pub(crate) fn hash_into(&self, hasher: &mut impl Hasher) {
        let Self {
            size,
            wrap,
            align,
            valign,
            factors,
            gaps,
            markup,
            direction,
            language,
            box_width,
        } = *self;
        let numbers = [wrap, box_width, factors.x, factors.y, gaps.x, gaps.y].map(f32::to_bits);
        (size.map(f32::to_bits), numbers, align, valign, markup, direction, language).hash(hasher);
    }
}

/// The options that decide how glyphs look, besides their paint.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Look {
    pub outline_width: f32,
    pub outline_color: Color,
    pub shadow: Option<(Vec2, Color)>,
    pub rotation: f32,
    /// Only glyphs before this byte of the text are drawn.
    pub revealed: u32,
}

impl Look {
    pub const DEFAULT: Self = Self {
        outline_width: 0.0,
        outline_color: Color::BLACK,
        shadow: None,
        rotation: 0.0,
        revealed: u32::MAX,
    };
}

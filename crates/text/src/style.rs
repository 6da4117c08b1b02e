use std::hash::{Hash, Hasher};

use koma_math::{Color, Vec2, Vec4};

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
}

impl Align {
    #[doc(hidden)]
    pub fn share(self) -> f32 {
        match self {
            Self::Left => 0.0,
            Self::Center => 0.5,
            Self::Right => 1.0,
        }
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
    #[doc(hidden)]
    pub fn share(self) -> f32 {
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

    /// This style, with `under` showing wherever it sets nothing.
    pub(crate) fn over(&self, under: &Self) -> Self {
        Self {
            color: self.color.or(under.color),
            outline_width: self.outline_width.or(under.outline_width),
            outline_color: self.outline_color.or(under.outline_color),
            size: self.size.or(under.size),
            font: self.font.as_ref().or(under.font.as_ref()).cloned(),
        }
    }

    pub(crate) fn hash_into(&self, hasher: &mut impl Hasher) {
        let colors = [self.color, self.outline_color];
        colors
            .map(|color| color.map(|color| Vec4::from(color).to_array().map(f32::to_bits)))
            .hash(hasher);
        [self.outline_width, self.size].map(|value| value.map(f32::to_bits)).hash(hasher);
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
    };

    pub(crate) fn spaces_letters(&self) -> bool {
        self.factors.x != 1.0 || self.gaps.x != 0.0
    }

    pub(crate) fn hash_into(&self, hasher: &mut impl Hasher) {
        let Self { size, wrap, align, valign, factors, gaps, markup } = *self;
        let numbers = [wrap, factors.x, factors.y, gaps.x, gaps.y].map(f32::to_bits);
        (size.map(f32::to_bits), numbers, align, valign, markup).hash(hasher);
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

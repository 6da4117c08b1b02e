//! The text calls and their options.

use std::fmt::{Display, Write};
use std::ops::Range;

use koma_math::{Color, IntoSize, Rect, Vec2};
use koma_text::painting::{Laid, Language, Look, Request, Settings};
use koma_text::{Align, Font, Glyph, SpanStyle, TextDirection, TextLayout, VAlign};

use super::painter::Edit;
use super::{GlyphLook, TextState};
#[cfg(doc)]
use crate::Gfx;
use crate::draw::{Paint, Recorder, paint_options};

impl Recorder {
    #[inline]
    pub(crate) fn text(&mut self, text: impl Display, position: impl Into<Vec2>) -> TextDraw<'_> {
        self.text.text.clear();
        self.text.spans.clear();
        // A `Display` that fails has written what it could.
        let _ = write!(self.text.text, "{text}");
        TextDraw {
            paint: Paint::new(self),
            recorder: self,
            area: (position.into(), Vec2::ZERO).into(),
            font: None,
            settings: Settings::DEFAULT,
            look: Look::DEFAULT,
            pending: true,
        }
    }

    pub(crate) fn text_rect(&mut self, text: impl Display, rect: impl Into<Rect>) -> TextDraw<'_> {
        let area = rect.into();
        let mut draw = self.text(text, Vec2::ZERO).wrap(area.width);
        (draw.area, draw.settings.box_width) = (area, area.width);
        draw
    }

    pub(crate) fn text_layout<'a>(
        &'a mut self,
        layout: &'a TextLayout,
        position: impl Into<Vec2>,
    ) -> LayoutDraw<'a> {
        let paint = Paint::new(self);
        let (color, alpha, look) = layout.look.unwrap_or((paint.color, paint.alpha, Look::DEFAULT));
        LayoutDraw {
            recorder: self,
            layout,
            position: position.into(),
            paint: Paint { color, alpha, ..paint },
            look,
            pending: true,
        }
    }

    pub(crate) fn default_font(&self) -> &Font {
        &self.text.default_font
    }

    pub(crate) fn set_default_font(&mut self, font: &Font) {
        self.text.default_font = font.clone();
    }
}

/// Adds the options that do not move glyphs to a builder with `text` and `draw` methods.
macro_rules! look_options {
    () => {
        paint_options!();

        /// Draws a ring this wide around the letters. It does not show through them, and with them it fades
        /// as one piece.
        pub fn outline(mut self, width: f32, color: Color) -> Self {
            (self.look.outline_width, self.look.outline_color) = (width, color);
            self
        }

        /// Draws a shadow at an offset. It darkens what is under it, as
        /// [`Blend::Multiply`](crate::Blend::Multiply) does. On a clear canvas only a grey one can keep its
        /// shade; one with a hue turns black there.
        pub fn shadow(mut self, offset: impl Into<Vec2>, color: Color) -> Self {
            self.look.shadow = Some((offset.into(), color));
            self
        }

        /// The clockwise turn about its position, in radians.
        pub fn rotation(mut self, radians: f32) -> Self {
            self.look.rotation = radians;
            self
        }

        /// Draws now, letting `edit` move, turn, scale or recolour each glyph that is not a space.
        pub fn each_glyph(mut self, mut edit: impl FnMut(&Glyph, &mut GlyphLook)) {
            self.draw(Some(&mut edit));
        }
    };
}

/// The options of [`Gfx::text`]. The draw is made when this is dropped.
#[derive(Debug)]
pub struct TextDraw<'a> {
    recorder: &'a mut Recorder,
    /// What the text is aligned in; a point unless it came from `text_rect`.
    area: Rect,
    font: Option<&'a Font>,
    settings: Settings,
    paint: Paint,
    look: Look,
    pending: bool,
}

impl<'a> TextDraw<'a> {
    look_options!();

    /// The font.
    #[inline]
    pub fn font(mut self, font: &'a Font) -> Self {
        self.font = Some(font);
        self
    }

    /// The size of the font's em, as in CSS. The default is 20, or a bitmap or pixel font's own.
    #[inline]
    pub fn size(mut self, size: f32) -> Self {
        self.settings.size = Some(size);
        self
    }

    /// Which side of each line sits on the position.
    #[inline]
    pub fn align(mut self, align: Align) -> Self {
        self.settings.align = align;
        self
    }

    /// Which height of the text sits on the position.
    #[inline]
    pub fn valign(mut self, valign: VAlign) -> Self {
        self.settings.valign = valign;
        self
    }

    /// Centres it on both axes.
    #[inline]
    pub fn centered(self) -> Self {
        self.align(Align::Center).valign(VAlign::Middle)
    }

    /// Which way its paragraphs run. By default each follows its first letter, which is wrong for an Arabic
    /// sentence that starts with a name in Latin letters.
    pub fn direction(mut self, direction: TextDirection) -> Self {
        self.settings.direction = direction;
        self
    }

    /// Its language as a BCP 47 tag, such as `"sr"` or `"zh-Hant"`, for fonts whose letters differ by language.
    pub fn language(mut self, tag: &str) -> Self {
        self.settings.language = Language::new(tag);
        self
    }

    /// Breaks lines to fit a width, where Unicode allows, or else inside a word that is too long.
    pub fn wrap(mut self, width: f32) -> Self {
        self.settings.wrap = width;
        self
    }

    /// Multiplies each letter's advance (x) and each line's height (y).
    pub fn spacing(mut self, factors: impl IntoSize) -> Self {
        self.settings.factors = factors.into_size();
        self
    }

    /// Adds a gap between letters. Spaced letters form no optional ligatures. In scripts whose letters join,
    /// such as Arabic and Devanagari, only words move apart.
    pub fn letter_gap(mut self, gap: f32) -> Self {
        self.settings.gaps.x = gap;
        self
    }

    /// Adds a gap between lines.
    pub fn line_gap(mut self, gap: f32) -> Self {
        self.settings.gaps.y = gap;
        self
    }

    /// Styles a range of the text's bytes. Where spans overlap, the later one wins.
    pub fn span(self, range: Range<usize>, style: SpanStyle) -> Self {
        self.recorder.text.spans.push((range, style));
        self
    }

    /// Reads tags in the text: `{{fc:colour}}` for the fill, `{{sc:colour}}` and `{{sw:width}}` for
    /// the outline, and `{{res}}` to reset. Colours are as in CSS. Pass a player's words through
    /// [`escape_markup`](crate::escape_markup) first.
    pub fn markup(mut self) -> Self {
        self.settings.markup = true;
        self
    }

    /// Gives the text's width and height instead of drawing it. It waits for the font to load.
    pub fn measure(mut self) -> Vec2 {
        self.with_layout(true, |_, layout| layout.size()).unwrap_or_default()
    }

    /// Gives the placed glyphs instead of drawing them. It waits for the font to load. The
    /// position or box is not kept: it is given to [`Gfx::text_layout`] or [`Gfx::text_layout_rect`].
    pub fn layout(mut self) -> TextLayout {
        let mut layout = self.with_layout(true, |_, layout| layout.clone()).unwrap_or_default();
        layout.look = Some((self.paint.color, self.paint.alpha, self.look));
        layout
    }

    /// `None` if a font is still loading and `wait` is false.
    #[inline]
    fn with_layout<R>(
        &mut self,
        wait: bool,
        apply: impl FnOnce(&mut Self, &TextLayout) -> R,
    ) -> Option<R> {
        let layout = self.lay_out(wait)?;
        let result = apply(self, &layout);
        self.recorder.text.engine.give_back(layout);
        Some(result)
    }

    #[inline]
    fn lay_out(&mut self, wait: bool) -> Option<Laid> {
        self.pending = false;
        let TextState { default_font, text, spans, engine, .. } = &mut self.recorder.text;
        let font = self.font.unwrap_or(default_font);
        let request = Request { text, font, spans, settings: self.settings.checked() };
        request.has_fonts(wait).then(|| engine.layout(&request))
    }

    #[inline]
    fn draw(&mut self, edit: Option<Edit<'_>>) {
        // A batch is recorded once, so it cannot pick the font up later.
        self.with_layout(self.recorder.is_retaining, |draw, layout| {
            let position = layout.position_in(draw.area);
            draw.recorder.paint_text(layout, position, (draw.paint, &draw.look), edit);
        });
    }
}

impl Drop for TextDraw<'_> {
    fn drop(&mut self) {
        if self.pending {
            self.draw(None);
        }
        self.recorder.text.spans.clear();
    }
}

/// The options of [`Gfx::text_layout`]. The draw is made when this is dropped.
#[derive(Debug)]
pub struct LayoutDraw<'a> {
    recorder: &'a mut Recorder,
    layout: &'a TextLayout,
    position: Vec2,
    paint: Paint,
    look: Look,
    pending: bool,
}

impl LayoutDraw<'_> {
    look_options!();

    /// Draws only the first `count` characters, as a typewriter does. Lines stay where they will
    /// be when all of it shows.
    pub fn reveal(mut self, count: usize) -> Self {
        self.look.revealed = self.layout.byte_after(count).map_or(u32::MAX, |byte| byte as u32);
        self
    }

    fn draw(&mut self, edit: Option<Edit<'_>>) {
        self.pending = false;
        self.recorder.paint_text(self.layout, self.position, (self.paint, &self.look), edit);
    }
}

impl Drop for LayoutDraw<'_> {
    fn drop(&mut self) {
        if self.pending {
            self.draw(None);
        }
    }
}

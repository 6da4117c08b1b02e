//! The calls that draw text.

use std::fmt::Display;

use koma_math::{Rect, Vec2};

use super::Gfx;
use crate::{Font, LayoutDraw, TextDraw, TextLayout};

impl Gfx {
    /// Draws white text at size 20 with its top-left corner at `position`. Options chain on the
    /// call. It takes anything that prints, and `format_args!` costs no allocation.
    ///
    /// ```
    /// # use koma_gfx::{Align, Gfx};
    /// # use koma_math::Color;
    /// # let mut gfx = Gfx::new(64, 64)?;
    /// # let score = 1200;
    /// gfx.text(format_args!("Score {score}"), (10.0, 10.0));
    /// gfx.text("Game over", (400.0, 300.0)).size(64.0).centered().outline(3.0, Color::BLACK);
    /// # Ok::<(), koma_gfx::GfxError>(())
    /// ```
    #[inline]
    pub fn text(&mut self, text: impl Display, position: impl Into<Vec2>) -> TextDraw<'_> {
        self.recorder.text(text, position)
    }

    /// Draws text wrapped to a rectangle's width, and aligned within it. What does not fit goes
    /// past its bottom; use a [`Clip`](crate::Clip) to cut it off.
    #[inline]
    pub fn text_rect(&mut self, text: impl Display, rect: impl Into<Rect>) -> TextDraw<'_> {
        self.recorder.text_rect(text, rect)
    }

    /// Draws a prepared layout, with the colour, outline and shadow that it was made with.
    #[inline]
    pub fn text_layout<'a>(
        &'a mut self,
        layout: &'a TextLayout,
        position: impl Into<Vec2>,
    ) -> LayoutDraw<'a> {
        self.recorder.text_layout(layout, position)
    }

    /// Draws a prepared layout aligned in a rectangle, where [`text_rect`](Self::text_rect) would have drawn it.
    #[inline]
    pub fn text_layout_rect<'a>(
        &'a mut self,
        layout: &'a TextLayout,
        rect: impl Into<Rect>,
    ) -> LayoutDraw<'a> {
        self.recorder.text_layout(layout, layout.position_in(rect))
    }

    /// The font of text that names none.
    pub fn default_font(&self) -> &Font {
        self.recorder.default_font()
    }

    /// Sets the font of text that names none.
    #[inline]
    pub fn set_default_font(&mut self, font: &Font) {
        self.recorder.set_default_font(font);
    }
}

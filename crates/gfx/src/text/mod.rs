//! Plain text in the default font.

mod glyphs;

use koma_math::{Vec2, vec2};

use self::glyphs::Glyphs;
use crate::Gfx;
use crate::draw::{Paint, paint_options};
use crate::gpu::Features;
use crate::record::{Quad, flags, pack_color};

/// Which side of a line of text sits on its position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// The line starts there.
    #[default]
    Left,
    /// The line is centred there.
    Center,
    /// The line ends there.
    Right,
}

#[derive(Default)]
pub(crate) struct TextState {
    font: Option<std::sync::Arc<fontdue::Font>>,
    glyphs: Glyphs,
}

impl TextState {
    pub(crate) fn end_frame(&mut self) {
        self.glyphs.end_frame();
    }

    pub(crate) fn glyph_count(&self) -> u32 {
        self.glyphs.count()
    }
}

impl Gfx {
    /// Draws white text with its top-left corner at `position`.
    pub fn text<'a>(&'a mut self, text: &'a str, position: impl Into<Vec2>) -> TextDraw<'a> {
        TextDraw {
            paint: Paint::new(self),
            gfx: self,
            text: Some(text),
            position: position.into(),
            size: 20.0,
            align: Align::Left,
        }
    }
}

/// The options of [`Gfx::text`]. The draw is made when this is dropped.
#[derive(Debug)]
pub struct TextDraw<'a> {
    gfx: &'a mut Gfx,
    text: Option<&'a str>,
    position: Vec2,
    size: f32,
    align: Align,
    paint: Paint,
}

impl TextDraw<'_> {
    paint_options!();

    /// The font size; 20 by default.
    pub fn size(mut self, size: f32) -> Self {
        self.size = size;
        self
    }

    /// Which side of each line sits on the position.
    pub fn align(mut self, align: Align) -> Self {
        self.align = align;
        self
    }

    /// Gives the text's size instead of drawing it.
    pub fn measure(mut self) -> Vec2 {
        let (font, lines) = (self.font(), self.text.take().unwrap_or_default().split('\n'));
        let height =
            font.horizontal_line_metrics(self.size).map_or(self.size, |line| line.new_line_size);
        lines.fold(Vec2::ZERO, |size, line| {
            vec2(size.x.max(self.width(&font, line)), size.y + height)
        })
    }

    fn font(&mut self) -> std::sync::Arc<fontdue::Font> {
        let parse = || fontdue::Font::from_bytes(ttf_noto_sans::REGULAR, Default::default());
        self.gfx
            .text
            .font
            .get_or_insert_with(|| parse().expect("the built-in font is valid").into())
            .clone()
    }

    fn width(&self, font: &fontdue::Font, line: &str) -> f32 {
        line.chars().map(|character| font.metrics(character, self.size).advance_width).sum()
    }
}

impl Drop for TextDraw<'_> {
    fn drop(&mut self) {
        let Some(text) = self.text.filter(|_| self.size > 0.0) else { return };
        let font = self.font();
        let Some(metrics) = font.horizontal_line_metrics(self.size) else { return };
        let pixels = (self.size * self.gfx.scopes.pixels_per_unit()).round().clamp(1.0, 512.0);
        let (texel, color) = (self.size / pixels, pack_color(self.paint.ink(self.gfx)));
        for (row, line) in text.split('\n').enumerate() {
            let shift = self.width(&font, line) * self.align as u8 as f32 * 0.5;
            let mut pen =
                self.position + vec2(-shift, metrics.ascent + metrics.new_line_size * row as f32);
            for id in line.chars().map(|character| font.lookup_glyph_index(character)) {
                let Gfx { text, gpu, pages, frame, .. } = &mut *self.gfx;
                let glyph = text.glyphs.get(gpu, pages, &font, id, pixels);
                if let Some(slot) = &glyph.slot {
                    frame.retaining.iter_mut().for_each(|batch| batch.slots.push(slot.clone()));
                    let (corner, size) = (slot.corner.as_vec2(), glyph.size.as_vec2());
                    let place = [
                        ((pen / texel).round() + glyph.offset) * texel,
                        Vec2::X * size * texel,
                        Vec2::Y * size * texel,
                    ];
                    let source = [corner.x, corner.y, size.x, size.y].map(f32::to_bits);
                    let quad = Quad::new(place, source, color, slot.page << flags::ARGUMENT_SHIFT);
                    self.gfx.push_quad(quad, &self.paint, Some(0), Features::PAGED);
                }
                pen.x += font.metrics_indexed(id, self.size).advance_width;
            }
        }
    }
}

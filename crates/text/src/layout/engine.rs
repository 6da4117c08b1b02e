//! Runs the steps of layout, and remembers the results that were costly.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::{Deref, Range};
use std::sync::Arc;

use koma_math::Vec2;
use rustc_hash::FxHashMap;

use super::TextLayout;
use super::lines::LineBuilder;
use super::runs::{self, Styling};
use super::shape::{Place, Shaper};
use super::spacing::space_letters;
use crate::font::UsedFace;
use crate::style::Settings;
use crate::{Font, SpanStyle, TextDirection, markup};

/// Longer text is cut off here.
const MAX_BYTES: usize = 16 << 20;
const MAX_SIZE: f32 = 1e6;

#[derive(Debug)]
#[doc(hidden)]
pub struct Request<'a> {
    pub text: &'a str,
    pub font: &'a Font,
    pub spans: &'a [(Range<usize>, SpanStyle)],
    pub settings: Settings,
}

impl Request<'_> {
    /// Whether all its fonts have finished loading. With `wait`, they have by the time it returns.
    #[inline]
    pub fn has_fonts(&self, wait: bool) -> bool {
        let fonts =
            self.spans.iter().filter_map(|(_, style)| style.font.as_ref()).chain([self.font]);
        fonts.filter(|font| font.is_loading()).all(|font| wait.then(|| font.settle()).is_some())
    }
}

struct Remembered {
    layout: Arc<TextLayout>,
    used: bool,
    /// Keeps the address of the font, which is part of the key, from being reused.
    _font: Font,
}

/// A layout on loan from the engine.
#[derive(Debug)]
#[doc(hidden)]
pub enum Laid {
    Simple(Box<TextLayout>),
    Remembered(Arc<TextLayout>),
}

impl Deref for Laid {
    type Target = TextLayout;

    #[inline]
    fn deref(&self) -> &TextLayout {
        match self {
            Self::Simple(layout) => layout,
            Self::Remembered(layout) => layout,
        }
    }
}

#[derive(Default)]
#[doc(hidden)]
pub struct Engine {
    shaper: Shaper,
    /// Reused for simple text, which is quicker to lay out again than to look up.
    simple: Option<Box<TextLayout>>,
    /// The font that `simple` holds the first face of, and a hash of its versions.
    simple_font: Option<(Font, u64)>,
    remembered: FxHashMap<u64, Remembered>,
}

impl Engine {
    /// The request's fonts must have finished loading.
    pub fn layout(&mut self, request: &Request<'_>) -> Laid {
        let plain = request.spans.is_empty()
            && !request.settings.markup
            && request.settings.wrap == f32::INFINITY
            && request.settings.direction != TextDirection::RightToLeft;
        if plain && request.text.len() <= 256 {
            let mut layout = self.simple.take().unwrap_or_default();
            if self.lay_out_simply(request, &mut layout).is_some() {
                return Laid::Simple(layout);
            }
            self.simple = Some(layout);
        }
        Laid::Remembered(self.recall(request))
    }

    /// How many runs of text have needed the full shaper.
    pub fn full_runs(&self) -> u64 {
        self.shaper.full_runs
    }

    #[inline]
    pub fn give_back(&mut self, laid: Laid) {
        if let Laid::Simple(layout) = laid {
            self.simple = Some(layout);
        }
    }

    fn recall(&mut self, request: &Request<'_>) -> Arc<TextLayout> {
        let mut hasher = DefaultHasher::new();
        request.text.hash(&mut hasher);
        request.font.hash_into(&mut hasher);
        request.settings.hash_into(&mut hasher);
        for (range, style) in request.spans {
            range.hash(&mut hasher);
            style.hash_into(&mut hasher);
        }
        let key = hasher.finish();
        if let Some(known) = self.remembered.get_mut(&key) {
            known.used = true;
            return known.layout.clone();
        }
        let layout = Arc::new(self.lay_out_fully(request));
        // Text that is only measured, with no frames going by, must not fill memory.
        if self.remembered.len() < 4096 {
            self.remembered.insert(
                key,
                Remembered { layout: layout.clone(), used: true, _font: request.font.clone() },
            );
        }
        layout
    }

    pub fn end_frame(&mut self) {
        self.remembered.retain(|_, known| std::mem::take(&mut known.used));
        self.shaper.forget_dropped_fonts();
        if self.simple_font.as_ref().is_some_and(|(font, _)| *font != Font::default()) {
            self.simple.iter_mut().for_each(|layout| layout.faces.clear());
            self.simple_font = None;
        }
    }

    #[inline]
    fn lay_out_simply(&mut self, request: &Request<'_>, layout: &mut TextLayout) -> Option<()> {
        let mut hasher = rustc_hash::FxHasher::default();
        request.font.hash_into(&mut hasher);
        if layout.faces.is_empty()
            || self
                .simple_font
                .as_ref()
                .is_none_or(|(font, versions)| font != request.font || *versions != hasher.finish())
        {
            let face = request.font.faces().next().unwrap_or_else(UsedFace::built_in);

            layout.faces.clear();
            layout.faces.push(face);
            layout.styles.resize(1, SpanStyle::new());
            self.simple_font = Some((request.font.clone(), hasher.finish()));
        }
        let TextLayout { text, glyphs, lines, faces, bounds, anchor, .. } = layout;
        *anchor = request.settings.anchor();
        text.clear();
        text.push_str(request.text);
        glyphs.clear();
        lines.clear();
        let size = usable_size(request.settings.size, &faces[0]);
        let place = Place { size, ..Default::default() };
        self.shaper.shape_quickly(&faces[0], request.text, (place, &request.settings), glyphs)?;
        space_letters(glyphs, (text, text.len()), &request.settings);
        let line = LineBuilder::new(&request.settings, &faces[0].face, size)
            .place_alone(glyphs, 0..text.len());
        *bounds = lines.push_mut(line).rect;
        Some(())
    }

    fn lay_out_fully(&mut self, request: &Request<'_>) -> TextLayout {
        let source = &request.text[..request.text.floor_char_boundary(MAX_BYTES)];
        let (text, marked) = if request.settings.markup {
            markup::parse(source)
        } else {
            (source.to_owned(), Vec::new())
        };
        let styling =
            Styling::new(request, &text, marked.iter().chain(request.spans), UsedFace::built_in());
        let (mut glyphs, mut lines) = (Vec::new(), Vec::new());
        let mut builder =
            LineBuilder::new(&request.settings, &styling.faces[0].face, styling.base_size);
        for paragraph in runs::paragraphs(&text) {
            let first = glyphs.len();
            let right_to_left = runs::split(
                &text,
                paragraph.clone(),
                (&styling, request.settings.direction),
                |run| {
                    self.shaper.shape(
                        &text,
                        &paragraph,
                        &run,
                        &styling,
                        &request.settings,
                        &mut glyphs,
                    );
                },
            );
            builder.add_paragraph(
                (&text, &styling),
                paragraph,
                right_to_left,
                (&mut glyphs, first),
                &mut lines,
            );
        }
        let bounds = builder.finish(&mut glyphs, &mut lines);
        let (style_runs, anchor) = (styling.runs(), request.settings.anchor());
        let Styling { faces, styles, .. } = styling;
        TextLayout { text, glyphs, lines, faces, styles, style_runs, bounds, anchor, look: None }
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}

impl TextLayout {
    /// Lays text out from its top-left corner, breaking lines to fit the width `wrap` if there is one.
    /// It waits for the font to load.
    pub fn new(text: &str, font: &Font, size: f32, wrap: Option<f32>) -> Self {
        font.settle();
        let wrap = wrap.unwrap_or(f32::INFINITY);
        let settings = Settings { size: Some(size), wrap, ..Settings::DEFAULT }.checked();
        let mut engine = Engine::default();
        engine.shaper.is_short_lived = true;
        engine.lay_out_fully(&Request { text, font, spans: &[], settings })
    }
}

/// A size that is not a positive number counts as 0, which takes no room and draws nothing.
pub(super) fn usable_size(asked: Option<f32>, face: &UsedFace) -> f32 {
    let size = asked.or(face.pixel_size).unwrap_or(face.face.natural_size);
    if size > 0.0 { size.min(MAX_SIZE) } else { 0.0 }
}

impl Settings {
    /// With any spacing that is not a number put back to its default.
    #[inline]
    pub fn checked(self) -> Self {
        let or = |value: Vec2, default: Vec2| if value.is_finite() { value } else { default };
        let wrap = if self.wrap.is_nan() { f32::INFINITY } else { self.wrap };
        let box_width = if self.box_width.is_finite() { self.box_width } else { 0.0 };
        Self {
            box_width,
            factors: or(self.factors, Vec2::ONE),
            gaps: or(self.gaps, Vec2::ZERO),
            wrap,
            ..self
        }
    }
}

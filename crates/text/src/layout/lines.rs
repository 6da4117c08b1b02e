//! Breaks shaped paragraphs into lines, puts their glyphs in visual order, and aligns them.

use std::ops::Range;

use koma_math::{Rect, Vec2, vec2};

use super::runs::Styling;
use super::{Glyph, Line, Role, breaks};
use crate::font::Face;
use crate::style::Settings;
use crate::{Align, VAlign};

/// Keeps a line that was measured to fit exactly from wrapping over a rounding error.
const FIT_MARGIN: f32 = 0.01;

pub(super) struct LineBuilder<'a> {
    settings: &'a Settings,
    /// Lines follow the first face alone, so a fallback letter never moves the baseline.
    ascent: f32,
    line_height: f32,
    base_size: f32,
    next_top: f32,
    first_baseline: Option<f32>,
}

impl<'a> LineBuilder<'a> {
    #[inline]
    pub(super) fn new(settings: &'a Settings, face: &Face, base_size: f32) -> Self {
        let Face { ascent, line_height, .. } = *face;
        Self { settings, ascent, line_height, base_size, next_top: 0.0, first_baseline: None }
    }

    /// The paragraph's glyphs are those from `first` on, in text order.
    pub(super) fn add_paragraph(
        &mut self,
        (text, styling): (&str, &Styling),
        paragraph: Range<usize>,
        right_to_left: bool,
        (glyphs, first): (&mut [Glyph], usize),
        lines: &mut Vec<Line>,
    ) {
        let wraps = self.settings.wrap < f32::INFINITY;
        let may_break =
            if wraps { breaks::opportunities(&text[paragraph.clone()]) } else { Vec::new() };
        let may_break_before =
            |glyph: &Glyph| may_break.get(glyph.index() - paragraph.start) == Some(&true);
        let hyphen = |glyph: &Glyph| {
            text[glyph.index()..].starts_with('\u{ad}').then(|| styling.hyphen(glyph))?
        };
        let (mut start, mut start_byte) = (first, paragraph.start);
        loop {
            let hyphen_width =
                |glyph: &Glyph| hyphen(glyph).map(|(.., advance)| advance + self.settings.gaps.x);
            let end = start + self.fitting(&glyphs[start..], may_break_before, hyphen_width);
            let next_byte = glyphs.get(end).map(Glyph::index);
            if next_byte.is_some() {
                let last = &mut glyphs[end - 1];
                if let Some((face, id, advance)) = hyphen(last) {
                    *last = Glyph {
                        face,
                        id,
                        advance: advance + self.settings.gaps.x,
                        role: Role::Ink,
                        ..*last
                    };
                }
                if self.settings.align == Align::Justify {
                    self.justify(&mut glyphs[start..end], text, may_break_before);
                }
            }
            let bytes = start_byte..next_byte.unwrap_or(paragraph.end);
            self.add_line(glyphs, lines, start..end, bytes, (right_to_left, next_byte.is_some()));
            let Some(next_byte) = next_byte else { return };
            (start, start_byte) = (end, next_byte);
        }
    }

    /// How many glyphs go on the line: up to the last break that fits, or else as many whole
    /// clusters as do, and always at least one.
    fn fitting(
        &self,
        glyphs: &[Glyph],
        may_break_before: impl Fn(&Glyph) -> bool,
        hyphen_width: impl Fn(&Glyph) -> Option<f32>,
    ) -> usize {
        let room = self.settings.wrap + FIT_MARGIN + self.settings.gaps.x;
        let (mut width, mut last_break, mut cluster_start) = (0.0, 0, 0);
        for (index, glyph) in glyphs.iter().enumerate() {
            if index > 0 && glyph.byte != glyphs[index - 1].byte {
                cluster_start = index;
                let has_room =
                    || hyphen_width(&glyphs[index - 1]).is_none_or(|hyphen| width + hyphen <= room);
                if may_break_before(glyph) && (last_break == 0 || has_room()) {
                    last_break = index;
                }
            }
            width += advance_at(glyph, width);
            if width > room && glyph.role == Role::Ink && cluster_start > 0 {
                return if last_break > 0 { last_break } else { cluster_start };
            }
        }
        glyphs.len()
    }

    /// Stretches a line to the full width: at its spaces, and between the words of scripts that have none.
    fn justify(&self, glyphs: &mut [Glyph], text: &str, may_break_before: impl Fn(&Glyph) -> bool) {
        let is_ink = |glyph: &Glyph| glyph.role == Role::Ink;
        let (Some(first), Some(last)) =
            (glyphs.iter().position(is_ink), glyphs.iter().rposition(is_ink))
        else {
            return;
        };
        let width = glyphs[..=last].iter().fold(0.0, |pen, glyph| pen + advance_at(glyph, pen))
            - self.settings.gaps.x;
        // What comes before a tab must not move it.
        let first = glyphs[..last]
            .iter()
            .rposition(|glyph| glyph.role == Role::Tab)
            .map_or(first, |tab| first.max(tab + 1));
        let stretches = |own: &Glyph, next: &Glyph| {
            let (before, after) = text.split_at(next.index());
            let is_solid = || {
                before.ends_with(breaks::is_written_solid)
                    || after.starts_with(breaks::is_written_solid)
            };
            own.role == Role::Space
                || (own.byte != next.byte && may_break_before(next) && is_solid())
        };
        let count =
            (first..last).filter(|&index| stretches(&glyphs[index], &glyphs[index + 1])).count();
        for index in first..last {
            if stretches(&glyphs[index], &glyphs[index + 1]) {
                glyphs[index].advance += (self.settings.wrap - width).max(0.0) / count as f32;
            }
        }
    }

    fn add_line(
        &mut self,
        all_glyphs: &mut [Glyph],
        lines: &mut Vec<Line>,
        range: Range<usize>,
        bytes: Range<usize>,
        (right_to_left, wrapped): (bool, bool),
    ) {
        let glyphs = &mut all_glyphs[range.clone()];
        let (mut width, mut inked_width, mut size, mut levels) = (0.0, 0.0, 0.0_f32, 0);
        for glyph in glyphs.iter_mut() {
            glyph.advance = advance_at(glyph, width);
            width += glyph.advance;
            inked_width = if glyph.role == Role::Ink { width } else { inked_width };
            size = if glyph.size > size { glyph.size } else { size };
            levels |= glyph.level;
        }
        if levels != 0 {
            put_in_visual_order(glyphs, right_to_left);
        }
        // The spaces at a wrap hang outside the line, as does the gap after its last letter.
        let hanging = if wrapped || width > self.settings.wrap { width - inked_width } else { 0.0 };
        let shown =
            (width - hanging - if glyphs.is_empty() { 0.0 } else { self.settings.gaps.x }).max(0.0);
        let size = if glyphs.is_empty() { self.base_size } else { size };
        let rect = Rect::new(
            self.settings.line_start(shown, right_to_left),
            self.next_top,
            shown,
            self.line_height * size,
        );

        let mut pen =
            vec2(rect.x - if right_to_left { hanging } else { 0.0 }, rect.y + self.ascent * size);
        self.first_baseline.get_or_insert(pen.y);
        for glyph in glyphs {
            (glyph.pen_x, glyph.position) = (pen.x, glyph.position + pen);
            pen.x += glyph.advance;
        }
        self.next_top += rect.height * self.settings.factors.y + self.settings.gaps.y;
        lines.push(Line { glyphs: range, bytes, rect, right_to_left });
    }

    /// What `add_line` and `finish` do, for a whole text that is one line, of one size, from left to right
    /// and with no tab.
    #[inline]
    pub(super) fn place_alone(self, glyphs: &mut [Glyph], bytes: Range<usize>) -> Line {
        let Self { settings, ascent, line_height, base_size, .. } = self;
        let width = glyphs.iter().fold(0.0, |width, glyph| width + glyph.advance);
        let shown = (width - if glyphs.is_empty() { 0.0 } else { settings.gaps.x }).max(0.0);
        let (height, baseline) = (line_height * base_size, ascent * base_size);
        let lift = match settings.valign {
            VAlign::Baseline => baseline,
            valign => height * valign.share(),
        };
        let rect = Rect::new(settings.line_start(shown, false), 0.0 - lift, shown, height);
        let mut pen = rect.x;
        for glyph in glyphs.iter_mut() {
            (glyph.pen_x, glyph.position) = (pen, vec2(pen, baseline - lift));
            pen += glyph.advance;
        }
        Line { glyphs: 0..glyphs.len(), bytes, rect, right_to_left: false }
    }

    /// Aligns the lines vertically, and returns the box around them.
    #[inline]
    pub(super) fn finish(self, glyphs: &mut [Glyph], lines: &mut [Line]) -> Rect {
        let (min, max) = lines.iter().fold((Vec2::MAX, Vec2::MIN), |(min, max), line| {
            (min.min(line.rect.min()), max.max(line.rect.max()))
        });
        let lift = match self.settings.valign {
            VAlign::Baseline => self.first_baseline.unwrap_or(0.0),
            valign => min.y + (max.y - min.y) * valign.share(),
        };
        if lift != 0.0 {
            glyphs.iter_mut().for_each(|glyph| glyph.position.y -= lift);
            lines.iter_mut().for_each(|line| line.rect.y -= lift);
        }
        Rect::from_corners(min, max).translate((0.0, -lift))
    }
}

/// A tab goes to the next multiple of its own advance.
#[inline]
fn advance_at(glyph: &Glyph, pen: f32) -> f32 {
    match glyph.role {
        Role::Tab if glyph.advance > 0.0 => glyph.advance - pen.rem_euclid(glyph.advance),
        _ => glyph.advance,
    }
}

/// Rules L1 and L2 of the Unicode bidirectional algorithm.
fn put_in_visual_order(glyphs: &mut [Glyph], right_to_left: bool) {
    let mut before_an_end = true;
    for glyph in glyphs.iter_mut().rev() {
        before_an_end = glyph.role == Role::Tab || (before_an_end && glyph.role != Role::Ink);
        if before_an_end {
            glyph.level = right_to_left.into();
        }
    }
    let highest = glyphs.iter().map(|glyph| glyph.level).max().unwrap_or(0);
    for level in (1..=highest).rev() {
        let stretches = glyphs.chunk_by_mut(|a, b| (a.level >= level) == (b.level >= level));
        stretches.filter(|stretch| stretch[0].level >= level).for_each(<[Glyph]>::reverse);
    }
}

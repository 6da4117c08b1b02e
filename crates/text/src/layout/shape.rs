//! Picks the glyphs of a run, and their advances.

use std::ops::Range;
use std::sync::{Arc, Weak};

use harfrust::{
    Buffer, BufferFlags, Direction, Feature, Script, ShapeOptions, ShapePlan, ShaperFont, Tag,
};
use koma_math::{Vec2, vec2};

use super::runs::{Run, Styling, is_invisible};
use super::{Glyph, Role};
use crate::font::{BitmapFont, Face, FaceKind, OutlineFont};
use crate::style::Settings;

/// The distance between tab stops, in multiples of the font size.
const TAB_WIDTH: f32 = 2.0;

/// What the glyphs of a run have in common.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) first_byte: usize,
    pub(super) face: u16,
    pub(super) size: f32,
    pub(super) level: u8,
}

impl Place {
    #[inline]
    fn glyph(self, offset: usize, id: u16, advance: f32, role: Role) -> Glyph {
        let Self { first_byte, face, size, level } = self;
        Glyph {
            position: Vec2::ZERO,
            pen_x: 0.0,
            advance,
            size,
            byte: (first_byte + offset) as u32,
            style: 0,
            face,
            id,
            level,
            role,
        }
    }
}

fn role_of(character: char) -> Role {
    match character {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => Role::Ink,
        _ if character.is_whitespace() => Role::Space,
        _ => Role::Ink,
    }
}

/// Shapes left-to-right ASCII by table lookup. If the text needs more, it adds nothing.
#[inline]
pub(super) fn simply(face: &Face, text: &str, place: Place, glyphs: &mut Vec<Glyph>) -> Option<()> {
    let FaceKind::Outline(font) = &face.kind else {
        let FaceKind::Bitmap(font) = &face.kind else { return None };
        let plain = text
            .bytes()
            .all(|byte| (b' '..=b'~').contains(&byte) && font.ids.contains_key(&byte.into()));
        return plain.then(|| from_pages(font, text, place, glyphs));
    };
    let (table, bytes, first) = (font.simple()?, text.as_bytes(), glyphs.len());
    let scale = place.size / font.units_per_em;
    glyphs.reserve(bytes.len());
    for (offset, &byte) in bytes.iter().enumerate() {
        let Some((id, advance)) = table.glyph(&font.shaper, byte, bytes.get(offset + 1).copied())
        else {
            glyphs.truncate(first);
            return None;
        };
        let role = if byte == b' ' { Role::Space } else { Role::Ink };
        glyphs.push(place.glyph(offset, id, advance as f32 * scale, role));
    }
    Some(())
}

/// A bitmap font has one glyph for each character, and pair kerning. They come in text order.
fn from_pages(font: &BitmapFont, text: &str, place: Place, glyphs: &mut Vec<Glyph>) {
    let mut characters = text.char_indices().peekable();
    while let Some((offset, character)) = characters.next() {
        let kerning = characters
            .peek()
            .and_then(|&(_, next)| font.kerning.get(&(character, next)))
            .unwrap_or(&0.0);
        glyphs.push(match font.ids.get(&character).filter(|_| !is_invisible(character)) {
            Some(&id) => {
                let advance =
                    (font.glyphs[usize::from(id)].advance + kerning) * place.size / font.size;
                place.glyph(offset, id, advance, role_of(character))
            }
            None => place.glyph(offset, 0, 0.0, Role::Nothing),
        });
    }
}

/// Widens each cluster at its right end, so that accents stay over their letters.
#[inline]
pub(super) fn space_letters(left_to_right: &mut [Glyph], settings: &Settings) {
    if !settings.spaces_letters() {
        return;
    }
    for cluster in left_to_right.chunk_by_mut(|a, b| a.byte == b.byte) {
        let width: f32 = cluster.iter().map(|glyph| glyph.advance).sum();
        if let (true, Some(last)) = (width != 0.0, cluster.last_mut()) {
            last.advance += width * (settings.factors.x - 1.0) + settings.gaps.x;
        }
    }
}

struct Plan {
    face: Weak<Face>,
    key: (Script, Direction, bool),
    plan: ShapePlan,
}

#[derive(Default)]
pub(super) struct Shaper {
    buffer: Buffer,
    /// Planning costs more than shaping a line does.
    plans: Vec<Plan>,
}

impl Shaper {
    pub(super) fn forget_dropped_fonts(&mut self) {
        self.plans.retain(|plan| plan.face.strong_count() > 0);
    }

    /// Adds the run's glyphs in text order.
    pub(super) fn shape(
        &mut self,
        text: &str,
        paragraph: &Range<usize>,
        run: &Run,
        styling: &Styling,
        settings: &Settings,
        glyphs: &mut Vec<Glyph>,
    ) {
        let (face, own, first) =
            (&styling.faces[run.face].face, &text[run.bytes.clone()], glyphs.len());
        let place = Place {
            first_byte: run.bytes.start,
            face: run.face as u16,
            size: run.size,
            level: run.level,
        };
        let backward = run.level % 2 == 1;
        if run.control {
            let (advance, role) =
                if own == "\t" { (TAB_WIDTH * run.size, Role::Tab) } else { (0.0, Role::Nothing) };
            return glyphs.push(place.glyph(0, 0, advance, role));
        }
        match &face.kind {
            FaceKind::Bitmap(font) => from_pages(font, own, place, glyphs),
            FaceKind::Outline(_) if !backward && simply(face, own, place, glyphs).is_some() => {}
            FaceKind::Outline(font) => {
                // The neighbours decide how letters at the ends of the run join.
                self.buffer.clear();
                self.buffer.push_str(own);
                self.buffer.set_pre_context(&text[paragraph.start..run.bytes.start]);
                self.buffer.set_post_context(&text[run.bytes.end..paragraph.end]);
                let mut flags = BufferFlags::empty();
                flags.set(BufferFlags::BEGINNING_OF_TEXT, run.bytes.start == paragraph.start);
                self.buffer.set_flags(flags);
                let direction =
                    if backward { Direction::RightToLeft } else { Direction::LeftToRight };
                let key =
                    (run.script.unwrap_or(Script::LATIN), direction, settings.spaces_letters());
                self.shape_buffer(face, font, key);
                self.collect(font, own, place, glyphs);
            }
        }
        let added = &mut glyphs[first..];
        added.iter_mut().for_each(|glyph| glyph.style = styling.style_at(glyph.index()));
        space_letters(added, settings);
        if backward && matches!(face.kind, FaceKind::Outline(_)) {
            added.reverse();
        }
    }

    fn shape_buffer(
        &mut self,
        face: &Arc<Face>,
        font: &OutlineFont,
        key: (Script, Direction, bool),
    ) {
        let (script, direction, spaced) = key;
        // Letters that are spaced apart should not be drawn joined.
        let no_ligatures = [b"liga", b"clig"].map(|tag| Feature::new(Tag::new(tag), 0, ..));
        let features = if spaced { &no_ligatures[..] } else { &[] };
        let known = self
            .plans
            .iter()
            .position(|plan| plan.key == key && plan.face.as_ptr() == Arc::as_ptr(face));
        let index = known.unwrap_or_else(|| {
            let plan = ShapePlan::new(&font.shaper, direction, Some(script), None, features);
            self.plans.push(Plan { face: Arc::downgrade(face), key, plan });
            self.plans.len() - 1
        });
        self.buffer.set_direction(direction);
        self.buffer.set_script(Some(script));
        let options = ShapeOptions::new().plan(Some(&self.plans[index].plan)).features(features);
        if harfrust::shape(&ShaperFont::new(&font.shaper), &mut self.buffer, options).is_err() {
            self.buffer.clear();
        }
    }

    /// Adds the shaped glyphs from left to right.
    fn collect(&self, font: &OutlineFont, text: &str, place: Place, glyphs: &mut Vec<Glyph>) {
        let scale = place.size / font.units_per_em;
        for (info, at) in self.buffer.glyph_infos().iter().zip(self.buffer.glyph_positions()) {
            let offset = info.cluster as usize;
            let character =
                text.get(offset..).and_then(|rest| rest.chars().next()).unwrap_or_default();
            // An accent on a space shares its cluster, but has no advance.
            let role = if at.x_advance == 0 { Role::Ink } else { role_of(character) };
            let glyph =
                place.glyph(offset, info.glyph_id as u16, at.x_advance as f32 * scale, role);
            glyphs.push(Glyph {
                position: vec2(at.x_offset as f32, -at.y_offset as f32) * scale,
                ..glyph
            });
        }
    }
}

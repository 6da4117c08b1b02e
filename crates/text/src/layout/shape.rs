//! Picks the glyphs of a run, and their advances.

use std::ops::Range;

use harfrust::{Buffer, BufferFlags, Direction, Feature, Script};
use koma_math::{Vec2, vec2};
use unicode_segmentation::UnicodeSegmentation;

use super::plans::{Ligatures, PlanKey, Plans, no_ligatures};
use super::quick::{END, script_of};
use super::runs::{Run, Styling, is_invisible};
use super::spacing::{is_joined, space_letters};
use super::{Glyph, Role};
use crate::font::{BitmapFont, FaceKind, OutlineFont, UsedFace};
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
            shared_bytes: 0,
            level,
            role,
        }
    }
}

#[inline]
fn role_of(character: char) -> Role {
    match character {
        ' ' => Role::Space,
        '!'..='~' => Role::Ink,
        '\u{a0}' | '\u{2007}' | '\u{202f}' => Role::Ink,
        _ if character.is_whitespace() => Role::Space,
        _ => Role::Ink,
    }
}

/// The bracket that stands for this one in right-to-left text.
fn mirrored(character: char) -> Option<char> {
    const PAIRS: [char; 10] = ['(', ')', '[', ']', '{', '}', '<', '>', '«', '»'];
    PAIRS.iter().position(|&own| own == character).map(|place| PAIRS[place ^ 1])
}

/// A bitmap font has one glyph for each character, and pair kerning. They come in text order.
fn from_pages(font: &BitmapFont, text: &str, place: Place, glyphs: &mut Vec<Glyph>) {
    let mut characters = text.char_indices().peekable();
    while let Some((offset, character)) = characters.next() {
        let turned = (place.level % 2 == 1).then(|| mirrored(character)).flatten();
        let character = turned.filter(|turned| font.ids.contains_key(turned)).unwrap_or(character);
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

fn plan_key(script: Option<Script>, direction: Direction, settings: &Settings) -> PlanKey {
    let script = script.unwrap_or(Script::LATIN);
    let ligatures = if settings.spaces_letters() && !is_joined(script) {
        Ligatures::Dropped
    } else {
        Ligatures::Kept
    };
    PlanKey { script, direction, language: settings.language, ligatures }
}

#[derive(Default)]
pub(super) struct Shaper {
    buffer: Buffer,
    plans: Plans,
    /// It will shape one text, so tables would not pay.
    pub(super) is_short_lived: bool,
    /// How many runs the full shaper has been given.
    pub(super) full_runs: u64,
}

impl Shaper {
    pub(super) fn forget_dropped_fonts(&mut self) {
        self.plans.forget_dropped_fonts();
    }

    /// Shapes left-to-right text by table lookup. If the text needs more, it adds nothing.
    #[inline]
    pub(super) fn shape_quickly(
        &mut self,
        used: &UsedFace,
        text: &str,
        (place, settings): (Place, &Settings),
        glyphs: &mut Vec<Glyph>,
    ) -> Option<()> {
        let font = match &used.face.kind {
            FaceKind::Outline(font) => font,
            FaceKind::Bitmap(font) => {
                let is_plain = text.chars().all(|character| {
                    script_of(character).is_some() && font.ids.contains_key(&character)
                });
                return is_plain.then(|| from_pages(font, text, place, glyphs));
            }
        };
        let (first, scale) = (glyphs.len(), place.size / font.units_per_em);
        let mut add_run = |start: usize| {
            let (length, script) =
                if text.is_ascii() { (text.len(), None) } else { first_run(&text[start..])? };
            let plan =
                self.plans.get(used, font, plan_key(script, Direction::LeftToRight, settings));
            let (mut characters, mut offset) = (text[start..start + length].chars(), start);
            let mut character = characters.next()?;
            while character != END {
                let next = characters.next().unwrap_or(END);
                let (id, advance) = plan.quick.glyph(font, &plan.recipe, [character, next])?;
                glyphs.push(place.glyph(offset, id, advance as f32 * scale, role_of(character)));
                (offset, character) = (offset + character.len_utf8(), next);
            }
            Some(start + length)
        };
        let mut done = Some(0);
        while let Some(start) = done.filter(|&start| start < text.len()) {
            done = add_run(start);
        }
        if done.is_none() {
            glyphs.truncate(first);
        }
        done.map(drop)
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
        let (used, own, first) = (&styling.faces[run.face], &text[run.bytes.clone()], glyphs.len());
        let place = Place {
            first_byte: run.bytes.start,
            face: run.face as u16,
            size: run.size,
            level: run.level,
        };
        let backward = run.level % 2 == 1;
        if run.control {
            if let Some(width) = styling.styles[styling.style_at(run.bytes.start) as usize].blank {
                // A space has no ink, and as a letter it cannot hang past the end of a line.
                let space = used.face.plain_glyph(' ').map_or(0, |(id, _)| id);
                return glyphs.push(place.glyph(0, space, width, Role::Ink));
            }
            let (advance, role) =
                if own == "\t" { (TAB_WIDTH * run.size, Role::Tab) } else { (0.0, Role::Nothing) };
            return glyphs.push(place.glyph(0, 0, advance, role));
        }
        let may_be_quick = !backward
            && !self.is_short_lived
            && run
                .script
                .is_none_or(|script| first_run(own).is_some_and(|run| run.1 == Some(script)));
        match &used.face.kind {
            FaceKind::Bitmap(font) => from_pages(font, own, place, glyphs),
            FaceKind::Outline(_)
                if may_be_quick
                    && self.shape_quickly(used, own, (place, settings), glyphs).is_some() => {}
            FaceKind::Outline(font) => {
                let direction =
                    if backward { Direction::RightToLeft } else { Direction::LeftToRight };
                let key = plan_key(run.script, direction, settings);
                let around =
                    [&text[paragraph.start..run.bytes.start], &text[run.bytes.end..paragraph.end]];
                self.shape_fully((used, font), (own, around), key, &[]);
                self.collect(font, own, place, glyphs);
                // Where a style changes inside a ligature, its letters are better drawn apart if they can be.
                let parted: Vec<Feature> = (glyphs[first..].iter())
                    .flat_map(|glyph| {
                        styling.changes_within(
                            glyph.index()..glyph.index() + usize::from(glyph.shared_bytes),
                        )
                    })
                    .flat_map(|byte| no_ligatures(Some((byte - run.bytes.start) as u32)))
                    .take(1024)
                    .collect();
                if !parted.is_empty() && key.ligatures == Ligatures::Kept && !is_joined(key.script)
                {
                    glyphs.truncate(first);
                    self.shape_fully(
                        (used, font),
                        (own, around),
                        PlanKey { ligatures: Ligatures::DroppedInParts, ..key },
                        &parted,
                    );
                    self.collect(font, own, place, glyphs);
                }
            }
        }
        let added = &mut glyphs[first..];
        added.iter_mut().for_each(|glyph| glyph.style = styling.style_at(glyph.index()));
        space_letters(added, (text, run.bytes.end), settings);
        if backward && matches!(used.face.kind, FaceKind::Outline(_)) {
            added.reverse();
        }
    }

    /// What is before and after the text decides how the letters at its ends join.
    fn shape_fully(
        &mut self,
        (used, font): (&UsedFace, &OutlineFont),
        (text, [before, after]): (&str, [&str; 2]),
        key: PlanKey,
        in_parts: &[Feature],
    ) {
        self.buffer.clear();
        self.buffer.push_str(text);
        self.buffer.set_pre_context(before);
        self.buffer.set_post_context(after);
        let mut flags = BufferFlags::empty();
        flags.set(BufferFlags::BEGINNING_OF_TEXT, before.is_empty());
        self.buffer.set_flags(flags);
        self.plans.get(used, font, key).recipe.shape(font, &mut self.buffer, in_parts);
        self.full_runs += 1;
    }

    /// Adds the shaped glyphs from left to right.
    fn collect(&self, font: &OutlineFont, text: &str, place: Place, glyphs: &mut Vec<Glyph>) {
        let (first, scale) = (glyphs.len(), place.size / font.units_per_em);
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
        let mut end = text.len();
        let mut note_letters = |cluster: &mut [Glyph]| {
            let start = cluster[0].index() - place.first_byte;
            let letters = text.get(start..std::mem::replace(&mut end, start)).unwrap_or_default();
            if letters.chars().nth(1).is_some() && letters.graphemes(true).nth(1).is_some() {
                cluster
                    .iter_mut()
                    .for_each(|glyph| glyph.shared_bytes = letters.len().try_into().unwrap_or(0));
            }
        };
        // From the last cluster in the text to the first.
        let clusters = glyphs[first..].chunk_by_mut(|a, b| a.byte == b.byte);
        if place.level % 2 == 1 {
            clusters.for_each(&mut note_letters)
        } else {
            clusters.rev().for_each(&mut note_letters)
        }
    }
}

/// The length and script of the text's first run; `None` if that cannot be looked up.
#[inline]
fn first_run(text: &str) -> Option<(usize, Option<Script>)> {
    let mut found = None;
    for (offset, character) in text.char_indices() {
        let script = script_of(character)?;
        if script != Script::COMMON && *found.get_or_insert(script) != script {
            return Some((offset, found));
        }
    }
    Some((text.len(), found))
}

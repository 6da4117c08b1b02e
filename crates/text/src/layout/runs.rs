//! Splits text into runs that have one face, size, script and direction.

use std::ops::Range;

use harfrust::Script;
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};
use unicode_properties::{EmojiStatus, UnicodeEmoji};
use unicode_segmentation::UnicodeSegmentation;

use super::Glyph;
use super::engine::{Request, usable_size};
use crate::font::UsedFace;
use crate::{Font, SpanStyle, TextDirection};

/// The style of every byte, and the faces that the styles use.
pub(super) struct Styling {
    pub(super) faces: Vec<UsedFace>,
    pub(super) styles: Vec<SpanStyle>,
    pub(super) base_size: f32,
    /// For each style, its part of `faces`, which ends with the built-in one.
    chains: Vec<Range<usize>>,
    /// Empty if there are no spans.
    style_of_byte: Vec<u32>,
}

impl Styling {
    /// Where spans overlap, the later wins for whatever it sets.
    pub(super) fn new<'a>(
        request: &Request<'_>,
        text: &str,
        spans: impl Iterator<Item = &'a (Range<usize>, SpanStyle)>,
        built_in: UsedFace,
    ) -> Self {
        let (mut styles, mut style_of_byte) = (vec![SpanStyle::new()], Vec::new());
        for (range, style) in spans {
            style_of_byte.resize(text.len(), 0);
            let bytes =
                style_of_byte.get_mut(range.start..range.end.min(text.len())).unwrap_or_default();
            for same in bytes.chunk_by_mut(|a, b| a == b) {
                styles.push(style.over(&styles[same[0] as usize]));
                same.fill(styles.len() as u32 - 1);
            }
        }

        let mut faces = Vec::new();
        let mut known: Vec<(&Font, Range<usize>)> = Vec::new();
        let chains = styles.iter().map(|style| {
            let font = style.font.as_ref().unwrap_or(request.font);
            let position =
                known.iter().position(|(other, _)| *other == font).unwrap_or_else(|| {
                    let start = faces.len();
                    faces.extend(font.faces().chain([built_in.clone()]));
                    known.push((font, start..faces.len()));
                    known.len() - 1
                });
            known[position].1.clone()
        });
        let chains = chains.collect();
        Self {
            base_size: usable_size(request.settings.size, &faces[0]),
            faces,
            styles,
            chains,
            style_of_byte,
        }
    }

    pub(super) fn style_at(&self, byte: usize) -> u32 {
        self.style_of_byte.get(byte).copied().unwrap_or(0)
    }

    /// The bytes after the first at which the style changes.
    pub(super) fn changes_within(&self, bytes: Range<usize>) -> impl Iterator<Item = usize> {
        bytes.skip(1).filter(|&byte| self.style_at(byte) != self.style_at(byte - 1))
    }

    /// The first byte of each stretch of one style, and that style.
    pub(super) fn runs(&self) -> Vec<(u32, u32)> {
        let stretches = self.style_of_byte.chunk_by(|a, b| a == b);
        stretches
            .scan(0, |start, alike| {
                Some((std::mem::replace(start, *start + alike.len() as u32), alike[0]))
            })
            .collect()
    }

    /// The face, id and advance of the hyphen that a glyph turns into at a break.
    pub(super) fn hyphen(&self, glyph: &Glyph) -> Option<(u16, u16, f32)> {
        let mut faces =
            [usize::from(glyph.face)].into_iter().chain(self.chains[glyph.style as usize].clone());
        faces.find_map(|index| {
            let (id, advance) = self.faces[index].face.plain_glyph('-')?;
            Some((index as u16, id, advance * glyph.size))
        })
    }

    /// The first face that has the whole cluster, or else its first character; or else the built-in
    /// one, whose box marks what is missing.
    fn face_for(&self, cluster: &str, style: usize) -> usize {
        let chain = self.chains[style].clone();
        let needed = || cluster.chars().filter(|&character| !is_invisible(character));
        let has_all =
            |index: &usize| needed().all(|character| self.faces[*index].face.has(character));
        let has_first = |index: &usize| {
            needed().take(1).all(|character| self.faces[*index].face.has(character))
        };
        // Text fonts have plain versions of some emoji, and emoji fonts have pictures of some signs.
        let as_asked = wants_color(cluster).map(|color| {
            chain.clone().filter(|&index| self.faces[index].face.has_color() == color).find(has_all)
        });
        let found = as_asked
            .flatten()
            .or_else(|| chain.clone().find(has_all))
            .or_else(|| chain.clone().find(has_first));
        found.unwrap_or(chain.end - 1)
    }
}

/// Whether a cluster is to be a colour emoji or plain, by Unicode's rules; `None` if that is up to the fonts.
fn wants_color(cluster: &str) -> Option<bool> {
    use EmojiStatus::{
        EmojiPresentation, EmojiPresentationAndEmojiComponent,
        EmojiPresentationAndModifierAndEmojiComponent, EmojiPresentationAndModifierBase,
    };
    if !cluster.contains(|character| character >= '\u{200d}') {
        return None;
    }
    let first = cluster.chars().next().filter(|first| first.is_emoji_char())?;
    // A selector, a keycap, a skin tone or a joiner after it decides.
    let asked = cluster.chars().nth(1).and_then(|second| match second {
        '\u{fe0e}' => Some(false),
        '\u{fe0f}' | '\u{20e3}' | '\u{200d}' | '\u{1f3fb}'..='\u{1f3ff}' => Some(true),
        _ => None,
    });
    let by_default = matches!(
        first.emoji_status(),
        EmojiPresentation
            | EmojiPresentationAndModifierBase
            | EmojiPresentationAndEmojiComponent
            | EmojiPresentationAndModifierAndEmojiComponent
    );
    asked.or(by_default.then_some(true))
}

/// Joiners, direction marks, variation selectors and tags, which need no glyph of their own.
pub(super) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0000}'..='\u{e0fff}')
}

/// The text between line breaks. There is always at least one, and one after a final break.
pub(super) fn paragraphs(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next?;
        let is_break = |(_, character): &(usize, char)| {
            matches!(
                character,
                '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}'
            )
        };
        let found = text[start..]
            .char_indices()
            .find(is_break)
            .map(|(offset, character)| (start + offset, character));
        next = found.map(|(end, character)| {
            end + if text[end..].starts_with("\r\n") { 2 } else { character.len_utf8() }
        });
        Some(start..found.map_or(text.len(), |(end, _)| end))
    })
}

#[derive(Clone, Debug)]
pub(super) struct Run {
    pub(super) bytes: Range<usize>,
    pub(super) face: usize,
    pub(super) size: f32,
    pub(super) level: u8,
    /// `None` while it has held only spaces, digits and the like.
    pub(super) script: Option<Script>,
    /// It is one control character or blank, which is not shaped.
    pub(super) control: bool,
}

/// Calls `each` with the paragraph's runs in text order. Returns whether it reads right to left.
pub(super) fn split(
    text: &str,
    paragraph: Range<usize>,
    (styling, direction): (&Styling, TextDirection),
    mut each: impl FnMut(Run),
) -> bool {
    use BidiClass::{AL, AN, R, RLE, RLI, RLO};
    let own = &text[paragraph.clone()];
    let is_mixed = !own.is_ascii()
        && own
            .chars()
            .any(|character| matches!(bidi_class(character), R | AL | AN | RLE | RLO | RLI));
    let level = match direction {
        TextDirection::Auto => None,
        TextDirection::LeftToRight => Some(Level::ltr()),
        TextDirection::RightToLeft => Some(Level::rtl()),
    };
    let bidi = (is_mixed || direction == TextDirection::RightToLeft)
        .then(|| ParagraphBidiInfo::new(own, level));

    let mut current: Option<Run> = None;
    for (offset, cluster) in own.grapheme_indices(true) {
        let start = paragraph.start + offset;
        let style = styling.style_at(start) as usize;
        let first = cluster.chars().next().unwrap_or_default();
        let is_blank = styling.styles[style].blank.is_some();
        let shared = [Script::COMMON, Script::INHERITED, Script::UNKNOWN];
        let next = Run {
            bytes: start..start + cluster.len(),
            face: styling.face_for(if is_blank { " " } else { cluster }, style),
            size: styling.styles[style]
                .size
                .map_or(styling.base_size, |size| usable_size(Some(size), &styling.faces[0])),
            level: bidi.as_ref().map_or(0, |bidi| bidi.levels[offset].number()),
            script: Some(harfrust::unicode::script(first.into()))
                .filter(|script| !shared.contains(script)),
            control: first.is_control() || is_blank,
        };
        match &mut current {
            Some(run) if run.can_take(&next) => {
                run.bytes.end = next.bytes.end;
                run.script = run.script.or(next.script);
            }
            _ => current.replace(next).into_iter().for_each(&mut each),
        }
    }
    current.into_iter().for_each(each);
    bidi.is_some_and(|bidi| bidi.paragraph_level.is_rtl())
}

impl Run {
    fn can_take(&self, next: &Run) -> bool {
        (self.face, self.size, self.level) == (next.face, next.size, next.level)
            && !(self.control || next.control)
            && self.script.zip(next.script).is_none_or(|(own, other)| own == other)
    }
}

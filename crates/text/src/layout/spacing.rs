//! Extra room between letters.

use harfrust::Script;

use super::Glyph;
use crate::style::Settings;

/// Whether its letters join, or hang from one line, so that a gap would tear a word.
pub(super) fn is_joined(script: Script) -> bool {
    [
        Script::ADLAM,
        Script::ARABIC,
        Script::BENGALI,
        Script::DEVANAGARI,
        Script::GURMUKHI,
        Script::HANIFI_ROHINGYA,
        Script::MANDAIC,
        Script::MONGOLIAN,
        Script::NKO,
        Script::PHAGS_PA,
        Script::SYRIAC,
    ]
    .contains(&script)
}

/// Whether the letters on the two sides of this place in the text must touch.
fn touch_at(text: &str, byte: usize) -> bool {
    let first_joins = |characters: &mut dyn Iterator<Item = char>| {
        let mut letters =
            characters.map(|character| (character, harfrust::unicode::script(character.into())));
        // Accents say nothing of it, and the stroke that stretches Arabic words has no script of its own.
        letters.find(|letter| letter.1 != Script::INHERITED).is_some_and(|(character, script)| {
            character == '\u{640}' || (is_joined(script) && !character.is_numeric())
        })
    };
    let (before, after) = text.split_at(byte);
    !after.starts_with(|next: char| next.is_ascii())
        && first_joins(&mut after.chars())
        && first_joins(&mut before.chars().rev())
}

/// Widens each cluster at its right end, so that accents stay over their letters. `end` is the byte after
/// the last of them.
#[inline]
pub(super) fn space_letters(
    left_to_right: &mut [Glyph],
    (text, end): (&str, usize),
    settings: &Settings,
) {
    if !settings.spaces_letters() {
        return;
    }
    let mut clusters = left_to_right.chunk_by_mut(|a, b| a.byte == b.byte).peekable();
    while let Some(cluster) = clusters.next() {
        let right_end = match cluster[0].level % 2 {
            0 => clusters.peek().map_or(end, |next| next[0].index()),
            _ => cluster[0].index(),
        };
        let width: f32 = cluster.iter().map(|glyph| glyph.advance).sum();
        if let (true, Some(last)) = (width != 0.0 && !touch_at(text, right_end), cluster.last_mut())
        {
            last.advance += width * (settings.factors.x - 1.0) + settings.gaps.x;
        }
    }
}

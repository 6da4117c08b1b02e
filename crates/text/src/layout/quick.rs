//! Shaping by table lookup, with the same result as the full shaper.
//!
//! In Latin, Greek, Cyrillic, Chinese, Japanese and Korean text, most glyphs depend only on their character,
//! and their advances on the next. Each new pair is asked of the full shaper and remembered, unless the font
//! has a rule for it that could look further.

use harfrust::{Buffer, Script};
use rustc_hash::FxHashMap;

use super::plans::Recipe;
use super::rules::Rules;
use crate::font::OutlineFont;

/// Past this the table starts again.
const MAX_PAIRS: usize = 1 << 16;
/// What follows the last character.
pub(super) const END: char = char::MAX;

/// The script of a character that can be looked up, where `COMMON` stands for punctuation and the like.
/// Accents, joiners, emoji and right-to-left letters cannot.
#[inline]
pub(super) fn script_of(character: char) -> Option<Script> {
    match character {
        'a'..='z' | 'A'..='Z' => Some(Script::LATIN),
        ' '..='~' => Some(Script::COMMON),
        '\u{400}'..='\u{481}' => Some(Script::CYRILLIC),
        '\u{4e00}'..='\u{9fff}' => Some(Script::HAN),
        '\u{a0}'..='\u{ac}'
        | '\u{ae}'..='\u{2af}'
        | '\u{386}'..='\u{3ce}'
        | '\u{48a}'..='\u{52f}'
        | '\u{1e00}'..='\u{1eff}'
        | '\u{2010}'..='\u{2027}'
        | '\u{2030}'..='\u{203a}'
        | '\u{20a0}'..='\u{20bf}'
        | '\u{2116}'
        | '\u{2190}'..='\u{2193}'
        | '\u{2212}'
        | '\u{3000}'..='\u{301f}'
        | '\u{3041}'..='\u{3096}'
        | '\u{30a0}'..='\u{30ff}'
        | '\u{ac00}'..='\u{d7a3}'
        | '\u{ff01}'..='\u{ff5e}' => Some(harfrust::unicode::script(character.into()))
            .filter(|script| *script != Script::UNKNOWN),
        _ => None,
    }
}

const RECENT: usize = 512;

pub(super) struct Quick {
    /// Pairs from the table, each in the place that its key chooses.
    recent: Box<[(u64, u16, i32); RECENT]>,
    /// The id and advance of the first of each pair, in font units; `None` if they need more.
    pairs: FxHashMap<u64, Option<(u16, i32)>>,
    /// Read when first needed. It is then `None` for a font that is left to the full shaper.
    rules: Option<Option<Rules>>,
}

impl Default for Quick {
    fn default() -> Self {
        Self {
            recent: Box::new([(u64::MAX, 0, 0); RECENT]),
            pairs: FxHashMap::default(),
            rules: None,
        }
    }
}

impl Quick {
    #[inline]
    pub(super) fn glyph(
        &mut self,
        font: &OutlineFont,
        recipe: &Recipe,
        pair: [char; 2],
    ) -> Option<(u16, i32)> {
        let key = u64::from(pair[0]) << 32 | u64::from(pair[1]);
        let place = (pair[0] as usize * 23 + pair[1] as usize) % RECENT;
        if self.recent[place].0 != key {
            let (id, advance) = self.look_up(font, recipe, pair, key)?;
            self.recent[place] = (key, id, advance);
        }
        Some((self.recent[place].1, self.recent[place].2))
    }

    #[cold]
    fn look_up(
        &mut self,
        font: &OutlineFont,
        recipe: &Recipe,
        pair: [char; 2],
        key: u64,
    ) -> Option<(u16, i32)> {
        if let Some(known) = self.pairs.get(&key) {
            return *known;
        }
        let glyph = self.work_out(font, recipe, pair);
        if self.pairs.len() == MAX_PAIRS {
            self.pairs.clear();
        }
        self.pairs.insert(key, glyph);
        glyph
    }

    fn work_out(
        &mut self,
        font: &OutlineFont,
        recipe: &Recipe,
        [first, next]: [char; 2],
    ) -> Option<(u16, i32)> {
        script_of(first)?;
        // Alone, neither may have a rule of its own.
        let [own, after] = match next {
            END => [None; 2],
            _ => [
                Some(self.glyph(font, recipe, [first, END])?),
                Some(self.glyph(font, recipe, [next, END])?),
            ],
        };
        let tables = font.tables()?;
        let rules = self
            .rules
            .get_or_insert_with(|| Rules::new(&tables, &font.shaper, &recipe.features))
            .as_ref()?;
        if rules.may_reach_past(&tables, first, Some(next).filter(|_| next != END))? {
            return None;
        }

        let mut buffer = Buffer::new();
        [first, next]
            .into_iter()
            .zip(0..)
            .filter(|own| own.0 != END)
            .for_each(|(character, cluster)| buffer.push(character.into(), cluster));
        recipe.shape(font, &mut buffer, &[]);
        let mut glyphs =
            buffer.glyph_infos().iter().zip(buffer.glyph_positions()).map(|(info, at)| {
                (at.x_offset == 0 && at.y_offset == 0)
                    .then_some((info.glyph_id as u16, at.x_advance))
            });
        let glyph = glyphs.next()??;
        let is_plain =
            own.is_none_or(|own| own.0 == glyph.0) && glyphs.eq(after.map(Some)) && glyph.1 != 0;
        is_plain.then_some(glyph)
    }
}

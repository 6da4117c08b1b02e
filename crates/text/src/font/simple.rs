//! Shaping of plain ASCII by table lookup, with the same result as the full shaper.
//!
//! The font's rules are read once to find the characters and pairs that anything more than pair
//! kerning could touch. Text with none of those is glyph, advance and kerning. The kerning itself
//! is asked of the full shaper, a pair at a time, and remembered.

use std::sync::atomic::{AtomicI32, Ordering};

use harfrust::{Buffer, Direction, Script, ShapeOptions, ShapePlan, ShaperFont};
use ttf_parser::gdef::GlyphClass;
use ttf_parser::gpos::PositioningSubtable;
use ttf_parser::gsub::SubstitutionSubtable;
use ttf_parser::opentype_layout::{
    ChainedContextLookup, ClassDefinition, Coverage, LayoutTable, Lookup,
};
use ttf_parser::{Face, GlyphId, LazyArray16, Tag};

/// Space to tilde.
const COUNT: usize = 95;
const UNKNOWN: i32 = i32::MIN;
const COMPLEX: i32 = i32::MIN + 1;

/// The features that HarfBuzz applies to left-to-right Latin unless told otherwise.
const DEFAULT_FEATURES: [&[u8; 4]; 20] = [
    b"abvm", b"blwm", b"calt", b"ccmp", b"clig", b"curs", b"dist", b"kern", b"liga", b"locl",
    b"ltra", b"ltrm", b"mark", b"mkmk", b"rand", b"rclt", b"rlig", b"rvrn", b"Harf", b"HARF",
];

pub(crate) struct SimpleShaper {
    /// The id and advance of each character that is simple by itself.
    glyphs: [Option<(u16, i32)>; COUNT],
    /// What to add to the first one's advance, or `UNKNOWN` or `COMPLEX`.
    pairs: [[AtomicI32; COUNT]; COUNT],
    plan: ShapePlan,
}

impl SimpleShaper {
    pub(super) fn new(tables: &Face<'_>, font: &harfrust::Font) -> Option<Box<Self>> {
        let has_table = |tag: &[u8; 4]| tables.raw_face().table(Tag::from_bytes(tag)).is_some();
        // Apple's tables, and features that depend on the instance, are left to the full shaper.
        let variations = font.feature_variations();
        if [b"morx", b"mort", b"kerx", b"trak"].into_iter().any(has_table)
            || variations.gsub.or(variations.gpos).is_some()
        {
            return None;
        }
        let ids: [_; COUNT] =
            std::array::from_fn(|index| tables.glyph_index(char::from(b' ' + index as u8)));
        let mut shaper = Box::new(Self {
            glyphs: [None; COUNT],
            pairs: [const { [const { AtomicI32::new(UNKNOWN) }; COUNT] }; COUNT],
            plan: ShapePlan::new(font, Direction::LeftToRight, Some(Script::LATIN), None, &[]),
        });
        for (index, id) in ids.into_iter().enumerate() {
            // Rules can look past a glyph of any other class, to a third one.
            let class = |id: GlyphId| tables.tables().gdef.and_then(|gdef| gdef.glyph_class(id));
            let is_base = |id: &GlyphId| class(*id).is_none_or(|class| class == GlyphClass::Base);
            let alone = shaper.shape_fully(font, &[index]);
            shaper.glyphs[index] = id
                .filter(is_base)
                .and_then(|id| alone?.pop().filter(|glyph| glyph.0 == id.0 && id.0 != 0));
        }
        Rules { ids, shaper: &mut shaper }.rule_out_complex(tables);
        Some(shaper)
    }

    /// The id and advance, in font units, of `byte` when `next` follows it; `None` if they are not
    /// simple.
    #[inline]
    pub(crate) fn glyph(
        &self,
        font: &harfrust::Font,
        byte: u8,
        next: Option<u8>,
    ) -> Option<(u16, i32)> {
        let index = |byte: u8| usize::from(byte.wrapping_sub(b' '));
        let (id, advance) = (*self.glyphs.get(index(byte))?)?;
        let Some(next) = next else { return Some((id, advance)) };
        let pair = self.pairs[index(byte)].get(index(next))?;
        let kerning = match pair.load(Ordering::Relaxed) {
            UNKNOWN => {
                let kerning =
                    self.find_kerning(font, [index(byte), index(next)]).unwrap_or(COMPLEX);
                pair.store(kerning, Ordering::Relaxed);
                kerning
            }
            known => known,
        };
        (kerning != COMPLEX).then(|| (id, advance + kerning))
    }

    #[cold]
    fn find_kerning(&self, font: &harfrust::Font, pair: [usize; 2]) -> Option<i32> {
        let (first, second) = (self.glyphs[pair[0]]?, self.glyphs[pair[1]]?);
        let [(id, advance), after] = self.shape_fully(font, &pair)?[..] else { return None };
        (id == first.0 && after == second).then_some(advance - first.1)
    }

    /// Ids and advances, or `None` if any glyph is shifted from its pen.
    fn shape_fully(&self, font: &harfrust::Font, indices: &[usize]) -> Option<Vec<(u16, i32)>> {
        let mut buffer = Buffer::new();
        indices
            .iter()
            .zip(0..)
            .for_each(|(&index, cluster)| buffer.push(u32::from(b' ') + index as u32, cluster));
        buffer.set_direction(Direction::LeftToRight);
        buffer.set_script(Some(Script::LATIN));
        harfrust::shape(
            &ShaperFont::new(font),
            &mut buffer,
            ShapeOptions::new().plan(Some(&self.plan)),
        )
        .ok()?;
        let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
        glyphs
            .map(|(info, at)| {
                (at.x_offset == 0 && at.y_offset == 0)
                    .then_some((info.glyph_id as u16, at.x_advance))
            })
            .collect()
    }
}

/// Finds the rules that look at more than two glyphs. Those that look at one or two show up when a
/// character or pair is shaped.
struct Rules<'a> {
    ids: [Option<GlyphId>; COUNT],
    shaper: &'a mut SimpleShaper,
}

impl Rules<'_> {
    fn rule_out_complex(&mut self, tables: &Face<'_>) {
        for subtable in
            default_lookups(tables.tables().gsub).flat_map(|lookup| lookup.subtables.into_iter())
        {
            match subtable {
                SubstitutionSubtable::Ligature(ligatures) => self.ligatures(ligatures),
                SubstitutionSubtable::ChainContext(chain) => self.chain(chain),
                // A substitution that another undoes would not show, so these count as well.
                other => self.rule_out(other.coverage()),
            }
        }
        for subtable in
            default_lookups(tables.tables().gpos).flat_map(|lookup| lookup.subtables.into_iter())
        {
            match subtable {
                PositioningSubtable::ChainContext(chain) => self.chain(chain),
                PositioningSubtable::Context(context) => self.rule_out(context.coverage()),
                PositioningSubtable::Cursive(cursive) => self.rule_out(cursive.coverage),
                _ => {}
            }
        }
    }

    fn known(&self) -> impl Iterator<Item = (usize, GlyphId)> + use<> {
        self.ids.into_iter().enumerate().filter_map(|(index, id)| Some((index, id?)))
    }

    fn rule_out(&mut self, coverage: Coverage<'_>) {
        for (index, _) in self.known().filter(|(_, id)| coverage.contains(*id)) {
            self.shaper.glyphs[index] = None;
        }
    }

    fn ligatures(&mut self, table: ttf_parser::gsub::LigatureSubstitution<'_>) {
        for (first, id) in self.known() {
            let set = table.coverage.get(id).and_then(|index| table.ligature_sets.get(index));
            for ligature in set.into_iter().flatten() {
                for (second, _) in
                    self.known().filter(|(_, id)| ligature.components.get(0) == Some(*id))
                {
                    self.shaper.pairs[first][second].store(COMPLEX, Ordering::Relaxed);
                }
            }
        }
    }

    /// Most such rules need an accent or the like beside the letter, and so never match ASCII.
    fn chain(&mut self, chain: ChainedContextLookup<'_>) {
        for (index, id) in self.known() {
            if chain.coverage().get(id).is_some_and(|covered| self.can_start(chain, id, covered)) {
                self.shaper.glyphs[index] = None;
            }
        }
    }

    /// Whether a rule that starts at this glyph could match with only ASCII around it.
    fn can_start(&self, chain: ChainedContextLookup<'_>, first: GlyphId, covered: u16) -> bool {
        match chain {
            ChainedContextLookup::Format1 { sets, .. } => {
                let all_known = |ids: LazyArray16<'_, u16>| {
                    ids.into_iter().all(|id| self.ids.contains(&Some(GlyphId(id))))
                };
                let mut rules = sets.get(covered).into_iter().flatten();
                rules.any(|rule| {
                    all_known(rule.backtrack) && all_known(rule.input) && all_known(rule.lookahead)
                })
            }
            ChainedContextLookup::Format2 {
                backtrack_classes,
                input_classes,
                lookahead_classes,
                sets,
                ..
            } => {
                let all_known = |wanted: LazyArray16<'_, u16>, classes: ClassDefinition<'_>| {
                    wanted
                        .into_iter()
                        .all(|class| self.known().any(|(_, id)| classes.get(id) == class))
                };
                sets.get(input_classes.get(first)).into_iter().flatten().any(|rule| {
                    all_known(rule.backtrack, backtrack_classes)
                        && all_known(rule.input, input_classes)
                        && all_known(rule.lookahead, lookahead_classes)
                })
            }
            ChainedContextLookup::Format3 {
                backtrack_coverages,
                input_coverages,
                lookahead_coverages,
                ..
            } => {
                let mut places = [backtrack_coverages, input_coverages, lookahead_coverages]
                    .into_iter()
                    .flatten();
                places.all(|coverage| self.known().any(|(_, id)| coverage.contains(id)))
            }
        }
    }
}

/// The lookups of the language system that HarfBuzz picks for Latin with no language set.
fn default_lookups(table: Option<LayoutTable<'_>>) -> impl Iterator<Item = Lookup<'_>> {
    table.into_iter().flat_map(|table| {
        let script = [b"latn", b"DFLT", b"dflt"]
            .into_iter()
            .find_map(|tag| table.scripts.find(Tag::from_bytes(tag)));
        let language = script.and_then(|script| {
            script.languages.find(Tag::from_bytes(b"dflt")).or(script.default_language)
        });
        let features = language.into_iter().flat_map(move |language| {
            let listed = language
                .feature_indices
                .into_iter()
                .filter_map(move |index| table.features.get(index));
            let required = language.required_feature.and_then(|index| table.features.get(index));
            listed
                .filter(|feature| DEFAULT_FEATURES.contains(&&feature.tag.to_bytes()))
                .chain(required)
        });
        features
            .flat_map(|feature| feature.lookup_indices)
            .filter_map(move |index| table.lookups.get(index))
    })
}

#[cfg(test)]
mod tests {
    use crate::font::{Face, FaceKind};

    #[test]
    fn scores_are_simple_and_ligatures_are_not() {
        let face = Face::built_in();
        let FaceKind::Outline(font) = &face.kind else { unreachable!() };
        let is_simple = |text: &[u8]| {
            let glyph = |index: usize| {
                font.simple()?.glyph(&font.shaper, text[index], text.get(index + 1).copied())
            };
            (0..text.len()).all(|index| glyph(index).is_some())
        };
        for pair in b"Score 1234567890, Time 12:30, 3 lives left!".windows(2) {
            assert!(is_simple(pair), "{}", pair.escape_ascii());
        }
        assert!(!is_simple(b"fire") && !is_simple(b"a\tb") && !is_simple("é".as_bytes()));
    }
}

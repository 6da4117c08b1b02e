//! Finds the rules of a font that look at more than two glyphs. Those that look at one or two show up when a
//! pair is shaped. Wherever there is doubt, a rule counts.

use harfrust::Feature;
use ttf_parser::gdef::GlyphClass;
use ttf_parser::gpos::PositioningSubtable;
use ttf_parser::gsub::{SingleSubstitution, SubstitutionSubtable};
use ttf_parser::opentype_layout::{ChainedContextLookup, Coverage, LayoutTable, LookupSubtable};
use ttf_parser::{Face, GlyphId, Tag};

/// The features that HarfBuzz applies to simple left-to-right scripts unless told otherwise.
const DEFAULT_FEATURES: [&[u8; 4]; 20] = [
    b"abvm", b"blwm", b"calt", b"ccmp", b"clig", b"curs", b"dist", b"kern", b"liga", b"locl",
    b"ltra", b"ltrm", b"mark", b"mkmk", b"rand", b"rclt", b"rlig", b"rvrn", b"Harf", b"HARF",
];

/// The lookups that may apply, in any script or language, in order.
pub(super) struct Rules {
    substitutions: Vec<u16>,
    positionings: Vec<u16>,
}

/// Each glyph that a character may be at some point of shaping.
type Forms = Vec<GlyphId>;

impl Rules {
    /// `None` for Apple's tables, and for features that depend on the instance.
    pub(super) fn new(
        tables: &Face<'_>,
        font: &harfrust::Font,
        chosen: &[Feature],
    ) -> Option<Self> {
        let has_table = |tag: &[u8; 4]| tables.raw_face().table(Tag::from_bytes(tag)).is_some();
        let variations = font.feature_variations();
        let is_special = [b"morx", b"mort", b"kerx", b"trak"].into_iter().any(has_table)
            || variations.gsub.or(variations.gpos).is_some();
        let is_on = |tag: Tag| match chosen
            .iter()
            .rfind(|feature| feature.tag.to_be_bytes() == tag.to_bytes())
        {
            Some(feature) => feature.value != 0,
            None => DEFAULT_FEATURES.contains(&&tag.to_bytes()),
        };
        let lookups = |table: Option<LayoutTable<'_>>| {
            let Some(table) = table else { return Vec::new() };
            let languages = table
                .scripts
                .into_iter()
                .flat_map(|script| script.languages.into_iter().chain(script.default_language));
            let required =
                languages.filter_map(|language| table.features.get(language.required_feature?));
            let features =
                table.features.into_iter().filter(|feature| is_on(feature.tag)).chain(required);
            let indices: std::collections::BTreeSet<u16> =
                features.flat_map(|feature| feature.lookup_indices).collect();
            indices.into_iter().collect()
        };
        (!is_special).then(|| Self {
            substitutions: lookups(tables.tables().gsub),
            positionings: lookups(tables.tables().gpos),
        })
    }

    /// With no `next`, whether a rule needs no neighbour of `first` to look further. `None` if the font
    /// lacks one of them, or rules can look past it.
    pub(super) fn may_reach_past(
        &self,
        tables: &Face<'_>,
        first: char,
        next: Option<char>,
    ) -> Option<bool> {
        let own = self.forms(tables, first)?;
        let next = next.map_or(Some(Forms::new()), |next| self.forms(tables, next))?;
        let covers = |coverage: Coverage<'_>| own.iter().any(|&id| coverage.contains(id));
        let substitutes =
            subtables(tables.tables().gsub, &self.substitutions).any(|subtable| match subtable {
                SubstitutionSubtable::Single(_) => false,
                SubstitutionSubtable::Ligature(table) => {
                    let sets = own
                        .iter()
                        .filter_map(|&id| table.ligature_sets.get(table.coverage.get(id)?));
                    sets.flatten().any(|ligature| {
                        ligature.components.get(0).is_none_or(|second| next.contains(&second))
                    })
                }
                SubstitutionSubtable::ChainContext(chain) => chain_may_match(chain, &own, &next),
                other => covers(other.coverage()),
            });
        let positions =
            subtables(tables.tables().gpos, &self.positionings).any(|subtable| match subtable {
                PositioningSubtable::ChainContext(chain) => chain_may_match(chain, &own, &next),
                PositioningSubtable::Context(context) => covers(context.coverage()),
                PositioningSubtable::Cursive(cursive) => covers(cursive.coverage),
                _ => false,
            });
        Some(substitutes || positions)
    }

    fn forms(&self, tables: &Face<'_>, character: char) -> Option<Forms> {
        let mut forms = vec![tables.glyph_index(character).filter(|id| id.0 != 0)?];
        for subtable in subtables(tables.tables().gsub, &self.substitutions) {
            let SubstitutionSubtable::Single(single) = subtable else { continue };
            for index in 0..forms.len() {
                let substitute =
                    single.coverage().get(forms[index]).and_then(|covered| match single {
                        SingleSubstitution::Format1 { delta, .. } => {
                            Some(GlyphId(forms[index].0.wrapping_add_signed(delta)))
                        }
                        SingleSubstitution::Format2 { substitutes, .. } => substitutes.get(covered),
                    });
                forms.extend(substitute.filter(|id| !forms.contains(id)));
            }
            forms.get(64).is_none().then_some(())?;
        }
        let class = |id: GlyphId| tables.tables().gdef.and_then(|gdef| gdef.glyph_class(id));
        forms
            .iter()
            .all(|&id| class(id).is_none_or(|class| class == GlyphClass::Base))
            .then_some(forms)
    }
}

fn subtables<'a, T: LookupSubtable<'a>>(
    table: Option<LayoutTable<'a>>,
    indices: &[u16],
) -> impl Iterator<Item = T> {
    indices
        .iter()
        .filter_map(move |&index| table?.lookups.get(index))
        .flat_map(|lookup| lookup.subtables.into_iter())
}

/// Whether a rule could match with these two side by side. Each rule is tested by one neighbour of its first
/// glyph: the next, or the one before if it looks at none after.
fn chain_may_match(chain: ChainedContextLookup<'_>, first: &Forms, second: &Forms) -> bool {
    let any_rule = |anchors: &Forms, is_second: bool| {
        // Given whether the rule's place before, and its place after, admit each of the other's forms.
        let decide = |before: Option<&dyn Fn(GlyphId) -> bool>,
                      after: Option<&dyn Fn(GlyphId) -> bool>| match (
            before, after,
        ) {
            (_, Some(admits)) => !is_second && second.iter().any(|&id| admits(id)),
            (Some(admits), None) => is_second && first.iter().any(|&id| admits(id)),
            (None, None) => true,
        };
        anchors.iter().filter_map(|&id| Some((id, chain.coverage().get(id)?))).any(
            |(id, covered)| match chain {
                ChainedContextLookup::Format1 { sets, .. } => {
                    sets.get(covered).into_iter().flatten().any(|rule| {
                        let [before, after] =
                            [rule.backtrack.get(0), rule.input.get(0).or(rule.lookahead.get(0))]
                                .map(|wanted| {
                                    wanted.map(|wanted| move |id: GlyphId| id.0 == wanted)
                                });
                        decide(
                            before.as_ref().map(|test| test as _),
                            after.as_ref().map(|test| test as _),
                        )
                    })
                }
                ChainedContextLookup::Format2 {
                    backtrack_classes,
                    input_classes,
                    lookahead_classes,
                    sets,
                    ..
                } => sets.get(input_classes.get(id)).into_iter().flatten().any(|rule| {
                    let after = rule
                        .input
                        .get(0)
                        .zip(Some(input_classes))
                        .or(rule.lookahead.get(0).zip(Some(lookahead_classes)));
                    let [before, after] =
                        [rule.backtrack.get(0).zip(Some(backtrack_classes)), after].map(|place| {
                            place
                                .map(|(class, classes)| move |id: GlyphId| classes.get(id) == class)
                        });
                    decide(
                        before.as_ref().map(|test| test as _),
                        after.as_ref().map(|test| test as _),
                    )
                }),
                ChainedContextLookup::Format3 {
                    backtrack_coverages,
                    input_coverages,
                    lookahead_coverages,
                    ..
                } => {
                    let [before, after] = [
                        backtrack_coverages.get(0),
                        input_coverages.get(0).or(lookahead_coverages.get(0)),
                    ]
                    .map(|coverage| {
                        coverage.map(|coverage| move |id: GlyphId| coverage.contains(id))
                    });
                    decide(
                        before.as_ref().map(|test| test as _),
                        after.as_ref().map(|test| test as _),
                    )
                }
            },
        )
    };
    any_rule(first, false) || any_rule(second, true)
}

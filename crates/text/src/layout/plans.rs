//! The shaper's plans, which cost more to make than shaping a line does.

use std::sync::{Arc, Weak};

use harfrust::{Buffer, Direction, Feature, Script, ShapeOptions, ShapePlan, ShaperFont, Tag};

use super::quick::Quick;
use crate::font::{Face, OutlineFont, UsedFace};
use crate::style::Language;

const MAX_PLANS: usize = 128;

/// What becomes of the ligatures that a script does not require.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ligatures {
    Kept,
    /// Letters that are spaced apart should not be drawn joined.
    Dropped,
    /// Only in some parts of the text.
    DroppedInParts,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct PlanKey {
    pub(super) script: Script,
    pub(super) direction: Direction,
    pub(super) language: Language,
    pub(super) ligatures: Ligatures,
}

pub(super) struct Plan {
    face: Weak<Face>,
    of_font: Option<Arc<[Feature]>>,
    pub(super) recipe: Recipe,
    pub(super) quick: Quick,
}

pub(super) struct Recipe {
    key: PlanKey,
    /// Those that hold for all of the text.
    pub(super) features: Vec<Feature>,
    plan: ShapePlan,
}

/// For the whole text, or else for the letter at one byte.
pub(super) fn no_ligatures(byte: Option<u32>) -> [Feature; 4] {
    let (start, end) = byte.map_or((0, u32::MAX), |byte| (byte, byte + 1));
    [b"liga", b"clig", b"dlig", b"hlig"].map(|tag| Feature {
        tag: Tag::new(tag),
        value: 0,
        start,
        end,
    })
}

impl Recipe {
    /// Leaves the buffer empty if it cannot be shaped.
    pub(super) fn shape(&self, font: &OutlineFont, buffer: &mut Buffer, in_parts: &[Feature]) {
        buffer.set_direction(self.key.direction);
        buffer.set_script(Some(self.key.script));
        buffer.set_language(self.plan.language().cloned());
        let joined = (!in_parts.is_empty()).then(|| [&self.features, in_parts].concat());
        let options = ShapeOptions::new()
            .plan(Some(&self.plan))
            .features(joined.as_ref().unwrap_or(&self.features));
        if harfrust::shape(&ShaperFont::new(&font.shaper), buffer, options).is_err() {
            buffer.clear();
        }
    }
}

#[derive(Default)]
pub(super) struct Plans(Vec<Plan>);

impl Plans {
    pub(super) fn forget_dropped_fonts(&mut self) {
        self.0.retain(|plan| plan.face.strong_count() > 0);
    }

    #[inline]
    pub(super) fn get(&mut self, used: &UsedFace, font: &OutlineFont, key: PlanKey) -> &mut Plan {
        let is_wanted = |plan: &Plan| {
            plan.face.as_ptr() == Arc::as_ptr(&used.face)
                && plan.recipe.key == key
                && plan.of_font == used.features
        };
        match self.0.iter().position(is_wanted) {
            Some(index) => &mut self.0[index],
            None => self.add(used, font, key),
        }
    }

    #[cold]
    fn add(&mut self, used: &UsedFace, font: &OutlineFont, key: PlanKey) -> &mut Plan {
        // The font's own choices come last, and so win.
        let dropped = (key.ligatures == Ligatures::Dropped).then(|| no_ligatures(None));
        let features: Vec<_> = dropped
            .into_iter()
            .flatten()
            .chain(used.features.iter().flat_map(|own| own.iter().copied()))
            .collect();
        let in_parts = (key.ligatures == Ligatures::DroppedInParts).then(|| no_ligatures(Some(0)));
        let planned: Vec<_> =
            features.iter().copied().chain(in_parts.into_iter().flatten()).collect();
        let language = key.language.for_shaper();
        let plan = ShapePlan::new(
            &font.shaper,
            key.direction,
            Some(key.script),
            language.as_ref(),
            &planned,
        );
        if self.0.len() == MAX_PLANS {
            self.0.remove(0);
        }
        let (face, of_font) = (Arc::downgrade(&used.face), used.features.clone());
        self.0.push_mut(Plan {
            face,
            of_font,
            recipe: Recipe { key, features, plan },
            quick: Quick::default(),
        })
    }
}

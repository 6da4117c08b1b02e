//! Keeps the layouts of the texts that showed in the last frame.

use std::sync::Arc;

use koma_gfx::{Align, Font, Gfx, TextDirection, TextDraw, TextLayout};
use rustc_hash::FxHashMap;
use unicode_bidi::{BidiClass, bidi_class};

use crate::tree::hash;

pub(crate) fn has_right_to_left(text: &str) -> bool {
    !text.is_ascii()
        && text.chars().any(|letter| matches!(bidi_class(letter), BidiClass::R | BidiClass::AL))
}

#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub(crate) size: f32,
    pub(crate) wrap: f32,
    /// From 0 for the left to 1.
    pub(crate) across: f32,
    /// A sentence that starts with a name in Latin letters still runs from the right.
    pub(crate) prefers_right_to_left: bool,
}

impl Setting {
    fn align(self) -> Align {
        match self.across {
            ..0.25 => Align::Left,
            0.75.. => Align::Right,
            _ => Align::Center,
        }
    }

    pub(crate) fn apply<'a>(self, draw: TextDraw<'a>, text: &str) -> TextDraw<'a> {
        let is_backward = self.prefers_right_to_left && has_right_to_left(text);
        let direction = if is_backward { TextDirection::RightToLeft } else { TextDirection::Auto };
        draw.size(self.size).wrap(self.wrap).align(self.align()).direction(direction)
    }
}

#[derive(Default)]
pub(crate) struct Texts {
    /// Each with whether it has been asked for in this frame.
    layouts: FxHashMap<u64, (Arc<TextLayout>, bool)>,
    pub(crate) font: Font,
    version: u64,
}

impl Texts {
    pub(crate) fn set_font(&mut self, font: &Font) {
        if (font, font.version()) != (&self.font, self.version) {
            (self.font, self.version) = (font.clone(), font.version());
            self.layouts.clear();
        }
    }

    pub(crate) fn plain(&mut self, gfx: &mut Gfx, text: &str, setting: Setting) -> Arc<TextLayout> {
        self.get((hash(text), text), setting, |font| {
            setting.apply(gfx.text(text, (0.0, 0.0)).font(font), text).layout()
        })
    }

    pub(crate) fn get(
        &mut self,
        (key, text): (u64, &str),
        setting: Setting,
        make: impl FnOnce(&Font) -> TextLayout,
    ) -> Arc<TextLayout> {
        let key = hash((
            key,
            setting.size.to_bits(),
            setting.wrap.to_bits(),
            setting.align(),
            setting.prefers_right_to_left,
        ));
        if let Some((layout, is_used)) =
            self.layouts.get_mut(&key).filter(|(layout, _)| layout.text() == text)
        {
            *is_used = true;
            return layout.clone();
        }
        let layout = Arc::new(make(&self.font));
        self.layouts.insert(key, (layout.clone(), true));
        layout
    }

    pub(crate) fn end_frame(&mut self) {
        self.layouts.retain(|_, (_, is_used)| std::mem::take(is_used));
    }
}

//! How far each scrolling area is scrolled. That is an `f64`, since a long list is millions of pixels.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::tree::Id;

/// Past this many, those that do not show are forgotten.
const REMEMBERED: usize = 256;
/// Rows that are built beyond the view, for the focus to move to.
const SPARE_ROWS: f64 = 3.0;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scroll {
    pub(crate) offset: f64,
    target: f64,
    /// Of a finger that has let go.
    pub(crate) speed: f32,
    pub(crate) most: f64,
    /// The largest that a list's cells have been, so that it keeps its size as they pass.
    pub(crate) cell: [f32; 2],
    is_shown: bool,
}

impl Scroll {
    pub(crate) fn set_most(&mut self, most: f64) {
        self.most = most.max(0.0);
        (self.offset, self.target) = (self.offset.min(self.most), self.target.min(self.most));
    }

    pub(crate) fn glide_by(&mut self, distance: f64) {
        (self.target, self.speed) = ((self.target + distance).clamp(0.0, self.most), 0.0);
    }

    pub(crate) fn jump_to(&mut self, offset: f64) {
        self.offset = offset.clamp(0.0, self.most);
        self.target = self.offset;
    }

    /// Glides to this far from where it is, with no more than `lag` of that left to go.
    pub(crate) fn reveal(&mut self, distance: f32, lag: f32) {
        self.jump_to(self.offset + f64::from(distance - distance.clamp(-lag, lag)));
        self.glide_by(distance.clamp(-lag, lag).into());
    }

    pub(crate) fn rows_to_build(
        &self,
        rows: usize,
        gap: f32,
        height: f32,
        em: f32,
    ) -> Range<usize> {
        // Until a row has been measured, it may be as low as small text.
        let pitch =
            f64::from(if self.cell[1] > 0.0 { self.cell[1] } else { em / 2.0 } + gap).max(1.0);
        let in_view = (f64::from(height) / pitch).ceil();
        let first = (self.offset / pitch).floor().min(rows as f64 - in_view);
        (first - SPARE_ROWS) as usize..((first + in_view + SPARE_ROWS + 1.0) as usize).min(rows)
    }
}

#[derive(Default)]
pub(crate) struct Scrolls(FxHashMap<Id, Scroll>);

impl Scrolls {
    pub(crate) fn of(&mut self, id: Id) -> &mut Scroll {
        let scroll = self.0.entry(id).or_default();
        scroll.is_shown = true;
        scroll
    }

    pub(crate) fn forget_sizes(&mut self) {
        self.0.values_mut().for_each(|scroll| scroll.cell = [0.0; 2]);
    }

    pub(crate) fn advance(&mut self, delta: f32, transition: f32) {
        if self.0.len() > REMEMBERED {
            self.0.retain(|_, scroll| scroll.is_shown);
        }
        let kept =
            if transition > 0.0 { f64::from((-3.0 * delta / transition).exp()) } else { 0.0 };
        for scroll in self.0.values_mut() {
            scroll.is_shown = false;
            if scroll.speed.abs() > 10.0 {
                scroll.jump_to(scroll.offset + f64::from(scroll.speed * delta));
                scroll.speed *= (-4.0 * delta).exp();
            }
            let left = (scroll.offset - scroll.target) * kept;
            scroll.offset = scroll.target + if left.abs() < 0.5 { 0.0 } else { left };
        }
    }
}

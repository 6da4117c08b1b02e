//! Draw state that lasts for a scope and then restores itself.

mod pixelated;
mod stack;
mod states;

pub use pixelated::Pixelated;
pub use states::{Antialias, Clip, Cull, DrawState, Layer, LayerGroup, Offscreen, PixelSnap, Tint};

pub(super) use pixelated::Scenes;
pub(crate) use stack::Setup;
pub(super) use stack::{Lens, Local, Scopes, flat_matrix};

use koma_math::Rect;

use super::Recorder;
use crate::record::OpenGroups;
use crate::{Blend, Effect, View};

/// What a scope puts back when it ends.
pub(crate) struct Saved {
    local: Local,
    clip: Option<Rect>,
    depths: [usize; 2],
    groups: OpenGroups,
}

impl Recorder {
    #[inline]
    pub(crate) fn save(&self) -> Saved {
        let (scopes, groups) = (&self.scopes, self.frame.open_groups());
        Saved { local: scopes.local, clip: scopes.clip, depths: scopes.depths(), groups }
    }

    #[inline]
    pub(crate) fn apply(&mut self, state: impl DrawState) {
        state.apply(self);
    }

    #[inline]
    pub(crate) fn restore(&mut self, saved: &Saved) {
        if self.scopes.depths() != saved.depths {
            self.leave(saved.depths);
        }
        if self.scopes.clip != saved.clip {
            self.frame.interrupt_for_clip();
            self.scopes.clip = saved.clip;
        }
        self.scopes.local = saved.local;
        self.frame.set_open_groups(saved.groups);
    }

    #[inline]
    fn leave(&mut self, depths: [usize; 2]) {
        if self.scopes.depths()[0] > depths[0] {
            self.show_scenes(depths[0]);
            self.frame.interrupt();
        }
        self.frame.interrupt_for_effect();
        self.scopes.truncate(depths);
    }

    /// For Koma's own draws, which do not panic.
    pub(super) fn with(&mut self, state: impl DrawState, draw: impl FnOnce(&mut Self)) {
        let saved = self.save();
        state.apply(self);
        draw(self);
        self.restore(&saved);
    }

    pub(crate) fn setup(&self) -> &Setup {
        self.scopes.setup()
    }

    pub(crate) fn effect(&self) -> Option<&Effect> {
        self.scopes.effect()
    }

    pub(crate) fn scissor(&self) -> [u32; 4] {
        self.scopes.scissor().corner_and_size()
    }

    pub(crate) fn blend(&self) -> Blend {
        self.scopes.local.blend
    }

    pub(crate) fn view(&self) -> View {
        self.scopes.setup().view.through(self.scopes.local.transform)
    }

    /// It lasts until the enclosing scope ends.
    #[inline]
    pub(super) fn set_clip(&mut self, what: &'static str, clip: Option<Rect>) {
        if !self.refuse_in_batch(what) {
            self.frame.interrupt_for_clip();
            self.scopes.clip = clip;
        }
    }

    /// It lasts until the enclosing scope ends.
    #[inline]
    pub(super) fn set_effect(&mut self, what: &'static str, effect: Option<Effect>) {
        if !self.refuse_in_batch(what) {
            self.frame.interrupt_for_effect();
            self.scopes.push_effect(effect);
        }
    }

    /// Changes a copy of the setup, which lasts until the enclosing scope ends.
    pub(super) fn change_setup(&mut self, what: &'static str, change: impl FnOnce(&mut Setup)) {
        if self.refuse_in_batch(what) {
            return;
        }
        self.frame.interrupt();
        self.scopes.push(change);
    }
}

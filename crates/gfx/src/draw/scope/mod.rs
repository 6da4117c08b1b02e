//! Draw state that lasts for a scope and then restores itself.

mod stack;
mod states;

pub use states::{Antialias, Clip, Cull, DrawState, Layer, LayerGroup, PixelSnap, Tint};

pub(crate) use stack::Setup;
pub(super) use stack::{Lens, Local, Scopes, flat_matrix};

use super::Recorder;
use crate::record::OpenGroups;
use crate::{Blend, View};

/// What a scope puts back when it ends.
pub(crate) struct Saved {
    local: Local,
    depth: usize,
    groups: OpenGroups,
}

impl Recorder {
    #[inline]
    pub(crate) fn save(&self) -> Saved {
        let (scopes, groups) = (&self.scopes, self.frame.open_groups());
        Saved { local: scopes.local, depth: scopes.depth(), groups }
    }

    #[inline]
    pub(crate) fn apply(&mut self, state: impl DrawState) {
        state.apply(self);
    }

    #[inline]
    pub(crate) fn restore(&mut self, saved: &Saved) {
        self.scopes.local = saved.local;
        self.frame.set_open_groups(saved.groups);
        if self.scopes.depth() > saved.depth {
            self.frame.interrupt();
            self.scopes.truncate(saved.depth);
        }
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

    pub(crate) fn blend(&self) -> Blend {
        self.scopes.local.blend
    }

    pub(crate) fn view(&self) -> View {
        self.scopes.setup().view.through(self.scopes.local.transform)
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

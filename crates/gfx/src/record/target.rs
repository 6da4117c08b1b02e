//! What is drawn to: screens and canvases.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use koma_math::{UVec2, Vec2};

use super::{Backing, Store};
use crate::Channels;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TargetSpec {
    pub(crate) size: UVec2,
    pub(crate) logical_size: Vec2,
    pub(crate) channels: Channels,
    pub(crate) samples: u32,
}

#[derive(Debug)]
pub(crate) struct Target {
    pub(crate) size: UVec2,
    pub(crate) logical_size: Vec2,
    pub(crate) channels: Channels,
    pub(crate) samples: u32,
    pub(crate) is_screen: bool,
    pub(crate) store: Arc<Store>,
    pub(crate) backing: Backing,
    /// As of the last submission.
    pub(super) is_opaque: AtomicBool,
    /// The game has its texture, and may read or change that at any time.
    is_exposed: AtomicBool,
}

impl Target {
    pub(crate) fn canvas(store: &Arc<Store>, spec: TargetSpec) -> Arc<Self> {
        store.canvases.fetch_add(1, Ordering::Relaxed);
        Self::new(store, spec, false)
    }

    pub(crate) fn screen(store: &Arc<Store>, spec: TargetSpec) -> Arc<Self> {
        Self::new(store, spec, true)
    }

    fn new(store: &Arc<Store>, spec: TargetSpec, is_screen: bool) -> Arc<Self> {
        let TargetSpec { size, logical_size, channels, samples } = spec;
        let (store, backing) = (store.clone(), Backing::default());
        let (is_opaque, is_exposed) = (is_screen.into(), false.into());
        Arc::new(Self {
            size,
            logical_size,
            channels,
            samples,
            is_screen,
            store,
            backing,
            is_opaque,
            is_exposed,
        })
    }

    pub(crate) fn expose(&self) {
        self.is_exposed.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_exposed(&self) -> bool {
        self.is_exposed.load(Ordering::Relaxed)
    }

    pub(super) fn is_known_opaque(&self) -> bool {
        self.is_opaque.load(Ordering::Relaxed) && !self.is_exposed()
    }

    pub(crate) fn spec(&self) -> TargetSpec {
        let Self { size, logical_size, channels, samples, .. } = *self;
        TargetSpec { size, logical_size, channels, samples }
    }

    /// Stored pixels for each logical one.
    pub(crate) fn density(&self) -> Vec2 {
        self.size.as_vec2() / self.logical_size
    }
}

impl Drop for Target {
    fn drop(&mut self) {
        self.store.canvases.fetch_sub(u32::from(!self.is_screen), Ordering::Relaxed);
    }
}

/// The one to four targets of a pass.
#[derive(Clone, Debug)]
pub(crate) struct Targets {
    pub(crate) first: Arc<Target>,
    pub(crate) others: [Option<Arc<Target>>; 3],
}

impl Targets {
    pub(crate) fn one(first: Arc<Target>) -> Self {
        Self { first, others: Default::default() }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Arc<Target>> {
        std::iter::once(&self.first).chain(self.others.iter().flatten())
    }

    pub(crate) fn includes(&self, target: &Arc<Target>) -> bool {
        self.iter().any(|own| Arc::ptr_eq(own, target))
    }
}

impl PartialEq for Targets {
    fn eq(&self, other: &Self) -> bool {
        self.iter().map(Arc::as_ptr).eq(other.iter().map(Arc::as_ptr))
    }
}

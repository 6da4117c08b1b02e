use std::fmt;
use std::sync::{Arc, Mutex};

use super::{Backing, Binding, Frame, Geometry, Pin, Run, Store};

/// A finished recording that is drawn many times.
pub(crate) struct Retained {
    /// Emptied once the GPU has it.
    pub(crate) geometry: Mutex<Geometry>,
    pub(crate) runs: Vec<Run>,
    pub(crate) bindings: Vec<Binding>,
    pub(crate) store: Arc<Store>,
    pub(crate) backing: Backing,
    _pins: Vec<Pin>,
}

impl Retained {
    pub(crate) fn new(mut frame: Frame, store: Arc<Store>) -> Self {
        frame.sort();
        Self {
            runs: frame.passes.closed.iter().flat_map(|pass| &pass.runs).cloned().collect(),
            geometry: Mutex::new(frame.geometry),
            bindings: frame.bindings,
            store,
            backing: Backing::default(),
            _pins: frame.pins,
        }
    }
}

impl fmt::Debug for Retained {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} draw calls", self.runs.len())
    }
}

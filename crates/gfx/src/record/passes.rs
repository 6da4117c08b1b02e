//! Orders drawing to different targets.
//!
//! Each target has one open pass, which takes draws until something depends on it. A visit to a
//! canvas therefore neither splits the screen's pass nor stops its layers from sorting, and the
//! result is still that of running every draw in call order.

use std::sync::Arc;

use koma_math::Color;

use super::Run;
use crate::GfxError;
use crate::gpu::{Target, Targets};

#[derive(Debug)]
pub(crate) struct Pass {
    pub(crate) targets: Targets,
    pub(crate) clear: Option<Color>,
    pub(crate) runs: Vec<Run>,
    /// The addresses of the canvases that it samples, which the frame's bindings keep alive.
    reads: Vec<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Passes {
    /// The last is the current one.
    open: Vec<Pass>,
    pub(crate) closed: Vec<Pass>,
    spare: Vec<(Vec<Run>, Vec<usize>)>,
}

impl Passes {
    /// Makes the pass for these targets current.
    pub(super) fn select(&mut self, targets: &Targets) -> &mut Pass {
        let touches = |pass: &Pass, target: &Arc<Target>| {
            pass.targets.includes(target) || pass.reads.contains(&Arc::as_ptr(target).addr())
        };
        self.close(|pass| pass.targets != *targets && targets.iter().any(|t| touches(pass, t)));
        let pass = match self.open.iter().position(|pass| pass.targets == *targets) {
            Some(index) => self.open.remove(index),
            None => {
                let (runs, reads) = self.spare.pop().unwrap_or_default();
                Pass { targets: targets.clone(), clear: None, runs, reads }
            }
        };
        self.open.push_mut(pass)
    }

    pub(super) fn current(&mut self) -> Option<&mut Pass> {
        self.open.last_mut()
    }

    /// Starts a pass that begins by clearing the targets.
    pub(crate) fn clear(&mut self, targets: &Targets, color: Color) {
        self.close(|pass| pass.targets == *targets && !pass.runs.is_empty());
        self.select(targets).clear = Some(color);
    }

    /// Notes that the current pass samples `canvas`, whose own drawing must then come first.
    pub(super) fn read(&mut self, canvas: &Arc<Target>) -> Result<(), GfxError> {
        let address = Arc::as_ptr(canvas).addr();
        let Some(pass) = self.open.last_mut() else { return Ok(()) };
        if pass.targets.includes(canvas) {
            return Err(GfxError::CanvasOnItself);
        }
        if !pass.reads.contains(&address) {
            pass.reads.push(address);
            self.close(|pass| pass.targets.includes(canvas));
        }
        Ok(())
    }

    pub(super) fn close(&mut self, which: impl Fn(&Pass) -> bool) {
        self.closed.extend(self.open.extract_if(.., |pass| which(pass)));
    }

    pub(super) fn reset(&mut self) {
        for Pass { mut runs, mut reads, .. } in self.open.drain(..).chain(self.closed.drain(..)) {
            runs.clear();
            reads.clear();
            self.spare.push((runs, reads));
        }
    }
}

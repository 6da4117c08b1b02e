//! Orders drawing to different targets.
//!
//! Each target has one open pass, which takes draws until something depends on it. A visit to a
//! canvas therefore neither splits the screen's pass nor stops its layers from sorting, and the
//! result is still that of running every draw in call order.

use std::sync::Arc;

use koma_math::Color;
use rustc_hash::FxHashMap;

use super::{Run, Target, Targets};
use crate::GfxError;

#[derive(Debug)]
pub(crate) struct Pass {
    pub(crate) targets: Targets,
    pub(crate) clear: Option<Color>,
    pub(crate) runs: Vec<Run>,
}

/// The open passes that use a target, by their places in `Passes::begun`.
#[derive(Clone, Copy, Debug, Default)]
struct Users {
    writer: Option<usize>,
    /// The end of a chain through `Passes::reads`.
    last_read: Option<usize>,
}

#[derive(Debug)]
struct Read {
    canvas: Arc<Target>,
    pass: usize,
    earlier: Option<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Passes {
    /// In the order that they began; `None` once closed. No two open ones depend on each other.
    begun: Vec<Option<Pass>>,
    current: Option<usize>,
    /// In the order that they must run.
    pub(crate) closed: Vec<Pass>,
    /// By the target's address, which the passes and reads keep in use.
    users: FxHashMap<usize, Users>,
    reads: Vec<Read>,
    /// A draw list's passes keep to call order, since it is not known yet what they will follow.
    is_list: bool,
    spare: Vec<Vec<Run>>,
}

fn address(target: &Arc<Target>) -> usize {
    Arc::as_ptr(target).addr()
}

impl Passes {
    pub(super) fn new(is_list: bool) -> Self {
        Self { is_list, ..Self::default() }
    }

    /// Makes the pass for these targets current.
    pub(crate) fn select(&mut self, targets: &Targets) {
        if self.current().is_some_and(|pass| pass.targets == *targets) {
            return;
        }
        if let Some(current) = self.current.filter(|_| self.is_list) {
            self.close(current);
        }
        self.current = Some(self.open_for(targets).unwrap_or_else(|| self.begin(targets)));
    }

    fn open_for(&self, targets: &Targets) -> Option<usize> {
        let writer = self.users.get(&address(&targets.first))?.writer?;
        (self.begun[writer].as_ref()?.targets == *targets).then_some(writer)
    }

    /// Whatever draws to these targets or samples them must come first.
    fn begin(&mut self, targets: &Targets) -> usize {
        let index = self.begun.len();
        for target in targets.iter() {
            let users = Users { writer: Some(index), last_read: None };
            let Users { writer, mut last_read } =
                self.users.insert(address(target), users).unwrap_or_default();
            writer.into_iter().for_each(|writer| self.close(writer));
            while let Some(&Read { pass, earlier, .. }) = last_read.map(|read| &self.reads[read]) {
                self.close(pass);
                last_read = earlier;
            }
        }
        let runs = self.spare.pop().unwrap_or_default();
        self.begun.push(Some(Pass { targets: targets.clone(), clear: None, runs }));
        index
    }

    #[inline]
    pub(super) fn current(&mut self) -> Option<&mut Pass> {
        self.begun[self.current?].as_mut()
    }

    /// Starts a pass that begins by clearing the targets.
    pub(crate) fn clear(&mut self, targets: &Targets, color: Color) {
        let has_draws =
            |&index: &usize| self.begun[index].as_ref().is_some_and(|pass| !pass.runs.is_empty());
        if let Some(index) = self.open_for(targets).filter(has_draws) {
            self.close(index);
        }
        self.select(targets);
        self.current().into_iter().for_each(|pass| pass.clear = Some(color));
    }

    /// Notes that the current pass samples `canvas`, whose own drawing must then come first.
    pub(crate) fn read(&mut self, canvas: &Arc<Target>) -> Result<(), GfxError> {
        let Some(pass) = self.current else { return Ok(()) };
        let users = self.users.entry(address(canvas)).or_default();
        if users.writer == Some(pass) {
            return Err(GfxError::CanvasOnItself);
        }
        if users.last_read.is_none_or(|read| self.reads[read].pass != pass) {
            let earlier = users.last_read.replace(self.reads.len());
            self.reads.push(Read { canvas: canvas.clone(), pass, earlier });
        }
        users.writer.take().into_iter().for_each(|writer| self.close(writer));
        Ok(())
    }

    fn close(&mut self, index: usize) {
        self.closed.extend(self.begun[index].take());
    }

    /// Those of each target are in order.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Pass> {
        self.closed.iter().chain(self.begun.iter().flatten())
    }

    pub(super) fn close_all(&mut self) {
        self.closed.extend(self.begun.iter_mut().filter_map(Option::take));
    }

    /// A draw list's passes, each with the canvases that it samples.
    pub(super) fn in_call_order(
        &self,
    ) -> impl Iterator<Item = (&Pass, impl Iterator<Item = &Arc<Target>>)> {
        let mut reads = &self.reads[..];
        self.closed.iter().enumerate().map(move |(index, pass)| {
            let own;
            (own, reads) = reads.split_at(reads.partition_point(|read| read.pass <= index));
            (pass, own.iter().map(|read| &read.canvas))
        })
    }

    /// Swaps the closed passes for the room of another's old ones.
    pub(super) fn hand_over(&mut self, to: &mut Self) {
        std::mem::swap(&mut self.closed, &mut to.closed);
        self.spare.append(&mut to.spare);
    }

    pub(super) fn reset(&mut self) {
        for Pass { mut runs, .. } in self.begun.drain(..).flatten().chain(self.closed.drain(..)) {
            runs.clear();
            self.spare.push(runs);
        }
        self.current = None;
        self.users.clear();
        self.reads.clear();
    }
}

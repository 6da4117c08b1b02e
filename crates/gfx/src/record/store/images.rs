//! Which images have a place, and when each may take one.

use std::collections::VecDeque;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use koma_assets::{Handle, Image, WeakHandle};
use koma_math::UVec2;
use rustc_hash::FxHashMap;

use super::pages::{Pages, Slot, Texels};
use super::transfer::BAND_BYTES;
use super::{Form, Lone, check_size};
use crate::GfxError;

/// How many uploads are checked for dropped handles each frame, besides two for each new one.
const SWEEP_PER_FRAME: usize = 256;

#[derive(Debug)]
pub(crate) enum Storage {
    Packed(Arc<Slot>),
    Lone(Arc<Lone>),
}

/// How soon a texture is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// For a draw that will not be repeated.
    Now,
    /// For a draw that the next frame will repeat, so it can wait for that frame's upload time.
    Soon,
    /// For no draw yet.
    Ahead,
}

/// One version of an image, in one form.
pub(crate) struct Resident {
    pub(crate) image_size: UVec2,
    pub(crate) storage: Storage,
    /// It also keeps the handle's id from being reused.
    image: WeakHandle<Image>,
    version: u64,
}

impl Resident {
    fn lone(&self) -> Option<&Arc<Lone>> {
        if let Storage::Lone(lone) = &self.storage { Some(lone) } else { None }
    }

    fn is_awaited(&self) -> bool {
        self.lone().is_some_and(|lone| lone.is_awaited.load(Ordering::Relaxed))
    }
}

struct Entry {
    resident: Arc<Resident>,
    /// It was placed ahead, on the guess that this is the form that will be drawn.
    guessed: bool,
}

#[derive(Default)]
pub(super) struct Images {
    entries: FxHashMap<(usize, Form), Entry>,
    /// Lone textures to send in spare time. Any other is sent with its first draw.
    queue: VecDeque<Weak<Lone>>,
    sweep_order: VecDeque<(usize, Form)>,
    added_since_sweep: usize,
    /// The time that uploads which can wait may take in each frame; `None` is no limit.
    pub(super) budget: Option<Duration>,
    spent: Duration,
}

/// A draw decides whether its texture can wait before any of it is sent, so it goes by this guess.
fn expected_time(bytes: u64, form: Form) -> Duration {
    Duration::from_nanos(10_000 + bytes * if form.mipmaps { 4 } else { 1 })
}

impl Images {
    pub(super) fn count(&self) -> u32 {
        self.entries.len() as u32
    }

    pub(super) fn queued(&self) -> usize {
        self.queue.len()
    }

    pub(super) fn has_time(&self) -> bool {
        self.budget.is_none_or(|budget| self.spent <= budget)
    }

    pub(super) fn place(
        &mut self,
        room: (&mut Pages, u32),
        handle: &Handle<Image>,
        form: Form,
        need: Need,
    ) -> Result<Option<Arc<Resident>>, GfxError> {
        let key = (handle.id(), form);
        if self.entries.get(&key).is_none_or(|entry| entry.resident.version != handle.version()) {
            self.admit(room, handle, form, need)?;
        }
        let Some(Entry { resident, guessed }) = self.entries.get_mut(&key) else { return Ok(None) };
        *guessed &= need == Need::Ahead;
        if let Some(lone) = resident.lone().filter(|_| need == Need::Now) {
            lone.is_awaited.store(false, Ordering::Relaxed);
        }
        Ok((!resident.is_awaited()).then(|| resident.clone()))
    }

    fn admit(
        &mut self,
        (pages, size_limit): (&mut Pages, u32),
        handle: &Handle<Image>,
        form: Form,
        need: Need,
    ) -> Result<(), GfxError> {
        let (key, version) = ((handle.id(), form), handle.version());
        let old = self.entries.get(&key).map(|entry| &entry.resident);
        // Pixels made or changed in code are meant for this frame, and a reload must not flicker.
        let can_wait =
            need != Need::Now && handle.path().is_some() && old.is_none_or(|old| old.is_awaited());
        let Some(image) = (!can_wait || self.has_time()).then(|| handle.get()).flatten() else {
            return Ok(());
        };
        let (size, image_size) = (form.part_of(&image).size, image.size());
        if size.min_element() == 0 {
            return Ok(());
        }
        let name =
            || handle.path().map_or("a texture".to_owned(), |path| format!("texture \"{path}\""));
        check_size(size, size_limit, name)?;

        let bytes = u64::from(size.x) * u64::from(size.y) * 4;
        let mut time = expected_time(bytes, form);
        let packs = !form.alone && Pages::suits(size);
        let storage = match packs.then(|| pages.insert(size, Texels::Of(image.clone(), form))) {
            Some(Some(slot)) => Storage::Packed(slot),
            _ => {
                // The old texture is written over if no recorded draw or batch still needs it.
                let reusable = (old.filter(|old| Arc::strong_count(old) == 1))
                    .and_then(|old| old.lone())
                    .filter(|lone| Arc::strong_count(lone) == 1 && lone.size == size);
                let lone = reusable
                    .cloned()
                    .unwrap_or_else(|| Arc::new(Lone::new(size, form.mipmaps, name())));
                lone.fill(image, form);
                let fits = bytes <= BAND_BYTES.into()
                    || self.budget.is_none_or(|budget| self.spent + time <= budget);
                let is_queued = need == Need::Ahead || (can_wait && !fits);
                lone.is_awaited.store(is_queued && can_wait, Ordering::Relaxed);
                if is_queued {
                    self.queue.push_back(Arc::downgrade(&lone));
                    time = Duration::ZERO;
                }
                Storage::Lone(lone)
            }
        };
        self.spent += time;

        let resident =
            Arc::new(Resident { image_size, storage, image: handle.downgrade(), version });
        if self.entries.insert(key, Entry { resident, guessed: true }).is_none() {
            self.sweep_order.push_back(key);
            self.added_since_sweep += 1;
        }
        let guess = (handle.id(), Form::PLAIN);
        if form != Form::PLAIN && self.entries.get(&guess).is_some_and(|plain| plain.guessed) {
            self.entries.remove(&guess);
        }
        Ok(())
    }

    /// Works on the first in the queue. False if there is none.
    pub(super) fn send_next(&mut self, send: impl FnOnce(&Lone, Option<Instant>) -> bool) -> bool {
        let Some(queued) = self.queue.pop_front() else { return false };
        let Some(lone) = queued.upgrade() else { return true };
        let started = Instant::now();
        let left = self.budget.map(|budget| budget.saturating_sub(self.spent));
        if send(&lone, left.and_then(|left| started.checked_add(left))) {
            lone.is_awaited.store(false, Ordering::Relaxed);
        } else {
            self.queue.push_front(queued);
        }
        self.spent += started.elapsed();
        true
    }

    pub(super) fn forget_unsent(&mut self) {
        self.entries.retain(
            |_, entry| !matches!(&entry.resident.storage, Storage::Packed(slot) if !slot.is_sent()),
        );
    }

    /// Frees images whose handles are gone. Checking a share of them each frame keeps the cost
    /// flat with tens of thousands alive, and still outpaces any rate of making new ones.
    pub(super) fn end_frame(&mut self) {
        self.spent = Duration::ZERO;
        let budget = SWEEP_PER_FRAME + 2 * std::mem::take(&mut self.added_since_sweep);
        for _ in 0..budget.min(self.sweep_order.len()) {
            let Some(key) = self.sweep_order.pop_front() else { break };
            if self.entries.get(&key).is_some_and(|entry| entry.resident.image.upgrade().is_some())
            {
                self.sweep_order.push_back(key);
            } else {
                self.entries.remove(&key);
            }
        }
    }
}

//! Which images have a place, and when each may take one.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use koma_assets::{Handle, Image, ImageMark, WeakHandle};
use koma_math::UVec2;
use rustc_hash::FxHashMap;

use super::pages::{Pages, Slot};
use super::transfer::BAND_BYTES;
use super::{Form, Lone, Upload, check_size};
use crate::GfxError;
use crate::platform::Instant;

/// How many uploads are checked for dropped handles each frame, besides two for each new one.
const SWEEP_PER_FRAME: usize = 256;

#[derive(Clone, Debug)]
pub(crate) enum Storage {
    Packed(Arc<Slot>),
    Lone(Arc<Lone>),
}

impl Storage {
    fn upload(&self) -> &Upload {
        match self {
            Self::Packed(slot) => &slot.upload,
            Self::Lone(lone) => &lone.upload,
        }
    }

    /// Has it sent with the next submission. A lone texture always is, if that draws it.
    fn queue(&self, pages: &mut Pages) {
        if let Self::Packed(slot) = self {
            pages.queue(slot);
        }
    }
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
#[derive(Clone)]
pub(crate) struct Resident {
    pub(crate) image_size: UVec2,
    pub(crate) storage: Storage,
    /// It also keeps the handle's id from being reused.
    image: WeakHandle<Image>,
    version: u64,
    mark: ImageMark,
}

impl Resident {
    fn is_awaited(&self) -> bool {
        self.storage.upload().is_awaited.load(Ordering::Relaxed)
    }
}

struct Entry {
    resident: Arc<Resident>,
    /// It was placed ahead, on the guess that this is the form that will be drawn.
    guessed: bool,
    /// It is in the queue for spare time alone.
    is_deferred: bool,
}

#[derive(Default)]
pub(super) struct Images {
    entries: FxHashMap<(usize, Form), Entry>,
    /// Large textures to send in spare time. Any other is sent with its first draw.
    queue: VecDeque<(usize, Form)>,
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

    pub(super) fn has(&self, handle: &Handle<Image>, form: Form) -> bool {
        self.entries.contains_key(&(handle.id(), form))
    }

    pub(super) fn queued(&self) -> usize {
        self.queue.len()
    }

    pub(super) fn has_time(&self) -> bool {
        self.budget.is_none_or(|budget| self.spent <= budget)
    }

    pub(super) fn place(
        &mut self,
        (pages, size_limit): (&mut Pages, u32),
        handle: &Handle<Image>,
        form: Form,
        need: Need,
    ) -> Result<Option<Arc<Resident>>, GfxError> {
        let key = (handle.id(), form);
        if self.entries.get(&key).is_none_or(|entry| entry.resident.version != handle.version()) {
            self.admit((pages, size_limit), handle, form, need)?;
        }
        let Some(Entry { resident, guessed, is_deferred }) = self.entries.get_mut(&key) else {
            return Ok(None);
        };
        *guessed &= need == Need::Ahead;
        if need == Need::Now {
            resident.storage.upload().is_awaited.store(false, Ordering::Relaxed);
        }
        if resident.is_awaited() {
            return Ok(None);
        }
        if need != Need::Ahead && std::mem::take(is_deferred) {
            resident.storage.queue(pages);
        }
        Ok(Some(resident.clone()))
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
        let time = expected_time(bytes, form);

        // The old texels are written over if no recorded draw or batch still needs them.
        let old = self.entries.get_mut(&key).and_then(|entry| Arc::get_mut(&mut entry.resident));
        if let Some(old) = old.filter(|old| old.image_size == image_size && !old.is_awaited()) {
            let mark = std::mem::replace(&mut old.mark, image.mark());
            old.storage.upload().change(image, form, &mark);
            old.storage.queue(pages);
            old.version = version;
            return Ok(());
        }

        let packs = !form.alone && Pages::suits(size);
        if packs && can_wait && self.budget.is_some() && pages.must_wait(size) {
            return Ok(());
        }
        let slot = packs.then(|| pages.insert(size)).flatten();
        let storage = slot.map_or_else(
            || Storage::Lone(Arc::new(Lone::new(size, form.mipmaps, name()))),
            Storage::Packed,
        );
        let (mark, is_small) = (image.mark(), bytes <= BAND_BYTES.into());
        storage.upload().set_image(image, form);
        let is_deferred = match need {
            Need::Ahead => !is_small || matches!(storage, Storage::Lone(_)),
            _ => {
                can_wait
                    && !is_small
                    && self.budget.is_some_and(|budget| self.spent + time > budget)
            }
        };
        storage.upload().is_awaited.store(is_deferred && can_wait, Ordering::Relaxed);
        if is_deferred {
            self.queue.push_back(key);
        } else {
            storage.queue(pages);
            self.spent += time;
        }
        let resident =
            Arc::new(Resident { image_size, storage, image: handle.downgrade(), version, mark });
        if self.entries.insert(key, Entry { resident, guessed: true, is_deferred }).is_none() {
            self.sweep_order.push_back(key);
            self.added_since_sweep += 1;
        }
        let guess = (handle.id(), Form::PLAIN);
        if form != Form::PLAIN && self.entries.get(&guess).is_some_and(|plain| plain.guessed) {
            self.entries.remove(&guess);
        }
        Ok(())
    }

    /// The first in the queue that is yet to be sent, and when the time for that runs out.
    pub(super) fn next_queued(&mut self) -> Option<(Storage, Option<Instant>)> {
        loop {
            let entry = self.entries.get(self.queue.front()?).filter(|entry| entry.is_deferred);
            if let Some(entry) = entry {
                let left = self.budget.map(|budget| budget.saturating_sub(self.spent));
                return Some((
                    entry.resident.storage.clone(),
                    left.and_then(|left| Instant::now().checked_add(left)),
                ));
            }
            self.queue.pop_front();
        }
    }

    /// Notes the work done on what [`next_queued`](Self::next_queued) gave.
    pub(super) fn note_sent(&mut self, storage: &Storage, is_done: bool, time: Duration) {
        self.spent += time;
        if is_done {
            storage.upload().is_awaited.store(false, Ordering::Relaxed);
            // Another window's thread may have got there first.
            self.queue.pop_front_if(|key| {
                self.entries.get(key).is_none_or(|entry| {
                    std::ptr::eq(entry.resident.storage.upload(), storage.upload())
                })
            });
        }
    }

    /// Moves up to `limit` images out of a page, and returns how many.
    pub(super) fn vacate(&mut self, pages: &mut Pages, page: u32, limit: usize) -> usize {
        let moved = self.entries.values_mut().filter_map(|entry| {
            let Storage::Packed(slot) = &entry.resident.storage else { return None };
            let storage = Storage::Packed((slot.page == page).then(|| pages.relocate(slot))??);
            entry.resident = Arc::new(Resident { storage, ..Resident::clone(&entry.resident) });
            Some(())
        });
        moved.take(limit).count()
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

//! The shared pages that textures and glyphs are packed into.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, Weak};

use etagere::{AllocId, AtlasAllocator, size2};
use koma_math::{UVec2, uvec2};

use super::{Upload, lock};
use crate::shader::PAGE_SIZE;

/// 1 GiB, and fewer layers than any GPU allows. Past this, textures stand alone.
pub(crate) const MAX_PAGES: usize = 64;
const PAGE_AREA: i64 = PAGE_SIZE as i64 * PAGE_SIZE as i64;
/// How long after something is freed the pages are tidied, so that a level can finish unloading.
const TIDY_AFTER_FRAMES: u32 = 30;

/// A page, and an allocation in it.
type Place = (u32, AllocId);

/// A place in a page. Dropping it frees the place.
#[derive(Debug)]
pub(crate) struct Slot {
    pub(crate) page: u32,
    pub(crate) corner: UVec2,
    pub(crate) size: UVec2,
    pub(crate) upload: Upload,
    /// Where its texels are to be copied from, before any upload.
    moved_from: Mutex<Option<Arc<Slot>>>,
    id: AllocId,
    freed: Sender<Place>,
}

impl Slot {
    pub(crate) fn take_move(&self) -> Option<Arc<Slot>> {
        lock(&self.moved_from).take()
    }

    pub(super) fn is_sent(&self) -> bool {
        self.upload.is_sent() && lock(&self.moved_from).is_none()
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        // With no receiver the pages are gone too.
        let _ = self.freed.send((self.page, self.id));
    }
}

pub(super) struct Pages {
    /// `None` for a page that has been given back. Records name pages, so the others keep their numbers.
    allocators: Vec<Option<AtlasAllocator>>,
    unsent: Vec<Weak<Slot>>,
    freed: (Sender<Place>, Receiver<Place>),
    frames_until_tidy: Option<u32>,
    /// A bit for each page that this round of tidying has emptied as far as it can.
    vacated: u64,
    /// How many pages the GPU has room for, if it is there to make more.
    pub(super) room: Option<u32>,
    /// Something is waiting for it to do so.
    pub(super) wants_room: bool,
}

impl Default for Pages {
    fn default() -> Self {
        Self {
            allocators: Vec::new(),
            unsent: Vec::new(),
            freed: channel(),
            frames_until_tidy: None,
            vacated: 0,
            room: None,
            wants_room: false,
        }
    }
}

impl Pages {
    /// Whether a texture is small, or else of a size that leaves little of a page unused.
    pub(super) fn suits(size: UVec2) -> bool {
        if size.max_element() <= PAGE_SIZE / 2 && size.x * size.y <= 512 * 512 {
            return true;
        }
        // The allocator makes tall shelves in steps.
        let fitting = UVec2::splat(PAGE_SIZE) / uvec2(size.x, size.y.next_multiple_of(64));
        i64::from((fitting * size).element_product()) * 4 >= PAGE_AREA * 3
    }

    /// A bit for each page that there is.
    pub(super) fn live(&self) -> u64 {
        self.each().map(|(page, _)| 1 << page).sum()
    }

    fn each(&self) -> impl Iterator<Item = (u32, &AtlasAllocator)> {
        (0..)
            .zip(&self.allocators)
            .filter_map(|(page, allocator)| Some((page, allocator.as_ref()?)))
    }

    /// Whether a texture that can wait had better, until the GPU has made room for another page.
    pub(super) fn must_wait(&mut self, size: UVec2) -> bool {
        let count = self.live().count_ones();
        if count == 0 || count as usize == MAX_PAGES || self.room.is_none_or(|room| count < room) {
            return false;
        }
        let mut fits = |page: &mut AtlasAllocator| {
            page.free_space() as u32 >= size.x * size.y
                && page
                    .allocate(size2(size.x as i32, size.y as i32))
                    .map(|place| page.deallocate(place.id))
                    .is_some()
        };
        let is_full = !self.allocators.iter_mut().flatten().rev().any(&mut fits);
        self.wants_room |= is_full;
        is_full
    }

    /// `None` if it is past the limits of the pages. It is sent once it is [queued](Self::queue).
    pub(super) fn insert(&mut self, size: UVec2) -> Option<Arc<Slot>> {
        if size.min_element() == 0 || size.max_element() > PAGE_SIZE {
            return None;
        }
        self.allocate(size, u64::MAX).or_else(|| {
            let page =
                Some(self.live().trailing_ones() as usize).filter(|&page| page < MAX_PAGES)?;
            self.allocators.resize_with(self.allocators.len().max(page + 1), || None);
            self.allocators[page] =
                Some(AtlasAllocator::new(size2(PAGE_SIZE as i32, PAGE_SIZE as i32)));
            self.allocate(size, 1 << page)
        })
    }

    fn allocate(&mut self, size: UVec2, among: u64) -> Option<Arc<Slot>> {
        self.allocators.iter_mut().zip(0..).filter(|(_, page)| among >> page & 1 == 1).find_map(
            |(allocator, page)| {
                let allocator = allocator
                    .as_mut()
                    .filter(|page| page.free_space() as u32 >= size.x * size.y)?;
                let place = allocator.allocate(size2(size.x as i32, size.y as i32))?;
                let corner = uvec2(place.rectangle.min.x as u32, place.rectangle.min.y as u32);
                let (upload, moved_from, freed) =
                    (Upload::default(), Mutex::default(), self.freed.0.clone());
                Some(Arc::new(Slot { page, corner, size, upload, moved_from, id: place.id, freed }))
            },
        )
    }

    pub(super) fn queue(&mut self, slot: &Arc<Slot>) {
        // While drawing is off nothing empties the queue, so it sheds the dead and repeats before it grows.
        if self.unsent.len() == self.unsent.capacity() {
            self.unsent.retain(|slot| slot.strong_count() > 0);
            self.unsent.sort_unstable_by_key(Weak::as_ptr);
            self.unsent.dedup_by(|a, b| a.ptr_eq(b));
            self.unsent.reserve(self.unsent.len());
        }
        self.unsent.push(Arc::downgrade(slot));
    }

    pub(super) fn take_unsent(&mut self, slots: &mut Vec<Arc<Slot>>) {
        slots.extend(self.unsent.drain(..).filter_map(|slot| slot.upgrade()));
    }

    /// Frees dropped slots, and all empty pages but a last one.
    pub(super) fn reclaim(&mut self) {
        while let Ok((page, id)) = self.freed.1.try_recv() {
            let Some(allocator) = &mut self.allocators[page as usize] else { continue };
            allocator.deallocate(id);
            if allocator.is_empty() && self.live() != 1 << page {
                self.allocators[page as usize] = None;
            }
            self.frames_until_tidy.get_or_insert(TIDY_AFTER_FRAMES);
        }
    }

    /// The page to move things out of in this frame, if the others have ample room for them.
    pub(super) fn next_to_vacate(&mut self) -> Option<u32> {
        let frames = self.frames_until_tidy.as_mut()?;
        *frames = frames.saturating_sub(1);
        if *frames > 0 {
            return None;
        }
        let left = || self.each().filter(|(page, _)| self.vacated >> page & 1 == 0);
        let used: i64 = left().map(|(_, page)| i64::from(page.allocated_space())).sum();
        let emptiest = left().min_by_key(|(_, page)| page.allocated_space()).map(|(page, _)| page);
        let chosen = emptiest.filter(|_| used * 4 < (left().count() as i64 - 1) * PAGE_AREA * 3);
        if chosen.is_none() {
            (self.frames_until_tidy, self.vacated) = (None, 0);
        }
        chosen
    }

    pub(super) fn set_vacated(&mut self, page: u32) {
        self.vacated |= 1 << page;
    }

    /// A slot in another page, to which the GPU will copy this one. Batches keep to the old one.
    pub(super) fn relocate(&mut self, slot: &Arc<Slot>) -> Option<Arc<Slot>> {
        let among = !self.vacated & !(1 << slot.page);
        let moved = slot.is_sent().then(|| self.allocate(slot.size, among))??;
        *lock(&moved.moved_from) = Some(slot.clone());
        self.queue(&moved);
        Some(moved)
    }
}

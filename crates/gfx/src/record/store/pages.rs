//! The shared pages that small textures and glyphs are packed into.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, Weak};

use etagere::{AllocId, AtlasAllocator, size2};
use koma_assets::Image;
use koma_math::{UVec2, uvec2};

use super::{Form, lock};
use crate::shader::PAGE_SIZE;

/// 1 GiB, and fewer layers than any GPU allows. Past this, textures stand alone.
const MAX_PAGES: u32 = 64;

/// A page, and an allocation in it.
type Place = (u32, AllocId);

#[derive(Debug)]
pub(super) enum Texels {
    Premultiplied(Vec<[u8; 4]>),
    Of(Arc<Image>, Form),
}

/// A place in a page. Dropping it frees the place.
#[derive(Debug)]
pub(crate) struct Slot {
    pub(crate) page: u32,
    pub(crate) corner: UVec2,
    pub(crate) size: UVec2,
    unsent: Mutex<Option<Texels>>,
    id: AllocId,
    freed: Sender<Place>,
}

impl Slot {
    /// Gives up its texels, once.
    pub(crate) fn send(&self, write: impl FnOnce(&[u8])) {
        match lock(&self.unsent).take() {
            Some(Texels::Premultiplied(texels)) => write(texels.as_flattened()),
            Some(Texels::Of(image, form)) => write(&form.texels(&image, form.part_of(&image))),
            None => {}
        }
    }

    pub(super) fn is_sent(&self) -> bool {
        lock(&self.unsent).is_none()
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        // With no receiver the pages are gone too.
        let _ = self.freed.send((self.page, self.id));
    }
}

pub(super) struct Pages {
    allocators: Vec<AtlasAllocator>,
    unsent: Vec<Weak<Slot>>,
    freed: (Sender<Place>, Receiver<Place>),
}

impl Default for Pages {
    fn default() -> Self {
        Self { allocators: Vec::new(), unsent: Vec::new(), freed: channel() }
    }
}

impl Pages {
    /// Whether a texture is small enough that sharing a page is worth the space it takes there.
    pub(super) fn suits(size: UVec2) -> bool {
        size.max_element() <= PAGE_SIZE / 2 && size.x * size.y <= 512 * 512
    }

    pub(super) fn count(&self) -> u32 {
        self.allocators.len() as u32
    }

    /// `None` if it is past the limits of the pages.
    pub(super) fn insert(&mut self, size: UVec2, texels: Texels) -> Option<Arc<Slot>> {
        if size.min_element() == 0 || size.max_element() > PAGE_SIZE {
            return None;
        }
        let slot = self.allocate(size).or_else(|| {
            self.resize((self.count() + 1 + self.count() / 2).min(MAX_PAGES));
            self.allocate(size)
        })?;
        *lock(&slot.unsent) = Some(texels);
        self.queue(&slot);
        Some(slot)
    }

    fn allocate(&mut self, size: UVec2) -> Option<Arc<Slot>> {
        self.allocators.iter_mut().zip(0..).find_map(|(allocator, page)| {
            let place = allocator.allocate(size2(size.x as i32, size.y as i32))?;
            let corner = uvec2(place.rectangle.min.x as u32, place.rectangle.min.y as u32);
            let (unsent, freed) = (Mutex::default(), self.freed.0.clone());
            Some(Arc::new(Slot { page, corner, size, unsent, id: place.id, freed }))
        })
    }

    fn resize(&mut self, count: u32) {
        let side = PAGE_SIZE as i32;
        self.allocators.resize_with(count as usize, || AtlasAllocator::new(size2(side, side)));
    }

    pub(super) fn queue(&mut self, slot: &Arc<Slot>) {
        // While drawing is off nothing empties the queue, so it sheds the dead before it grows.
        if self.unsent.len() == self.unsent.capacity() {
            self.unsent.retain(|slot| slot.strong_count() > 0);
            self.unsent.reserve(self.unsent.len());
        }
        self.unsent.push(Arc::downgrade(slot));
    }

    pub(super) fn take_unsent(&mut self, slots: &mut Vec<Arc<Slot>>) {
        slots.extend(self.unsent.drain(..).filter_map(|slot| slot.upgrade()));
    }

    /// Frees dropped slots, and pages if most are empty.
    pub(super) fn reclaim(&mut self) {
        for (page, id) in self.freed.1.try_iter() {
            self.allocators[page as usize].deallocate(id);
        }
        let in_use = self.allocators.iter().rposition(|page| !page.is_empty()).unwrap_or(0) + 1;
        if in_use * 4 <= self.allocators.len() {
            self.resize(in_use as u32);
        }
    }
}

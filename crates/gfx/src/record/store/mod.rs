//! Where images and glyphs are kept on one device, and what of them has yet to be sent there. Every
//! window and draw list of the device shares it.

mod glyphs;
mod images;
mod mipmaps;
mod pages;
mod transfer;

use std::collections::VecDeque;
use std::fmt;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use koma_assets::{Handle, Image, LoadState, WeakHandle};
use koma_math::UVec2;
use koma_text::painting::{Face, Strike};

pub(crate) use self::glyphs::Stamp;
use self::glyphs::{GlyphCache, Ink};
use self::images::{Images, Resident};
pub(crate) use self::images::{Need, Storage};
use self::pages::Pages;
pub(crate) use self::pages::{MAX_PAGES, Slot};
use self::transfer::Upload;
pub(crate) use self::transfer::{Band, Form, Lone, Region};
use super::{Backing, Pin};
use crate::platform::Instant;
use crate::{GfxError, Stats};

/// The longest side that desktop GPUs allow, which stands until there is one to ask.
const USUAL_SIZE_LIMIT: u32 = 16_384;

/// How many slots are moved in one frame, when a page is being emptied.
const MOVES_PER_FRAME: usize = 256;

/// A panic in a game's drawing thread leaves nothing here half done.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn check_size(
    size: UVec2,
    limit: u32,
    name: impl FnOnce() -> String,
) -> Result<(), GfxError> {
    if size.min_element() == 0 || size.max_element() > limit {
        return Err(GfxError::TextureSize { name: name(), width: size.x, height: size.y, limit });
    }
    Ok(())
}

/// A pin that keeps an image's place, but lets the image change there.
pub(super) fn place_only(pin: Pin) -> Pin {
    match pin.downcast_ref::<Resident>().map(|resident| resident.storage.clone()) {
        Some(Storage::Packed(slot)) => slot,
        Some(Storage::Lone(lone)) => lone,
        None => pin,
    }
}

#[derive(Default)]
struct Contents {
    pages: Pages,
    images: Images,
    glyphs: GlyphCache,
    preloads: VecDeque<WeakHandle<Image>>,
}

pub(crate) struct Store {
    contents: Mutex<Contents>,
    size_limit: AtomicU32,
    pub(super) canvases: AtomicU32,
    pub(crate) backing: Backing,
}

impl Store {
    pub(crate) fn new() -> Self {
        Self {
            contents: Mutex::default(),
            size_limit: AtomicU32::new(USUAL_SIZE_LIMIT),
            canvases: AtomicU32::new(0),
            backing: Backing::default(),
        }
    }

    pub(crate) fn size_limit(&self) -> u32 {
        self.size_limit.load(Ordering::Relaxed)
    }

    pub(crate) fn set_size_limit(&self, limit: u32) {
        self.size_limit.store(limit, Ordering::Relaxed);
    }

    pub(crate) fn set_upload_budget(&self, budget: Option<Duration>) {
        lock(&self.contents).images.budget = budget;
    }

    /// Where an image is in this form, finding it room if need be; `None` if it cannot be shown yet.
    pub(crate) fn image(
        &self,
        handle: &Handle<Image>,
        form: Form,
        need: Need,
    ) -> Result<Option<Arc<Resident>>, GfxError> {
        let Contents { pages, images, .. } = &mut *lock(&self.contents);
        images.place((pages, self.size_limit()), handle, form, need)
    }

    pub(crate) fn glyph(&self, face: &Arc<Face>, strike: Strike, id: u16) -> Arc<Ink> {
        let known = lock(&self.contents).glyphs.get(strike, id);
        known.unwrap_or_else(|| {
            // Made outside the lock, so that threads can do it side by side.
            let bitmap = strike.rasterize(face, id);
            let Contents { pages, glyphs, .. } = &mut *lock(&self.contents);
            glyphs.insert(pages, face, (strike, id), bitmap)
        })
    }

    pub(crate) fn preload(&self, image: &Handle<Image>) {
        lock(&self.contents).preloads.push_back(image.downgrade());
    }

    /// Spends what is left of the frame's upload time on what is queued. `send` works on a texture
    /// until a deadline, and returns whether it is done with it.
    pub(crate) fn send_queued(&self, mut send: impl FnMut(&Storage, Option<Instant>) -> bool) {
        let mut contents = lock(&self.contents);
        let mut untried = contents.preloads.len();
        while contents.images.has_time() {
            if let Some((storage, deadline)) = contents.images.next_queued() {
                // The renderer must not be locked after the store.
                drop(contents);
                let started = Instant::now();
                let is_done = send(&storage, deadline);
                contents = lock(&self.contents);
                contents.images.note_sent(&storage, is_done, started.elapsed());
                if is_done {
                    continue;
                }
                return;
            }
            let Contents { pages, images, preloads, .. } = &mut *contents;
            let Some(queued) = (untried > 0).then(|| preloads.pop_front()).flatten() else {
                return;
            };
            untried -= 1;
            let Some(handle) = queued.upgrade() else { continue };
            if matches!(handle.state(), LoadState::Loading) {
                preloads.push_back(queued);
            } else {
                // An error is reported if the texture is ever drawn.
                let _ = images.place((pages, self.size_limit()), &handle, Form::PLAIN, Need::Ahead);
                if pages.wants_room && !images.has(&handle, Form::PLAIN) {
                    return preloads.push_front(queued);
                }
            }
        }
    }

    /// Moves the slots that have texels to send into `slots`.
    pub(crate) fn take_unsent(&self, slots: &mut Vec<Arc<Slot>>) {
        lock(&self.contents).pages.take_unsent(slots);
    }

    /// Takes back slots that found no room on the GPU. Only those that a draw still holds are tried again.
    pub(crate) fn return_unsent(&self, slots: &mut Vec<Arc<Slot>>) {
        let Contents { pages, images, glyphs, .. } = &mut *lock(&self.contents);
        images.forget_unsent();
        glyphs.forget_unsent();
        slots.drain(..).for_each(|slot| pages.queue(&slot));
    }

    /// Says how many pages the GPU has room for; `None` if nothing should wait for more. Returns whether
    /// something has since the last call.
    pub(crate) fn set_page_room(&self, room: Option<u32>) -> bool {
        let pages = &mut lock(&self.contents).pages;
        pages.room = room;
        std::mem::take(&mut pages.wants_room)
    }

    /// A bit for each page that there is.
    pub(crate) fn live_pages(&self) -> u64 {
        lock(&self.contents).pages.live()
    }

    /// Frees what is no longer used.
    pub(crate) fn end_frame(&self) {
        let Contents { pages, images, glyphs, .. } = &mut *lock(&self.contents);
        glyphs.end_frame();
        images.end_frame();
        pages.reclaim();
        if let Some(page) = pages.next_to_vacate() {
            let left = MOVES_PER_FRAME - glyphs.vacate(pages, page, MOVES_PER_FRAME);
            if images.vacate(pages, page, left) < left {
                pages.set_vacated(page);
            }
        }
    }

    /// `frame` with the counts of what is kept here.
    pub(crate) fn stats(&self, frame: Stats) -> Stats {
        let Contents { pages, images, glyphs, preloads } = &*lock(&self.contents);
        Stats {
            textures: images.count() + self.canvases.load(Ordering::Relaxed),
            pages: pages.live().count_ones(),
            pending_uploads: (preloads.len() + images.queued()) as u32,
            glyphs: glyphs.count(),
            glyph_bytes: glyphs.bytes(),
            ..frame
        }
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Store").finish_non_exhaustive()
    }
}

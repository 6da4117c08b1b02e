//! Which images are on the GPU, and where.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use koma_assets::{Handle, Image, WeakHandle};
use koma_math::UVec2;
use rustc_hash::FxHashMap;

use super::transfer::{Form, Lone, Transfer};
use super::{Gpu, Pages, Slot};
use crate::texture::Region;
use crate::{GfxError, Texture, Wrap};

/// How many uploads are checked for dropped handles each frame, besides two for each new one.
const SWEEP_PER_FRAME: usize = 256;

#[derive(Clone, Debug)]
pub(crate) enum Storage {
    Packed(Arc<Slot>),
    Lone(Arc<Lone>),
}

/// How a texture is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// For a draw that will not be repeated.
    Now,
    /// For an effect, which cannot sample a page.
    NowAndAlone,
    /// For a draw that the next frame will repeat, so it can wait for that frame's upload time.
    Soon,
    /// For no draw yet.
    Ahead,
}

struct Resident {
    image: WeakHandle<Image>,
    version: u64,
    image_size: UVec2,
    storage: Storage,
    /// It was uploaded ahead, on the guess that this is the form that will be drawn.
    guessed: bool,
}

#[derive(Default)]
pub(crate) struct Images {
    residents: FxHashMap<(usize, Form), Resident>,
    /// Large images that are partly uploaded, each with the version that it began with.
    unfinished: FxHashMap<(usize, Form), (WeakHandle<Image>, u64, Transfer)>,
    sweep_order: VecDeque<(usize, Form)>,
    added_since_sweep: usize,
    /// The time that uploads which can wait may take in each frame; `None` is no limit.
    pub(crate) budget: Option<Duration>,
    spent: Duration,
}

impl Images {
    pub(crate) fn count(&self) -> u32 {
        self.residents.len() as u32
    }

    pub(crate) fn has_time(&self) -> bool {
        self.budget.is_none_or(|budget| self.spent <= budget)
    }

    /// Where the texture's texels are, uploading them if need be; `None` if it has none to show yet.
    pub(crate) fn place(
        &mut self,
        (gpu, pages): (&Gpu, &mut Pages),
        (texture, handle): (&Texture, &Handle<Image>),
        need: Need,
    ) -> Result<Option<(Storage, Region)>, GfxError> {
        let mipmaps = texture.sampling.mipmaps.is_some();
        let alone =
            need == Need::NowAndAlone || mipmaps || texture.sampling.wrap != [Wrap::Clamp; 2];
        let form = Form {
            premultiply: texture.premultiply,
            mipmaps,
            alone,
            cut: texture.region.filter(|_| alone),
        };
        let key = (handle.id(), form);
        if self.residents.get(&key).is_none_or(|resident| resident.version != handle.version()) {
            self.upload((gpu, pages), handle, form, need)?;
        }

        let Some(resident) = self.residents.get_mut(&key) else { return Ok(None) };
        resident.guessed &= need == Need::Ahead;
        let mut region = texture.region_in(resident.image_size);
        match &resident.storage {
            Storage::Packed(slot) => region.corner += slot.corner,
            Storage::Lone(_) if alone => region.corner = UVec2::ZERO,
            Storage::Lone(_) => {}
        }
        Ok((region.size.min_element() > 0).then(|| (resident.storage.clone(), region)))
    }

    fn upload(
        &mut self,
        (gpu, pages): (&Gpu, &mut Pages),
        handle: &Handle<Image>,
        form: Form,
        need: Need,
    ) -> Result<(), GfxError> {
        let (key, version) = ((handle.id(), form), handle.version());
        // Pixels made or changed in code are meant for this frame, and a reload must not flicker.
        let can_wait = matches!(need, Need::Soon | Need::Ahead)
            && handle.path().is_some()
            && !self.residents.contains_key(&key);
        let Some(image) = (!can_wait || self.has_time()).then(|| handle.get()).flatten() else {
            return Ok(());
        };
        let part = form.part_of(&image);
        if part.size.min_element() == 0 {
            return Ok(());
        }
        let name =
            || handle.path().map_or("a texture".to_owned(), |path| format!("texture \"{path}\""));
        gpu.check_size(part.size, name)?;

        let started = Instant::now();
        let deadline = self
            .budget
            .filter(|_| can_wait)
            .and_then(|budget| started.checked_add(budget.saturating_sub(self.spent)));
        // With no memory for another page, there may still be enough for this alone.
        let packed = (!form.alone && Pages::suits(part.size))
            .then(|| pages.insert(gpu, part.size, &form.texels(&image, part)).ok().flatten())
            .flatten();
        let storage = if let Some(slot) = packed {
            Some(Storage::Packed(slot))
        } else {
            let begun =
                self.unfinished.remove(&key).filter(|(_, began_with, _)| *began_with == version);
            let old = self.residents.get(&key).and_then(|old| {
                if let Storage::Lone(lone) = &old.storage { Some(lone) } else { None }
            });
            let mut transfer = match begun {
                Some((_, _, transfer)) => transfer,
                None => gpu.allocate(name(), || Transfer::new(gpu, form, part.size, old))?,
            };
            let finished = transfer.advance(gpu, &image, deadline);
            if finished.is_none() {
                self.unfinished.insert(key, (handle.downgrade(), version, transfer));
            }
            finished.map(Storage::Lone)
        };
        self.spent += started.elapsed();

        let Some(storage) = storage else { return Ok(()) };
        let resident = Resident {
            image: handle.downgrade(),
            version,
            image_size: image.size(),
            storage,
            guessed: true,
        };
        if self.residents.insert(key, resident).is_none() {
            self.sweep_order.push_back(key);
            self.added_since_sweep += 1;
        }
        let guess = (handle.id(), Form::PLAIN);
        if form != Form::PLAIN && self.residents.get(&guess).is_some_and(|plain| plain.guessed) {
            self.residents.remove(&guess);
        }
        Ok(())
    }

    /// Frees images whose handles are gone. Checking a share of them each frame keeps the cost
    /// flat with tens of thousands alive, and still outpaces any rate of making new ones.
    pub(crate) fn end_frame(&mut self) {
        self.spent = Duration::ZERO;
        self.unfinished.retain(|_, (image, ..)| image.upgrade().is_some());
        let budget = SWEEP_PER_FRAME + 2 * std::mem::take(&mut self.added_since_sweep);
        for _ in 0..budget.min(self.sweep_order.len()) {
            let Some(key) = self.sweep_order.pop_front() else { break };
            if self.residents.get(&key).is_some_and(|resident| resident.image.upgrade().is_some()) {
                self.sweep_order.push_back(key);
            } else {
                self.residents.remove(&key);
            }
        }
    }
}

//! The store's pages, as the layers of one array texture, so that a batch can use any number of them.

use std::sync::Arc;

use super::Gpu;
use super::array::{Array, Retired};
use super::geometry::GrowingBuffer;
use super::gpu::extent;
use crate::GfxError;
use crate::platform::Instant;
use crate::record::{Band, MAX_PAGES, Slot, Store};

/// How long a few spare layers are kept, in case the pages that were freed come back.
const SHRINK_AFTER_FRAMES: u32 = 120;

pub(super) struct Pages {
    array: Array,
    /// A larger array that is being filled a layer in each frame, and how many of those are done.
    growing: Option<(Array, u32)>,
    retired: Retired,
    /// The layer of each page, and the same for the shader.
    layers: [Option<u32>; MAX_PAGES],
    pub(super) layers_buffer: wgpu::Buffer,
    /// Some slot has no layer to go in, so what samples the pages would show the wrong thing.
    pub(super) is_short: bool,
    frames_with_spare: u32,
    /// Kept only for its room.
    unsent: Vec<Arc<Slot>>,
}

impl Pages {
    pub(super) fn new(gpu: &Gpu) -> Self {
        Self {
            array: Array::new(gpu, 0),
            growing: None,
            retired: Retired::default(),
            layers: [None; MAX_PAGES],
            layers_buffer: GrowingBuffer::new(
                gpu,
                wgpu::BufferUsages::UNIFORM,
                4 * MAX_PAGES as u64,
            )
            .buffer,
            is_short: false,
            frames_with_spare: 0,
            unsent: Vec::new(),
        }
    }

    pub(super) fn view(&self) -> &wgpu::TextureView {
        &self.array.view
    }

    /// Writes what the store has put in its pages since the last call.
    pub(super) fn update(&mut self, gpu: &Gpu, store: &Store) -> Result<(), GfxError> {
        // What found no memory is let go, unless a draw needs it. So only then does a second try fail.
        let updated = self.try_update(gpu, store).or_else(|_| self.try_update(gpu, store));
        self.is_short = updated.is_err();
        updated
    }

    fn try_update(&mut self, gpu: &Gpu, store: &Store) -> Result<(), GfxError> {
        store.take_unsent(&mut self.unsent);
        if self.unsent.is_empty() {
            return Ok(());
        }
        let placed =
            self.give_layers(gpu, self.unsent.iter().fold(0, |pages, slot| pages | 1 << slot.page));
        self.copy_moved(gpu);
        let mut unsent = std::mem::take(&mut self.unsent);
        unsent.retain(|slot| {
            self.layers[slot.page as usize].is_none()
                || !slot.upload.send(None, |band| self.write(gpu, slot, &band))
        });
        self.unsent = unsent;
        placed.inspect_err(|_| store.return_unsent(&mut self.unsent))
    }

    /// Writes as much of a slot as the deadline allows. Returns whether it is whole.
    pub(super) fn send_ahead(
        &mut self,
        gpu: &Gpu,
        slot: &Slot,
        deadline: Option<Instant>,
    ) -> Result<bool, GfxError> {
        self.give_layers(gpu, 1 << slot.page)?;
        Ok(slot.upload.send(deadline, |band| self.write(gpu, slot, &band)))
    }

    fn write(&self, gpu: &Gpu, slot: &Slot, band: &Band<'_>) {
        let layer = self.layers[slot.page as usize].unwrap_or_default();
        let copy = self.growing.as_ref().filter(|(_, done)| layer < *done).map(|(array, _)| array);
        [&self.array]
            .into_iter()
            .chain(copy)
            .for_each(|array| gpu.write_band(&array.texture, (slot.corner, layer), band));
    }

    fn copy_moved(&mut self, gpu: &Gpu) {
        let mut encoder = None;
        for slot in &self.unsent {
            let Some(to) = self.layers[slot.page as usize] else { continue };
            let Some(old) = slot.take_move() else { continue };
            let from =
                self.array.at(old.corner, self.layers[old.page as usize].unwrap_or_default());
            self.growing = None;
            let encoder = encoder.get_or_insert_with(|| gpu.encoder());
            encoder.copy_texture_to_texture(
                from,
                self.array.at(slot.corner, to),
                extent(slot.size),
            );
        }
        // Submitted now, so that uploads land after the copies, not under them.
        encoder.into_iter().for_each(|encoder| _ = gpu.queue.submit([encoder.finish()]));
    }

    fn used(&self) -> u32 {
        self.layers.iter().flatten().count() as u32
    }

    /// Finds layers for these pages, or for as many as there is memory for.
    fn give_layers(&mut self, gpu: &Gpu, pages: u64) -> Result<(), GfxError> {
        let is_missing =
            |layers: &[Option<u32>], page: usize| pages >> page & 1 == 1 && layers[page].is_none();
        let missing = (0..MAX_PAGES).filter(|&page| is_missing(&self.layers, page)).count() as u32;
        if missing == 0 {
            return Ok(());
        }
        let needed = self.used() + missing;
        let grown = match needed > self.array.count {
            // A game that loads page after page gets some to spare, so that it need not copy them all each time.
            true => self
                .resize(gpu, needed.max(roomy(self.array.count)))
                .or_else(|_| self.resize(gpu, needed)),
            false => Ok(()),
        };
        for page in 0..MAX_PAGES {
            if is_missing(&self.layers, page) {
                self.layers[page] =
                    (0..self.array.count).find(|layer| !self.layers.contains(&Some(*layer)));
            }
        }
        self.write_layers(gpu);
        grown
    }

    fn write_layers(&self, gpu: &Gpu) {
        gpu.write_buffer(
            &self.layers_buffer,
            bytemuck::cast_slice(&self.layers.map(Option::unwrap_or_default)),
        );
    }

    /// Takes one step toward more room, if textures that can wait need it. Copying all the layers at once would
    /// hold the frame up.
    fn grow_slowly(&mut self, gpu: &Gpu, store: &Store) {
        if store.set_page_room(Some(self.array.count)) && self.growing.is_none() {
            let array = gpu.allocate("more pages", || Array::new(gpu, roomy(self.array.count)));
            // If that fails they are let in, and their draws hear why.
            self.growing =
                array.inspect_err(|_| _ = store.set_page_room(None)).ok().map(|array| (array, 0));
        }
        let Some((array, done)) = &mut self.growing else { return };
        // The spare layers are filled too, or wgpu would clear them all at the first draw.
        let mut encoder = gpu.encoder();
        self.array.copy_layer(
            &mut encoder,
            if *done < self.array.count { *done } else { 0 },
            (array, *done),
        );
        gpu.queue.submit([encoder.finish()]);
        *done += 1;
        if let Some((array, _)) = self.growing.take_if(|(array, done)| *done == array.count) {
            self.retired.add(std::mem::replace(&mut self.array, array));
            store.set_page_room(Some(self.array.count));
        }
    }

    /// Takes back the layers of pages that are gone, and frees those that are not worth keeping.
    pub(super) fn end_frame(&mut self, gpu: &Gpu, store: &Store, is_drawing: bool) {
        match is_drawing && !gpu.is_lost() && self.array.count > 0 {
            true => self.grow_slowly(gpu, store),
            false => _ = store.set_page_room(None),
        }
        self.retired.end_frame();
        let live = store.live_pages();
        for (page, layer) in self.layers.iter_mut().enumerate() {
            layer.take_if(|_| live >> page & 1 == 0);
        }
        let needed = live.count_ones().max(1);
        let has_spare = self.array.count > needed + needed / 4;
        self.frames_with_spare = if has_spare { self.frames_with_spare + 1 } else { 0 };
        if needed * 3 <= self.array.count || self.frames_with_spare > SHRINK_AFTER_FRAMES {
            // Only thrift depends on it.
            let _ = self.resize(gpu, needed);
            self.write_layers(gpu);
            self.frames_with_spare = 0;
        }
    }

    /// With no memory for the new array, the old one stays.
    fn resize(&mut self, gpu: &Gpu, count: u32) -> Result<(), GfxError> {
        self.growing = None;
        let array = gpu.allocate("more glyphs and small textures", || Array::new(gpu, count))?;
        let mut encoder = gpu.encoder();
        for (layer, new) in self.layers.iter_mut().flatten().zip(0..) {
            self.array.copy_layer(&mut encoder, std::mem::replace(layer, new), (&array, new));
        }
        // Submitted now, so that uploads to the new array land after the copy, not under it.
        gpu.queue.submit([encoder.finish()]);
        self.array = array;
        Ok(())
    }
}

fn roomy(count: u32) -> u32 {
    (count + 1 + count / 4).min(MAX_PAGES as u32)
}

//! The store's pages, as the layers of one array texture, so that a batch can use any number of them.

use std::sync::Arc;
use std::time::Instant;

use koma_math::UVec2;

use super::Gpu;
use super::geometry::GrowingBuffer;
use super::gpu::{Charge, extent, texture_descriptor};
use crate::GfxError;
use crate::record::{MAX_PAGES, Slot, Store};
use crate::shader::PAGE_SIZE;

/// How long a few spare layers are kept, in case the pages that were freed come back.
const SHRINK_AFTER_FRAMES: u32 = 120;

pub(super) struct Pages {
    array: Array,
    /// The layer of each page, and the same for the shader.
    layers: [Option<u32>; MAX_PAGES],
    pub(super) layers_buffer: wgpu::Buffer,
    /// Some slot has no layer to go in, so what samples the pages would show the wrong thing.
    pub(super) is_short: bool,
    frames_with_spare: u32,
    /// Kept only for its room.
    unsent: Vec<Arc<Slot>>,
}

struct Array {
    texture: wgpu::Texture,
    view: wgpu::TextureView,
    count: u32,
    _charge: Charge,
}

impl Pages {
    pub(super) fn new(gpu: &Gpu) -> Self {
        Self {
            array: Array::new(gpu, 0),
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
        self.unsent.retain(|slot| {
            let Some(layer) = self.layers[slot.page as usize] else { return true };
            !slot
                .upload
                .send(None, |band| gpu.write_band(&self.array.texture, (slot.corner, layer), &band))
        });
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
        let place = (slot.corner, self.layers[slot.page as usize].unwrap_or_default());
        Ok(slot.upload.send(deadline, |band| gpu.write_band(&self.array.texture, place, &band)))
    }

    fn copy_moved(&self, gpu: &Gpu) {
        let mut encoder = None;
        for slot in &self.unsent {
            let Some(to) = self.layers[slot.page as usize] else { continue };
            let Some(old) = slot.take_move() else { continue };
            let from =
                self.array.at(old.corner, self.layers[old.page as usize].unwrap_or_default());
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

    /// Takes back the layers of all but the `live` pages, and frees those that are not worth keeping.
    pub(super) fn end_frame(&mut self, gpu: &Gpu, live: u64) {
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
        let array = gpu.allocate("more glyphs and small textures", || Array::new(gpu, count))?;
        let mut encoder = gpu.encoder();
        for (layer, new) in self.layers.iter_mut().flatten().zip(0..) {
            let from = self.array.at(UVec2::ZERO, std::mem::replace(layer, new));
            encoder.copy_texture_to_texture(
                from,
                array.at(UVec2::ZERO, new),
                extent(UVec2::splat(PAGE_SIZE)),
            );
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

impl Array {
    /// With no layers it is one texel, which only fills the binding.
    fn new(gpu: &Gpu, count: u32) -> Self {
        let (dimension, side) =
            (Some(wgpu::TextureViewDimension::D2Array), if count == 0 { 1 } else { PAGE_SIZE });
        let mut descriptor =
            texture_descriptor("koma pages", UVec2::splat(side), wgpu::TextureFormat::Rgba8Unorm);
        descriptor.size.depth_or_array_layers = count.max(1);
        descriptor.usage |= wgpu::TextureUsages::COPY_SRC;
        descriptor.texture_binding_view_dimension = dimension;
        let texture = gpu.device.create_texture(&descriptor);
        let view =
            texture.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() });
        Self {
            texture,
            view,
            count,
            _charge: gpu.charge(u64::from(PAGE_SIZE * PAGE_SIZE * 4) * u64::from(count)),
        }
    }

    fn at(&self, UVec2 { x, y }: UVec2, z: u32) -> wgpu::TexelCopyTextureInfo<'_> {
        wgpu::TexelCopyTextureInfo {
            origin: wgpu::Origin3d { x, y, z },
            ..self.texture.as_image_copy()
        }
    }
}

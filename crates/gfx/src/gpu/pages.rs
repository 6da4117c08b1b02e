//! The shared pages that small textures and glyphs are packed into.
//!
//! They are the layers of one array texture, so a batch can use any number of them.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use etagere::{AllocId, AtlasAllocator, size2};
use koma_math::{UVec2, uvec2};

use super::Gpu;
use super::device::{Charge, texture_descriptor};
use crate::GfxError;

/// The largest size that every backend allows.
pub(super) const PAGE_SIZE: u32 = 2048;
/// 1 GiB. Past this, textures stand alone.
const MAX_PAGES: u32 = 64;

/// A page, and an allocation in it.
type Place = (u32, AllocId);

/// A place in a page. Dropping it frees the place once the frame's draws have been submitted.
#[derive(Debug)]
pub(crate) struct Slot {
    pub(crate) page: u32,
    pub(crate) corner: UVec2,
    id: AllocId,
    freed: Sender<Place>,
}

impl Drop for Slot {
    fn drop(&mut self) {
        // With no receiver the pages are gone too.
        let _ = self.freed.send((self.page, self.id));
    }
}

pub(crate) struct Pages {
    allocators: Vec<AtlasAllocator>,
    texture: wgpu::Texture,
    pub(super) view: wgpu::TextureView,
    _charge: Option<Charge>,
    freed: (Sender<Place>, Receiver<Place>),
}

impl Pages {
    pub(crate) fn new(gpu: &Gpu) -> Self {
        let (texture, view) = create_array(gpu, 1, 1);
        Self { allocators: Vec::new(), texture, view, _charge: None, freed: channel() }
    }

    /// Whether a texture is small enough that sharing a page is worth the space it takes there.
    pub(crate) fn suits(size: UVec2) -> bool {
        size.max_element() <= PAGE_SIZE / 2 && size.x * size.y <= 512 * 512
    }

    pub(crate) fn count(&self) -> u32 {
        self.allocators.len() as u32
    }

    /// Uploads premultiplied RGBA, or returns `None` if it is past the limits of the pages.
    pub(crate) fn insert(
        &mut self,
        gpu: &Gpu,
        size: UVec2,
        rgba: &[u8],
    ) -> Result<Option<Arc<Slot>>, GfxError> {
        if size.min_element() == 0 || size.max_element() > PAGE_SIZE {
            return Ok(None);
        }
        let mut slot = self.allocate(size);
        if slot.is_none() {
            self.grow(gpu)?;
            slot = self.allocate(size);
        }
        let Some(slot) = slot else { return Ok(None) };
        let origin = wgpu::Origin3d { x: slot.corner.x, y: slot.corner.y, z: slot.page };
        let destination = wgpu::TexelCopyTextureInfo { origin, ..self.texture.as_image_copy() };
        gpu.write_texels(destination, size, rgba);
        Ok(Some(Arc::new(slot)))
    }

    fn allocate(&mut self, size: UVec2) -> Option<Slot> {
        self.allocators.iter_mut().zip(0..).find_map(|(allocator, page)| {
            let place = allocator.allocate(size2(size.x as i32, size.y as i32))?;
            let corner = uvec2(place.rectangle.min.x as u32, place.rectangle.min.y as u32);
            Some(Slot { page, corner, id: place.id, freed: self.freed.0.clone() })
        })
    }

    fn grow(&mut self, gpu: &Gpu) -> Result<(), GfxError> {
        let count = self.count();
        let limit = MAX_PAGES.min(gpu.limits.max_texture_array_layers);
        if count < limit { self.resize(gpu, (count + 1 + count / 2).min(limit)) } else { Ok(()) }
    }

    /// With no memory for the new array, the old one stays.
    fn resize(&mut self, gpu: &Gpu, count: u32) -> Result<(), GfxError> {
        let (texture, view) =
            gpu.allocate("more glyphs and small textures", || create_array(gpu, PAGE_SIZE, count))?;
        let mut encoder = gpu.encoder();
        for z in 0..count.min(self.count()) {
            let [from, to] = [&self.texture, &texture].map(|texture| wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x: 0, y: 0, z },
                ..texture.as_image_copy()
            });
            encoder.copy_texture_to_texture(
                from,
                to,
                super::device::extent(UVec2::splat(PAGE_SIZE)),
            );
        }
        // Submitted now, so that uploads to the new array land after the copy, not under it.
        gpu.queue.submit([encoder.finish()]);
        let side = PAGE_SIZE as i32;
        self.allocators.resize_with(count as usize, || AtlasAllocator::new(size2(side, side)));
        self._charge = Some(gpu.charge(u64::from(PAGE_SIZE * PAGE_SIZE * 4) * u64::from(count)));
        (self.texture, self.view) = (texture, view);
        Ok(())
    }

    /// Frees dropped slots. No recorded draw may be waiting, since it could still need them.
    pub(crate) fn reclaim(&mut self, gpu: &Gpu) {
        for (page, id) in self.freed.1.try_iter() {
            self.allocators[page as usize].deallocate(id);
        }
        let in_use = self.allocators.iter().rposition(|page| !page.is_empty()).unwrap_or(0) + 1;
        if in_use * 4 <= self.allocators.len() {
            // Only thrift depends on it.
            let _ = self.resize(gpu, in_use as u32);
        }
    }
}

fn create_array(gpu: &Gpu, side: u32, layers: u32) -> (wgpu::Texture, wgpu::TextureView) {
    let dimension = Some(wgpu::TextureViewDimension::D2Array);
    let mut descriptor =
        texture_descriptor("koma pages", UVec2::splat(side), wgpu::TextureFormat::Rgba8Unorm);
    descriptor.size.depth_or_array_layers = layers;
    descriptor.usage |= wgpu::TextureUsages::COPY_SRC;
    descriptor.texture_binding_view_dimension = dimension;
    let texture = gpu.device.create_texture(&descriptor);
    let view =
        texture.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() });
    (texture, view)
}

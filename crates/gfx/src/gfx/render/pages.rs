//! The store's pages, as the layers of one array texture, so that a batch can use any number of them.

use std::sync::Arc;

use koma_math::UVec2;

use super::Gpu;
use super::gpu::{Charge, extent, texture_descriptor};
use crate::GfxError;
use crate::record::{Slot, Store};
use crate::shader::PAGE_SIZE;

pub(super) struct Pages {
    count: u32,
    texture: wgpu::Texture,
    pub(super) view: wgpu::TextureView,
    /// Some slot has no layer to go in, so what samples the pages would show the wrong thing.
    pub(super) is_short: bool,
    _charge: Option<Charge>,
    /// Kept only for its room.
    unsent: Vec<Arc<Slot>>,
}

impl Pages {
    pub(super) fn new(gpu: &Gpu) -> Self {
        let (texture, view) = create_array(gpu, 1, 1);
        Self { count: 0, texture, view, is_short: false, _charge: None, unsent: Vec::new() }
    }

    /// Writes what the store has put in its pages since the last call.
    pub(super) fn update(&mut self, gpu: &Gpu, store: &Store) -> Result<(), GfxError> {
        // What found no memory is let go, unless a draw needs it. So only then does a second try fail.
        let updated = self.try_update(gpu, store).or_else(|_| self.try_update(gpu, store));
        self.is_short = updated.is_err();
        updated
    }

    fn try_update(&mut self, gpu: &Gpu, store: &Store) -> Result<(), GfxError> {
        let wanted = store.take_unsent(&mut self.unsent);
        let grows = self.unsent.iter().any(|slot| slot.page >= self.count);
        let grown = if grows { self.resize(gpu, wanted) } else { Ok(()) };
        for slot in self.unsent.extract_if(.., |slot| slot.page < self.count) {
            let origin = wgpu::Origin3d { x: slot.corner.x, y: slot.corner.y, z: slot.page };
            let destination = wgpu::TexelCopyTextureInfo { origin, ..self.texture.as_image_copy() };
            slot.send(|texels| gpu.write_texels(destination, slot.size, texels));
        }
        grown.inspect_err(|_| store.return_unsent(&mut self.unsent))
    }

    pub(super) fn shrink_to(&mut self, gpu: &Gpu, count: u32) {
        if count < self.count {
            // Only thrift depends on it.
            let _ = self.resize(gpu, count);
        }
    }

    /// With no memory for the new array, the old one stays.
    fn resize(&mut self, gpu: &Gpu, count: u32) -> Result<(), GfxError> {
        let (texture, view) =
            gpu.allocate("more glyphs and small textures", || create_array(gpu, PAGE_SIZE, count))?;
        let mut encoder = gpu.encoder();
        for z in 0..count.min(self.count) {
            let [from, to] = [&self.texture, &texture].map(|texture| wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x: 0, y: 0, z },
                ..texture.as_image_copy()
            });
            encoder.copy_texture_to_texture(from, to, extent(UVec2::splat(PAGE_SIZE)));
        }
        // Submitted now, so that uploads to the new array land after the copy, not under it.
        gpu.queue.submit([encoder.finish()]);
        self._charge = Some(gpu.charge(u64::from(PAGE_SIZE * PAGE_SIZE * 4) * u64::from(count)));
        (self.count, self.texture, self.view) = (count, texture, view);
        Ok(())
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

//! The array texture that holds the pages.

use std::thread::JoinHandle;

use koma_math::UVec2;

use super::Gpu;
use super::gpu::{Charge, extent, texture_descriptor};
use crate::shader::PAGE_SIZE;

/// By then the GPU has finished with it, so the thread that drops it is the one that frees it.
const RETIRED_FRAMES: u32 = 10;

pub(super) struct Array {
    pub(super) texture: wgpu::Texture,
    pub(super) view: wgpu::TextureView,
    pub(super) count: u32,
    _charge: Charge,
}

impl Array {
    /// With no layers it is one texel, which only fills the binding.
    pub(super) fn new(gpu: &Gpu, count: u32) -> Self {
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

    pub(super) fn copy_layer(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        layer: u32,
        (to, to_layer): (&Self, u32),
    ) {
        encoder.copy_texture_to_texture(
            self.at(UVec2::ZERO, layer),
            to.at(UVec2::ZERO, to_layer),
            extent(UVec2::splat(PAGE_SIZE)),
        );
    }

    pub(super) fn at(&self, UVec2 { x, y }: UVec2, z: u32) -> wgpu::TexelCopyTextureInfo<'_> {
        wgpu::TexelCopyTextureInfo {
            origin: wgpu::Origin3d { x, y, z },
            ..self.texture.as_image_copy()
        }
    }
}

/// Textures that have been replaced. Giving hundreds of megabytes back can take a driver longer than a frame.
#[derive(Default)]
pub(super) struct Retired {
    /// Each with the frames that it has left.
    textures: Vec<(wgpu::Texture, u32)>,
    threads: Vec<JoinHandle<()>>,
}

impl Retired {
    pub(super) fn add(&mut self, array: Array) {
        self.textures.push((array.texture, RETIRED_FRAMES));
    }

    pub(super) fn end_frame(&mut self) {
        self.textures.iter_mut().for_each(|(_, frames)| *frames -= 1);
        for (texture, _) in self.textures.extract_if(.., |(_, frames)| *frames == 0) {
            // If there is no thread to be had, it is dropped here.
            self.threads.extend(
                std::thread::Builder::new()
                    .name("koma free".to_owned())
                    .spawn(move || drop(texture)),
            );
        }
        self.threads.retain(|thread| !thread.is_finished());
    }
}

/// None may still be inside the driver when the program ends.
impl Drop for Retired {
    fn drop(&mut self) {
        self.threads.drain(..).for_each(|thread| _ = thread.join());
    }
}

//! Textures that are not in a page.

use std::time::Instant;

use super::Gpu;
use super::gpu::{Charge, texture_descriptor};
use crate::GfxError;
use crate::record::Lone;

/// The backing of a lone texture that is made from an image.
pub(super) struct Uploaded {
    texture: wgpu::Texture,
    pub(super) view: wgpu::TextureView,
    _charge: Charge,
}

/// Writes what is left of it, or what the deadline allows. Returns whether it is whole.
pub(super) fn send(gpu: &Gpu, lone: &Lone, deadline: Option<Instant>) -> Result<bool, GfxError> {
    let Uploaded { texture, .. } = lone.backing.get_or_try(|| {
        gpu.check_size(lone.size, || lone.name.clone())?;
        gpu.allocate(&lone.name, || {
            let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
                mip_level_count: lone.levels,
                ..texture_descriptor("koma texture", lone.size, wgpu::TextureFormat::Rgba8Unorm)
            });
            let view = texture.create_view(&Default::default());
            Uploaded { texture, view, _charge: gpu.charge(lone.bytes()) }
        })
    })?;
    Ok(lone.upload.send(deadline, |band| gpu.write_band(texture, Default::default(), &band)))
}

//! Textures that are not in a page.

use super::Gpu;
use super::gpu::{Charge, texture_descriptor};
use crate::GfxError;
use crate::platform::Instant;
use crate::record::Lone;

const LARGE_BYTES: u64 = 16 << 20;

/// The backing of a lone texture that is made from an image.
pub(super) struct Uploaded {
    texture: wgpu::Texture,
    pub(super) view: wgpu::TextureView,
    _charge: Charge,
}

/// Writes what is left of it, or what the deadline allows. Returns whether it is whole.
pub(super) fn send(gpu: &Gpu, lone: &Lone, deadline: Option<Instant>) -> Result<bool, GfxError> {
    let is_cleared_first = deadline.is_some()
        && lone.bytes() > LARGE_BYTES
        && lone.backing.get::<Uploaded>().is_none();
    let Uploaded { texture, .. } = lone.backing.get_or_try(|| {
        gpu.check_size(lone.size, || lone.name.clone())?;
        gpu.allocate(&lone.name, || {
            let mut descriptor =
                texture_descriptor("koma texture", lone.size, wgpu::TextureFormat::Rgba8Unorm);
            descriptor.mip_level_count = lone.levels;
            descriptor.usage.set(wgpu::TextureUsages::RENDER_ATTACHMENT, is_cleared_first);
            let texture = gpu.device.create_texture(&descriptor);
            let view = texture.create_view(&Default::default());
            Uploaded { texture, view, _charge: gpu.charge(lone.bytes()) }
        })
    })?;
    if is_cleared_first {
        clear(gpu, texture);
        return Ok(false);
    }
    Ok(lone.upload.send(deadline, |band| gpu.write_band(texture, Default::default(), &band)))
}

/// wgpu zeroes a texture before the first write to a part of it, by copying a buffer over it again and again.
/// A pass is quicker.
fn clear(gpu: &Gpu, texture: &wgpu::Texture) {
    let view = texture.create_view(&wgpu::TextureViewDescriptor {
        mip_level_count: Some(1),
        ..Default::default()
    });
    let mut encoder = gpu.encoder();
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &view,
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        })],
        ..Default::default()
    });
    gpu.queue.submit([encoder.finish()]);
}

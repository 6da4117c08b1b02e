//! The textures of screens and canvases.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use koma_assets::Image;
use koma_math::UVec2;
use wgpu::{TextureFormat, TextureUsages};

use super::Gpu;
use super::gpu::{Charge, extent, texture_descriptor};
use crate::record::Target;
use crate::{Channels, GfxError};

pub(super) const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth24PlusStencil8;

/// The backing of a target.
pub(crate) struct Textures {
    pub(crate) texture: wgpu::Texture,
    pub(crate) samples: u32,
    pub(super) view: wgpu::TextureView,
    pub(super) channels: Channels,
    size: UVec2,
    multisampled: Option<wgpu::TextureView>,
    depth: OnceLock<(wgpu::TextureView, Charge)>,
    /// The frame in which the depth buffer was last cleared, or 0 if it must be cleared again.
    pub(super) depth_cleared: AtomicU64,
    _charge: Charge,
}

impl Textures {
    pub(super) fn of(target: &Target) -> Option<&Self> {
        target.backing.get()
    }

    pub(super) fn new(gpu: &Gpu, target: &Target, format: TextureFormat) -> Self {
        let mut descriptor = texture_descriptor("koma canvas", target.size, format);
        descriptor.usage |= TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC;
        let textures = Self::around(gpu, target, gpu.device.create_texture(&descriptor));
        // Drawing never writes the alpha of an RGB canvas, so this is the only place that sets it.
        if target.is_screen || target.channels == Channels::Rgb {
            let mut encoder = gpu.encoder();
            encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(textures.attachment(None, Some(wgpu::Color::BLACK)))],
                ..Default::default()
            });
            gpu.queue.submit([encoder.finish()]);
        }
        textures
    }

    pub(super) fn around(gpu: &Gpu, target: &Target, texture: wgpu::Texture) -> Self {
        let (size, format) = (target.size, texture.format());
        let samples = supported_samples(gpu, format, target.samples);
        let copies = if samples > 1 { samples + 1 } else { 1 };
        let texel_bytes = format.block_copy_size(None).unwrap_or(4) * copies;
        Self {
            view: texture.create_view(&Default::default()),
            texture,
            samples,
            channels: target.channels,
            size,
            multisampled: (samples > 1).then(|| attachment_only(gpu, size, format, samples)),
            depth: OnceLock::new(),
            depth_cleared: AtomicU64::new(0),
            _charge: gpu.charge(u64::from(size.x) * u64::from(size.y) * u64::from(texel_bytes)),
        }
    }

    /// The pixels go to `instead` if there is one.
    pub(crate) fn attachment<'a>(
        &'a self,
        instead: Option<&'a wgpu::TextureView>,
        clear: Option<wgpu::Color>,
    ) -> wgpu::RenderPassColorAttachment<'a> {
        let view = instead.unwrap_or(&self.view);
        let load = clear.map_or(wgpu::LoadOp::Load, |color| {
            let a = if self.channels == Channels::Rgb { 1.0 } else { color.a };
            wgpu::LoadOp::Clear(wgpu::Color { a, ..color })
        });
        wgpu::RenderPassColorAttachment {
            view: self.multisampled.as_ref().unwrap_or(view),
            depth_slice: None,
            resolve_target: self.multisampled.as_ref().map(|_| view),
            ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
        }
    }

    /// The depth and stencil buffer, made when first needed.
    pub(super) fn depth(&self, gpu: &Gpu) -> &wgpu::TextureView {
        let create = || {
            let bytes = u64::from(self.size.x) * u64::from(self.size.y * 4 * self.samples);
            (attachment_only(gpu, self.size, DEPTH_FORMAT, self.samples), gpu.charge(bytes))
        };
        &self.depth.get_or_init(create).0
    }

    /// Copies the pixels back from the GPU and undoes their premultiplication.
    pub(crate) fn read(&self, gpu: &Gpu) -> Result<Image, GfxError> {
        let format = self.texture.format();
        let row_bytes = self.size.x * if format == TextureFormat::R8Unorm { 1 } else { 4 };
        let stride = row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let descriptor = wgpu::BufferDescriptor {
            label: Some("koma read-back"),
            size: u64::from(stride) * u64::from(self.size.y),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        };
        let buffer =
            gpu.allocate("a copy of the pixels", || gpu.device.create_buffer(&descriptor))?;
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride), ..Default::default() };
        let mut encoder = gpu.encoder();
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(
            self.texture.as_image_copy(),
            destination,
            extent(self.size),
        );
        gpu.submit_throttled(encoder);
        let answered = Arc::new(AtomicBool::new(false));
        let answer = answered.clone();
        buffer.map_async(wgpu::MapMode::Read, .., move |_| answer.store(true, Ordering::Release));
        gpu.wait_until(|| answered.load(Ordering::Acquire));
        gpu.take_fault()?;
        let mapped =
            buffer.get_mapped_range(..).map_err(|error| GfxError::Gpu(error.to_string()))?;

        let mut rgba = Vec::with_capacity(self.size.x as usize * self.size.y as usize * 4);
        for row in mapped.chunks(stride as usize).map(|row| &row[..row_bytes as usize]) {
            let texels = row.as_chunks::<4>().0.iter().copied();
            match format {
                TextureFormat::R8Unorm => rgba.extend(row.iter().flat_map(|&r| [r, r, r, 255])),
                TextureFormat::Bgra8Unorm => {
                    rgba.extend(texels.flat_map(|[b, g, r, a]| unpremultiply([r, g, b, a])));
                }
                _ => rgba.extend(texels.flat_map(unpremultiply)),
            }
        }
        Ok(Image::from_rgba(self.size.x, self.size.y, rgba)?)
    }
}

fn unpremultiply([r, g, b, a]: [u8; 4]) -> [u8; 4] {
    if a == 255 || a == 0 {
        return [r, g, b, a];
    }
    let alpha = u32::from(a);
    let [r, g, b] = [r, g, b].map(|c| ((u32::from(c) * 255 + alpha / 2) / alpha).min(255) as u8);
    [r, g, b, a]
}

pub(super) fn supported_samples(gpu: &Gpu, format: TextureFormat, wanted: u32) -> u32 {
    let features = gpu.device.features();
    let supports = |format: TextureFormat, count: u32| {
        let here = gpu.adapter.get_texture_format_features(format).flags;
        let portable = format.guaranteed_format_features(features).flags;
        here.sample_count_supported(count)
            && (portable.sample_count_supported(count)
                || features.contains(wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES))
    };
    let works =
        |&count: &u32| count <= wanted && supports(format, count) && supports(DEPTH_FORMAT, count);
    [16, 8, 4, 2].into_iter().find(works).unwrap_or(1)
}

fn attachment_only(
    gpu: &Gpu,
    size: UVec2,
    format: TextureFormat,
    samples: u32,
) -> wgpu::TextureView {
    let descriptor = wgpu::TextureDescriptor {
        sample_count: samples,
        usage: TextureUsages::RENDER_ATTACHMENT,
        texture_binding_view_dimension: None,
        ..texture_descriptor("koma attachment", size, format)
    };
    gpu.device.create_texture(&descriptor).create_view(&Default::default())
}

//! Recorded geometry on the GPU: the frame's own, or a retained batch's.

use koma_math::uvec2;
use wgpu::BufferUsages;

use super::Gpu;
use super::gpu::texture_descriptor;
use crate::GfxError;
use crate::record::{Geometry, Style};

/// A buffer that is written whole and grows as needed.
#[derive(Debug)]
pub(super) struct GrowingBuffer {
    pub(super) buffer: wgpu::Buffer,
}

impl GrowingBuffer {
    pub(super) fn new(gpu: &Gpu, usage: BufferUsages, size: u64) -> Self {
        let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("koma"),
            size,
            usage: usage | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        Self { buffer }
    }

    /// Returns whether the buffer was replaced, which outdates bind groups that hold it.
    pub(super) fn write(&mut self, gpu: &Gpu, bytes: &[u8]) -> Result<bool, GfxError> {
        let (needed, limit) = (bytes.len() as u64, gpu.limits.max_buffer_size & !3);
        if needed > limit {
            return Err(GfxError::Gpu(format!(
                "the draws need a buffer of {needed} bytes, past this GPU's limit of {limit}"
            )));
        }
        let grows = needed > self.buffer.size();
        if grows {
            let (usage, size) =
                (self.buffer.usage(), needed.max(self.buffer.size() * 2).min(limit));
            *self = gpu.allocate("this many draws", || Self::new(gpu, usage, size))?;
        }
        if !bytes.is_empty() {
            gpu.queue.write_buffer(&self.buffer, 0, bytes);
        }
        Ok(grows)
    }
}

#[derive(Debug)]
pub(super) struct GeometryBuffers {
    pub(super) quads: GrowingBuffer,
    pub(super) vertices: GrowingBuffer,
    pub(super) indices: GrowingBuffer,
    /// Styles are in a texture because the oldest GL cannot read storage buffers per vertex.
    styles: wgpu::Texture,
    pub(super) styles_group: wgpu::BindGroup,
}

impl GeometryBuffers {
    pub(super) fn new(gpu: &Gpu, styles_layout: &wgpu::BindGroupLayout) -> Self {
        let (styles, styles_group) = create_styles(gpu, styles_layout, 0);
        Self {
            quads: GrowingBuffer::new(gpu, BufferUsages::VERTEX, 4),
            vertices: GrowingBuffer::new(gpu, BufferUsages::VERTEX, 4),
            indices: GrowingBuffer::new(gpu, BufferUsages::INDEX, 4),
            styles,
            styles_group,
        }
    }

    pub(super) fn write(
        &mut self,
        gpu: &Gpu,
        styles_layout: &wgpu::BindGroupLayout,
        geometry: &mut Geometry,
    ) -> Result<(), GfxError> {
        self.quads.write(gpu, bytemuck::cast_slice(&geometry.quads))?;
        self.vertices.write(gpu, bytemuck::cast_slice(&geometry.vertices))?;
        self.indices.write(gpu, bytemuck::cast_slice(&geometry.indices))?;

        let rows = geometry.styles.len().div_ceil(Style::PER_ROW);
        if rows > 0 {
            let size = uvec2(Style::ROW_TEXELS, rows as u32);
            gpu.check_size(size, || "the table of styled sprites".to_owned())?;
            if size.x > self.styles.width() || size.y > self.styles.height() {
                let rows = size.y.next_power_of_two().min(gpu.limits.max_texture_dimension_2d);
                (self.styles, self.styles_group) =
                    gpu.allocate("this many draws", || create_styles(gpu, styles_layout, rows))?;
            }
            geometry.styles.resize(rows * Style::PER_ROW, Style::default());
            gpu.write_texels(
                self.styles.as_image_copy(),
                size,
                bytemuck::cast_slice(&geometry.styles),
            );
        }
        Ok(())
    }
}

fn create_styles(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    rows: u32,
) -> (wgpu::Texture, wgpu::BindGroup) {
    let size = if rows == 0 { uvec2(1, 1) } else { uvec2(Style::ROW_TEXELS, rows) };
    let descriptor = texture_descriptor("koma styles", size, wgpu::TextureFormat::Rgba32Float);
    let texture = gpu.device.create_texture(&descriptor);
    let view = texture.create_view(&Default::default());
    (texture, gpu.bind(layout, [wgpu::BindingResource::TextureView(&view)]))
}

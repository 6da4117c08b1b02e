//! Recorded geometry on the GPU: the frame's own, or a retained batch's.

use koma_math::uvec2;
use wgpu::BufferUsages;

use super::Gpu;
use super::gpu::texture_descriptor;
use crate::GfxError;
use crate::record::Geometry;

/// `koma_texel_of_table` has the same.
const TABLE_WIDTH: u32 = 2048;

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
            gpu.write_buffer(&self.buffer, bytes);
        }
        Ok(grows)
    }
}

#[derive(Debug)]
pub(super) struct GeometryBuffers {
    pub(super) quads: GrowingBuffer,
    pub(super) vertices: GrowingBuffer,
    pub(super) indices: GrowingBuffer,
    /// It is a texture because the oldest GL has no storage buffers.
    table: wgpu::Texture,
    pub(super) table_group: wgpu::BindGroup,
}

impl GeometryBuffers {
    pub(super) fn new(gpu: &Gpu, table_layout: &wgpu::BindGroupLayout) -> Self {
        let (table, table_group) = create_table(gpu, table_layout, 0);
        Self {
            quads: GrowingBuffer::new(gpu, BufferUsages::VERTEX, 4),
            vertices: GrowingBuffer::new(gpu, BufferUsages::VERTEX, 4),
            indices: GrowingBuffer::new(gpu, BufferUsages::INDEX, 4),
            table,
            table_group,
        }
    }

    pub(super) fn write(
        &mut self,
        gpu: &Gpu,
        table_layout: &wgpu::BindGroupLayout,
        geometry: &Geometry,
    ) -> Result<(), GfxError> {
        self.quads.write(gpu, bytemuck::cast_slice(&geometry.quads))?;
        self.vertices.write(gpu, bytemuck::cast_slice(&geometry.vertices))?;
        self.indices.write(gpu, bytemuck::cast_slice(&geometry.indices))?;

        let rows = geometry.table.len().div_ceil(TABLE_WIDTH as usize) as u32;
        if rows == 0 {
            return Ok(());
        }
        gpu.check_size(uvec2(TABLE_WIDTH, rows), || {
            "the table of styled sprites and of the edges of paths".to_owned()
        })?;
        if TABLE_WIDTH > self.table.width() || rows > self.table.height() {
            let rows = rows.next_power_of_two().min(gpu.limits.max_texture_dimension_2d);
            (self.table, self.table_group) =
                gpu.allocate("this many draws", || create_table(gpu, table_layout, rows))?;
        }
        let (whole_rows, rest) =
            geometry.table.split_at(geometry.table.len() & !(TABLE_WIDTH as usize - 1));
        for (y, texels) in
            [(0, whole_rows), (rows - 1, rest)].into_iter().filter(|part| !part.1.is_empty())
        {
            let (origin, count) = (wgpu::Origin3d { x: 0, y, z: 0 }, texels.len() as u32);
            let size = uvec2(count.min(TABLE_WIDTH), count.div_ceil(TABLE_WIDTH));
            let destination = wgpu::TexelCopyTextureInfo { origin, ..self.table.as_image_copy() };
            gpu.write_texels(destination, size, bytemuck::cast_slice(texels));
        }
        Ok(())
    }
}

fn create_table(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    rows: u32,
) -> (wgpu::Texture, wgpu::BindGroup) {
    let size = if rows == 0 { uvec2(1, 1) } else { uvec2(TABLE_WIDTH, rows) };
    let descriptor = texture_descriptor("koma table", size, wgpu::TextureFormat::Rgba32Uint);
    let texture = gpu.device.create_texture(&descriptor);
    let view = texture.create_view(&Default::default());
    (texture, gpu.bind(layout, [wgpu::BindingResource::TextureView(&view)]))
}

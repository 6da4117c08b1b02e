use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::time::Duration;

use koma_math::UVec2;

use super::faults::Faults;
use crate::platform::{self, Instant};
use crate::record::{Band, check_size};
use crate::state::SamplerKey;
use crate::{Filter, GfxError, Wrap};

const MAX_IN_FLIGHT: u32 = 8;

/// Counts GPU memory for as long as it lives.
#[derive(Debug)]
pub(super) struct Charge {
    total: Arc<AtomicU64>,
    bytes: u64,
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.total.fetch_sub(self.bytes, Ordering::Relaxed);
    }
}

#[derive(Debug)]
pub(crate) struct Gpu {
    pub(crate) adapter: wgpu::Adapter,
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    pub(crate) limits: wgpu::Limits,
    charged: Arc<AtomicU64>,
    /// Since it was last taken.
    bytes_sent: AtomicU64,
    faults: Arc<Faults>,
    /// Counted submissions that the GPU has not finished.
    in_flight: Arc<AtomicU32>,
    /// A browser's own WebGPU, which answers nothing at once.
    pub(super) is_remote: bool,
}

impl Gpu {
    pub(crate) fn new(adapter: wgpu::Adapter, device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let limits = device.limits();
        Self {
            is_remote: adapter.get_info().backend == wgpu::Backend::BrowserWebGpu,
            adapter,
            device,
            queue,
            limits,
            charged: Arc::default(),
            bytes_sent: AtomicU64::new(0),
            faults: Arc::default(),
            in_flight: Arc::default(),
        }
    }

    /// Turns wgpu's panics into errors. A caller's own device keeps the caller's handlers.
    pub(crate) fn catch_faults(&self) {
        self.faults.listen_to(&self.device);
    }

    pub(crate) fn is_lost(&self) -> bool {
        self.faults.is_lost()
    }

    pub(crate) fn take_fault(&self) -> Result<(), GfxError> {
        self.faults.take()
    }

    /// Lets wgpu notice finished work, and returns whether the device still lives.
    ///
    /// `Device::poll` panics when it is the first to meet a lost device. An empty submission does
    /// the same upkeep and reports the loss.
    pub(crate) fn poll(&self) -> bool {
        if !self.is_lost() && self.queue.submit([]).is_none() && !self.is_remote {
            self.faults.lose("");
        }
        !self.is_lost()
    }

    /// Blocks until `done`, which one of wgpu's callbacks must bring about, or the device is lost.
    pub(super) fn wait_until(&self, done: impl Fn() -> bool) {
        let started = Instant::now();
        while !done() && self.poll() && !done() {
            // In proportion, so that a short wait is not overslept and a long one is cheap.
            let (shortest, longest) = (Duration::from_micros(20), Duration::from_millis(2));
            platform::sleep((started.elapsed() / 8).clamp(shortest, longest));
        }
    }

    /// Submits, then waits for old work. A window's queue already holds the game back; with no
    /// window nothing else would stop frames, and their memory, from piling up.
    pub(crate) fn submit_throttled(&self, encoder: wgpu::CommandEncoder) {
        if self.queue.submit([encoder.finish()]).is_none() {
            // Either the commands were refused or the device is gone, and this tells which.
            self.poll();
            return;
        }
        if !platform::THROTTLES {
            return;
        }
        let in_flight = self.in_flight.clone();
        in_flight.fetch_add(1, Ordering::Relaxed);
        self.queue.on_submitted_work_done(move || _ = in_flight.fetch_sub(1, Ordering::Relaxed));
        self.wait_until(|| self.in_flight.load(Ordering::Relaxed) <= MAX_IN_FLIGHT);
    }

    /// Makes something that takes memory. If there is none, nothing broken is left to be used.
    pub(crate) fn allocate<T>(
        &self,
        what: impl std::fmt::Display,
        create: impl FnOnce() -> T,
    ) -> Result<T, GfxError> {
        let filters = [wgpu::ErrorFilter::OutOfMemory, wgpu::ErrorFilter::Validation];
        let (created, errors) = self.catch(filters, create);
        match errors {
            [Some(_), _] => Err(GfxError::OutOfMemory { what: what.to_string() }),
            [None, Some(invalid)] => Err(GfxError::Gpu(invalid.to_string())),
            [None, None] => Ok(created),
        }
    }

    /// Makes something, and gives the errors of each kind that that caused. A remote device's come with a
    /// later frame instead: waiting for them here would let the window's texture expire.
    pub(super) fn catch<T>(
        &self,
        filters: [wgpu::ErrorFilter; 2],
        create: impl FnOnce() -> T,
    ) -> (T, [Option<wgpu::Error>; 2]) {
        if self.is_remote {
            return (create(), [None, None]);
        }
        let [outer, inner] = filters.map(|filter| self.device.push_error_scope(filter));
        let created = create();
        let [inner, outer] = [inner, outer].map(|scope| pollster::block_on(scope.pop()));
        (created, [outer, inner])
    }

    pub(super) fn charge(&self, bytes: u64) -> Charge {
        self.charged.fetch_add(bytes, Ordering::Relaxed);
        Charge { total: self.charged.clone(), bytes }
    }

    pub(crate) fn charged(&self) -> u64 {
        self.charged.load(Ordering::Relaxed)
    }

    pub(super) fn check_size(
        &self,
        size: UVec2,
        name: impl FnOnce() -> String,
    ) -> Result<(), GfxError> {
        check_size(size, self.limits.max_texture_dimension_2d, name)
    }

    pub(crate) fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("koma") })
    }

    /// Writes tightly packed rows into a layer and mip level of a texture.
    pub(super) fn write_texels(
        &self,
        destination: wgpu::TexelCopyTextureInfo<'_>,
        size: UVec2,
        texels: &[u8],
    ) {
        let bytes_per_row = Some((texels.len() / size.y as usize) as u32);
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image: None };
        self.queue.write_texture(destination, texels, layout, extent(size));
        self.bytes_sent.fetch_add(texels.len() as u64, Ordering::Relaxed);
    }

    /// Writes a band into a layer, relative to `corner`.
    pub(super) fn write_band(
        &self,
        texture: &wgpu::Texture,
        (corner, z): (UVec2, u32),
        band: &Band<'_>,
    ) {
        let UVec2 { x, y } = corner + band.region.corner;
        let (mip_level, origin) = (band.level, wgpu::Origin3d { x, y, z });
        let destination =
            wgpu::TexelCopyTextureInfo { mip_level, origin, ..texture.as_image_copy() };
        self.write_texels(destination, band.region.size, band.texels);
    }

    pub(super) fn write_buffer(&self, buffer: &wgpu::Buffer, bytes: &[u8]) {
        self.queue.write_buffer(buffer, 0, bytes);
        self.bytes_sent.fetch_add(bytes.len() as u64, Ordering::Relaxed);
    }

    pub(crate) fn take_bytes_sent(&self) -> u64 {
        self.bytes_sent.swap(0, Ordering::Relaxed)
    }

    pub(super) fn create_sampler(&self, key: SamplerKey) -> wgpu::Sampler {
        let [address_mode_u, address_mode_v] = key.wrap.map(|wrap| match wrap {
            Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
            Wrap::Repeat => wgpu::AddressMode::Repeat,
            Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
        });
        let filter = match key.filter {
            Filter::Nearest => wgpu::FilterMode::Nearest,
            Filter::Linear | Filter::Crisp => wgpu::FilterMode::Linear,
        };
        self.device.create_sampler(&wgpu::SamplerDescriptor {
            address_mode_u,
            address_mode_v,
            mag_filter: filter,
            min_filter: filter,
            mipmap_filter: match key.mipmaps {
                Filter::Nearest => wgpu::MipmapFilterMode::Nearest,
                Filter::Linear | Filter::Crisp => wgpu::MipmapFilterMode::Linear,
            },
            ..Default::default()
        })
    }

    /// Binds the resources to slots 0, 1, 2 and so on.
    pub(super) fn bind<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
    ) -> wgpu::BindGroup {
        let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
        let entries: Vec<_> = (0..).zip(resources).map(entry).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        })
    }
}

pub(super) fn extent(size: UVec2) -> wgpu::Extent3d {
    wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 }
}

/// A plain 2D texture that can be sampled and written to.
pub(super) fn texture_descriptor(
    label: &'static str,
    size: UVec2,
    format: wgpu::TextureFormat,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: Some(label),
        size: extent(size),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
        texture_binding_view_dimension: Some(wgpu::TextureViewDimension::D2),
    }
}

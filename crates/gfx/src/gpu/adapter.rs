//! Finds a GPU that works, trying each backend in turn.

use std::sync::Arc;

use wgpu::{Backends, TextureFormat};

use crate::raw::WindowHandle;
use crate::{Backend, GfxConfig, GfxError};

pub(crate) struct Opened {
    pub(crate) instance: wgpu::Instance,
    pub(crate) adapter: wgpu::Adapter,
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    /// The window's own order of channels, if frames can be copied to it without a shader.
    pub(crate) screen_format: TextureFormat,
}

pub(crate) fn open(
    config: &GfxConfig,
    window: Option<&Arc<dyn WindowHandle>>,
) -> Result<Opened, GfxError> {
    let mut failures = Vec::new();
    let mut software = None;
    for (backend, name) in backends_to_try(config.backend)? {
        match open_backend(backend, config, window) {
            Err(reason) => failures.push(format!("{name}: {reason}")),
            Ok(opened) => {
                // A player whose old GPU has only GL should get that, not Vulkan on the CPU.
                let on_cpu = opened.adapter.get_info().device_type == wgpu::DeviceType::Cpu;
                let as_asked = config.software || config.backend.map(flag) == Some(backend);
                if !on_cpu || as_asked || window.is_none() {
                    return Ok(opened);
                }
                software.get_or_insert(opened);
            }
        }
    }
    software.ok_or_else(|| GfxError::NoAdapter { tried: failures.join("; ") })
}

fn flag(backend: Backend) -> Backends {
    match backend {
        Backend::Vulkan => Backends::VULKAN,
        Backend::Metal => Backends::METAL,
        Backend::Dx12 => Backends::DX12,
        Backend::Gl => Backends::GL,
    }
}

fn backends_to_try(first: Option<Backend>) -> Result<Vec<(Backends, &'static str)>, GfxError> {
    let mut order = vec![
        (Backends::METAL, "Metal"),
        (Backends::VULKAN, "Vulkan"),
        (Backends::DX12, "DX12"),
        (Backends::GL, "GL"),
    ];
    let allowed = match std::env::var("WGPU_BACKEND") {
        Ok(names) if !names.trim().is_empty() => {
            let named = Backends::from_comma_list(&names);
            if !order.iter().any(|(backend, _)| named.contains(*backend)) {
                return Err(GfxError::UnknownBackend(names));
            }
            named
        }
        _ => wgpu::Instance::enabled_backend_features(),
    };
    order.retain(|(backend, _)| allowed.contains(*backend));
    order.sort_by_key(|(backend, _)| first.map(flag) != Some(*backend));
    Ok(order)
}

fn open_backend(
    backends: Backends,
    config: &GfxConfig,
    window: Option<&Arc<dyn WindowHandle>>,
) -> Result<Opened, String> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    descriptor.backends = backends;
    // Driver validation makes debug builds crawl; WGPU_VALIDATION=1 turns it on.
    descriptor.flags = wgpu::InstanceFlags::empty().with_env();
    if let Some(window) = window {
        descriptor = descriptor.with_display_handle(Box::new(window.clone()));
    }
    let instance = wgpu::Instance::new(descriptor);
    let surface = window.map(|window| instance.create_surface(window.clone())).transpose();
    let surface = surface.map_err(|_| "no driver that can draw to this window")?;

    let preferred = match config.low_power {
        true => wgpu::PowerPreference::LowPower,
        false => wgpu::PowerPreference::HighPerformance,
    };
    let adapter = pollster::block_on(instance.request_adapter(&wgpu::RequestAdapterOptions {
        power_preference: wgpu::PowerPreference::from_env().unwrap_or(preferred),
        force_fallback_adapter: config.software,
        compatible_surface: surface.as_ref(),
        ..Default::default()
    }))
    .map_err(|_| "no adapter found")?;

    let (device, queue) = pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        label: Some("koma"),
        // For sample counts other than 4.
        required_features: adapter.features()
            & wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES,
        required_limits: adapter.limits(),
        ..Default::default()
    }))
    .map_err(|error| error.to_string())?;
    let copies_bgra =
        surface.map(|surface| surface.get_capabilities(&adapter)).is_some_and(|window| {
            window.usages.contains(wgpu::TextureUsages::COPY_DST)
                && window.formats.contains(&TextureFormat::Bgra8Unorm)
        });
    let screen_format =
        if copies_bgra { TextureFormat::Bgra8Unorm } else { TextureFormat::Rgba8Unorm };
    Ok(Opened { instance, adapter, device, queue, screen_format })
}

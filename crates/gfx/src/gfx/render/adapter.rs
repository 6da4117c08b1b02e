//! Finds a GPU that works, trying each adapter of each backend in turn.

use std::fmt::Debug;
use std::sync::Arc;

use koma_math::UVec2;
use wgpu::rwh::{HasDisplayHandle, HasWindowHandle};
use wgpu::{Backends, DeviceType, TextureFormat};

use super::Gpu;
use crate::{Backend, GfxConfig, GfxError, platform};

/// Any window that wgpu can draw to.
pub trait WindowHandle: HasWindowHandle + HasDisplayHandle + Debug + Send + Sync {}

impl<T: HasWindowHandle + HasDisplayHandle + Debug + Send + Sync> WindowHandle for T {}

pub(crate) struct Opened {
    pub(super) gpu: Gpu,
    pub(super) screen_format: TextureFormat,
}

/// A window that the GPU must be able to draw to, and its size in pixels.
pub(crate) type Window<'a> = Option<(&'a Arc<dyn WindowHandle>, UVec2)>;

/// Gives each device that can be opened to `start`, best first, until that succeeds.
pub(crate) fn open<T>(
    config: &GfxConfig,
    window: Window<'_>,
    start: impl Fn(Opened, &wgpu::Instance) -> Result<T, GfxError>,
) -> Result<T, GfxError> {
    let (mut failures, mut postponed) = (Vec::new(), Vec::new());
    let attempt = |name: &str, instance, adapter: wgpu::Adapter, failures: &mut Vec<String>| {
        let adapter_name = adapter.get_info().name;
        let reason =
            match open_adapter(&instance, adapter, window).map(|opened| start(opened, &instance)) {
                // Any adapter would refuse the size.
                Ok(started @ (Ok(_) | Err(GfxError::TextureSize { .. }))) => return Some(started),
                Ok(Err(error)) => error.to_string(),
                Err(reason) => reason,
            };
        log::warn!(target: "koma::gfx", "{adapter_name} on {name} was passed over: {reason}");
        failures.push(format!("{name}, {adapter_name}: {reason}"));
        None
    };
    for (backend, name) in backends_to_try(config.backend)? {
        let instance = create_instance(backend, window);
        let adapters = adapters_to_try(&instance, backend, config, window.is_some());
        if adapters.is_empty() {
            failures.push(format!("{name}: no adapter found"));
        }
        let as_asked = config.software || config.backend.map(flag) == Some(backend);
        for adapter in adapters {
            // A player whose old GPU has only GL should get that, not Vulkan on the CPU.
            if is_software(&adapter) && !as_asked && window.is_some() && platform::SHARES_WINDOWS {
                postponed.push((name, instance.clone(), adapter));
            } else if let Some(started) = attempt(name, instance.clone(), adapter, &mut failures) {
                return started;
            }
        }
    }
    (postponed.into_iter())
        .find_map(|(name, instance, adapter)| attempt(name, instance, adapter, &mut failures))
        .unwrap_or_else(|| Err(GfxError::NoAdapter { tried: failures.join("; ") }))
}

/// wgpu's device that checks commands and runs none.
pub(super) fn stand_in(size_limit: u32) -> Opened {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.backends = Backends::NOOP;
    descriptor.backend_options.noop = wgpu::NoopBackendOptions {
        limits: Some(wgpu::Limits { max_texture_dimension_2d: size_limit, ..Default::default() }),
        // Asked for its own formats' features, it has none.
        features: Some(wgpu::Features::empty()),
        ..wgpu::NoopBackendOptions::enabled()
    };
    let instance = wgpu::Instance::new(descriptor);
    let adapter = platform::block_on(instance.enumerate_adapters(Backends::NOOP)).pop();
    adapter
        .and_then(|adapter| open_adapter(&instance, adapter, None).ok())
        .expect("it is built in, and needs nothing of the machine")
}

pub(super) fn is_software(adapter: &wgpu::Adapter) -> bool {
    adapter.get_info().device_type == DeviceType::Cpu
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
    let mut order = platform::BACKENDS.to_vec();
    let allowed = match platform::variable("WGPU_BACKEND") {
        Some(names) if !names.trim().is_empty() => {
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

fn create_instance(backends: Backends, window: Window<'_>) -> wgpu::Instance {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    descriptor.backends = backends;
    // Driver validation makes debug builds crawl; WGPU_VALIDATION=1 turns it on.
    descriptor.flags = wgpu::InstanceFlags::empty().with_env();
    if let Some((window, _)) = window {
        descriptor = descriptor.with_display_handle(Box::new(window.clone()));
    }
    wgpu::Instance::new(descriptor)
}

/// In the order that wgpu's `request_adapter` would prefer them.
fn adapters_to_try(
    instance: &wgpu::Instance,
    backend: Backends,
    config: &GfxConfig,
    for_window: bool,
) -> Vec<wgpu::Adapter> {
    let low_power = wgpu::PowerPreference::from_env()
        .map_or(config.low_power, |asked| asked == wgpu::PowerPreference::LowPower);
    let mut adapters = platform::adapters(instance, backend, for_window, low_power);
    adapters.retain(|adapter| !config.software || is_software(adapter));
    adapters.sort_by_key(|adapter| match adapter.get_info().device_type {
        DeviceType::DiscreteGpu => u8::from(low_power),
        DeviceType::IntegratedGpu => u8::from(!low_power),
        DeviceType::Other => 2,
        DeviceType::VirtualGpu => 3,
        DeviceType::Cpu => 4,
    });
    adapters
}

fn open_adapter(
    instance: &wgpu::Instance,
    adapter: wgpu::Adapter,
    window: Window<'_>,
) -> Result<Opened, String> {
    let (device, queue) = platform::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
        label: Some("koma"),
        // For sample counts other than 4, and to draw a game's float textures with no copy.
        required_features: adapter.features()
            & (wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES
                | wgpu::Features::FLOAT32_FILTERABLE),
        required_limits: adapter.limits(),
        // The default takes memory 128 MiB at a time, which suits a 3D game.
        memory_hints: wgpu::MemoryHints::MemoryUsage,
        ..Default::default()
    }))
    .map_err(|error| error.to_string())?;
    if is_software(&adapter) {
        platform::keep_rasteriser_memory();
    }
    let gpu = Gpu::new(adapter, device, queue);
    gpu.catch_faults();
    let surface = window.map(|(window, size)| try_window(instance, &gpu, window, size));
    // A screen in the window's own format can be drawn straight into it. In the format of canvases, it
    // shares their pipelines too.
    let needs_bgra = surface.transpose()?.is_some_and(|surface| {
        !surface.formats.contains(&TextureFormat::Rgba8Unorm)
            && surface.formats.contains(&TextureFormat::Bgra8Unorm)
    });
    let screen_format =
        if needs_bgra { TextureFormat::Bgra8Unorm } else { TextureFormat::Rgba8Unorm };
    Ok(Opened { gpu, screen_format })
}

/// Makes a swapchain and drops it. One GPU of a laptop's two may claim a window and then refuse it.
fn try_window(
    instance: &wgpu::Instance,
    gpu: &Gpu,
    window: &Arc<dyn WindowHandle>,
    size: UVec2,
) -> Result<wgpu::SurfaceCapabilities, String> {
    const UNSUPPORTED: &str = "it cannot draw to this window";
    let surface = instance.create_surface(window.clone()).map_err(|_| UNSUPPORTED)?;
    let size = size.clamp(UVec2::ONE, UVec2::splat(gpu.limits.max_texture_dimension_2d));
    let config = surface.get_default_config(&gpu.adapter, size.x, size.y).ok_or(UNSUPPORTED)?;
    surface.configure(&gpu.device, &config);
    gpu.take_fault().map_err(|_| "its driver refused a swapchain for this window")?;
    Ok(surface.get_capabilities(&gpu.adapter))
}

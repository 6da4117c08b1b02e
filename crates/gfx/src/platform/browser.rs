pub(crate) use koma_web::Instant;
use koma_web::canvas;
pub(crate) use koma_web::page::variable;
pub(crate) use koma_web::wait::{block_on, sleep};
use wgpu::{Backends, PowerPreference};

/// Best first.
pub(crate) const BACKENDS: [(Backends, &str); 2] =
    [(Backends::BROWSER_WEBGPU, "WebGPU"), (Backends::GL, "WebGL2")];

pub(crate) const NO_ADAPTER_REMEDY: &str =
    "Turn hardware acceleration on in the browser's settings, or try another browser";

/// Whether one backend can still have a window after another has looked at it.
pub(crate) const SHARES_WINDOWS: bool = false;

/// Whether a frame may wait for the GPU. The browser would show the canvas half drawn, and holds frames
/// back by itself.
pub(crate) const THROTTLES: bool = false;

pub(crate) fn adapters(
    instance: &wgpu::Instance,
    backend: Backends,
    for_window: bool,
    low_power: bool,
) -> Vec<wgpu::Adapter> {
    // WebGL's adapter is a canvas's context. A canvas keeps its first kind of context for good, so WebGPU
    // must not touch it until it has a device.
    let surface = (backend == Backends::GL).then(|| {
        let canvas = if for_window { canvas::shown() } else { canvas::unseen() };
        instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas)).ok()
    });
    let options = wgpu::RequestAdapterOptions {
        power_preference: if low_power {
            PowerPreference::LowPower
        } else {
            PowerPreference::HighPerformance
        },
        compatible_surface: surface.as_ref().and_then(Option::as_ref),
        ..Default::default()
    };
    block_on(instance.request_adapter(&options)).into_iter().collect()
}

/// Why the device is lost, where wgpu cannot tell.
pub(crate) fn unreported_loss() -> Option<&'static str> {
    canvas::is_context_lost().then_some("the browser took its WebGL context away")
}

/// The browser draws in another process.
pub(crate) fn keep_rasteriser_memory() {}

pub(crate) use std::thread::sleep;
pub(crate) use std::time::Instant;

pub(crate) use pollster::block_on;
use wgpu::Backends;

/// Best first.
pub(crate) const BACKENDS: [(Backends, &str); 4] = [
    (Backends::METAL, "Metal"),
    (Backends::VULKAN, "Vulkan"),
    (Backends::DX12, "DX12"),
    (Backends::GL, "GL"),
];

pub(crate) const NO_ADAPTER_REMEDY: &str = "Install or update the graphics driver; on Linux with no GPU, \
    the package mesa-vulkan-drivers draws in software";

/// Whether one backend can still have a window after another has looked at it.
pub(crate) const SHARES_WINDOWS: bool = true;

/// Whether a frame may wait for the GPU.
pub(crate) const THROTTLES: bool = true;

pub(crate) fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok()
}

pub(crate) fn adapters(
    instance: &wgpu::Instance,
    backend: Backends,
    _for_window: bool,
    _low_power: bool,
) -> Vec<wgpu::Adapter> {
    block_on(instance.enumerate_adapters(backend))
}

/// Why the device is lost, where wgpu cannot tell.
pub(crate) fn unreported_loss() -> Option<&'static str> {
    None
}

/// Mesa's software rasteriser takes tens of megabytes for a busy frame and frees them at its end. glibc
/// hands those back to the system, so that every frame faults them in again. But once a large block has been
/// freed, it keeps up to twice that much (see `M_MMAP_THRESHOLD` in `mallopt(3)`). The block is never touched.
pub(crate) fn keep_rasteriser_memory() {
    if cfg!(all(target_os = "linux", target_env = "gnu")) {
        let mut block = Vec::<u8>::new();
        _ = block.try_reserve_exact(31 << 20);
        std::hint::black_box(block);
    }
}

/// A graphics API that Koma can draw through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Linux and Windows.
    Vulkan,
    /// macOS.
    Metal,
    /// Windows.
    Dx12,
    /// OpenGL or OpenGL ES, for older machines.
    Gl,
}

/// How to choose the GPU and set up the screen.
#[derive(Clone, Debug)]
#[must_use]
pub struct GfxConfig {
    pub(crate) backend: Option<Backend>,
    pub(crate) software: bool,
    pub(crate) low_power: bool,
    pub(crate) msaa: u32,
    pub(crate) prebuild: Option<bool>,
    pub(crate) drawing: bool,
}

impl GfxConfig {
    /// The fastest GPU on the platform's best backend, with no multisampling.
    pub fn new() -> Self {
        Self {
            backend: None,
            software: false,
            low_power: false,
            msaa: 1,
            prebuild: None,
            drawing: true,
        }
    }

    /// The backend to try first; the others follow if it fails. The `WGPU_BACKEND` variable
    /// overrides this and allows only the backends that it names.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Draws on the CPU even when there is a GPU. With no GPU that happens anyway.
    pub fn software(self, software: bool) -> Self {
        Self { software, ..self }
    }

    /// Prefers an integrated GPU, to spare a laptop's battery.
    pub fn low_power(self, low_power: bool) -> Self {
        Self { low_power, ..self }
    }

    /// Multisamples the screen, with the nearest lower count that the GPU has. Shapes are smooth
    /// without it; it smooths the edges of meshes and of rotated opaque sprites.
    pub fn msaa(self, samples: u32) -> Self {
        Self { msaa: samples, ..self }
    }

    /// With `true`, the default on a real GPU, a few pipelines that serve all ordinary drawing are
    /// made at the start, so that none pauses the game later. With `false`, the default in software,
    /// each mix of draws gets a leaner one when it is first met.
    pub fn prebuild_pipelines(self, prebuild: bool) -> Self {
        Self { prebuild: Some(prebuild), ..self }
    }

    /// With `false`, it starts with [drawing off](crate::Gfx::set_drawing). With no window it then
    /// needs no adapter.
    pub fn drawing(self, drawing: bool) -> Self {
        Self { drawing, ..self }
    }
}

impl Default for GfxConfig {
    fn default() -> Self {
        Self::new()
    }
}

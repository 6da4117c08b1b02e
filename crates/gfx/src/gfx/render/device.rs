//! A GPU that is opened only once something needs it.

use std::sync::{Arc, OnceLock};

use super::adapter::{self, Opened};
use super::{Gpu, Renderer};
use crate::record::{Store, Target, TargetSpec, check_size};
use crate::{GfxConfig, GfxError};

/// The backing of a store.
struct Link {
    config: GfxConfig,
    renderer: OnceLock<Renderer>,
    /// Why the renderer is on a device that draws nothing.
    stands_in_for: OnceLock<String>,
}

/// What the windows and draw lists of one GPU share.
#[derive(Clone)]
pub(crate) struct Device(Arc<Store>);

impl Device {
    pub(crate) fn unopened(config: &GfxConfig) -> Self {
        let store = Store::new();
        let (renderer, stands_in_for) = Default::default();
        store.backing.get_or_init(|| Link { config: config.clone(), renderer, stands_in_for });
        Self(Arc::new(store))
    }

    pub(crate) fn on(opened: Opened, config: &GfxConfig) -> Result<Self, GfxError> {
        let device = Self::unopened(config);
        device.install(Renderer::new(opened, config)?);
        Ok(device)
    }

    /// On a caller's own device.
    pub(crate) fn around(
        adapter: &wgpu::Adapter,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
    ) -> Result<Self, GfxError> {
        let gpu = Gpu::new(adapter.clone(), device.clone(), queue.clone());
        Self::on(Opened { gpu, screen_format: wgpu::TextureFormat::Rgba8Unorm }, &GfxConfig::new())
    }

    pub(crate) fn of(target: &Target) -> Self {
        Self(target.store.clone())
    }

    pub(crate) fn store(&self) -> &Arc<Store> {
        &self.0
    }

    fn link(&self) -> &Link {
        self.0.backing.get().expect("every store is made with one")
    }

    fn install(&self, renderer: Renderer) -> &Renderer {
        let renderer = self.link().renderer.get_or_init(|| renderer);
        self.0.set_size_limit(renderer.gpu.limits.max_texture_dimension_2d);
        renderer
    }

    pub(crate) fn opened(&self) -> Option<&Renderer> {
        self.link().renderer.get()
    }

    pub(crate) fn open(&self) -> Result<&Renderer, GfxError> {
        let Link { config, renderer, stands_in_for } = self.link();
        if let Some(tried) = stands_in_for.get() {
            return Err(GfxError::NoAdapter { tried: tried.clone() });
        }
        let open = || adapter::open(config, None, |opened, _| Renderer::new(opened, config));
        renderer.get().map_or_else(|| open().map(|renderer| self.install(renderer)), Ok)
    }

    /// For the calls that hand out wgpu's objects and cannot fail. With no adapter, these belong to a
    /// device that accepts everything and draws nothing.
    pub(crate) fn open_or_stand_in(&self) -> &Renderer {
        self.opened().unwrap_or_else(|| {
            self.open().unwrap_or_else(|error| {
                self.link().stands_in_for.get_or_init(|| match error {
                    GfxError::NoAdapter { tried } => tried,
                    other => other.to_string(),
                });
                let config = GfxConfig::new().prebuild_pipelines(false);
                let renderer = Renderer::new(adapter::stand_in(self.0.size_limit()), &config);
                self.install(renderer.expect("with nothing to build, nothing can fail"))
            })
        })
    }

    pub(crate) fn screen(&self, spec: TargetSpec) -> Result<Arc<Target>, GfxError> {
        check_size(spec.size, self.0.size_limit(), || "the screen".to_owned())?;
        self.backed(Target::screen(&self.0, self.supported(spec, true)))
    }

    pub(crate) fn canvas(&self, spec: TargetSpec) -> Result<Arc<Target>, GfxError> {
        check_size(spec.size, self.0.size_limit(), || "a canvas".to_owned())?;
        self.backed(Target::canvas(&self.0, self.supported(spec, false)))
    }

    /// With no GPU to ask, the sample count is one that all of them have.
    fn supported(&self, spec: TargetSpec, is_screen: bool) -> TargetSpec {
        let samples = match self.opened() {
            Some(renderer) => renderer.supported_samples(spec, is_screen),
            None if spec.samples >= 4 => 4,
            None => 1,
        };
        TargetSpec { samples, ..spec }
    }

    /// Takes its memory now if there is a GPU, so that the caller hears if there is none left.
    fn backed(&self, target: Arc<Target>) -> Result<Arc<Target>, GfxError> {
        self.opened().map(|renderer| renderer.back(&target)).transpose()?;
        Ok(target)
    }
}

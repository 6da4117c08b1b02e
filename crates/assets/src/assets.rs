use std::fmt;
use std::sync::Arc;

use crate::handle::lock;
use crate::loader::Loader;
use crate::{Asset, AssetError, Source, Warnings};

/// Loads files in the background, once for each path.
///
/// ```no_run
/// use koma_assets::{Assets, Handle, Image, Source};
///
/// let assets = Assets::new(Source::folder("assets"));
/// let map: Handle<Image> = assets.load("levels/one.png");
/// println!("{} wide", map.wait()?.width());
/// # Ok::<(), koma_assets::AssetError>(())
/// ```
pub struct Assets {
    loader: Arc<Loader>,
    warnings: Warnings,
}

impl Assets {
    /// A loader that reads from `source`.
    pub fn new(source: Source) -> Self {
        Self { loader: Loader::new(source), warnings: Warnings::new("koma::assets") }
    }

    /// Starts loading a file and returns its handle at once.
    ///
    /// While any handle to a path is alive, loading that path again gives the same asset. A failure
    /// is returned by the handle's `wait`, and otherwise logged once.
    pub fn load<T: Asset>(&self, path: impl AsRef<str>) -> T {
        T::from_handle(self.loader.load(path.as_ref()))
    }

    /// Blocks until every load has ended.
    ///
    /// # Errors
    /// The first failure among the loads that were under way.
    pub fn wait_all(&mut self) -> Result<(), AssetError> {
        let unsettled = lock(&self.loader.registry).unsettled.clone();
        unsettled.iter().for_each(|slot| slot.wait());
        let failure = unsettled.iter().find_map(|slot| slot.failure());
        self.update();
        failure.map_or(Ok(()), |(error, _)| Err(error))
    }

    /// Logs the loads that have failed since the last call. `Koma` calls this every frame.
    pub fn update(&mut self) {
        let mut registry = lock(&self.loader.registry);
        let settled: Vec<_> = registry.unsettled.extract_if(.., |slot| slot.is_settled()).collect();
        drop(registry);
        for slot in settled {
            if let Some((error, false)) = slot.failure() {
                self.warnings.add(error);
            }
        }
    }

    /// The failures that no caller was given.
    pub fn warnings(&self) -> &[String] {
        self.warnings.messages()
    }
}

impl fmt::Debug for Assets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Assets").finish_non_exhaustive()
    }
}

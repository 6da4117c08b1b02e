use std::any::TypeId;
use std::collections::HashMap;
use std::fmt;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use crate::loader::Loader;
use crate::path::AssetPath;
use crate::slot::{AnySlot, Slot, downcast, lock};
#[cfg(feature = "hot-reload")]
use crate::watcher::Watcher;
use crate::{Asset, AssetError, Handle, Progress, Source, Warnings};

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
    /// Assets made in code have no file to come back from, so these stay until they are forgotten.
    inserted: HashMap<AssetPath, Arc<dyn AnySlot>>,
    /// What has loaded since the frame before, each with the type that it was asked for as.
    arrived: Vec<(TypeId, Weak<dyn AnySlot>)>,
    /// How many of `arrived` came before the last update.
    announced: usize,
    #[cfg(feature = "hot-reload")]
    watcher: Option<Watcher>,
    warnings: Warnings,
}

impl Assets {
    /// A loader that reads from `source`.
    pub fn new(source: Source) -> Self {
        Self {
            loader: Loader::new(source),
            inserted: HashMap::new(),
            arrived: Vec::new(),
            announced: 0,
            #[cfg(feature = "hot-reload")]
            watcher: None,
            warnings: Warnings::new("koma::assets"),
        }
    }

    /// Starts loading a file of the source, and returns its handle at once.
    ///
    /// While any handle to a path is alive, loading that path again gives the same asset; keep the
    /// handle, or the asset is freed. A failure is returned by the handle's `wait`, and otherwise
    /// logged once. Either kind of slash works, and the path cannot lead out of the source.
    pub fn load<T: Asset>(&self, path: impl AsRef<str>) -> T {
        self.loader.load(AssetPath::in_source(path.as_ref()))
    }

    /// As [`load`](Self::load), but for a file anywhere on disk, such as one that the player chose.
    /// The files that it refers to may be anywhere too.
    pub fn load_file<T: Asset>(&self, path: impl AsRef<Path>) -> T {
        self.loader.load(AssetPath::on_disk(path.as_ref()))
    }

    /// The asset at a path if it is loading or loaded as this type. It never starts a load.
    pub fn get<T: Asset>(&self, path: impl AsRef<str>) -> Option<T> {
        let slot =
            lock(&self.loader.registry).find(&AssetPath::in_source(path.as_ref()).ok()?).ok()??;
        Some(T::from_handle(Handle(slot)))
    }

    /// Gives data made in code a path, so that loading that path finds it. It stays until
    /// [`forget`](Self::forget) or [`clear`](Self::clear).
    ///
    /// # Errors
    /// If the path is in use, or is not a valid one.
    pub fn insert<T: Asset>(
        &mut self,
        path: impl AsRef<str>,
        data: T::Data,
    ) -> Result<T, AssetError> {
        let path = AssetPath::in_source(path.as_ref())?;
        let mut registry = lock(&self.loader.registry);
        if !matches!(registry.find::<T::Data>(&path), Ok(None)) {
            return Err(AssetError::Duplicate { path: path.as_str().to_string() });
        }
        let slot = Slot::new(Some(path.as_str().clone()), Ok(data).into());
        registry.remember(path.clone(), &slot, Default::default());
        drop(registry);
        self.inserted.insert(path, slot.clone());
        Ok(T::from_handle(Handle(slot)))
    }

    /// Makes the next load of a path read its file again. Handles to it keep what they have.
    pub fn forget(&mut self, path: impl AsRef<str>) {
        if let Ok(path) = AssetPath::in_source(path.as_ref()) {
            lock(&self.loader.registry).by_path.remove(&path);
            self.inserted.remove(&path);
        }
    }

    /// Forgets every path.
    pub fn clear(&mut self) {
        lock(&self.loader.registry).by_path.clear();
        self.inserted.clear();
    }

    /// Lays a source over the current one, as for a mod that the player chose. It applies to the
    /// loads that start afterward.
    pub fn overlay(&mut self, top: Source) {
        self.run_deferred();
        let mut source = lock(&self.loader.source);
        *source = Arc::new(Source::clone(&source).overlay(top));
    }

    /// Sets the most bytes that an asset may take, with the images and other files that it opens; 512
    /// MiB by default. While it loads it may take half as much again. What would need more is refused
    /// before it is allocated.
    pub fn set_size_limit(&mut self, bytes: u64) {
        self.run_deferred();
        self.loader.size_limit.store(bytes, Ordering::Relaxed);
    }

    /// With `true`, nothing loads in the background, so that no thread's timing can show. A load runs,
    /// on the caller's thread, at the next [`update`](Self::update), or sooner if it is waited for,
    /// awaited, given a callback or asked about 256 times. `Koma` turns this on when headless,
    /// recording or replaying.
    pub fn set_repeatable(&mut self, repeatable: bool) {
        self.run_deferred();
        lock(&self.loader.registry).is_repeatable = repeatable;
    }

    /// Runs the loads that no worker will, in the order that they were asked for.
    fn run_deferred(&self) {
        let load_at = |index: usize| {
            let registry = lock(&self.loader.registry);
            registry.loads.get(index).filter(|_| registry.is_repeatable).cloned()
        };
        (0..).map_while(load_at).for_each(|load| load.slot.wait());
    }

    /// Sets whether assets reload when their files change. A file that no longer loads leaves the
    /// asset as it was, with a warning. `Koma` turns this on in debug builds that have a window.
    #[cfg(feature = "hot-reload")]
    pub fn set_hot_reload(&mut self, on: bool) {
        let on = on && crate::platform::CAN_WATCH;
        self.loader.expects_edits.store(on, std::sync::atomic::Ordering::Relaxed);
        self.watcher = self
            .watcher
            .take()
            .filter(|_| on)
            .or_else(|| on.then(|| Watcher::start(&self.loader, &mut self.warnings))?);
    }

    /// How far the current loads had got at the start of this frame.
    pub fn progress(&self) -> Progress {
        lock(&self.loader.registry)
            .progress
            .values()
            .fold(Progress::default(), |sum, part| sum.plus(*part))
    }

    /// As [`progress`](Self::progress), for one type such as `Texture`.
    pub fn progress_of<T: Asset>(&self) -> Progress {
        lock(&self.loader.registry).progress.get(&TypeId::of::<T>()).copied().unwrap_or_default()
    }

    /// The paths of the loads that [`progress`](Self::progress) counts as not ended.
    pub fn pending(&self) -> Vec<String> {
        lock(&self.loader.registry).loads.iter().map(|load| load.slot.path().to_owned()).collect()
    }

    /// The errors of the loads that [`progress`](Self::progress) counts as failed.
    pub fn failures(&self) -> Vec<AssetError> {
        lock(&self.loader.registry).failures.clone()
    }

    /// The assets of one type that finished loading between the last two frames.
    pub fn just_loaded<T: Asset>(&self) -> impl Iterator<Item = T> {
        let of_type = self.arrived[..self.announced]
            .iter()
            .filter(|(asked_as, _)| *asked_as == TypeId::of::<T>());
        of_type
            .filter_map(|(_, slot)| downcast(slot.upgrade()?))
            .map(|slot| T::from_handle(Handle(slot)))
    }

    /// Blocks until every load has ended, including those that the loads start.
    ///
    /// # Errors
    /// The first failure among them.
    pub fn wait_all(&mut self) -> Result<(), AssetError> {
        let mut first_failure = None;
        loop {
            let loads = lock(&self.loader.registry).loads.clone();
            if loads.is_empty() {
                return first_failure.map_or(Ok(()), Err);
            }
            loads.iter().for_each(|load| load.slot.wait());
            first_failure = first_failure
                .or_else(|| loads.iter().find_map(|load| Some(load.slot.failure()?.0)));
            self.take_in_ended_loads();
        }
    }

    /// Takes in the loads that have ended, logs those that failed, and starts any hot reloads.
    /// `Koma` calls this every frame.
    pub fn update(&mut self) {
        self.run_deferred();
        crate::platform::Workers::take_turn(&self.loader);
        self.arrived.drain(..self.announced);
        self.take_in_ended_loads();
        self.announced = self.arrived.len();
        let mut registry = lock(&self.loader.registry);
        registry.idle = registry.loads.is_empty();
        drop(registry);
        #[cfg(feature = "hot-reload")]
        if let Some(watcher) = &mut self.watcher {
            watcher.update(&self.loader, &mut self.warnings);
        }
    }

    fn take_in_ended_loads(&mut self) {
        let mut registry = lock(&self.loader.registry);
        let ended: Vec<_> = registry.loads.extract_if(.., |load| load.slot.is_settled()).collect();
        for load in &ended {
            let (failure, progress) =
                (load.slot.failure(), registry.progress.entry(load.asked_as).or_default());
            let Some((error, returned)) = failure else {
                progress.loaded += 1;
                self.arrived.push((load.asked_as, Arc::downgrade(&load.slot)));
                continue;
            };
            progress.failed += 1;
            if !returned {
                self.warnings.add(&error);
            }
            registry.failures.push(error);
        }
        // Dropping an asset runs the game's code, which must not find the registry locked.
        drop(registry);
    }

    /// The failures that no caller was given.
    pub fn warnings(&self) -> &[String] {
        self.warnings.messages()
    }
}

impl Drop for Assets {
    /// Loads that nobody holds a handle to are then skipped.
    fn drop(&mut self) {
        let loads = std::mem::take(&mut lock(&self.loader.registry).loads);
        drop(loads);
    }
}

impl fmt::Debug for Assets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Assets").field("progress", &self.progress()).finish_non_exhaustive()
    }
}

//! The state behind `Assets`, which decoders share: one asset per path, and the loads under way.

use std::any::TypeId;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, Weak};

use crate::budget::Budget;
use crate::file::FilesRead;
use crate::path::{self, AssetPath};
use crate::platform::{Workers, files};
use crate::slot::{AnySlot, Slot, Stage, downcast, lock};
use crate::stream::Contents;
use crate::{Asset, AssetError, AssetFile, Decode, Handle, Progress, Source};

pub(crate) const DEFAULT_SIZE_LIMIT: u64 = 512 << 20;
/// Suggesting a name lists the whole source, so a flood of misses gets only this many.
const MAX_SUGGESTIONS: u32 = 64;

pub(crate) type Task = Box<dyn FnOnce() + Send>;

/// Decodes a path again into its slot. A failure leaves a ready asset as it was.
pub(crate) type Reload =
    fn(Arc<Loader>, Arc<dyn AnySlot>, AssetPath, FilesRead) -> Result<(), AssetError>;

#[cfg_attr(not(feature = "hot-reload"), expect(dead_code))]
pub(crate) struct Entry {
    pub(crate) slot: Weak<dyn AnySlot>,
    pub(crate) files_read: FilesRead,
    pub(crate) reload: Reload,
}

/// A load whose end `Assets::update` has not seen yet.
#[derive(Clone)]
pub(crate) struct Load {
    pub(crate) slot: Arc<dyn AnySlot>,
    /// The `Asset` type that it was asked for as.
    pub(crate) asked_as: TypeId,
}

#[derive(Default)]
pub(crate) struct Registry {
    pub(crate) by_path: HashMap<AssetPath, Entry>,
    /// The size at which `by_path` is next swept of dropped assets.
    sweep_at: usize,
    pub(crate) loads: Vec<Load>,
    pub(crate) progress: HashMap<TypeId, Progress>,
    pub(crate) failures: Vec<AssetError>,
    /// The next load starts the counts again.
    pub(crate) idle: bool,
    /// Loads and reloads wait for whoever asks for them, and no worker runs.
    pub(crate) is_repeatable: bool,
    pub(crate) workers: Workers,
}

pub(crate) struct Loader {
    pub(crate) source: Mutex<Arc<Source>>,
    pub(crate) size_limit: AtomicU64,
    /// Hot reload is on.
    pub(crate) expects_edits: AtomicBool,
    suggestions: AtomicU32,
    pub(crate) registry: Mutex<Registry>,
    #[cfg(feature = "hot-reload")]
    pub(crate) links: Mutex<crate::links::Links>,
}

impl Loader {
    pub(crate) fn new(source: Source) -> Arc<Self> {
        let (source, size_limit) = (Mutex::new(Arc::new(source)), DEFAULT_SIZE_LIMIT.into());
        Arc::new(Self {
            source,
            size_limit,
            expects_edits: false.into(),
            suggestions: 0.into(),
            registry: Mutex::default(),
            #[cfg(feature = "hot-reload")]
            links: Mutex::default(),
        })
    }

    pub(crate) fn load<T: Asset>(self: &Arc<Self>, path: Result<AssetPath, AssetError>) -> T {
        let mut registry = lock(&self.registry);
        let found = path.and_then(|path| Ok((registry.find::<T::Data>(&path)?, path)));
        let mut started = Ok(());
        let (slot, is_new) = match found {
            Ok((Some(slot), _)) => (slot, false),
            Ok((None, path)) => {
                let (slot, deferred) =
                    (self.queue(&mut registry, path.clone()), registry.is_repeatable);
                started = registry.workers.load(
                    Arc::<Slot<T::Data>>::downgrade(&slot),
                    (self, &path),
                    deferred,
                );
                (slot, true)
            }
            Err(error) => (Slot::new(Some(error.path().into()), Err(error).into()), true),
        };
        // Whoever asks again for an asset that failed has not heard of the failure yet.
        if is_new || slot.failure().is_some() {
            registry.count(Load { slot: slot.clone(), asked_as: TypeId::of::<T>() });
        }
        drop(registry);
        started.unwrap_or_else(|task| task());
        T::from_handle(Handle(slot))
    }

    fn queue<T: Decode>(
        self: &Arc<Self>,
        registry: &mut Registry,
        path: AssetPath,
    ) -> Arc<Slot<T>> {
        let files_read = FilesRead::default();
        let job = (self.clone(), path.clone(), files_read.clone());
        let slot = Slot::new(
            Some(path.as_str().clone()),
            Stage::Queued(Box::new(move || decode(job.0.clone(), job.1.clone(), job.2.clone()))),
        );
        if registry.is_repeatable {
            slot.defer();
        }
        registry.remember(path, &slot, files_read);
        slot
    }

    pub(crate) fn read(
        &self,
        path: &AssetPath,
        limit: u64,
        streamed: bool,
    ) -> Result<Contents, AssetError> {
        let (name, source) = (path.as_str(), lock(&self.source).clone());
        #[cfg(feature = "hot-reload")]
        crate::links::note(&self.links, path, &source);
        let not_found =
            |tried, suggestion| AssetError::NotFound { path: name.to_string(), tried, suggestion };
        match path {
            AssetPath::OnDisk(file, _) => files::read_file(file, name, limit, streamed)?
                .ok_or_else(|| not_found(vec![file.display().to_string()], None)),
            AssetPath::InSource(_) => source.read(name, limit, streamed)?.ok_or_else(|| {
                let may_suggest =
                    self.suggestions.fetch_add(1, Ordering::Relaxed) < MAX_SUGGESTIONS;
                let names = if may_suggest { source.names() } else { Vec::new() };
                not_found(
                    source.places_for(name),
                    path::nearest(name, names.iter().map(String::as_str)),
                )
            }),
        }
    }
}

impl Registry {
    pub(crate) fn find<T: Decode>(
        &self,
        path: &AssetPath,
    ) -> Result<Option<Arc<Slot<T>>>, AssetError> {
        let Some(slot) = self.by_path.get(path).and_then(|entry| entry.slot.upgrade()) else {
            return Ok(None);
        };
        let (loaded, wanted) = (slot.type_name(), std::any::type_name::<T>());
        downcast(slot).map(Some).ok_or_else(|| AssetError::WrongType {
            path: path.as_str().to_string(),
            loaded,
            wanted,
        })
    }

    pub(crate) fn remember<T: Decode>(
        &mut self,
        path: AssetPath,
        slot: &Arc<Slot<T>>,
        files_read: FilesRead,
    ) {
        if self.by_path.len() >= self.sweep_at {
            self.by_path.retain(|_, entry| entry.slot.strong_count() > 0);
            self.sweep_at = self.by_path.len() * 2 + 64;
        }
        self.by_path.insert(
            path,
            Entry { slot: Arc::<Slot<T>>::downgrade(slot), files_read, reload: reload::<T> },
        );
    }

    fn count(&mut self, load: Load) {
        if std::mem::take(&mut self.idle) {
            self.progress.clear();
            self.failures.clear();
        }
        self.progress.entry(load.asked_as).or_default().total += 1;
        self.loads.push(load);
    }
}

fn decode<T: Decode>(
    loader: Arc<Loader>,
    path: AssetPath,
    files_read: FilesRead,
) -> Result<T, AssetError> {
    let budget = Budget::new(path.as_str().clone(), loader.size_limit.load(Ordering::Relaxed));
    let mut file = AssetFile::read(loader, path, files_read, budget.into(), T::STREAMED)?;
    let result = catch_unwind(AssertUnwindSafe(|| T::decode(&mut file))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(format!("its decoder panicked: {text}").into())
    });
    result.map_err(|cause| match cause.downcast_ref() {
        Some(own @ AssetError::TooLarge { path, .. }) if path == file.path() => own.clone(),
        _ => AssetError::decode(file.path(), cause),
    })
}

fn reload<T: Decode>(
    loader: Arc<Loader>,
    slot: Arc<dyn AnySlot>,
    path: AssetPath,
    files_read: FilesRead,
) -> Result<(), AssetError> {
    // The first load may have read the file before it changed, and must not finish after this.
    slot.wait();
    let value = decode::<T>(loader, path, files_read)?;
    if let Some(slot) = downcast(slot) {
        Handle(slot).set(value);
    }
    Ok(())
}

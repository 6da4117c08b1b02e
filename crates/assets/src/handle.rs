use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::{self, ThreadId};

use crate::AssetError;

/// How far an asset has got.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum LoadState {
    /// It is waiting for a worker or being decoded.
    Loading,
    /// It can be used.
    Ready,
    /// It could not be loaded.
    Failed(AssetError),
}

impl LoadState {
    /// Whether the asset can be used.
    pub fn is_ready(&self) -> bool {
        matches!(self, Self::Ready)
    }
}

pub(crate) type Job<T> = Box<dyn FnOnce() -> Result<T, AssetError> + Send>;

enum Stage<T> {
    Queued(Job<T>),
    Decoding(ThreadId),
    Ready(Arc<T>),
    /// `returned` is set once a caller has been given the error, which then needs no warning.
    Failed {
        error: AssetError,
        returned: bool,
    },
}

pub(crate) struct Slot<T> {
    path: Option<String>,
    version: AtomicU64,
    stage: Mutex<Stage<T>>,
    settled: Condvar,
}

/// Locks that guard plain data stay usable after a panic elsewhere.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<T> Slot<T> {
    /// Decodes on this thread, unless another has already begun.
    pub(crate) fn run_job(&self) {
        let mut stage = lock(&self.stage);
        if !matches!(*stage, Stage::Queued(_)) {
            return;
        }
        let queued = std::mem::replace(&mut *stage, Stage::Decoding(thread::current().id()));
        drop(stage);
        if let Stage::Queued(job) = queued {
            let result = job();
            let stage = lock(&self.stage);
            // A value that the game set meanwhile is newer than the file's.
            if matches!(*stage, Stage::Decoding(_)) {
                self.settle(stage, result.into());
            }
        }
    }

    fn settle(&self, mut stage: MutexGuard<'_, Stage<T>>, settled: Stage<T>) {
        let old = std::mem::replace(&mut *stage, settled);
        self.version.fetch_add(1, Ordering::Release);
        drop(stage);
        self.settled.notify_all();
        drop(old);
    }

    /// Returns with the asset settled, or still decoding if this very thread is the one doing it.
    fn finish(&self) -> MutexGuard<'_, Stage<T>> {
        self.run_job();
        let elsewhere = |stage: &mut Stage<T>| matches!(*stage, Stage::Decoding(id) if id != thread::current().id());
        let stage = self.settled.wait_while(lock(&self.stage), elsewhere);
        stage.unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T> From<Result<T, AssetError>> for Stage<T> {
    fn from(result: Result<T, AssetError>) -> Self {
        match result {
            Ok(value) => Self::Ready(Arc::new(value)),
            Err(error) => Self::Failed { error, returned: false },
        }
    }
}

/// A slot of any type, as the loader sees it.
pub(crate) trait AnySlot: std::any::Any + Send + Sync {
    fn run_job(&self);
    fn wait(&self);
    fn is_settled(&self) -> bool;
    /// The error, and whether a caller has been given it.
    fn failure(&self) -> Option<(AssetError, bool)>;
    fn type_name(&self) -> &'static str;
}

impl<T: Send + Sync + 'static> AnySlot for Slot<T> {
    fn run_job(&self) {
        Slot::run_job(self);
    }

    fn wait(&self) {
        drop(self.finish());
    }

    fn is_settled(&self) -> bool {
        self.version.load(Ordering::Acquire) > 0
    }

    fn failure(&self) -> Option<(AssetError, bool)> {
        match &*lock(&self.stage) {
            Stage::Failed { error, returned } => Some((error.clone(), *returned)),
            _ => None,
        }
    }

    fn type_name(&self) -> &'static str {
        std::any::type_name::<T>()
    }
}

/// A shared asset that may still be loading.
///
/// Clones are cheap and refer to the same asset, which is freed when the last is dropped.
pub struct Handle<T>(pub(crate) Arc<Slot<T>>);

impl<T> Handle<T> {
    /// A handle to a value made in code. It is ready at once.
    pub fn new(value: T) -> Self {
        Self::with_stage(None, Stage::Ready(Arc::new(value)))
    }

    pub(crate) fn queued(path: String, job: Job<T>) -> Self {
        Self::with_stage(Some(path), Stage::Queued(job))
    }

    pub(crate) fn settled(path: String, result: Result<T, AssetError>) -> Self {
        Self::with_stage(Some(path), result.into())
    }

    fn with_stage(path: Option<String>, stage: Stage<T>) -> Self {
        let version = AtomicU64::new(u64::from(!matches!(stage, Stage::Queued(_))));
        Self(Arc::new(Slot { path, version, stage: Mutex::new(stage), settled: Condvar::new() }))
    }

    /// The path it was loaded from, or `None` if it was made in code.
    pub fn path(&self) -> Option<&str> {
        self.0.path.as_deref()
    }

    /// Whether it is loading, ready or failed.
    pub fn state(&self) -> LoadState {
        match &*lock(&self.0.stage) {
            Stage::Queued(_) | Stage::Decoding(_) => LoadState::Loading,
            Stage::Ready(_) => LoadState::Ready,
            Stage::Failed { error, .. } => LoadState::Failed(error.clone()),
        }
    }

    /// The value, if it is ready.
    pub fn get(&self) -> Option<Arc<T>> {
        match &*lock(&self.0.stage) {
            Stage::Ready(value) => Some(value.clone()),
            _ => None,
        }
    }

    /// Blocks until the asset has loaded. It does not queue behind other loads.
    ///
    /// # Errors
    /// The reason that the load failed, which is then not logged as well.
    pub fn wait(&self) -> Result<Arc<T>, AssetError> {
        match &mut *self.0.finish() {
            Stage::Ready(value) => Ok(value.clone()),
            Stage::Failed { error, returned } => {
                *returned = true;
                Err(error.clone())
            }
            Stage::Queued(_) | Stage::Decoding(_) => Err(AssetError::decode(
                self.path().unwrap_or_default(),
                "its decoder waits for the asset itself",
            )),
        }
    }

    /// Blocks until the load has ended, well or badly. A failure is still logged.
    pub fn settle(&self) {
        drop(self.0.finish());
    }

    /// Replaces the value for every clone of this handle.
    pub fn set(&self, value: T) {
        self.0.settle(lock(&self.0.stage), Stage::Ready(Arc::new(value)));
    }

    /// A number that is 0 while loading and grows whenever the value changes. Compare it to know
    /// when to rebuild something made from the asset.
    #[inline]
    pub fn version(&self) -> u64 {
        self.0.version.load(Ordering::Acquire)
    }

    /// A number that no other asset has while this one, or a [`WeakHandle`] to it, is alive.
    #[inline]
    pub fn id(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// A reference that does not keep the asset alive.
    pub fn downgrade(&self) -> WeakHandle<T> {
        WeakHandle(Arc::downgrade(&self.0))
    }
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Handle<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Handle<T> {}

impl<T> std::hash::Hash for Handle<T> {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.id().hash(hasher);
    }
}

impl<T> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Handle").field("path", &self.path()).field("state", &self.state()).finish()
    }
}

/// Refers to an asset without keeping it alive, for caches of things made from assets.
pub struct WeakHandle<T>(Weak<Slot<T>>);

impl<T> WeakHandle<T> {
    /// The handle, unless every one has been dropped.
    pub fn upgrade(&self) -> Option<Handle<T>> {
        self.0.upgrade().map(Handle)
    }
}

impl<T> Clone for WeakHandle<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> fmt::Debug for WeakHandle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("WeakHandle").field(&self.upgrade()).finish()
    }
}

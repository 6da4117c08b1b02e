//! The shared state behind a handle.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

use crate::AssetError;
use crate::platform::{self, Attempt};

/// A game that spins on a load with no frame in between must not wait for ever, and a count is the
/// same on every run.
const LOOKS_BEFORE_LOADING: u32 = 256;

pub(crate) type Job<T> = Box<dyn Fn() -> Result<T, AssetError> + Send>;
pub(crate) type Listener<T> = Box<dyn FnOnce(Result<Arc<T>, AssetError>) + Send>;

pub(crate) enum Stage<T> {
    Queued(Job<T>),
    Decoding(ThreadId),
    Ready(Arc<T>),
    /// `returned` is set once a caller has been given the error, which then needs no warning.
    Failed {
        error: AssetError,
        returned: bool,
    },
}

impl<T> Stage<T> {
    /// The outcome for a caller, or `None` while loading.
    pub(crate) fn take_outcome(&mut self) -> Option<Result<Arc<T>, AssetError>> {
        match self {
            Self::Queued(_) | Self::Decoding(_) => None,
            Self::Ready(value) => Some(Ok(value.clone())),
            Self::Failed { error, returned } => {
                *returned = true;
                Some(Err(error.clone()))
            }
        }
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

pub(crate) struct State<T> {
    pub(crate) stage: Stage<T>,
    pub(crate) listeners: Vec<Listener<T>>,
}

pub(crate) struct Slot<T> {
    pub(crate) path: Option<Arc<str>>,
    pub(crate) version: AtomicU64,
    pub(crate) state: Mutex<State<T>>,
    settled: Condvar,
    /// While no worker will come to it: how many more times it may be asked about. Otherwise 0.
    looks_left: AtomicU32,
}

/// Locks that guard plain data stay usable after a panic elsewhere.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<T> Slot<T> {
    pub(crate) fn new(path: Option<Arc<str>>, stage: Stage<T>) -> Arc<Self> {
        let version = AtomicU64::new(u64::from(!matches!(stage, Stage::Queued(_))));
        Arc::new(Self {
            path,
            version,
            state: Mutex::new(State { stage, listeners: Vec::new() }),
            settled: Condvar::new(),
            looks_left: AtomicU32::new(0),
        })
    }

    pub(crate) fn defer(&self) {
        self.looks_left.store(LOOKS_BEFORE_LOADING, Ordering::Relaxed);
    }

    /// The state, for a caller that will ask again.
    pub(crate) fn look(&self) -> MutexGuard<'_, State<T>> {
        let count_down = |left: u32| left.checked_sub(1);
        if self.looks_left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, count_down) == Ok(1)
            || (self.version.load(Ordering::Relaxed) == 0 && platform::is_spinning())
        {
            self.run_job(&mut Attempt::default());
        }
        lock(&self.state)
    }

    /// The state, for a caller that expects to be told of the end.
    pub(crate) fn listen(&self) -> MutexGuard<'_, State<T>> {
        if self.looks_left.swap(0, Ordering::Relaxed) > 0 {
            self.run_job(&mut Attempt::default());
        }
        lock(&self.state)
    }

    /// Decodes on this thread, unless another has already begun.
    fn run_job(&self, attempt: &mut Attempt) {
        let mut state = lock(&self.state);
        if !matches!(state.stage, Stage::Queued(_)) {
            return;
        }
        let queued = std::mem::replace(&mut state.stage, Stage::Decoding(thread::current().id()));
        drop(state);
        if let Stage::Queued(job) = queued {
            let result = attempt.run(&job);
            let mut state = lock(&self.state);
            // A value that the game set meanwhile is newer than the file's.
            if matches!(state.stage, Stage::Decoding(_)) {
                match result {
                    Some(result) => self.settle(state, result.into()),
                    None => state.stage = Stage::Queued(job),
                }
            }
        }
    }

    pub(crate) fn settle(&self, mut state: MutexGuard<'_, State<T>>, settled: Stage<T>) {
        let old = std::mem::replace(&mut state.stage, settled);
        self.version.fetch_add(1, Ordering::Release);
        let listeners = std::mem::take(&mut state.listeners);
        let outcome = if listeners.is_empty() { None } else { state.stage.take_outcome() };
        drop(state);
        self.settled.notify_all();
        drop(old);
        listeners
            .into_iter()
            .zip(outcome.iter().cycle())
            .for_each(|(listener, outcome)| listener(outcome.clone()));
    }

    /// Returns with the asset settled, or still decoding if this very thread is the one doing it.
    pub(crate) fn finish(&self) -> MutexGuard<'_, State<T>> {
        let state = lock(&self.state);
        if matches!(state.stage, Stage::Ready(_)) {
            return state;
        }
        drop(state);
        self.run_job(&mut Attempt::default());
        let elsewhere = |state: &mut State<T>| matches!(state.stage, Stage::Decoding(id) if id != thread::current().id());
        self.settled
            .wait_while(lock(&self.state), elsewhere)
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// A slot of any type, as the loader sees it.
pub(crate) trait AnySlot: std::any::Any + Send + Sync {
    fn path(&self) -> &str;
    fn run_job(&self, attempt: &mut Attempt);
    fn wait(&self);
    fn is_settled(&self) -> bool;
    /// The error, and whether a caller has been given it.
    fn failure(&self) -> Option<(AssetError, bool)>;
    fn type_name(&self) -> &'static str;
}

impl<T: Send + Sync + 'static> AnySlot for Slot<T> {
    fn path(&self) -> &str {
        self.path.as_deref().unwrap_or_default()
    }

    fn run_job(&self, attempt: &mut Attempt) {
        Slot::run_job(self, attempt);
    }

    fn wait(&self) {
        drop(self.finish());
    }

    fn is_settled(&self) -> bool {
        self.version.load(Ordering::Acquire) > 0
    }

    fn failure(&self) -> Option<(AssetError, bool)> {
        match &lock(&self.state).stage {
            Stage::Failed { error, returned } => Some((error.clone(), *returned)),
            _ => None,
        }
    }

    fn type_name(&self) -> &'static str {
        std::any::type_name::<T>()
    }
}

pub(crate) fn downcast<T: Send + Sync + 'static>(slot: Arc<dyn AnySlot>) -> Option<Arc<Slot<T>>> {
    (slot as Arc<dyn std::any::Any + Send + Sync>).downcast().ok()
}

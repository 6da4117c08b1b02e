use std::fmt;
use std::pin::Pin;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, Weak};
use std::task::{Poll, Waker};

use crate::AssetError;
use crate::slot::{Slot, Stage, lock};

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

/// What awaiting an asset gives, on any executor.
pub type Loading<T> = Pin<Box<dyn Future<Output = Result<T, AssetError>> + Send>>;

/// A shared asset that may still be loading. It can be polled, waited for, or awaited.
///
/// Clones are cheap and refer to the same asset, which is freed when the last is dropped.
///
/// ```
/// # use koma_assets::Handle;
/// let story = Handle::new(String::from("Once"));
/// story.clone().edit(|text| text.push_str(" upon a time"))?;
/// assert_eq!(*story.wait()?, "Once upon a time");
/// # Ok::<(), koma_assets::AssetError>(())
/// ```
pub struct Handle<T>(pub(crate) Arc<Slot<T>>);

impl<T> Handle<T> {
    /// A handle to a value made in code. It is ready at once.
    pub fn new(value: T) -> Self {
        Self(Slot::new(None, Ok(value).into()))
    }

    /// The path it was loaded from, or `None` if it was made in code.
    pub fn path(&self) -> Option<&str> {
        self.0.path.as_deref()
    }

    /// Whether it is loading, ready or failed.
    pub fn state(&self) -> LoadState {
        match &self.0.look().stage {
            Stage::Queued(_) | Stage::Decoding(_) => LoadState::Loading,
            Stage::Ready(_) => LoadState::Ready,
            Stage::Failed { error, .. } => LoadState::Failed(error.clone()),
        }
    }

    /// The value as it is now, if it is ready. Ask again each frame to follow hot reloads.
    pub fn get(&self) -> Option<Arc<T>> {
        match &self.0.look().stage {
            Stage::Ready(value) => Some(value.clone()),
            _ => None,
        }
    }

    /// Blocks until the asset has loaded. It does not queue behind other loads.
    ///
    /// # Errors
    /// The reason that the load failed, which is then not logged as well.
    pub fn wait(&self) -> Result<Arc<T>, AssetError> {
        let in_a_circle = || {
            AssetError::decode(
                self.path().unwrap_or_default(),
                "its decoder waits for the asset itself",
            )
        };
        self.0.finish().stage.take_outcome().ok_or_else(in_a_circle)?
    }

    /// Blocks until the load has ended, well or badly. A failure is still logged.
    pub fn settle(&self) {
        drop(self.0.finish());
    }

    /// Calls `then` when the load ends, on the thread that ends it; or now, if it has.
    pub fn on_loaded(&self, then: impl FnOnce(Result<Arc<T>, AssetError>) + Send + 'static) {
        let mut state = self.0.listen();
        let Some(outcome) = state.stage.take_outcome() else {
            return state.listeners.push(Box::new(then));
        };
        drop(state);
        then(outcome);
    }

    /// Replaces the value for every clone of this handle.
    pub fn set(&self, value: T) {
        self.0.settle(lock(&self.0.state), Ok(value).into());
    }

    /// Changes the value for every clone of this handle, waiting for it to load first. It is copied
    /// only if someone still holds the old one from [`get`](Self::get).
    ///
    /// # Errors
    /// The reason that the load failed.
    pub fn edit<R>(&self, change: impl FnOnce(&mut T) -> R) -> Result<R, AssetError>
    where
        T: Clone,
    {
        let mut value = self.wait()?;
        // The slot lets go of the value, so that it need not be copied, and other threads wait for
        // it. No lock is held meanwhile, so `change` may use this handle.
        let editing = Editing { slot: &self.0, value: &mut value };
        lock(&self.0.state).stage = Stage::Decoding(std::thread::current().id());
        Ok(change(Arc::make_mut(&mut *editing.value)))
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

/// Gives the value back to its slot when an edit ends, even by a panic.
struct Editing<'a, T> {
    slot: &'a Slot<T>,
    value: &'a mut Arc<T>,
}

impl<T> Drop for Editing<'_, T> {
    fn drop(&mut self) {
        self.slot.settle(lock(&self.slot.state), Stage::Ready(self.value.clone()));
    }
}

impl<T: Send + Sync + 'static> IntoFuture for Handle<T> {
    type Output = Result<Arc<T>, AssetError>;
    type IntoFuture = Loading<Arc<T>>;

    fn into_future(self) -> Self::IntoFuture {
        let latest: Arc<Mutex<Option<Waker>>> = Arc::default();
        Box::pin(std::future::poll_fn(move |context| {
            let mut state = self.0.listen();
            if let Some(outcome) = state.stage.take_outcome() {
                return Poll::Ready(outcome);
            }
            // One listener serves every poll, and wakes whichever task polled last.
            if lock(&latest).replace(context.waker().clone()).is_none() {
                let latest = latest.clone();
                state.listeners.push(Box::new(move |_| {
                    let waker = lock(&latest).take();
                    waker.into_iter().for_each(Waker::wake);
                }));
            }
            Poll::Pending
        }))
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

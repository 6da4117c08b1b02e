//! The state behind `Assets`: one asset per path, and the loads under way.

use std::any::Any;
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, Weak};

use crate::handle::{AnySlot, lock};
use crate::workers::Workers;
use crate::{AssetError, AssetFile, Decode, Handle, Source, path};

#[derive(Default)]
pub(crate) struct Registry {
    by_path: HashMap<String, Weak<dyn AnySlot>>,
    /// The size at which `by_path` is next swept of dropped assets.
    sweep_at: usize,
    /// Loads whose outcome `Assets::update` has not seen yet.
    pub(crate) unsettled: Vec<Arc<dyn AnySlot>>,
    workers: Workers,
}

pub(crate) struct Loader {
    source: Source,
    pub(crate) registry: Mutex<Registry>,
}

impl Loader {
    pub(crate) fn new(source: Source) -> Arc<Self> {
        Arc::new(Self { source, registry: Mutex::default() })
    }

    pub(crate) fn load<T: Decode>(self: &Arc<Self>, path: &str) -> Handle<T> {
        let mut registry = lock(&self.registry);
        let path = match path::normalize(path) {
            Ok(path) => path,
            Err(error) => return registry.refuse(error),
        };
        if let Some(slot) = registry.by_path.get(&path).and_then(Weak::upgrade) {
            if slot.failure().is_some() {
                // This caller has not heard of the failure yet.
                registry.unsettled.push(slot.clone());
            }
            let (loaded, wanted) = (slot.type_name(), std::any::type_name::<T>());
            return match (slot as Arc<dyn Any + Send + Sync>).downcast() {
                Ok(slot) => Handle(slot),
                Err(_) => registry.refuse(AssetError::WrongType { path, loaded, wanted }),
            };
        }

        let (source, job_path) = (self.source.clone(), path.clone());
        let handle = Handle::queued(path.clone(), Box::new(move || decode(&source, job_path)));
        let slot: Arc<dyn AnySlot> = handle.0.clone();
        registry.remember(path, Arc::downgrade(&slot));
        let queued = Arc::downgrade(&slot);
        registry.unsettled.push(slot);
        let started = registry.workers.run(Box::new(move || {
            if let Some(slot) = queued.upgrade() {
                slot.run_job();
            }
        }));
        drop(registry);
        if let Err(task) = started {
            task();
        }
        handle
    }
}

impl Registry {
    fn refuse<T: Decode>(&mut self, error: AssetError) -> Handle<T> {
        let handle = Handle::settled(error.path().to_owned(), Err(error));
        self.unsettled.push(handle.0.clone());
        handle
    }

    fn remember(&mut self, path: String, slot: Weak<dyn AnySlot>) {
        if self.by_path.len() >= self.sweep_at {
            self.by_path.retain(|_, slot| slot.strong_count() > 0);
            self.sweep_at = self.by_path.len() * 2 + 64;
        }
        self.by_path.insert(path, slot);
    }
}

fn decode<T: Decode>(source: &Source, path: String) -> Result<T, AssetError> {
    let mut file = AssetFile { bytes: source.read(&path)?, path, source: source.clone() };
    let outcome = catch_unwind(AssertUnwindSafe(|| T::decode(&mut file)));
    let result = outcome.unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(format!("its decoder panicked: {text}").into())
    });
    result.map_err(|cause| AssetError::decode(&file.path, cause))
}

use std::any::Any;
use std::sync::OnceLock;

/// The renderer's own part of a resource. It is made when first needed and dropped with the resource,
/// and only the renderer can name its type.
#[derive(Debug, Default)]
pub(crate) struct Backing(OnceLock<Box<dyn Any + Send + Sync>>);

impl Backing {
    pub(crate) fn get<T: Any>(&self) -> Option<&T> {
        self.0.get()?.downcast_ref()
    }

    pub(crate) fn get_or_init<T: Any + Send + Sync>(&self, create: impl FnOnce() -> T) -> &T {
        let held = self.0.get_or_init(|| Box::new(create()));
        held.downcast_ref().expect("each kind of resource has one type of backing")
    }

    pub(crate) fn get_or_try<T: Any + Send + Sync, E>(
        &self,
        create: impl FnOnce() -> Result<T, E>,
    ) -> Result<&T, E> {
        self.get().map_or_else(|| create().map(|created| self.get_or_init(|| created)), Ok)
    }
}

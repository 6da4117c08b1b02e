//! What has gone wrong on a device, kept until there is a caller to return it to.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use crate::GfxError;

#[derive(Debug, Default)]
pub(super) struct Faults {
    lost: OnceLock<String>,
    first_error: Mutex<Option<GfxError>>,
    ran_out_of_memory: AtomicBool,
}

impl Faults {
    /// Takes the place of wgpu's own handlers, which panic.
    pub(super) fn listen_to(self: &Arc<Self>, device: &wgpu::Device) {
        let faults = self.clone();
        device.set_device_lost_callback(move |_, message| faults.lose(&message));
        let faults = self.clone();
        device.on_uncaptured_error(Arc::new(move |error| faults.add(&error)));
    }

    pub(super) fn lose(&self, reason: &str) {
        let reason =
            if reason.is_empty() { "it was destroyed or stopped answering" } else { reason };
        self.lost.get_or_init(|| reason.to_owned());
    }

    fn loss(&self) -> Option<&str> {
        self.lost.get().map(String::as_str).or_else(|| crate::platform::unreported_loss())
    }

    pub(super) fn is_lost(&self) -> bool {
        self.loss().is_some()
    }

    fn add(&self, error: &wgpu::Error) {
        let message = error.to_string();
        // What could not be allocated is "invalid" at each later use, which would hide the cause.
        let is_memory = matches!(error, wgpu::Error::OutOfMemory { .. })
            || (self.ran_out_of_memory.load(Ordering::Relaxed) && message.contains("is invalid"));
        self.ran_out_of_memory.fetch_or(is_memory, Ordering::Relaxed);
        if let Ok(mut first) = self.first_error.lock() {
            first.get_or_insert(match is_memory {
                true => GfxError::OutOfMemory { what: "what this frame draws with".to_owned() },
                false => GfxError::Gpu(message),
            });
        }
    }

    /// A loss is given every time, and any other error once.
    pub(super) fn take(&self) -> Result<(), GfxError> {
        let error = self.first_error.lock().ok().and_then(|mut first| first.take());
        self.loss()
            .map(|reason| GfxError::DeviceLost(reason.to_owned()))
            .or(error)
            .map_or(Ok(()), Err)
    }
}

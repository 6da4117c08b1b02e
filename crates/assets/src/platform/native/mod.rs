pub(crate) mod files;
mod workers;

pub(crate) use self::workers::Workers;

#[cfg(feature = "hot-reload")]
pub(crate) const CAN_WATCH: bool = true;

/// One run of a decoder. A disk always answers, so there is never a second.
#[derive(Default)]
pub(crate) struct Attempt(());

impl Attempt {
    pub(crate) fn run<T>(&mut self, decode: impl FnOnce() -> T) -> Option<T> {
        Some(decode())
    }
}

/// Whether a game that asks about a load again would wait for ever, as no worker will come.
pub(crate) fn is_spinning() -> bool {
    false
}

/// Logs what a decoder has noticed.
pub(crate) fn warn(message: String) {
    log::warn!(target: "koma::assets", "{message}");
}

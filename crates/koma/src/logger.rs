//! Prints warnings when the game has installed no logger of its own.

use log::{Level, LevelFilter, Log, Metadata, Record};

/// Libraries that warn about things which Koma then handles, such as a backend that is missing.
const NOISY: [&str; 7] = ["wgpu", "naga", "winit", "sctk", "calloop", "symphonia", "gilrs"];

struct Stderr;

impl Log for Stderr {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.level() <= Level::Warn
            && !NOISY.iter().any(|name| metadata.target().starts_with(name))
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) {
            let level = if record.level() == Level::Error { "error" } else { "warning" };
            eprintln!("{level} [{}]: {}", record.target(), record.args());
        }
    }

    fn flush(&self) {}
}

pub(crate) fn install_unless_taken() {
    if log::set_logger(&Stderr).is_ok() {
        log::set_max_level(LevelFilter::Warn);
    }
}

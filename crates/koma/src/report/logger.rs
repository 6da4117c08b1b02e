//! Takes warnings when the game has installed no logger of its own.

use log::{Level, LevelFilter, Log, Metadata, Record};

/// Libraries that warn about things which Koma then handles, such as a backend that is missing. What
/// they say goes in the report, and not on the console.
const NOISY: [&str; 7] = ["wgpu", "naga", "winit", "sctk", "calloop", "symphonia", "gilrs"];

struct Logger;

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.level() <= Level::Warn
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) {
            let line = line(record.level(), record.target(), record.args());
            if !NOISY.iter().any(|name| record.target().starts_with(name)) {
                crate::platform::system::console::print(&line);
            }
            super::journal::add_problem(line);
        }
    }

    fn flush(&self) {}
}

pub(super) fn line(level: Level, target: &str, message: impl std::fmt::Display) -> String {
    format!("{} [{target}]: {message}", if level == Level::Error { "error" } else { "warning" })
}

pub(super) fn install_unless_taken() {
    if log::set_logger(&Logger).is_ok() {
        log::set_max_level(LevelFilter::Warn);
    }
}

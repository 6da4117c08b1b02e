//! What the tests of one program have logged.

use std::sync::Mutex;

static LINES: Mutex<Vec<String>> = Mutex::new(Vec::new());

struct Keeper;

impl log::Log for Keeper {
    fn enabled(&self, metadata: &log::Metadata<'_>) -> bool {
        metadata.target().starts_with("koma")
    }

    fn log(&self, record: &log::Record<'_>) {
        if self.enabled(record.metadata()) {
            LINES.lock().unwrap().push(record.args().to_string());
        }
    }

    fn flush(&self) {}
}

/// The warnings that mention `subject` and are made while `act` runs. Other tests run meanwhile, so the
/// subject must be this test's own.
pub(crate) fn warnings(subject: &str, act: impl FnOnce()) -> Vec<String> {
    let _ = log::set_logger(&Keeper);
    log::set_max_level(log::LevelFilter::Warn);
    let before = LINES.lock().unwrap().len();
    act();
    LINES.lock().unwrap()[before..].iter().filter(|line| line.contains(subject)).cloned().collect()
}

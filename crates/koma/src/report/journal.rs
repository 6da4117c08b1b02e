//! What has been logged in this process, and the file that it is copied to.
//!
//! It is global only because the `log` crate and the panic hook are.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// So that a message which changes in every frame fills neither memory nor the disk.
const MAX_LINES: usize = 1000;

struct Journal {
    problems: Vec<String>,
    /// What has been written of the machine.
    facts: Vec<String>,
    file: Option<(PathBuf, File)>,
}

static JOURNAL: Mutex<Journal> =
    Mutex::new(Journal { problems: Vec::new(), facts: Vec::new(), file: None });

fn journal() -> MutexGuard<'static, Journal> {
    JOURNAL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes through at once, so that the line outlives a crash.
fn add(lines: &mut Vec<String>, file: &mut Option<(PathBuf, File)>, line: String) {
    // The last lines are kept for errors, which matter most and tend to come last.
    let limit = if line.starts_with("error") { MAX_LINES + 100 } else { MAX_LINES };
    if lines.len() < limit && !lines.contains(&line) {
        if let Some((_, file)) = file {
            // There is nowhere left to say that this failed.
            let _ = writeln!(file, "{line}");
        }
        lines.push(line);
    }
}

pub(super) fn add_problem(line: String) {
    let Journal { problems, file, .. } = &mut *journal();
    add(problems, file, line);
}

pub(super) fn add_fact(line: String) {
    let Journal { facts, file, .. } = &mut *journal();
    add(facts, file, line);
}

pub(super) fn problems() -> Vec<String> {
    journal().problems.clone()
}

/// Starts the file with this line and the problems so far. A second game in the process adds to it.
pub(super) fn copy_to(path: &Path, heading: &str) -> std::io::Result<()> {
    let mut journal = journal();
    if journal.file.as_ref().is_some_and(|(open, _)| open == path) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    let mut file = File::create(path)?;
    writeln!(file, "{heading}")?;
    journal.problems.iter().try_for_each(|line| writeln!(file, "{line}"))?;
    journal.facts.clear();
    journal.file = Some((path.to_owned(), file));

    static HOOKED: Once = Once::new();
    HOOKED.call_once(|| {
        let before = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            add_problem(format!("error [panic]: {panic}"));
            before(panic);
        }));
    });
    Ok(())
}

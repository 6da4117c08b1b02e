//! Decoding without holding the frame for the network.
//!
//! A decoder opens further files as it finds their names, and cannot be paused on a thread that it
//! shares with the game. So when it asks for one that has not arrived, that run is thrown away, and it
//! runs again once the file is there.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Weak};

use koma_web::files::{Download, Failure};

/// Decoding more than this may take longer than the sound that is queued.
const SLOW_BYTES: u64 = 64 << 10;

// A page has one thread, and the decoder in between knows nothing of this.
thread_local! {
    static RUNNING: RefCell<Attempt> = RefCell::default();
    /// So that a load which is waited for carries on with the downloads of its turns in the background.
    static DOWNLOADS: RefCell<HashMap<(String, u64), Weak<Download>>> = RefCell::default();
}

/// The runs of one decoder. The default one waits for each file, and so is the last.
#[derive(Default)]
pub(crate) struct Attempt {
    is_in_background: bool,
    files: HashMap<String, Arc<Download>>,
    /// This run has asked for a file that has not arrived.
    is_starved: bool,
    warnings: Vec<String>,
}

impl Attempt {
    pub(super) fn in_background() -> Self {
        Self { is_in_background: true, ..Self::default() }
    }

    pub(super) fn can_go_on(&self) -> bool {
        self.files.values().all(|download| download.has_ended())
    }

    /// `None` if it must run again.
    pub(crate) fn run<T>(&mut self, decode: impl FnOnce() -> T) -> Option<T> {
        let outer = RUNNING.replace(std::mem::take(self));
        let outcome = decode();
        *self = RUNNING.replace(outer);
        let warnings = std::mem::take(&mut self.warnings);
        if std::mem::take(&mut self.is_starved) {
            return None;
        }
        warnings.iter().for_each(|message| log::warn!(target: "koma::assets", "{message}"));
        Some(outcome)
    }

    pub(super) fn fetch(&mut self, path: &str, limit: u64) -> Arc<Download> {
        self.files.entry(path.to_owned()).or_insert_with(|| download(path, limit)).clone()
    }

    /// A map that needs one of the pictures that it names will need the rest, and a round trip and a run
    /// for each would be slow.
    fn fetch_the_likes_of(&mut self, path: &str, limit: u64) {
        let ended = self.files.values().filter(|download| download.has_ended());
        let texts: Vec<_> =
            ended.filter_map(|download| String::from_utf8(download.wait().ok()?).ok()).collect();
        let extension = path.rfind('.').map_or(path, |dot| &path[dot..]);
        let words = texts.iter().flat_map(|text| text.split(['"', '/', '\\', '\r', '\n']));
        let named: HashSet<_> = words.filter(|word| word.ends_with(extension)).collect();
        if named.len() > 1 {
            let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
            for name in
                koma_web::files::list(folder).iter().filter(|name| named.contains(name.as_str()))
            {
                self.fetch(format!("{folder}/{name}").trim_start_matches('/'), limit);
            }
        }
    }
}

fn download(path: &str, limit: u64) -> Arc<Download> {
    DOWNLOADS.with_borrow_mut(|known| {
        if known.len() == known.capacity() {
            known.retain(|_, download| download.strong_count() > 0);
        }
        let entry = known.entry((path.to_owned(), limit)).or_default();
        entry.upgrade().unwrap_or_else(|| {
            let download = Arc::new(Download::start(path, limit));
            *entry = Arc::downgrade(&download);
            download
        })
    })
}

/// A file's bytes, by its path from the page.
pub(super) fn read(path: &str, limit: u64) -> Result<Vec<u8>, Failure> {
    let ready = RUNNING.with_borrow_mut(|attempt| {
        if !attempt.is_in_background {
            return Some(download(path, limit));
        }
        // What it asks for from here on is only its answer to the refusal.
        if attempt.is_starved {
            return None;
        }
        let download = attempt.fetch(path, limit);
        attempt.is_starved = !download.has_ended();
        if attempt.is_starved {
            attempt.fetch_the_likes_of(path, limit);
        }
        (!attempt.is_starved).then_some(download)
    });
    let bytes = ready.ok_or_else(|| Failure::Other("it has not arrived yet".to_owned()))?.wait()?;
    match bytes.len() as u64 {
        size if size > limit => return Err(Failure::TooLarge(size)),
        size if size > SLOW_BYTES => koma_web::sound::brace(),
        _ => {}
    }
    Ok(bytes)
}

/// Logs what a decoder has noticed, if this run of it turns out to be the last.
pub(crate) fn warn(message: String) {
    RUNNING.with_borrow_mut(|attempt| attempt.warnings.push(message));
}

//! Hot reload: watches the folders that assets come from.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::loader::Loader;
use crate::loader::Task;
use crate::path::AssetPath;
use crate::slot::lock;
use crate::{AssetError, Warnings};

/// Editors save in several steps, so a file must be left alone this long before it is read.
const SETTLE_TIME: Duration = Duration::from_millis(120);
/// How often to look for folders that have appeared, or come back after being deleted.
const RESCAN_PERIOD: Duration = Duration::from_millis(500);

type Outcome = (AssetPath, Result<(), AssetError>);

/// A folder as the game names it, and whether it is a source or only holds a `load_file` asset.
type Folder = (PathBuf, bool);

pub(crate) struct Watcher {
    watcher: RecommendedWatcher,
    events: Receiver<(Instant, notify::Event)>,
    /// Each folder's real path, which events are given in.
    watched: HashMap<Folder, PathBuf>,
    /// Folders that were wanted but not there.
    missing: HashSet<Folder>,
    last_scan: Instant,
    /// When each file or folder last changed.
    changed: HashMap<PathBuf, Instant>,
    /// The same, for files behind links.
    changed_links: HashMap<AssetPath, Instant>,
    /// Assets that are being reloaded, each with whether it has changed again since.
    reloading: HashMap<AssetPath, bool>,
    outcomes: (Sender<Outcome>, Receiver<Outcome>),
}

impl Watcher {
    pub(crate) fn start(loader: &Loader, warnings: &mut Warnings) -> Option<Self> {
        let (sender, events) = channel();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            if let Some(event) =
                event.ok().filter(|event| is_change(event.kind) || event.need_rescan())
            {
                let _ = sender.send((Instant::now(), event));
            }
        });
        let mut watcher = Self {
            watcher: watcher
                .map_err(|error| warnings.add(format_args!("hot reload is off: {error}")))
                .ok()?,
            events,
            watched: HashMap::new(),
            missing: HashSet::new(),
            last_scan: Instant::now(),
            changed: HashMap::new(),
            changed_links: HashMap::new(),
            reloading: HashMap::new(),
            outcomes: channel(),
        };
        watcher.watch_new_folders(loader, warnings);
        Some(watcher)
    }

    pub(crate) fn update(&mut self, loader: &Arc<Loader>, warnings: &mut Warnings) {
        while let Ok((time, event)) = self.events.try_recv() {
            self.note(time, event);
        }
        if self.last_scan.elapsed() > RESCAN_PERIOD {
            self.watch_new_folders(loader, warnings);
        }
        let mut due = Vec::new();
        for (path, outcome) in self.outcomes.1.try_iter() {
            match outcome {
                Ok(()) => log::info!(target: "koma::assets", "reloaded \"{}\"", path.as_str()),
                Err(error) => {
                    warnings.add(format_args!("\"{}\" was not reloaded: {error}", path.as_str()))
                }
            }
            due.extend(self.reloading.remove(&path).filter(|&again| again).map(|_| path));
        }
        let settled: Vec<_> = self
            .changed
            .extract_if(|_, time| time.elapsed() >= SETTLE_TIME)
            .map(|(path, _)| path)
            .collect();
        let changed = lock(&loader.links).changed();
        self.changed_links.extend(changed.into_iter().map(|path| (path, Instant::now())));
        let links = self.changed_links.extract_if(|_, time| time.elapsed() >= SETTLE_TIME);
        let links: HashSet<_> = links.map(|(path, _)| path).collect();
        if !settled.is_empty() || !links.is_empty() {
            due.extend(self.assets_made_from(&settled, &links, loader));
        }
        due.into_iter().for_each(|path| self.reload(path, loader));
    }

    fn note(&mut self, time: Instant, event: notify::Event) {
        if event.need_rescan() {
            self.changed.extend(self.watched.values().map(|folder| (folder.clone(), time)));
        }
        let moved = matches!(
            event.kind,
            EventKind::Remove(_) | EventKind::Create(_) | EventKind::Modify(ModifyKind::Name(_))
        );
        for path in event.paths {
            if moved {
                // The watch goes with the folder, so a new one of the same name needs its own.
                self.missing.extend(
                    self.watched.extract_if(|_, real| *real == path).map(|(folder, _)| folder),
                );
            }
            // Windows reports a folder as modified whenever a file in it is.
            if moved || !path.is_dir() {
                self.changed.insert(path, time);
            }
        }
    }

    fn watch_new_folders(&mut self, loader: &Loader, warnings: &mut Warnings) {
        self.last_scan = Instant::now();
        let mut wanted: HashSet<Folder> =
            lock(&loader.source).folders().into_iter().map(|folder| (folder, true)).collect();
        let registry = lock(&loader.registry);
        for (_, entry) in
            registry.by_path.iter().filter(|(path, _)| matches!(path, AssetPath::OnDisk(..)))
        {
            let files = lock(&entry.files_read);
            let folders = files.iter().filter_map(|file| {
                if let AssetPath::OnDisk(file, _) = file { file.parent() } else { None }
            });
            wanted.extend(folders.map(|folder| (folder.to_owned(), false)));
        }
        drop(registry);

        wanted.retain(|folder| !self.watched.contains_key(folder));
        for folder in wanted {
            let Ok(real) = folder.0.canonicalize() else {
                self.missing.insert(folder);
                continue;
            };
            // Watching a folder again, less deeply, would replace the deep watch.
            let covered = self
                .watched
                .iter()
                .any(|((_, is_source), other)| *is_source && real.starts_with(other));
            let mode =
                if folder.1 { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
            if let Some(Err(error)) = (!covered).then(|| self.watcher.watch(&real, mode)) {
                warnings.add(format_args!(
                    "\"{}\" cannot be watched for hot reload: {error}",
                    real.display()
                ));
            }
            if self.missing.remove(&folder) {
                self.changed.insert(real.clone(), self.last_scan);
            }
            self.watched.insert(folder, real);
        }
    }

    /// The assets that read any of these files or links, or a file in any of these folders.
    fn assets_made_from(
        &self,
        changed: &[PathBuf],
        links: &HashSet<AssetPath>,
        loader: &Loader,
    ) -> Vec<AssetPath> {
        let mut names: HashSet<PathBuf> = HashSet::new();
        for ((folder, is_source), real) in &self.watched {
            let inside = changed.iter().filter_map(|path| path.strip_prefix(real).ok());
            names.extend(inside.map(|relative| {
                match is_source {
                    true => AssetPath::in_source(&relative.to_string_lossy())
                        .map_or_else(|_| PathBuf::new(), |path| (**path.as_str()).into()),
                    false => folder.join(relative),
                }
            }));
        }
        let is_changed = |file: &AssetPath| {
            let file = if let AssetPath::OnDisk(file, _) = file {
                file
            } else {
                Path::new(&**file.as_str())
            };
            file.ancestors().any(|place| names.contains(place))
        };
        let registry = lock(&loader.registry);
        let affected = registry.by_path.iter().filter(|(_, entry)| {
            lock(&entry.files_read).iter().any(|file| is_changed(file) || links.contains(file))
        });
        affected.map(|(path, _)| path.clone()).collect()
    }

    /// One at a time for each asset, so that an older file can never finish after a newer one.
    fn reload(&mut self, path: AssetPath, loader: &Arc<Loader>) {
        if let Some(again) = self.reloading.get_mut(&path) {
            *again = true;
            return;
        }
        let mut registry = lock(&loader.registry);
        let Some((entry, slot)) =
            registry.by_path.get(&path).and_then(|entry| Some((entry, entry.slot.upgrade()?)))
        else {
            return;
        };
        let (reload, files_read, loader, outcomes) =
            (entry.reload, entry.files_read.clone(), loader.clone(), self.outcomes.0.clone());
        self.reloading.insert(path.clone(), false);
        let task: Task = Box::new(move || {
            _ = outcomes.send((path.clone(), reload(loader, slot, path, files_read)))
        });
        let unstarted = if registry.is_repeatable { Err(task) } else { registry.workers.run(task) };
        drop(registry);
        unstarted.unwrap_or_else(|task| task());
    }
}

/// Reading a file makes events too, and those must not reload it.
fn is_change(kind: EventKind) -> bool {
    !matches!(kind, EventKind::Access(access) if access != AccessKind::Close(AccessMode::Write))
}

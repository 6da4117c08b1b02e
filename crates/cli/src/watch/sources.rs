//! Noticing a save. Looking, and not being told, works with every editor's way of replacing a file, and
//! on every file system.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use walkdir::WalkDir;

use crate::project::Project;

const PERIOD: Duration = Duration::from_millis(80);

#[derive(Clone, Copy)]
struct Stamp {
    written: (SystemTime, u64),
    /// A build script that writes the same file again must not start another build.
    contents: u64,
}

pub(super) struct Sources {
    /// Searched for Rust files, since a build that fails does not say which it wanted.
    folders: BTreeSet<PathBuf>,
    files: BTreeSet<PathBuf>,
    stamps: BTreeMap<PathBuf, Stamp>,
    looked: Instant,
}

impl Sources {
    pub(super) fn of(project: &Project) -> Self {
        let local = project.packages.iter().filter(|package| package.source.is_none());
        let own = project.program.src_path.parent().map(Path::to_owned);
        let manifests = local.clone().map(|package| package.manifest_path.clone());
        let mut sources = Self {
            folders: local.map(|package| package.folder().join("src")).chain(own).collect(),
            files: manifests.chain([project.workspace.join("Cargo.toml")]).collect(),
            stamps: BTreeMap::new(),
            looked: Instant::now(),
        };
        sources.stamps = sources.look();
        sources
    }

    /// Adds what the compiler read for a program, such as the files of `include_str!` and `embed!`.
    pub(super) fn add_those_of(&mut self, program: &Path) {
        let listing = std::fs::read_to_string(program.with_extension("d")).unwrap_or_default();
        for file in prerequisites(&listing) {
            if self.files.insert(file.clone()) && !self.stamps.contains_key(&file) {
                self.stamps.extend(self.stamp(file));
            }
        }
    }

    pub(super) fn have_changed(&mut self) -> bool {
        if self.looked.elapsed() < PERIOD {
            return false;
        }
        let stamps = self.look();
        self.looked = Instant::now();
        let before = std::mem::replace(&mut self.stamps, stamps);
        let [before, now] = [&before, &self.stamps]
            .map(|stamps| stamps.iter().map(|(file, stamp)| (file, stamp.contents)));
        before.ne(now)
    }

    fn look(&self) -> BTreeMap<PathBuf, Stamp> {
        let is_wanted = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().to_string_lossy();
            entry.depth() == 0 || !(name.starts_with('.') || name == "target")
        };
        let found = self
            .folders
            .iter()
            .flat_map(|folder| WalkDir::new(folder).into_iter().filter_entry(is_wanted));
        let code = found
            .flatten()
            .map(walkdir::DirEntry::into_path)
            .filter(|path| path.extension().is_some_and(|end| end == "rs"));
        let all: BTreeSet<_> = code.chain(self.files.iter().cloned()).collect();
        all.into_iter().filter_map(|file| self.stamp(file)).collect()
    }

    fn stamp(&self, file: PathBuf) -> Option<(PathBuf, Stamp)> {
        let metadata = file.metadata().ok().filter(std::fs::Metadata::is_file)?;
        let written = (metadata.modified().ok()?, metadata.len());
        let contents = match self.stamps.get(&file) {
            Some(known) if known.written == written => known.contents,
            _ => BuildHasherDefault::<DefaultHasher>::new().hash_one(std::fs::read(&file).ok()?),
        };
        Some((file, Stamp { written, contents }))
    }
}

/// Of a Makefile's rule, in which a backslash escapes only a space.
fn prerequisites(rule: &str) -> Vec<PathBuf> {
    let (_, files) = rule.lines().next().and_then(|line| line.split_once(": ")).unwrap_or_default();
    files
        .replace("\\ ", "\0")
        .split_whitespace()
        .map(|file| file.replace('\0', " ").into())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_in_the_contents_and_an_editors_droppings_are_none() {
        let folder = tempfile::tempdir().unwrap();
        let folders = [folder.path().to_owned()].into();
        let mut sources =
            Sources { folders, files: [].into(), stamps: [].into(), looked: Instant::now() };
        let saves = [
            ("a.rs", "1", true),
            ("a.rs", "1", false),
            (".#a.rs", "1", false),
            ("a.rs~", "1", false),
            ("a.rs", "22", true),
        ];
        for (name, text, is_change) in saves {
            std::fs::write(folder.path().join(name), text).unwrap();
            sources.looked -= PERIOD;
            assert_eq!(sources.have_changed(), is_change, "{name}: {text}");
        }
    }

    #[test]
    fn a_rule_may_have_spaces_and_drives_in_its_paths() {
        let files = prerequisites("C:\\my\\ game\\game.exe: C:\\my\\ game\\main.rs /é/a.txt\r\n");
        assert_eq!(files, ["C:\\my game\\main.rs", "/é/a.txt"].map(PathBuf::from));
    }
}

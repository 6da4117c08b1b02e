//! Files that are reached through a symbolic link. The system reports a change under the file's real
//! name, if it is watched at all, so these are looked at in turn instead.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;

use crate::Source;
use crate::path::AssetPath;
use crate::slot::lock;

/// About a tenth of a millisecond's worth.
const LOOKS_PER_UPDATE: usize = 64;

/// Where a link leads, and that file's time and length. `None` if it leads nowhere.
type Stamp = Option<(PathBuf, SystemTime, u64)>;

fn stamp(place: &Path) -> Stamp {
    let real = place.canonicalize().ok()?;
    let about = real.metadata().ok()?;
    Some((real, about.modified().ok()?, about.len()))
}

#[derive(Default)]
pub(crate) struct Links {
    /// By the place that is opened.
    known: BTreeMap<PathBuf, (AssetPath, Stamp)>,
    last_looked_at: PathBuf,
}

/// Remembers how a file is just before it is read, if a link is on the way to it.
pub(crate) fn note(links: &Mutex<Links>, path: &AssetPath, source: &Source) {
    let (places, parts) = match path {
        AssetPath::OnDisk(file, _) => (vec![file.to_path_buf()], 1),
        AssetPath::InSource(name) => (
            source.folders().iter().map(|folder| folder.join(&**name)).collect(),
            name.split('/').count(),
        ),
    };
    for place in places {
        if place.ancestors().take(parts).any(Path::is_symlink) {
            let entry = (path.clone(), stamp(&place));
            lock(links).known.insert(place, entry);
        }
    }
}

impl Links {
    /// Looks at the next few, and gives those that have changed since they were read or last looked at.
    pub(crate) fn changed(&mut self) -> Vec<AssetPath> {
        let after = std::mem::take(&mut self.last_looked_at);
        let next = self.known.range_mut((Bound::Excluded(after), Bound::Unbounded));
        let mut changed = Vec::new();
        for (count, (place, (path, known))) in (1..=LOOKS_PER_UPDATE).zip(next) {
            if std::mem::replace(known, stamp(place)) != *known {
                changed.push(path.clone());
            }
            if count == LOOKS_PER_UPDATE {
                self.last_looked_at.clone_from(place);
            }
        }
        changed
    }
}

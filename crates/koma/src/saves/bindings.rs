//! A player's bindings, as a file among the saves.
//!
//! The file is `NAME.bindings`, for players to find. Many names come to the same such file, once what a
//! file system refuses is taken out and letter case is ignored. So its last line says whose it is, and a
//! name that is not its own file's, or whose file is taken, gets one named as a save is.
//!
//! A file from before that line was written serves every name that comes to it, until that name is saved.

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use koma_input::Actions;

use super::store::{BINDINGS_EXTENSION, file_name, folder_name};
use super::{SaveError, Saves};

const OWNER: &str = "# These bindings are for ";

impl Saves {
    /// Saves bindings as `NAME.bindings`, a file that the player can read and edit. A name that a file
    /// system would refuse, or confuse with another, gets a longer one.
    ///
    /// # Errors
    /// If the file cannot be written. One that [`load_bindings`](Self::load_bindings) would refuse
    /// is first set aside, with a warning.
    pub fn save_bindings<A: PartialEq + Debug + Clone>(
        &self,
        name: &str,
        actions: &Actions<A>,
    ) -> Result<(), SaveError> {
        let [hashed, plain, inherited] = self.bindings_paths(name);
        let may_be_plain = is_plain(name) && !self.store.exists(&hashed);
        let old = if may_be_plain { self.store.read(&plain)? } else { self.store.read(&hashed)? };
        let is_taken = may_be_plain
            && old.as_deref().and_then(owner).is_some_and(|owner| owner != file_name(name));
        let path = if may_be_plain && !is_taken { plain } else { hashed };
        if let Some(old) = old.filter(|_| !is_taken) {
            if let Err(fault) = self.apply_bindings(&path, &old, &mut actions.clone()) {
                let aside = self.store.set_aside(&path)?;
                crate::report::warn(format_args!(
                    "{fault}; they have been set aside as \"{}\"",
                    aside.display()
                ));
            } else if may_be_plain && owner(&old).is_none() && !self.store.exists(&inherited) {
                self.store.write(&inherited, old)?;
            }
        }
        self.store
            .write(&path, format!("{}{OWNER}{}\n", actions.to_text(), file_name(name)).into_bytes())
    }

    /// Applies the bindings saved under a name to the game's defaults. Returns whether there were any.
    ///
    /// # Errors
    /// If the file is unreadable or has a fault, which is given with its line. Nothing changes then.
    pub fn load_bindings<A: PartialEq + Debug>(
        &self,
        name: &str,
        actions: &mut Actions<A>,
    ) -> Result<bool, SaveError> {
        let [hashed, plain, inherited] = self.bindings_paths(name);
        let own = if cfg!(windows) && is_device(name) { None } else { self.store.read(&plain)? };
        // A player who deletes the file wants the defaults, and not what it once held.
        let inherited = own.is_some().then_some(inherited);
        let own = own.filter(|bytes| owner(bytes).is_none_or(|owner| owner == file_name(name)));
        let (path, bytes) = match (self.store.read(&hashed)?, own, inherited) {
            (Some(bytes), ..) => (hashed, Some(bytes)),
            (_, Some(bytes), _) => (plain, Some(bytes)),
            (_, _, Some(path)) => (path.clone(), self.store.read(&path)?),
            _ => return Ok(false),
        };
        bytes.map_or(Ok(false), |bytes| self.apply_bindings(&path, &bytes, actions).map(|()| true))
    }

    fn apply_bindings<A: PartialEq + Debug>(
        &self,
        path: &Path,
        bytes: &[u8],
        actions: &mut Actions<A>,
    ) -> Result<(), SaveError> {
        let applied =
            koma_assets::decode_text(bytes).and_then(|text| Ok(actions.apply_text(&text)?));
        applied.map_err(|cause| SaveError::Bindings {
            path: self.store.folder().unwrap_or("".as_ref()).join(path),
            cause: cause.to_string(),
        })
    }

    /// The file that only this name comes to, the plain one, and the copy of the plain one from before
    /// it had an owner. No plain name starts with a dot.
    fn bindings_paths(&self, name: &str) -> [PathBuf; 3] {
        [file_name(name), folder_name(name), format!(".{}", folder_name(name))]
            .map(|stem| self.section.join(format!("{stem}.{BINDINGS_EXTENSION}")))
    }
}

/// Whose the file says that it is.
fn owner(bytes: &[u8]) -> Option<String> {
    let text = koma_assets::decode_text(bytes)
        .unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned());
    text.lines().rev().find_map(|line| Some(line.strip_prefix(OWNER)?.trim().to_owned()))
}

fn is_plain(name: &str) -> bool {
    let looks_hashed = name.rsplit_once('-').is_some_and(|(_, end)| end.len() == 32);
    folder_name(name) == name && !looks_hashed && !is_device(name)
}

/// Windows takes these for devices, whatever follows a dot.
fn is_device(name: &str) -> bool {
    let stem = folder_name(name).split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let is_port = (stem.starts_with("COM") || stem.starts_with("LPT"))
        && stem.chars().count() == 4
        && stem.ends_with(char::is_numeric);
    is_port || matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
}

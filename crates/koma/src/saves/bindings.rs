//! A player's bindings, as a file among the saves.

use std::fmt::Debug;
use std::path::PathBuf;

use koma_input::Actions;

use super::store::{BINDINGS_EXTENSION, folder_name};
use super::{SaveError, Saves};

impl Saves {
    /// Saves bindings as `NAME.bindings`, a file that the player can read and edit.
    ///
    /// # Errors
    /// If the file cannot be written. One that [`load_bindings`](Self::load_bindings) would refuse
    /// is first set aside, with a warning.
    pub fn save_bindings<A: PartialEq + Debug + Clone>(
        &self,
        name: &str,
        actions: &Actions<A>,
    ) -> Result<(), SaveError> {
        let path = self.bindings_path(name);
        if let Err(fault @ SaveError::Bindings { .. }) =
            self.load_bindings(name, &mut actions.clone())
        {
            let aside = self.store.set_aside(&path)?;
            crate::report::warn(format_args!(
                "{fault}; they have been set aside as \"{}\"",
                aside.display()
            ));
        }
        self.store.write(&path, actions.to_text().into_bytes())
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
        let path = self.bindings_path(name);
        let Some(bytes) = self.store.read(&path)? else { return Ok(false) };
        let applied =
            koma_assets::decode_text(&bytes).and_then(|text| Ok(actions.apply_text(&text)?));
        applied.map(|()| true).map_err(|cause| SaveError::Bindings {
            path: self.store.folder().unwrap_or("".as_ref()).join(path),
            cause: cause.to_string(),
        })
    }

    fn bindings_path(&self, name: &str) -> PathBuf {
        self.section.join(format!("{}.{BINDINGS_EXTENSION}", folder_name(name)))
    }
}

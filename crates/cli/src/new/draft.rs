//! Writing files so that nothing is replaced, and nothing is left of a game that was only half written.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// What has been made so far, which is removed again unless it is kept.
#[derive(Default)]
pub(super) struct Draft(Vec<PathBuf>);

impl Draft {
    pub(super) fn make_folder(&mut self, folder: &Path) -> Result<()> {
        let missing = folder
            .ancestors()
            .take_while(|folder| !folder.as_os_str().is_empty() && !folder.is_dir());
        for folder in missing.collect::<Vec<_>>().into_iter().rev() {
            // `new/..` is there as soon as `new` is.
            if !folder.is_dir() {
                std::fs::create_dir(folder).with_context(|| {
                    format!(
                        "the folder {} could not be made; choose another place",
                        folder.display()
                    )
                })?;
                self.0.push(folder.to_owned());
            }
        }
        Ok(())
    }

    /// Returns false if there is such a file already.
    pub(super) fn write_new(&mut self, path: &Path, contents: &[u8]) -> Result<bool> {
        self.make_folder(path.parent().unwrap_or(path))?;
        let written = File::create_new(path).and_then(|mut file| {
            self.0.push(path.to_owned());
            file.write_all(contents)
        });
        match written {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
            written => written
                .map(|()| true)
                .with_context(|| format!("{} could not be written", path.display())),
        }
    }

    pub(super) fn keep(mut self) {
        self.0.clear();
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        for path in self.0.iter().rev() {
            // The error that brought this about is the one worth telling.
            let _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir(path));
        }
    }
}

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::AssetError;

/// A place that assets are read from.
#[derive(Clone, Debug)]
pub struct Source {
    folders: Vec<PathBuf>,
}

impl Source {
    /// A folder on disk.
    ///
    /// A relative path is looked for in the package's folder under `cargo run` or `cargo test`,
    /// then beside the program, then in a macOS bundle's `Resources`, then in the working
    /// directory. The game therefore finds its files however it was started.
    pub fn folder(path: impl AsRef<Path>) -> Self {
        let program = std::env::current_exe().ok();
        let beside_program = program.as_deref().and_then(Path::parent);
        let bundle = beside_program.filter(|folder| folder.ends_with("Contents/MacOS"));
        let bases = [
            std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from),
            beside_program.map(Path::to_owned),
            bundle.map(|folder| folder.with_file_name("Resources")),
            Some(std::env::current_dir().unwrap_or_default()),
        ];
        let mut folders = Vec::new();
        for folder in bases.into_iter().flatten().map(|base| base.join(&path)) {
            if !folders.contains(&folder) {
                folders.push(folder);
            }
        }
        Self { folders }
    }

    pub(crate) fn read(&self, path: &str) -> Result<Vec<u8>, AssetError> {
        let mut tried = Vec::new();
        for file in self.folders.iter().map(|folder| folder.join(path)) {
            match std::fs::read(&file) {
                Ok(bytes) => return Ok(bytes),
                Err(error)
                    if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
                {
                    tried.push(file.display().to_string());
                }
                Err(error) => return Err(AssetError::read(path, error)),
            }
        }
        Err(AssetError::NotFound { path: path.to_owned(), tried })
    }
}

impl Default for Source {
    /// The folder `assets`.
    fn default() -> Self {
        Self::folder("assets")
    }
}

//! Tests of asset loading, on real files in temporary folders.

mod loading;

use koma_assets::{Assets, Source};
use tempfile::TempDir;

/// A loader over a new folder that holds the given files.
fn folder_with(files: &[(&str, &[u8])]) -> (TempDir, Assets) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    let assets = Assets::new(Source::folder(folder.path()));
    (folder, assets)
}

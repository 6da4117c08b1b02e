//! Tests of asset loading, on real files in temporary folders.

mod atlas;
mod corpus;
#[cfg(feature = "hot-reload")]
mod hot_reload;
mod images;
mod loading;
mod sources;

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

type Bytes = koma_assets::Handle<Vec<u8>>;
type Text = koma_assets::Handle<String>;

/// A fixed seed, so that a failure repeats.
fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}

//! Where files come from.

#[cfg(feature = "zip")]
mod archive;
pub mod embed;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::AssetError;
use crate::path::AssetPath;
use crate::platform::files;
use crate::stream::Contents;

#[derive(Clone)]
enum Layer {
    Folder(Arc<Path>),
    Embedded(Arc<BTreeMap<String, Cow<'static, [u8]>>>),
    #[cfg(feature = "zip")]
    Zip(Arc<archive::Archive>),
}

/// A place that assets are read from: a folder, a zip, files built into the program, or several of
/// these in layers. Clones are cheap.
///
/// ```no_run
/// # use koma_assets::Source;
/// let source = Source::folder("data").overlay(Source::folder("mods"));
/// ```
#[derive(Clone)]
pub struct Source {
    /// The first that has a file wins.
    layers: Vec<Layer>,
}

impl Source {
    /// A folder on disk.
    ///
    /// A relative path is looked for in the package's folder under `cargo run` or `cargo test`,
    /// then beside the program, then in a macOS bundle's `Resources`, then in the working
    /// directory. The game therefore finds its files however it was started. In a browser it is beside the
    /// page.
    pub fn folder(path: impl AsRef<Path>) -> Self {
        Self {
            layers: files::places(path.as_ref())
                .into_iter()
                .map(|place| Layer::Folder(place.into()))
                .collect(),
        }
    }

    /// Files that are in memory, each with its path. To build a whole folder into the program, use
    /// [`embed!`](crate::embed).
    pub fn embedded(
        files: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Cow<'static, [u8]>>)>,
    ) -> Self {
        let files = files
            .into_iter()
            .filter_map(|(path, bytes)| Some((normal_name(path.as_ref())?, bytes.into())));
        Self { layers: vec![Layer::Embedded(Arc::new(files.collect()))] }
    }

    /// This source with `top` laid over it: a file in both is read from `top`, as a mod needs.
    #[must_use]
    pub fn overlay(self, top: Source) -> Self {
        Self { layers: [top.layers, self.layers].concat() }
    }

    /// `Ok(None)` if no layer has the file.
    pub(crate) fn read(
        &self,
        path: &str,
        limit: u64,
        streamed: bool,
    ) -> Result<Option<Contents>, AssetError> {
        let in_memory = |bytes: Vec<u8>| Contents::Memory(bytes.into());
        let mut found = self.layers.iter().map(|layer| match layer {
            Layer::Folder(folder) => files::read(folder, path, limit, streamed),
            #[cfg(feature = "zip")]
            Layer::Zip(archive) => Ok(archive.read(path, limit)?.map(in_memory)),
            Layer::Embedded(files) => {
                let Some(bytes) = files.get(path) else { return Ok(None) };
                AssetError::check_size(path, bytes.len() as u64, limit)
                    .map(|()| Some(in_memory(bytes.to_vec())))
            }
        });
        found.find_map(Result::transpose).transpose()
    }

    pub(crate) fn places_for(&self, path: &str) -> Vec<String> {
        let place = |layer: &Layer| match layer {
            Layer::Folder(folder) => folder.join(path).display().to_string(),
            #[cfg(feature = "zip")]
            Layer::Zip(archive) => format!("{path} in {}", archive.name),
            Layer::Embedded(_) => format!("{path} in the embedded files"),
        };
        self.layers.iter().map(place).collect()
    }

    /// The paths of its files; of a very large folder, only some.
    pub(crate) fn names(&self) -> Vec<String> {
        let names = |layer: &Layer| match layer {
            Layer::Folder(folder) => files::names(folder),
            #[cfg(feature = "zip")]
            Layer::Zip(archive) => archive.entries.keys().cloned().collect(),
            Layer::Embedded(files) => files.keys().cloned().collect(),
        };
        self.layers.iter().flat_map(names).collect()
    }

    /// The first place that is tried, if that is a folder.
    #[allow(dead_code, reason = "only a browser fetches ahead")]
    pub(crate) fn top_folder(&self) -> Option<&Path> {
        if let Layer::Folder(folder) = self.layers.first()? { Some(folder) } else { None }
    }

    #[cfg_attr(not(feature = "hot-reload"), expect(dead_code))]
    pub(crate) fn folders(&self) -> Vec<PathBuf> {
        let folder = |layer: &Layer| {
            if let Layer::Folder(folder) = layer { Some(folder.to_path_buf()) } else { None }
        };
        self.layers.iter().filter_map(folder).collect()
    }
}

/// `None` for a name that no asset path could ask for.
fn normal_name(name: &str) -> Option<String> {
    AssetPath::in_source(name).ok().map(|path| path.as_str().to_string())
}

impl Default for Source {
    /// The folder `assets`.
    fn default() -> Self {
        Self::folder("assets")
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.places_for("*")).finish()
    }
}

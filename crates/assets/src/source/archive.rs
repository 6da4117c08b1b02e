use std::collections::BTreeMap;
use std::io::{Read, Seek};
use std::path::Path;
use std::sync::{Arc, Mutex};

use zip::ZipArchive;

use super::{Layer, Source};
use crate::AssetError;
use crate::platform::files;
use crate::slot::lock;

impl Source {
    /// A zip file, looked for in the same places as a [`folder`](Self::folder). Its entries may be
    /// stored or deflated.
    ///
    /// # Errors
    /// If it is missing or is not a zip.
    pub fn zip(path: impl AsRef<Path>) -> Result<Self, AssetError> {
        let (name, places) = (path.as_ref().to_string_lossy(), files::places(path.as_ref()));
        for place in &places {
            if let Some(file) = files::open(place, &name)? {
                return Archive::open(place.display().to_string(), Box::new(file))
                    .map(Self::of_archive);
            }
        }
        let tried = places.iter().map(|place| place.display().to_string()).collect();
        Err(AssetError::NotFound { path: name.into_owned(), tried, suggestion: None })
    }

    /// A zip that is in memory, as from `include_bytes!`.
    ///
    /// # Errors
    /// If it is not a zip.
    pub fn zip_bytes(bytes: impl AsRef<[u8]> + Send + 'static) -> Result<Self, AssetError> {
        Archive::open("the zip in memory".to_owned(), Box::new(std::io::Cursor::new(bytes)))
            .map(Self::of_archive)
    }

    fn of_archive(archive: Archive) -> Self {
        Self { layers: vec![Layer::Zip(Arc::new(archive))] }
    }
}

trait Storage: Read + Seek + Send {}

impl<T: Read + Seek + Send> Storage for T {}

pub(super) struct Archive {
    pub(super) name: String,
    /// Each file's index, by its asset path.
    pub(super) entries: BTreeMap<String, usize>,
    zip: Mutex<ZipArchive<Box<dyn Storage>>>,
}

impl Archive {
    fn open(name: String, storage: Box<dyn Storage>) -> Result<Self, AssetError> {
        let mut zip = ZipArchive::new(storage).map_err(|error| AssetError::decode(&name, error))?;
        let indices = 0..zip.len();
        let entry = |index: usize| {
            let file = zip.by_index_raw(index).ok().filter(|file| !file.is_dir())?;
            // Many tools write UTF-8 names without saying so.
            let name = str::from_utf8(file.name_raw())
                .map_or_else(|_| file.name().ok().map(Into::into), |name| Some(name.to_owned()))?;
            Some((super::normal_name(&name)?, index))
        };
        let entries = indices.filter_map(entry).collect();
        Ok(Self { name, entries, zip: Mutex::new(zip) })
    }

    pub(super) fn read(&self, path: &str, limit: u64) -> Result<Option<Vec<u8>>, AssetError> {
        let Some(&index) = self.entries.get(path) else { return Ok(None) };
        let damaged = |cause: &dyn std::fmt::Display| {
            AssetError::read(path, std::io::Error::other(format!("in {}: {cause}", self.name)))
        };
        let mut zip = lock(&self.zip);
        let file = zip.by_index(index).map_err(|error| damaged(&error))?;
        let declared = file.size();
        AssetError::check_size(path, declared, limit)?;
        // The declared size may be a lie. Deflate unpacks a byte to at most 1,032.
        let mut bytes = Vec::with_capacity(
            declared.min(file.compressed_size().saturating_mul(1032)) as usize + 1,
        );
        file.take(declared.saturating_add(1))
            .read_to_end(&mut bytes)
            .map_err(|error| damaged(&error))?;
        if bytes.len() as u64 != declared {
            return Err(damaged(&format_args!(
                "it does not unpack to the {declared} bytes that it declares"
            )));
        }
        Ok(Some(bytes))
    }
}

//! Files on a disk.

use std::collections::VecDeque;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use unicode_normalization::UnicodeNormalization;

use crate::AssetError;
use crate::stream::Contents;

/// How many entries of a folder are searched for a name to suggest.
const MAX_LISTED: usize = 20_000;

/// Where a relative path may be, in the order to try them.
pub(crate) fn places(path: &Path) -> Vec<PathBuf> {
    let program = std::env::current_exe().ok();
    let beside_program = program.as_deref().and_then(Path::parent);
    let bundle = beside_program.filter(|folder| folder.ends_with("Contents/MacOS"));
    let bases = [
        std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from),
        beside_program.map(Path::to_owned),
        bundle.map(|folder| folder.with_file_name("Resources")),
        Some(std::env::current_dir().unwrap_or_default()),
    ];
    let mut places = Vec::new();
    for place in bases.into_iter().flatten().map(|base| base.join(path)) {
        if !places.contains(&place) {
            places.push(place);
        }
    }
    places
}

pub(crate) fn read(
    folder: &Path,
    path: &str,
    limit: u64,
    streamed: bool,
) -> Result<Option<Contents>, AssetError> {
    match read_file(&folder.join(path), path, limit, streamed)? {
        // Files that came from a Mac have their accents as separate characters.
        None if !path.is_ascii() => {
            read_file(&folder.join(path.nfd().collect::<String>()), path, limit, streamed)
        }
        found => Ok(found),
    }
}

/// `Ok(None)` if there is no such file. `name` is what errors call it.
pub(crate) fn read_file(
    file: &Path,
    name: &str,
    limit: u64,
    streamed: bool,
) -> Result<Option<Contents>, AssetError> {
    let unreadable = |error| AssetError::read(name, error);
    let metadata = match std::fs::metadata(file) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(None);
        }
        other => other.map_err(unreadable)?,
    };
    // Opening a pipe or a device could wait for ever.
    if !metadata.is_file() {
        return Err(unreadable(std::io::Error::other("it is a folder or a device, not a file")));
    }
    let file = std::fs::File::open(file).map_err(unreadable)?;
    if streamed {
        return Ok(Some(Contents::Disk(
            Arc::new(Mutex::new(file)),
            crate::stream::stamp(&metadata),
        )));
    }
    AssetError::check_size(name, metadata.len(), limit)?;
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    file.take(limit).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(Some(Contents::Memory(bytes.into())))
}

pub(crate) fn names(root: &Path) -> Vec<String> {
    let (mut names, mut folders, mut budget) =
        (Vec::new(), VecDeque::from([String::new()]), MAX_LISTED);
    while let Some(folder) = folders.pop_front() {
        for entry in
            std::fs::read_dir(root.join(&folder)).into_iter().flatten().flatten().take(budget)
        {
            budget -= 1;
            let name = format!("{folder}{}", entry.file_name().to_string_lossy());
            match entry.file_type() {
                Ok(kind) if kind.is_dir() => folders.push_back(name + "/"),
                _ => names.push(name),
            }
        }
    }
    names
}

/// A file to read in pieces, or `None` if there is none.
#[cfg(feature = "zip")]
pub(crate) fn open(
    file: &Path,
    name: &str,
) -> Result<Option<std::io::BufReader<std::fs::File>>, AssetError> {
    let opened = file.is_file().then(|| std::fs::File::open(file)).transpose();
    opened
        .map(|file| file.map(std::io::BufReader::new))
        .map_err(|error| AssetError::read(name, error))
}

pub(crate) fn absolute(path: &Path) -> std::io::Result<PathBuf> {
    std::path::absolute(path)
}

/// Makes its folder too.
pub(crate) fn write(file: &Path, bytes: &[u8]) -> std::io::Result<()> {
    file.parent().map_or(Ok(()), std::fs::create_dir_all)?;
    std::fs::write(file, bytes)
}

//! Files beside the page.

use std::io;
use std::path::{Component, Path, PathBuf};

use koma_web::files::Failure;

use crate::AssetError;
use crate::stream::Contents;

pub(crate) fn places(path: &Path) -> Vec<PathBuf> {
    vec![path.to_owned()]
}

/// Always relative, so that it cannot name another host.
pub(super) fn address(file: &Path) -> String {
    let parts = file
        .components()
        .filter(|part| matches!(part, Component::Normal(_) | Component::ParentDir));
    parts
        .map(|part| part.as_os_str().to_string_lossy().replace('\\', "/"))
        .collect::<Vec<_>>()
        .join("/")
}

fn download(file: &Path, name: &str, limit: u64) -> Result<Option<Vec<u8>>, AssetError> {
    match super::attempt::read(&address(file), limit) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(Failure::Missing) => Ok(None),
        Err(Failure::TooLarge(size)) => AssetError::check_size(name, size, limit).map(|()| None),
        Err(Failure::Other(cause)) => Err(AssetError::read(name, io::Error::other(cause))),
    }
}

pub(crate) fn read(
    folder: &Path,
    path: &str,
    limit: u64,
    streamed: bool,
) -> Result<Option<Contents>, AssetError> {
    read_file(&folder.join(path), path, limit, streamed)
}

/// `Ok(None)` if there is no such file. Music too is fetched whole, and decoded as it plays.
pub(crate) fn read_file(
    file: &Path,
    name: &str,
    limit: u64,
    _streamed: bool,
) -> Result<Option<Contents>, AssetError> {
    Ok(download(file, name, limit)?.map(|bytes| Contents::Memory(bytes.into())))
}

pub(crate) fn names(root: &Path) -> Vec<String> {
    koma_web::files::list(&address(root))
}

#[cfg(feature = "zip")]
pub(crate) fn open(file: &Path, name: &str) -> Result<Option<io::Cursor<Vec<u8>>>, AssetError> {
    Ok(download(file, name, crate::loader::DEFAULT_SIZE_LIMIT)?.map(io::Cursor::new))
}

pub(crate) fn absolute(_: &Path) -> io::Result<PathBuf> {
    Err(io::Error::new(
        io::ErrorKind::Unsupported,
        "a page cannot read the player's disk; use `load`",
    ))
}

/// The player gets it as a download.
pub(crate) fn write(file: &Path, bytes: &[u8]) -> io::Result<()> {
    let name = file.file_name().ok_or(io::ErrorKind::InvalidFilename)?;
    koma_web::files::offer(&name.to_string_lossy(), bytes);
    Ok(())
}

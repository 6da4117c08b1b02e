//! Zips and tarballs that are the same whichever system made them, and whenever.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, System, ZipWriter};

/// The start of 1980, which is a zip's default. GNU tar warns of a time of 0.
const FIXED_TIME: u64 = 315_532_800;

/// A file in a bundle.
pub(super) struct Entry {
    /// Its path there, with forward slashes.
    pub(super) name: String,
    contents: Contents,
    /// Not taken from the disk, which on Windows has no such thing.
    mode: u32,
}

enum Contents {
    Made(Vec<u8>),
    Copied(PathBuf),
}

impl Entry {
    pub(super) fn made(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), contents: Contents::Made(bytes.into()), mode: 0o644 }
    }

    pub(super) fn copied(name: impl Into<String>, path: PathBuf) -> Self {
        Self { name: name.into(), contents: Contents::Copied(path), mode: 0o644 }
    }

    pub(super) fn executable(self) -> Self {
        Self { mode: 0o755, ..self }
    }

    pub(super) fn within(self, folder: &str) -> Self {
        Self { name: format!("{folder}/{}", self.name), ..self }
    }

    pub(super) fn append(&mut self, more: &[u8]) -> Result<()> {
        let mut bytes = Vec::new();
        self.open()?.0.chain(more).read_to_end(&mut bytes)?;
        self.contents = Contents::Made(bytes);
        Ok(())
    }

    /// Writes it to its place under `folder`.
    pub(super) fn unpack(&self, folder: &Path) -> Result<()> {
        let path = folder.join(&self.name);
        std::fs::create_dir_all(path.parent().unwrap_or(folder))?;
        let mut file = File::create_new(&path)?;
        std::io::copy(&mut self.open()?.0, &mut file)?;
        #[cfg(unix)]
        file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(self.mode))?;
        Ok(())
    }

    /// Its bytes, and how many there are.
    fn open(&self) -> Result<(Box<dyn Read + '_>, u64)> {
        match &self.contents {
            Contents::Made(bytes) => Ok((Box::new(bytes.as_slice()), bytes.len() as u64)),
            Contents::Copied(path) => {
                let file = File::open(path)
                    .with_context(|| format!("{} could not be read", path.display()))?;
                let size = file.metadata()?.len();
                Ok((Box::new(file), size))
            }
        }
    }

    fn is_compressed_already(&self) -> bool {
        const ENDINGS: [&str; 8] =
            [".flac", ".jpeg", ".jpg", ".mp3", ".ogg", ".png", ".webp", ".zip"];
        ENDINGS.iter().any(|ending| self.name.ends_with(ending))
    }
}

/// Every folder, each before what is in it. Left unlisted, some unpackers would make them private.
fn folders(entries: &[Entry]) -> Result<BTreeSet<&str>> {
    let names = entries.iter().map(|entry| entry.name.as_str());
    let folders: BTreeSet<_> =
        names.flat_map(|name| name.match_indices('/').map(|(at, _)| &name[..at])).collect();
    for Entry { name, .. } in entries {
        ensure!(
            !folders.contains(name.as_str()),
            "{name} would be both a file and a folder; rename one"
        );
    }
    Ok(folders)
}

pub(super) fn write_zip(entries: &[Entry], path: &Path) -> Result<()> {
    let mut zip = ZipWriter::new(BufWriter::new(File::create(path)?));
    // An unpacker heeds the executable bit only in an entry that says it came from Unix.
    let options = SimpleFileOptions::DEFAULT.system(System::Unix);
    for folder in folders(entries)? {
        zip.add_directory(folder, options.unix_permissions(0o755))?;
    }
    for entry in entries {
        let (mut bytes, size) = entry.open()?;
        let method = match entry.is_compressed_already() {
            true => CompressionMethod::Stored,
            false => CompressionMethod::Deflated,
        };
        // Deflating can make a file slightly larger.
        let options = options.large_file(size > zip::ZIP64_BYTES_THR / 100 * 99);
        zip.start_file(
            &entry.name,
            options.compression_method(method).unix_permissions(entry.mode),
        )?;
        std::io::copy(&mut bytes, &mut zip)?;
    }
    Ok(zip.finish()?.flush()?)
}

pub(super) fn write_tarball(entries: &[Entry], path: &Path) -> Result<()> {
    let mut tar = tar::Builder::new(GzEncoder::new(File::create(path)?, Compression::default()));
    let header = |kind, mode, size| {
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(kind);
        header.set_mode(mode);
        header.set_size(size);
        header.set_mtime(FIXED_TIME);
        header.set_uid(0);
        header.set_gid(0);
        header
    };
    for folder in folders(entries)? {
        tar.append_data(
            &mut header(tar::EntryType::Directory, 0o755, 0),
            folder,
            std::io::empty(),
        )?;
    }
    for entry in entries {
        let (bytes, size) = entry.open()?;
        let mut bytes = bytes.take(size);
        tar.append_data(
            &mut header(tar::EntryType::Regular, entry.mode, size),
            &entry.name,
            &mut bytes,
        )?;
        ensure!(bytes.limit() == 0, "{} changed while it was being packed; try again", entry.name);
    }
    tar.into_inner()?.finish()?;
    Ok(())
}

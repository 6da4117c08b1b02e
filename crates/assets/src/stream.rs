use std::fmt;
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use crate::slot::lock;

/// A file's size, and when it was last written.
pub(crate) type Stamp = (u64, Option<SystemTime>);

pub(crate) fn stamp(metadata: &Metadata) -> Stamp {
    (metadata.len(), metadata.modified().ok())
}

#[derive(Clone)]
pub(crate) enum Contents {
    Memory(Arc<Vec<u8>>),
    /// An open file, as it was when it was opened.
    Disk(Arc<Mutex<File>>, Stamp),
}

/// A file to read in pieces, from [`AssetFile::stream`](crate::AssetFile::stream). Clones are cheap,
/// and each has a place of its own in the file.
#[derive(Clone)]
pub struct FileStream {
    pub(crate) contents: Contents,
    pub(crate) place: u64,
}

impl FileStream {
    /// The file's length in bytes.
    pub fn size(&self) -> u64 {
        match &self.contents {
            Contents::Memory(bytes) => bytes.len() as u64,
            Contents::Disk(_, (size, _)) => *size,
        }
    }

    /// The file as it is now, from its start, if it has been written over since this was opened.
    pub fn rewritten(&self) -> Option<Self> {
        let Contents::Disk(file, before) = &self.contents else { return None };
        let now = stamp(&lock(file).metadata().ok()?);
        (now != *before).then(|| Self { contents: Contents::Disk(file.clone(), now), place: 0 })
    }
}

impl Read for FileStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match &self.contents {
            Contents::Memory(bytes) => {
                (&bytes[self.place.min(self.size()) as usize..]).read(buffer)?
            }
            Contents::Disk(file, _) => {
                let mut file = lock(file);
                file.seek(SeekFrom::Start(self.place))?;
                file.read(buffer)?
            }
        };
        self.place += count as u64;
        Ok(count)
    }
}

impl Seek for FileStream {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let place = match to {
            SeekFrom::Start(place) => Some(place),
            SeekFrom::End(offset) => self.size().checked_add_signed(offset),
            SeekFrom::Current(offset) => self.place.checked_add_signed(offset),
        };
        self.place = place.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.place)
    }
}

impl fmt::Debug for FileStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FileStream(at {} of {})", self.place, self.size())
    }
}

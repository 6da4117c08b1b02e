use std::fmt;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex};

use crate::slot::lock;

#[derive(Clone)]
pub(crate) enum Contents {
    Memory(Arc<Vec<u8>>),
    /// An open file and its size.
    Disk(Arc<Mutex<File>>, u64),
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
            Contents::Disk(_, size) => *size,
        }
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

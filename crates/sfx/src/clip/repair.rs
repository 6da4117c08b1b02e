//! Makes up for two things that rodio's decoder gets wrong in valid files.

use std::io::{self, Read, Seek, SeekFrom};

use koma_assets::FileStream;

use super::encoding;

/// A file whose first bytes may have been replaced by a longer header.
pub(super) struct Repaired {
    header: Vec<u8>,
    /// How much longer the header is than what it replaces.
    growth: u64,
    place: u64,
    file: FileStream,
}

impl Repaired {
    /// A-law and µ-law are refused unless their format chunk has the optional last field.
    pub(super) fn new(file: FileStream, head: &[u8]) -> Self {
        let mut header = Vec::new();
        if let Some(format @ [6 | 7, 0, ..]) = encoding::wav_format(head)
            && let (before, Some(fields)) = (&head[..head.len() - format.len()], format.get(..16))
            && let Some(before) = before.strip_suffix(&16_u32.to_le_bytes())
        {
            header = [before, &18_u32.to_le_bytes(), fields, &[0, 0]].concat();
            let size = u32::from_le_bytes(header.as_chunks().0[1]).saturating_add(2);
            header[4..8].copy_from_slice(&size.to_le_bytes());
        }
        Self { growth: if header.is_empty() { 0 } else { 2 }, header, place: 0, file }
    }

    pub(super) fn size(&self) -> u64 {
        self.file.size() + self.growth
    }
}

impl Read for Repaired {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = if self.place < self.header.len() as u64 {
            (&self.header[self.place as usize..]).read(buffer)?
        } else {
            self.file.seek(SeekFrom::Start(self.place - self.growth))?;
            self.file.read(buffer)?
        };
        self.place += count as u64;
        Ok(count)
    }
}

impl Seek for Repaired {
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

/// The length that an Ogg file's last page declares. The decoder leaves the padding on a sound that
/// fits in one page, which would put a gap in its loop.
pub(super) fn ogg_frames(mut file: FileStream, head: &[u8]) -> Option<u64> {
    const LONGEST_PAGE: u64 = 65_307;
    const LAST_PAGE: u8 = 4;
    let serial = head.strip_prefix(b"OggS")?.get(10..14)?;
    let mut tail = Vec::new();
    file.seek(SeekFrom::Start(file.size().saturating_sub(LONGEST_PAGE))).ok()?;
    file.read_to_end(&mut tail).ok()?;
    let page = tail.windows(18).rfind(|page| page.starts_with(b"OggS\0"))?;
    // Another serial number means several streams, one after another.
    (page[5] & LAST_PAGE != 0 && page.ends_with(serial))
        .then_some(u64::from_le_bytes(page[6..14].try_into().ok()?))
}

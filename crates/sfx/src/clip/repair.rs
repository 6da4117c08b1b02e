//! Makes up for two things that symphonia gets wrong in valid files.

use std::io::{self, Read, Seek, SeekFrom};

use koma_assets::FileStream;

use super::encoding;

/// A file whose first bytes may have been replaced by another header.
pub(super) struct Repaired {
    header: Vec<u8>,
    /// How much longer the header is than what it replaces.
    growth: i64,
    place: u64,
    file: FileStream,
}

impl Repaired {
    pub(super) fn new(file: FileStream, head: &[u8]) -> Self {
        let (header, growth) = usual_header(head).unwrap_or_default();
        Self { header, growth, place: 0, file }
    }

    pub(super) fn size(&self) -> u64 {
        self.file.size().saturating_add_signed(self.growth)
    }
}

/// A WAV up to the end of its format chunk, with that at the one length that the decoder takes for its
/// encoding. The format lets any have more bytes, and most have fewer.
fn usual_header(head: &[u8]) -> Option<(Vec<u8>, i64)> {
    let format = encoding::wav_format(head)?;
    let (before, old) = head[..head.len() - format.len()].split_last_chunk()?;
    let old = u32::from_le_bytes(*old);
    let (kept, length): (u32, u32) = match format {
        [1 | 3, 0, ..] => (16, 16),
        [6 | 7, 0, ..] => (16, 18),
        [0x11, 0, ..] => (20, 20),
        [2, 0, ..] => (50, 50),
        [0xfe, 0xff, ..] => (40, 40),
        _ => return None,
    };
    let mut fields = format.get(..kept as usize).filter(|_| old >= kept)?.to_vec();
    fields.resize(length as usize, 0);
    if let Some(extra) = fields.get_mut(16..18) {
        extra.copy_from_slice(&(length as u16 - 18).to_le_bytes());
    }
    let growth = i64::from(length) - i64::from(old) - i64::from(old % 2);
    let mut header = [before, &length.to_le_bytes(), &fields].concat();
    let size = i64::from(u32::from_le_bytes(header.as_chunks().0[1])) + growth;
    header[4..8].copy_from_slice(&(size.clamp(0, u32::MAX.into()) as u32).to_le_bytes());
    Some((header, growth))
}

impl Read for Repaired {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = if self.place < self.header.len() as u64 {
            (&self.header[self.place as usize..]).read(buffer)?
        } else {
            self.file.seek(SeekFrom::Start(self.place.saturating_add_signed(-self.growth)))?;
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

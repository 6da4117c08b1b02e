//! BMFont's binary form, version 3: numbered blocks of little-endian fields.

use koma_assets::{AssetFile, DecodeError};

use super::FontError;
use super::bmfont::{RECORD_BYTES, Record};

/// Each field's name, where it starts, and its length in bytes, which is negative if it has a sign.
type Layout = &'static [(&'static str, usize, i8)];

const INFO: Layout = &[("size", 0, -2)];
const COMMON: Layout = &[("lineHeight", 0, 2), ("base", 2, 2), ("packed", 10, 1)];
const KERNING: Layout = &[("first", 0, -4), ("second", 4, -4), ("amount", 8, -2)];
const CHARACTER: Layout = &[
    ("id", 0, -4),
    ("x", 4, 2),
    ("y", 6, 2),
    ("width", 8, 2),
    ("height", 10, 2),
    ("xoffset", 12, -2),
    ("yoffset", 14, -2),
    ("xadvance", 16, -2),
    ("page", 18, 1),
    ("chnl", 19, 1),
];

pub(super) fn records(file: &AssetFile) -> Result<Vec<Record>, DecodeError> {
    let mut rest = file.bytes().strip_prefix(b"BMF\x03").ok_or(FontError::Unsupported(
        "it is a binary BMFont older than version 3; export it again, or as text",
    ))?;
    file.reserve_working(rest.len() as u64 * RECORD_BYTES / 2)?;
    let mut records = Vec::new();
    // Some tools pad the end.
    while let Some((&[kind @ 1..=255, a, b, c, d], after)) = rest.split_first_chunk() {
        let cut_off = || FontError::Damaged(format!("its block {kind} is cut off"));
        let block;
        (block, rest) = after
            .split_at_checked(u32::from_le_bytes([a, b, c, d]) as usize)
            .ok_or_else(cut_off)?;
        match kind {
            1 => records.push(record("info", INFO, block)),
            2 => records.push(record("common", COMMON, block)),
            3 => {
                let names =
                    block.split(|&byte| byte == 0).filter(|name| !name.is_empty()).take(257);
                let fields =
                    |name| vec![("file".to_owned(), String::from_utf8_lossy(name).into_owned())];
                records.extend(
                    names.map(|name| Record { tag: "page".to_owned(), fields: fields(name) }),
                );
            }
            4 => {
                records.extend(block.chunks_exact(20).map(|bytes| record("char", CHARACTER, bytes)))
            }
            5 => records
                .extend(block.chunks_exact(10).map(|bytes| record("kerning", KERNING, bytes))),
            _ => {}
        }
    }
    Ok(records)
}

fn record(tag: &str, layout: Layout, bytes: &[u8]) -> Record {
    let field = |&(name, start, length): &(&str, usize, i8)| {
        let bytes = bytes.get(start..start + usize::from(length.unsigned_abs()))?;
        let sign = if length < 0 && bytes.last()? >> 7 == 1 { -1 } else { 0 };
        let value = bytes.iter().rfold(sign, |high: i64, &low| high << 8 | i64::from(low));
        Some((name.to_owned(), value.to_string()))
    };
    Record { tag: tag.to_owned(), fields: layout.iter().filter_map(field).collect() }
}

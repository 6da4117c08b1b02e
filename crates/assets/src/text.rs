//! Text files, however the editor saved them.

use crate::DecodeError;

/// A text file's bytes as a string: UTF-8 or UTF-16, with any byte-order mark removed and every
/// kind of line ending turned into `\n`.
///
/// # Errors
/// If it is in another encoding. The error gives the line.
pub fn decode_text(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("it is UTF-32; save it as UTF-8".into());
        }
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest)?,
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        // With no mark, a zero beside the first character gives UTF-16 away.
        all @ [1..=255, 0, ..] => utf16(all, u16::from_le_bytes)?,
        all @ [0, 1..=255, ..] => utf16(all, u16::from_be_bytes)?,
        all => utf8(all)?,
    };
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("line {line} is not UTF-8 or UTF-16 text; save the file as UTF-8")
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    let (pairs, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.ok().filter(|_| rest.is_empty()).ok_or("it is damaged UTF-16; save the file as UTF-8")
}

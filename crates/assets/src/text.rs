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
    if !text.contains('\r') {
        return Ok(text);
    }
    // In place, so that it needs no second copy.
    let (mut bytes, mut after_return) = (text.into_bytes(), false);
    bytes.retain_mut(|byte| {
        let is_second_half = std::mem::replace(&mut after_return, *byte == b'\r') && *byte == b'\n';
        *byte = if after_return { b'\n' } else { *byte };
        !is_second_half
    });
    Ok(String::from_utf8(bytes)?)
}

/// The most that `decode_text` can make of these bytes. UTF-16 may grow by half.
pub(crate) fn most_bytes(bytes: &[u8]) -> u64 {
    let is_wide = bytes.iter().take(2).any(|byte| matches!(byte, 0 | 0xfe | 0xff));
    bytes.len() as u64 * if is_wide { 3 } else { 2 } / 2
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

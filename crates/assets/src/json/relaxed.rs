//! What people put in JSON that they write by hand.

/// Turns comments and trailing commas into spaces, so that an error still gives the right line.
pub(super) fn blank_extras(text: String) -> String {
    let mut bytes = text.into_bytes();
    let (mut at, mut comma, mut last) = (0, None, b'[');
    while let Some(&byte) = bytes.get(at) {
        let rest = &bytes[at..];
        let comment = match rest {
            [b'/', b'/', ..] => {
                Some(rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len()))
            }
            [b'/', b'*', inner @ ..] => {
                inner.windows(2).position(|pair| pair == b"*/").map(|end| end + 4)
            }
            _ => None,
        };
        if let Some(length) = comment {
            bytes[at..at + length]
                .iter_mut()
                .filter(|byte| **byte != b'\n')
                .for_each(|byte| *byte = b' ');
            at += length;
            continue;
        }
        match byte {
            b' ' | b'\t' | b'\r' | b'\n' => {}
            // It is never closed, or is no comment. Either way the parser stops here.
            b'/' => break,
            _ => {
                if let (b']' | b'}', Some(comma)) = (byte, comma) {
                    bytes[comma] = b' ';
                }
                comma = (byte == b',' && !b"[{,".contains(&last)).then_some(at);
                last = byte;
                at += if byte == b'"' { string_length(&bytes[at + 1..]) } else { 0 };
            }
        }
        at += 1;
    }
    // Only whole characters were blanked.
    String::from_utf8(bytes).unwrap_or_default()
}

/// Up to and with its closing quote.
fn string_length(rest: &[u8]) -> usize {
    let mut is_escaped = false;
    let end = rest.iter().position(|&byte| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = byte == b'\\' && !was_escaped;
        byte == b'"' && !was_escaped
    });
    end.map_or(rest.len(), |end| end + 1)
}

//! Vets XML before a parser that recurses, and builds the whole document, is given it.

use crate::{AssetFile, DecodeError};

const MAX_DEPTH: usize = 64;
/// Looking for a repeated one takes as long as their number squared.
const MAX_ATTRIBUTES: usize = 256;

impl AssetFile {
    /// For Koma's other crates: refuses XML that is too deep, or whose tree would be past the size
    /// limit, and counts that tree toward it.
    #[doc(hidden)]
    pub fn admit_xml(&self, text: &str) -> Result<(), DecodeError> {
        check_shape(text)?;
        let count = |text: &str, sign: u8| text.bytes().filter(|&byte| byte == sign).count() as u64;
        // A node for the tag and one for the text after it, and each value or text may be copied.
        let tree = |text: &str| 160 * count(text, b'<') + 80 * count(text, b'=');
        self.reserve_working(tree(text) + if text.contains('&') { text.len() as u64 } else { 0 })?;
        if let (Some(first), Some(last)) = (text.find("<!ENTITY"), text.rfind("<!ENTITY")) {
            // Each reference may expand to every entity, and roxmltree lets it lead to 255 more.
            let definitions = &text[first..last + tag_length(&text[last..]).0];
            let each = (tree(definitions) + definitions.len() as u64)
                * if definitions.contains('&') { 256 } else { 1 };
            self.reserve_working(each.saturating_mul(4 * count(text, b'&')))?;
        }
        Ok(())
    }
}

/// The length of the tag that the text starts with, and how many quoted values it has.
fn tag_length(text: &str) -> (usize, usize) {
    let (mut quote, mut values) = (None, 0);
    let end = text.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') => (quote, values) = (Some(byte), values + 1),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    });
    (end.map_or(text.len(), |end| end + 1), values)
}

fn check_shape(mut text: &str) -> Result<(), String> {
    const UNPARSED: [(&str, &str); 4] =
        [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<!", "")];
    let mut depth = 0_usize;
    while let Some(start) = text.find('<') {
        text = &text[start..];
        // A declaration is stepped into, since an entity may hold elements.
        if let Some((open, close)) = UNPARSED.iter().find(|(open, _)| text.starts_with(open)) {
            text = text[open.len()..].split_once(close).map_or("", |(_, rest)| rest);
            continue;
        }
        let (length, values) = tag_length(text);
        depth = match &text[..length] {
            tag if tag.starts_with("</") => depth.saturating_sub(1),
            tag => depth + usize::from(!tag.ends_with("/>")),
        };
        if depth > MAX_DEPTH {
            return Err(format!("it is nested more than {MAX_DEPTH} deep"));
        }
        if values > MAX_ATTRIBUTES {
            return Err(format!("an element has more than {MAX_ATTRIBUTES} attributes"));
        }
        text = &text[length..];
    }
    Ok(())
}

//! The strings in maps, sheets, fonts and data files that may name other files.
//!
//! They are scanned and not parsed, since Koma accepts more than the standards do, and lines are needed.

use super::Mention;

#[derive(Clone, Copy)]
pub(super) enum Format {
    /// XML, JSON, RON, TOML or BMFont. Tools use one extension for several of them.
    Quoted,
    /// The `.atlas` of libGDX and Spine.
    Atlas,
}

impl Format {
    pub(super) fn of(name: &str) -> Option<Self> {
        match name.rsplit_once('.')?.1.to_lowercase().as_str() {
            "atlas" => Some(Self::Atlas),
            "fnt" | "json" | "ldtk" | "ldtkl" | "ron" | "tj" | "tmj" | "tmx" | "toml" | "tsj"
            | "tsx" | "tx" | "world" | "xml" => Some(Self::Quoted),
            _ => None,
        }
    }

    pub(super) fn mentions(self, bytes: &[u8]) -> Vec<Mention> {
        if let Some(blocks) = bytes.strip_prefix(b"BMF\x03") {
            return binary_font_pages(blocks).unwrap_or_default();
        }
        let text = decode(bytes);
        match (self, text.trim_start().as_bytes()) {
            (_, [b'<', ..]) => quoted(&text, Syntax::Xml),
            (Self::Atlas, [first, ..]) if *first != b'{' => atlas_pages(&text),
            _ if text.lines().any(|line| line.starts_with("page id=")) => font_pages(&text),
            _ => quoted(&text, Syntax::Json),
        }
    }
}

/// UTF-8 or UTF-16, with or without a byte-order mark, and with any line endings, as Koma reads it.
fn decode(bytes: &[u8]) -> String {
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => wide(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

/// A page is named on the first line and after each empty one. The other lines name regions.
fn atlas_pages(text: &str) -> Vec<Mention> {
    let before = [""].into_iter().chain(text.lines());
    let pages =
        text.lines().zip(before).zip(1..).filter(|((_, before), _)| before.trim().is_empty());
    (pages.map(|((name, _), line)| Mention { line, text: name.trim().to_owned() }))
        .filter(|page| !page.text.is_empty())
        .collect()
}

fn font_pages(text: &str) -> Vec<Mention> {
    let page = |(text, line): (&str, usize)| {
        let value = text.strip_prefix("page ")?.split_once("file=")?.1;
        let name = match value.strip_prefix('"') {
            Some(quoted) => quoted.split('"').next(),
            None => value.split_whitespace().next(),
        };
        Some(Mention { line, text: name?.to_owned() })
    };
    text.lines().zip(1..).filter_map(page).collect()
}

fn binary_font_pages(mut blocks: &[u8]) -> Option<Vec<Mention>> {
    const PAGES: u8 = 3;
    loop {
        let ([kind, size @ ..], rest) = blocks.split_first_chunk::<5>()?;
        let (block, rest) = rest.split_at_checked(u32::from_le_bytes(*size) as usize)?;
        if *kind == PAGES {
            let names = String::from_utf8_lossy(block);
            let names = names.split_terminator('\0');
            return Some(names.map(|name| Mention { line: 1, text: name.to_owned() }).collect());
        }
        blocks = rest;
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    Xml,
    Json,
}

/// The quoted values, but for the names of layers and frames, which often look like files and are not.
fn quoted(text: &str, syntax: Syntax) -> Vec<Mention> {
    let comments: &[_] = match syntax {
        Syntax::Xml => &[("<!--", "-->")],
        Syntax::Json => &[("//", "\n"), ("/*", "*/"), ("#", "\n")],
    };
    let is_sheet = text.contains("\"frames\"");
    let (mut found, mut at, mut line, mut counted) = (Vec::new(), 0, 1, 0);
    while let Some(skipped) = text[at..].find(['"', '\'', '<', '/', '#']) {
        let (before, rest) = text.split_at(at + skipped);
        at = before.len() + 1;
        if let Some((_, close)) = comments.iter().find(|(open, _)| rest.starts_with(open)) {
            at = before.len() + rest.find(close).unwrap_or(rest.len());
            continue;
        }
        // In XML only an attribute is quoted; a quote in its text stands alone.
        let opens = match syntax {
            Syntax::Xml => rest.starts_with(['"', '\'']) && before.trim_end().ends_with('='),
            Syntax::Json => rest.starts_with('"'),
        };
        let Some(length) = opens.then(|| quoted_length(rest, syntax)).flatten() else { continue };
        at = before.len() + length;
        let is_key = syntax == Syntax::Json && rest[length..].trim_start().starts_with(':');
        let is_label = match key_at_end(before) {
            "name" | "identifier" | "__identifier" => true,
            key => key == "filename" && is_sheet,
        };
        if !is_key && !is_label {
            line += before[counted..].matches('\n').count();
            counted = before.len();
            found.push(Mention { line, text: unquote(&rest[..length], syntax) });
        }
    }
    found
}

/// The length of the string that `text` starts with, counting both quotes.
fn quoted_length(text: &str, syntax: Syntax) -> Option<usize> {
    let mut bytes = text.bytes().enumerate();
    let (_, quote) = bytes.next()?;
    while let Some((at, byte)) = bytes.next() {
        if byte == quote {
            return Some(at + 1);
        } else if byte == b'\\' && syntax == Syntax::Json {
            bytes.next();
        }
    }
    None
}

/// The `key` of a text that ends in `key=` or `"key":`.
fn key_at_end(text: &str) -> &str {
    let key = text
        .trim_end()
        .strip_suffix([':', '='])
        .unwrap_or_default()
        .trim_end()
        .trim_end_matches('"');
    key.rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap_or_default()
}

fn unquote(quoted: &str, syntax: Syntax) -> String {
    let inside = &quoted[1..quoted.len() - 1];
    if syntax == Syntax::Json {
        return serde_json::from_str(quoted).unwrap_or_else(|_| inside.to_owned());
    }
    let entity = |part: &str| {
        let (name, rest) = part.split_once(';')?;
        let letter = match name {
            "amp" => '&',
            "apos" => '\'',
            _ => char::from_u32(match name.strip_prefix("#x") {
                Some(hex) => u32::from_str_radix(hex, 16).ok()?,
                None => name.strip_prefix('#')?.parse().ok()?,
            })?,
        };
        Some(format!("{letter}{rest}"))
    };
    let mut parts = inside.split('&');
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |all, part| all + &entity(part).unwrap_or_else(|| format!("&{part}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(name: &str, bytes: impl AsRef<[u8]>) -> Vec<String> {
        let mentions = Format::of(name).unwrap().mentions(bytes.as_ref());
        mentions.iter().map(|found| format!("{} {}", found.line, found.text)).collect()
    }

    const MAP: &str = "<map name=\"no.png\">\r\n<!-- <image source=\"no.png\"/> -->\r\n<text>it's 5\"</text>\
                       <image source='..\\R&amp;D\\&#233;.png'/>\r\n<image source=\"b.png\"/></map>";

    #[test]
    fn xml_gives_its_attributes_in_every_encoding() {
        let expected = ["3 ..\\R&D\\\u{e9}.png", "4 b.png"];
        for text in [MAP.to_owned(), format!("\u{feff}{MAP}")] {
            assert_eq!(found("a.TMX", &text), expected);
            for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(
                    found("a.tmx", text.encode_utf16().flat_map(bytes_of).collect::<Vec<_>>()),
                    expected
                );
            }
        }
    }

    #[test]
    fn json_gives_its_values_but_not_the_names_of_frames() {
        let sheet = r#"{"frames": {"no.png": {}, "a": {"filename": "no.png"}}, // "no.png"
            "meta": {"image": "..\\a\/\u00e9 #\"1\".png"}}"#;
        assert_eq!(found("a.json", sheet), ["2 ..\\a/\u{e9} #\"1\".png"]);
        assert_eq!(found("a.json", r#"{"filename": "a.png"}"#), ["1 a.png"]);
    }

    #[test]
    fn fonts_and_atlases_give_their_pages() {
        let font = "info face=\"no.ttf\"\npage id=0 file=\"a\\b c.png\"\npage id=1 file=d.png\n";
        assert_eq!(found("a.fnt", font), ["2 a\\b c.png", "3 d.png"]);
        assert_eq!(
            found("a.fnt", b"BMF\x03\x01\x01\0\0\0x\x03\x0c\0\0\0a.png\0b.png\0"),
            ["1 a.png", "1 b.png"]
        );
        assert_eq!(
            found("a.atlas", "\na.png\nsize: 1,1\nno.png\n  xy: 0,0\n\nb.png\n"),
            ["2 a.png", "7 b.png"]
        );
    }

    #[test]
    fn a_file_cut_off_anywhere_gives_no_more_than_the_whole() {
        for whole in [
            MAP.as_bytes(),
            "{\"é\": \"\\\\é\", /* é */ \"b\": \"c\"}".as_bytes(),
            b"BMF\x03\x03\x04\0\0\0a\0b\0",
        ] {
            assert!((0..whole.len()).all(|end| found("a.fnt", &whole[..end]).len() <= 2));
        }
    }
}

//! Hands Tiled's files to the `tiled` crate, as clean UTF-8 that is safe for it to read.

use std::io::{self, Cursor, Read};
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use koma_assets::{AssetFile, DecodeError};
use roxmltree::{Document, ParsingOptions};

/// Both parsers recurse, so nesting is bounded first.
const MAX_DEPTH: usize = 64;
/// The name under which the map itself is asked for.
pub(super) const MAP: &str = "\u{1}map";

pub(super) struct Reader<'a>(pub(super) &'a AssetFile);

impl tiled::ResourceReader for Reader<'_> {
    type Resource = Cursor<String>;
    type Error = io::Error;

    fn read_from(&mut self, path: &Path) -> io::Result<Cursor<String>> {
        let name = path.to_string_lossy();
        let text = if name == MAP {
            self.0.text()
        } else {
            self.0.open(&name).map_err(Into::into).and_then(|file| file.text())
        };
        text.and_then(|text| repair(&text, self.0.size_limit()))
            .map(Cursor::new)
            .map_err(io::Error::other)
    }
}

/// Fills in the sizes that old or hand-written files leave out, and that Koma measures for itself.
/// It also unpacks tiles, since the crate does that with no limit, and needs a C library for zstd.
fn repair(text: &str, limit: u64) -> Result<String, DecodeError> {
    let (text, mut depth) = (text.trim_start(), 0_usize);
    for tag in text.split('<').skip(1).filter(|tag| !tag.starts_with(['?', '!'])) {
        let is_empty = tag.trim_end().ends_with("/>");
        depth = if tag.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!is_empty)
        };
        if depth > MAX_DEPTH {
            return Err(format!("it is nested more than {MAX_DEPTH} deep").into());
        }
    }
    let document = Document::parse_with_options(
        text,
        ParsingOptions { allow_dtd: true, ..ParsingOptions::default() },
    )?;
    let (mut edits, mut room) = (Vec::new(), limit);
    for node in document.descendants().filter(|node| node.is_element()) {
        let (name, number) = (node.tag_name().name(), |key| {
            node.attribute(key).and_then(|value| value.parse::<u32>().ok()).map_or(0, u64::from)
        });
        if matches!(name, "layer" | "chunk") && number("width") * number("height") > limit / 16 {
            return Err(format!(
                "a layer of {}x{} is past the limit of {limit} bytes",
                number("width"),
                number("height")
            )
            .into());
        }
        let required: &[&str] = match name {
            "image" if !node.has_attribute("source") => {
                return Err(
                    "it has an embedded image, which is not supported; save that as a file".into(),
                );
            }
            "image" => &["width", "height"],
            "tileset" if !node.has_attribute("source") => &["tilecount", "columns"],
            _ => &[],
        };
        let after_name = node.range().start + 1 + name.len();
        let missing = required.iter().filter(|key| !node.has_attribute(**key));
        edits.extend(missing.map(|key| (after_name..after_name, format!(" {key}=\"0\""))));
        if name == "data" && !node.has_attribute("encoding") {
            // The oldest form has an element for each tile, which the crate does not read.
            edits.push((after_name..after_name, " encoding=\"csv\"".to_owned()));
            edits.extend(node.descendants().filter(|tile| tile.has_tag_name("tile")).map(|tile| {
                let comma = if tile.next_sibling_element().is_some() { "," } else { "" };
                (
                    tile.range(),
                    format!(
                        "{}{comma}",
                        tile.attribute("gid").and_then(|gid| gid.parse().ok()).unwrap_or(0_u32)
                    ),
                )
            }));
        }
        if let Some(method) = node.attribute_node("compression").filter(|_| name == "data") {
            edits.push((method.range(), String::new()));
            for packed in node.descendants().filter(|node| node.is_text()) {
                edits.push((
                    packed.range(),
                    unpack(packed.text().unwrap_or_default(), method.value(), &mut room)?,
                ));
            }
        }
    }
    let (mut repaired, mut copied) = (String::new(), 0);
    for (range, new) in edits {
        repaired += text
            .get(copied..range.start)
            .ok_or("it uses entities in a way that is not supported")?;
        repaired += &new;
        copied = range.end;
    }
    Ok(repaired + &text[copied..])
}

/// From compressed Base64 to plain Base64.
fn unpack(text: &str, method: &str, room: &mut u64) -> Result<String, DecodeError> {
    let packed = STANDARD.decode(text.split_whitespace().collect::<String>())?;
    let reader: Box<dyn Read> = match method {
        _ if packed.is_empty() || method.is_empty() => Box::new(&packed[..]),
        "zlib" => Box::new(flate2::read::ZlibDecoder::new(&packed[..])),
        "gzip" => Box::new(flate2::read::GzDecoder::new(&packed[..])),
        "zstd" => Box::new(ruzstd::decoding::StreamingDecoder::new(&packed[..])?),
        _ => {
            return Err(
                format!("its tiles are compressed with {method}, which is not supported").into()
            );
        }
    };
    let mut bytes = Vec::new();
    reader
        .take(room.saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(|error| format!("its tiles are damaged: {error}"))?;
    *room = room
        .checked_sub(bytes.len() as u64)
        .ok_or("its tiles unpack to more than the size limit")?;
    Ok(STANDARD.encode(bytes))
}

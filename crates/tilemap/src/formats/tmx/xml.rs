//! Hands Tiled's files to the `tiled` crate, as clean UTF-8 that is safe for it to read.

use std::collections::BTreeMap;
use std::io::{self, Cursor};
use std::path::Path;

use koma_assets::{AssetFile, DecodeError};
use roxmltree::{Document, ParsingOptions};

/// The name under which the map itself is asked for.
pub(super) const MAP: &str = "\u{1}map";

pub(super) struct Reader<'a> {
    pub(super) file: &'a AssetFile,
    pub(super) map: &'a Document<'a>,
}

impl tiled::ResourceReader for Reader<'_> {
    type Resource = Cursor<String>;
    type Error = io::Error;

    fn read_from(&mut self, path: &Path) -> io::Result<Cursor<String>> {
        let read = |name: &str| {
            let file = self.file.open(name)?;
            prepare(&file, &parse(&file, &file.text()?)?)
        };
        let name = path.to_string_lossy();
        let text = if name == MAP { prepare(self.file, self.map) } else { read(&name) };
        text.map(Cursor::new).map_err(io::Error::other)
    }
}

pub(super) fn parse<'a>(file: &AssetFile, text: &'a str) -> Result<Document<'a>, DecodeError> {
    file.admit_xml(text)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Ok(Document::parse_with_options(text.trim_start(), options)?)
}

/// About what the crate, and then Koma, will make of some XML that holds no tiles.
fn parsed_bytes(text: &str) -> u64 {
    let opening_tags = text.split('<').skip(1).filter(|tag| !tag.starts_with('/')).count();
    (opening_tags * 1536 + text.len() * 8) as u64
}

/// Leaves out the tiles, fills in the sizes that old or hand-written files lack and that Koma measures
/// for itself, and counts what the crate will make of the rest.
fn prepare(file: &AssetFile, document: &Document<'_>) -> Result<String, DecodeError> {
    let (text, mut edits, mut templates) = (document.input_text(), Vec::new(), BTreeMap::new());
    for node in document.descendants().filter(|node| node.is_element()) {
        let name = node.tag_name().name();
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
        // The crate would make an entry for as many tiles as this says.
        let count = node.attribute_node("tilecount").filter(|_| name == "tileset");
        edits.extend(count.map(|count| (count.range(), "tilecount=\"0\"".to_owned())));
        edits.extend((name == "data").then(|| (node.range(), String::new())));
        if let Some(path) = node.attribute("template") {
            if document.root_element().has_tag_name("template") {
                return Err("a template cannot be made from a template".into());
            }
            *templates.entry(path).or_insert(0_u64) += 1;
        }
    }
    for (path, uses) in templates {
        // Each object gets a copy of its template. The crate reports one that is missing.
        if let Ok(template) = file.open(path) {
            file.reserve_working(parsed_bytes(&template.text()?).saturating_mul(uses) / 2)?;
        }
    }
    let (mut prepared, mut copied) = (String::new(), 0);
    for (range, new) in edits {
        prepared += text
            .get(copied..range.start)
            .ok_or("it uses entities or nests its data in a way that is not supported")?;
        prepared += &new;
        copied = range.end;
    }
    prepared += &text[copied..];
    file.reserve_working(parsed_bytes(&prepared))?;
    Ok(prepared)
}

//! Reads a BMFont description in text, XML or JSON into the same records.

use koma_assets::{AssetFile, DecodeError};
use serde_json::Value;

use super::FontError;

/// A line of the text form, an element of the XML form, or an object of the JSON form.
pub(super) struct Record {
    pub(super) tag: String,
    pub(super) fields: Vec<(String, String)>,
}

impl Record {
    pub(super) fn text(&self, name: &str) -> Option<&str> {
        self.fields
            .iter()
            .find(|(key, _)| key.eq_ignore_ascii_case(name))
            .map(|(_, value)| value.as_str())
    }

    /// A number that may be absent, but must be a number if it is there.
    pub(super) fn optional(&self, name: &str) -> Result<Option<f32>, FontError> {
        let parse = |text: &str| {
            let number = text.trim().parse().ok().filter(|number: &f32| number.abs() < 1e7);
            number
                .ok_or_else(|| self.fault(&format!("has {name}=\"{text}\", which is not a number")))
        };
        self.text(name).filter(|text| !text.is_empty()).map(parse).transpose()
    }

    pub(super) fn number(&self, name: &str) -> Result<f32, FontError> {
        self.optional(name)?.ok_or_else(|| self.fault(&format!("has no {name}")))
    }

    pub(super) fn describe(&self, problem: &str) -> String {
        let id = self.text("id").map(|id| format!(" id={id}")).unwrap_or_default();
        format!("\"{}{id}\" {problem}", self.tag)
    }

    pub(super) fn fault(&self, problem: &str) -> FontError {
        FontError::Damaged(self.describe(problem))
    }
}

/// About what a record takes, and each of its fields, besides their text.
pub(super) const RECORD_BYTES: u64 = 128;

pub(super) fn records(file: &AssetFile) -> Result<Vec<Record>, DecodeError> {
    let text = match file.text() {
        Ok(text) => text,
        // BMFont writes the face's name in the system's code page. That name is never used.
        Err(_) => {
            file.reserve_working(3 * file.bytes().len() as u64)?;
            String::from_utf8_lossy(file.bytes()).into_owned()
        }
    };
    let text = text.trim_start();
    let signs: &[u8] = if text.starts_with(['{', '/']) { b",[" } else { b"\n<=" };
    let pieces = text.bytes().filter(|byte| signs.contains(byte)).count() as u64;
    file.reserve_working(pieces * RECORD_BYTES + text.len() as u64)?;
    Ok(match text.chars().next() {
        Some('<') => file.admit_xml(text).map(|()| from_xml(text))??,
        Some('{' | '/') => {
            let damaged = |error| FontError::Damaged(format!("its JSON is invalid: {error}"));
            from_json(&file.json().map_err(damaged)?)?
        }
        _ => text.lines().filter_map(from_line).collect(),
    })
}

fn from_line(line: &str) -> Option<Record> {
    let (tag, mut rest) = line.trim().split_once(char::is_whitespace)?;
    let mut fields = Vec::new();
    while let Some((key, after)) = rest.split_once('=') {
        let value;
        (value, rest) = match after.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None => after.split_at(value_length(after)),
        };
        // Some tools write the quote character as `letter="""`, which leaves one over.
        let key = key.split_whitespace().last().unwrap_or_default();
        fields.push((key.to_owned(), value.to_owned()));
    }
    Some(Record { tag: tag.to_owned(), fields })
}

/// Hiero leaves no space after a long number, as in `id=128512x=24`.
fn value_length(text: &str) -> usize {
    let word = text.split(char::is_whitespace).next().unwrap_or_default();
    let digits =
        word.find(|letter: char| !letter.is_ascii_digit() && letter != '-').unwrap_or(word.len());
    if digits > 0 && word.contains('=') { digits } else { word.len() }
}

fn from_xml(text: &str) -> Result<Vec<Record>, FontError> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text, options);
    let document =
        document.map_err(|error| FontError::Damaged(format!("its XML is invalid: {error}")))?;
    let record = |node: roxmltree::Node<'_, '_>| Record {
        tag: node.tag_name().name().to_owned(),
        fields: node
            .attributes()
            .map(|field| (field.name().to_owned(), field.value().to_owned()))
            .collect(),
    };
    Ok(document.descendants().filter(roxmltree::Node::is_element).map(record).collect())
}

fn from_json(root: &Value) -> Result<Vec<Record>, FontError> {
    if root.get("atlas").is_some() {
        return Err(FontError::Unsupported(
            "it is in msdf-atlas-gen's own layout; export it as a BMFont",
        ));
    }
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let record = |tag: &str, object: &Value| Record {
        tag: tag.to_owned(),
        fields: (object.as_object().into_iter().flatten())
            .filter(|(_, value)| !value.is_null())
            .map(|(key, value)| (key.clone(), plain(value)))
            .collect(),
    };
    let list = |name: &str| root[name].as_array().into_iter().flatten();
    let pages = list("pages").enumerate().map(|(id, page)| match page {
        Value::String(file) => record("page", &serde_json::json!({ "id": id, "file": file })),
        page => record("page", page),
    });
    let headers = ["info", "common", "distanceField"]
        .into_iter()
        .filter_map(|tag| Some(record(tag, root.get(tag)?)));
    let characters = list("chars").map(|object| record("char", object));
    Ok(headers
        .chain(pages)
        .chain(characters)
        .chain(list("kernings").map(|object| record("kerning", object)))
        .collect())
}

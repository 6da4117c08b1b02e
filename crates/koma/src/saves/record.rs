//! The contents of a save file. A released version of it must open in every later release.
//!
//! It is RON rather than JSON, which would turn NaN and infinity into null and refuse maps whose
//! keys are not strings.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use ron::value::RawValue;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::value::{self, Value};

/// Version 1 held the value in RON's own forms, and version 2 holds it as a [`Value`].
const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
struct File<T> {
    koma_save: u32,
    key: String,
    value: T,
}

#[derive(Deserialize)]
struct Header {
    koma_save: u32,
}

pub(super) struct Record {
    pub(super) key: String,
    contents: Contents,
}

enum Contents {
    Version1(Box<RawValue>),
    Version2(Value),
}

pub(super) enum Unreadable {
    Damaged(String),
    Newer(u32),
}

pub(super) fn encode<T: Serialize + ?Sized>(
    key: &str,
    value: &T,
    obscured: bool,
) -> Result<Vec<u8>, String> {
    let style = ron::ser::PrettyConfig::new().new_line("\n").depth_limit(3).compact_arrays(true);
    let file = File { koma_save: VERSION, key: key.to_owned(), value: Value::of(value)? };
    let text = value::ron().to_string_pretty(&file, style).map_err(|error| error.to_string())?;
    Ok(((if obscured { BASE64.encode(text) } else { text }) + "\n").into_bytes())
}

impl Record {
    pub(super) fn decode(bytes: &[u8]) -> Result<Self, Unreadable> {
        let text = koma_assets::decode_text(&value::escape_returns(bytes))
            .map_err(|error| Unreadable::Damaged(error.to_string()))?;
        let revealed =
            BASE64.decode(text.trim()).ok().and_then(|bytes| String::from_utf8(bytes).ok());
        let text = revealed.unwrap_or(text);
        let (key, contents) = match parse::<Header>(&text)?.koma_save {
            ..=1 => parse(&text).map(|File { key, value, .. }| (key, Contents::Version1(value)))?,
            VERSION => {
                parse(&text).map(|File { key, value, .. }| (key, Contents::Version2(value)))?
            }
            newer => return Err(Unreadable::Newer(newer)),
        };
        Ok(Self { key, contents })
    }

    pub(super) fn value<T: DeserializeOwned>(&self) -> Result<T, String> {
        match &self.contents {
            Contents::Version1(text) => value::read_version_1(text.get_ron()),
            Contents::Version2(value) => value.read(),
        }
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Unreadable> {
    value::ron().from_str(text).map_err(|error| Unreadable::Damaged(error.to_string()))
}

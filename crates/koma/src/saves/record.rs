//! The contents of a save file. A released version of it must open in every later release.
//!
//! It is RON rather than JSON, which would turn NaN and infinity into null and refuse maps whose
//! keys are not strings.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use ron::value::RawValue;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Written<'a, T: ?Sized> {
    koma_save: u32,
    key: &'a str,
    value: &'a T,
}

#[derive(Deserialize)]
struct Header {
    koma_save: u32,
}

#[derive(Deserialize)]
pub(super) struct Record {
    pub(super) key: String,
    value: Box<RawValue>,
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
    let text = ron::ser::to_string_pretty(&Written { koma_save: VERSION, key, value }, style)
        .map_err(|error| error.to_string())?;
    // Reading nests more deeply than writing, and what cannot be read back must not be saved.
    if let Err(Unreadable::Damaged(cause)) = Record::decode(text.as_bytes()) {
        return Err(cause);
    }
    Ok(((if obscured { BASE64.encode(text) } else { text }) + "\n").into_bytes())
}

impl Record {
    pub(super) fn decode(bytes: &[u8]) -> Result<Self, Unreadable> {
        let damaged = |cause: &dyn std::fmt::Display| Unreadable::Damaged(cause.to_string());
        let text = koma_assets::decode_text(bytes).map_err(|error| damaged(&error))?;
        let revealed =
            BASE64.decode(text.trim()).ok().and_then(|bytes| String::from_utf8(bytes).ok());
        let text = revealed.unwrap_or(text);
        match ron::from_str(&text).map_err(|error| damaged(&error))? {
            Header { koma_save } if koma_save > VERSION => Err(Unreadable::Newer(koma_save)),
            Header { .. } => ron::from_str(&text).map_err(|error| damaged(&error)),
        }
    }

    pub(super) fn value<T: DeserializeOwned>(&self) -> Result<T, String> {
        self.value.into_rust().map_err(|error| error.code.to_string())
    }
}

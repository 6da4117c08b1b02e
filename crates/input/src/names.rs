//! The names of buttons in files. They are Shaku's wherever it has one, and never change.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Button, Custom, Key, Mouse, Pad};

/// Declares an enum of buttons along with their names.
macro_rules! named {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident $name:literal,)* } $(#[$extra_doc:meta] $extra:ident($field:ty))?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $kind {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
            $(#[$extra_doc] $extra($field),)?
        }

        impl $kind {
            pub(crate) const NAMES: &[(Self, &str)] = &[$((Self::$variant, $name),)*];
        }
    };
}
pub(crate) use named;

/// Shaku's second names, one of them as it spells it.
const ALIASES: [(Key, &str); 3] =
    [(Key::Equal, "plus"), (Key::Minus, "dash"), (Key::RightBracket, "close_braket")];

/// A name that no button has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name:?} is not a button; the nearest is \"{nearest}\"")]
#[non_exhaustive]
pub struct UnknownButton {
    /// The name, cut short if it is long.
    pub name: String,
    /// The valid name that is most like it.
    pub nearest: String,
}

fn name_in<T: PartialEq>(names: &[(T, &'static str)], wanted: T) -> &'static str {
    names.iter().find(|(button, _)| *button == wanted).map_or("", |(_, name)| name)
}

impl fmt::Display for Button {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pad_name = |pad| match pad {
            Pad::Raw(code) => format!("raw{code}"),
            _ => name_in(Pad::NAMES, pad).to_owned(),
        };
        match *self {
            Self::Key(key) => f.pad(name_in(Key::NAMES, key)),
            Self::Mouse(button) => f.pad(name_in(Mouse::NAMES, button)),
            Self::Touch => f.pad("touch"),
            Self::Pad(pad) => f.pad(&format!("gamepad_{}", pad_name(pad))),
            Self::PadOn(pad, slot) => f.pad(&format!("gamepad{slot}_{}", pad_name(pad))),
            Self::Custom(custom) => f.pad(&format!("custom_{}", escape(custom.name()))),
        }
    }
}

/// Writes all but letters, digits and `_` as `%XX`, so that a name is always one word.
fn escape(name: &str) -> String {
    let piece = |byte: u8| match byte.is_ascii_alphanumeric() || byte == b'_' {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    name.bytes().map(piece).collect()
}

fn unescape(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.as_bytes());
    }
    String::from_utf8(bytes).ok()
}

/// Case and underscores do not count.
fn is_same(a: &str, b: &str) -> bool {
    let letters =
        |name| str::bytes(name).filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase());
    letters(a).eq(letters(b))
}

/// By its name in files, or failing that by its name in Rust.
fn find<T: Copy + fmt::Debug>(names: &[(T, &str)], wanted: &str) -> Option<T> {
    let in_files = names.iter().find(|(_, name)| is_same(name, wanted));
    in_files
        .or_else(|| names.iter().find(|(button, _)| is_same(&format!("{button:?}"), wanted)))
        .map(|found| found.0)
}

fn parse(name: &str) -> Option<Button> {
    if let Some(custom) = name.strip_prefix("custom_") {
        return unescape(custom)
            .filter(|name| name.len() <= Custom::MAX_LENGTH)
            .map(|name| Custom::new(&name).into());
    }
    let name = name.to_ascii_lowercase();
    if let Some((slot, name)) = name.strip_prefix("gamepad").and_then(|rest| rest.split_once('_')) {
        let raw = name.strip_prefix("raw").and_then(|code| code.parse().ok()).map(Pad::Raw);
        let pad = raw.or_else(|| find(Pad::NAMES, name))?;
        return if slot.is_empty() {
            Some(pad.into())
        } else {
            slot.parse().ok().map(|slot| pad.on(slot))
        };
    }
    match name.as_bytes() {
        b"touch" => Some(Button::Touch),
        [b'n', b'0'..=b'9'] => parse(&name[1..]),
        _ if name.starts_with("mouse") => find(Mouse::NAMES, &name).map(Button::Mouse),
        _ => find(Key::NAMES, &name).or_else(|| find(&ALIASES, &name)).map(Button::Key),
    }
}

/// The start of a name, which bounds both an error's length and the search for the nearest.
pub(crate) fn shortened(name: &str) -> String {
    name.chars().take(60).collect()
}

pub(crate) fn nearest(name: &str, candidates: impl Iterator<Item = String>) -> String {
    let name = shortened(name).to_lowercase();
    let likeness = |candidate: &String| {
        strsim::normalized_damerau_levenshtein(&name, &candidate.to_lowercase())
    };
    candidates.min_by(|a, b| likeness(b).total_cmp(&likeness(a))).unwrap_or_default()
}

impl FromStr for Button {
    type Err = UnknownButton;

    fn from_str(name: &str) -> Result<Self, UnknownButton> {
        parse(name.trim()).ok_or_else(|| {
            let slot = name.bytes().find(u8::is_ascii_digit).map_or(0, |digit| digit - b'0');
            let keys = Key::NAMES.iter().map(|(key, _)| Self::Key(*key));
            let mouse = Mouse::NAMES.iter().map(|(button, _)| Self::Mouse(*button));
            let pads = Pad::NAMES.iter().flat_map(|(pad, _)| [Self::Pad(*pad), pad.on(slot)]);
            let all =
                keys.chain(mouse).chain(pads).chain([Self::Touch]).map(|button| button.to_string());
            UnknownButton { name: shortened(name), nearest: nearest(name, all) }
        })
    }
}

impl Serialize for Button {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Button {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

/// A name for players, in English.
pub(crate) fn label(button: Button) -> String {
    let words = |variant: &dyn fmt::Debug| {
        let mut words = String::new();
        for letter in format!("{variant:?}").replace("Digit", "").replace(['(', ')'], "").chars() {
            let follows_word =
                words.ends_with(|last: char| last.is_lowercase()) && !letter.is_lowercase();
            words.extend(follows_word.then_some(' ').into_iter().chain([letter]));
        }
        words
    };
    match button {
        Button::Key(key) => words(&key),
        Button::Mouse(wheel @ (Mouse::WheelUp | Mouse::WheelDown)) => words(&wheel),
        Button::Mouse(button) => format!("{button:?} Mouse"),
        Button::Touch => "Touch".to_owned(),
        Button::Pad(pad) => format!("Pad {}", words(&pad)),
        Button::PadOn(pad, slot) => format!("Pad {} {}", u16::from(slot) + 1, words(&pad)),
        Button::Custom(custom) => custom.name().to_owned(),
    }
}

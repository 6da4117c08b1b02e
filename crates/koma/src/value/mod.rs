//! Any serde value, in a form that reads back without its type.
//!
//! serde reads tagged, untagged and flattened types by first copying whatever the format says is there.
//! RON's own forms do not say enough: `(7)` is a newtype or a tuple, and `None` an option or a variant.
//! So a value is written in the part of RON that is never in doubt. A struct is a map, a tuple a list,
//! a newtype its contents, and a variant its name or a map from its name.

mod reader;
mod version_1;
mod writer;

use std::fmt;

use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(crate) use self::version_1::read as read_version_1;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Unit,
    Bool(bool),
    Natural(u128),
    Negative(i128),
    Float(f64),
    Text(String),
    Bytes(Vec<u8>),
    Optional(Option<Box<Value>>),
    List(Vec<Value>),
    Map(Vec<(Value, Value)>),
    /// Only in a file of version 1, with a number for its place in the type.
    Doubtful(u64, Doubt),
}

#[derive(Clone, Debug)]
pub(crate) enum Doubt {
    /// `(x)`: a newtype, or a tuple of one.
    Single(Box<Value>),
    /// `()`: a unit, or an empty struct or tuple.
    Empty,
    /// `None`: an option, or a variant of that name.
    None,
}

type Error = de::value::Error;

/// RON's settings for text that holds a `Value`. It counts up to two levels for each of those.
pub(crate) fn ron() -> ron::Options {
    ron::Options::default().with_recursion_limit(2 * writer::MAX_DEPTH + 8)
}

impl Value {
    pub(crate) fn of<T: Serialize + ?Sized>(value: &T) -> Result<Self, String> {
        value.serialize(writer::Writer::default()).map_err(|error| error.to_string())
    }

    pub(crate) fn read<T: DeserializeOwned>(&self) -> Result<T, String> {
        T::deserialize(reader::Reader::new(self, &Default::default()))
            .map_err(|error| error.to_string())
    }

    fn signed(number: i128) -> Self {
        u128::try_from(number).map_or(Self::Negative(number), Self::Natural)
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unit | Self::Doubtful(..) => out.serialize_unit(),
            Self::Bool(value) => out.serialize_bool(*value),
            Self::Natural(number) => out.serialize_u128(*number),
            Self::Negative(number) => out.serialize_i128(*number),
            Self::Float(number) => out.serialize_f64(*number),
            Self::Text(text) => out.serialize_str(text),
            Self::Bytes(bytes) => out.serialize_bytes(bytes),
            Self::Optional(value) => value.serialize(out),
            Self::List(items) => out.collect_seq(items),
            Self::Map(entries) => out.collect_map(entries.iter().map(|(key, value)| (key, value))),
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(text: D) -> Result<Self, D::Error> {
        text.deserialize_any(AnyValue)
    }
}

struct AnyValue;

macro_rules! visits {
    ($($method:ident($($value:ident: $kind:ty)?) => $made:expr;)*) => {$(
        fn $method<E>(self, $($value: $kind)?) -> Result<Value, E> {
            Ok($made)
        }
    )*};
}

impl<'de> Visitor<'de> for AnyValue {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    visits! {
        visit_unit() => Value::Unit;
        visit_none() => Value::Optional(None);
        visit_bool(value: bool) => Value::Bool(value);
        visit_u64(number: u64) => Value::Natural(number.into());
        visit_u128(number: u128) => Value::Natural(number);
        visit_i64(number: i64) => Value::signed(number.into());
        visit_i128(number: i128) => Value::signed(number);
        visit_f64(number: f64) => Value::Float(number);
        visit_str(text: &str) => Value::Text(text.to_owned());
        visit_bytes(bytes: &[u8]) => Value::Bytes(bytes.to_owned());
    }

    fn visit_some<D: Deserializer<'de>>(self, text: D) -> Result<Value, D::Error> {
        Ok(Value::Optional(Some(Box::deserialize(text)?)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Value::Map)
    }
}

/// RON writes the char `'\r'` as it is, where the decoding of text would take it for the end of a line.
pub(crate) fn escape_returns(bytes: &[u8]) -> std::borrow::Cow<'_, [u8]> {
    let is_char = |index: usize| index > 0 && bytes.get(index - 1..index + 2) == Some(b"'\r'");
    if !bytes.contains(&b'\r') {
        return bytes.into();
    }
    let pieces =
        (0..bytes.len()).map(|index| if is_char(index) { b"\\r" } else { &bytes[index..=index] });
    pieces.flatten().copied().collect()
}

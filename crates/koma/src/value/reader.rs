//! From a `Value` to any type.

use std::cell::RefCell;
use std::collections::BTreeMap;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, Error as _, IntoDeserializer, Visitor};

use super::{Doubt, Error, Value};

/// The readings of a doubtful value, which a type that asks for something settles by itself.
const PLAIN: u8 = 0;
const LIST: u8 = 1;
const MAP: u8 = 2;

/// How to read the doubtful values where the type does not say.
#[derive(Default)]
pub(super) struct Guesses {
    /// A reading for each place that is not to get the plain one.
    pub(super) chosen: BTreeMap<u64, u8>,
    /// The places that were guessed at, and how many readings each has.
    pub(super) met: RefCell<BTreeMap<u64, u8>>,
}

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    value: &'a Value,
    guesses: &'a Guesses,
}

impl<'a> Reader<'a> {
    pub(super) fn new(value: &'a Value, guesses: &'a Guesses) -> Self {
        Self { value, guesses }
    }

    fn at(self, value: &'a Value) -> Self {
        Self { value, ..self }
    }

    fn inside_newtype(self) -> Self {
        if let Value::Doubtful(_, Doubt::Single(inner)) = self.value {
            self.at(inner)
        } else {
            self
        }
    }

    fn list<'de, V: Visitor<'de>>(self, items: &'a [Value], visitor: V) -> Result<V::Value, Error> {
        SeqDeserializer::new(items.iter().map(|item| self.at(item))).deserialize_any(visitor)
    }

    fn map<'de, V: Visitor<'de>>(
        self,
        entries: &'a [(Value, Value)],
        visitor: V,
    ) -> Result<V::Value, Error> {
        MapDeserializer::new(entries.iter().map(|(key, value)| (self.at(key), self.at(value))))
            .deserialize_any(visitor)
    }

    fn read_as<'de, V: Visitor<'de>>(self, reading: u8, visitor: V) -> Result<V::Value, Error> {
        match self.value {
            Value::Unit => visitor.visit_unit(),
            Value::Bool(value) => visitor.visit_bool(*value),
            Value::Natural(number) => match u64::try_from(*number) {
                Ok(small) => visitor.visit_u64(small),
                Err(_) => visitor.visit_u128(*number),
            },
            Value::Negative(number) => match i64::try_from(*number) {
                Ok(small) => visitor.visit_i64(small),
                Err(_) => visitor.visit_i128(*number),
            },
            Value::Float(number) => visitor.visit_f64(*number),
            Value::Text(text) => visitor.visit_str(text),
            Value::Bytes(bytes) => visitor.visit_bytes(bytes),
            Value::Optional(None) => visitor.visit_none(),
            Value::Optional(Some(inner)) => visitor.visit_some(self.at(inner)),
            Value::List(items) => self.list(items, visitor),
            Value::Map(entries) => self.map(entries, visitor),
            Value::Doubtful(_, doubt) => match (doubt, reading) {
                (Doubt::Single(inner), PLAIN) => self.at(inner).deserialize_any(visitor),
                (Doubt::Single(inner), _) => self.list(std::slice::from_ref(inner), visitor),
                (Doubt::Empty, PLAIN) => visitor.visit_unit(),
                (Doubt::Empty, LIST) => self.list(&[], visitor),
                (Doubt::Empty, _) => self.map(&[], visitor),
                (Doubt::None, PLAIN) => visitor.visit_none(),
                (Doubt::None, _) => visitor.visit_str("None"),
            },
        }
    }
}

macro_rules! readings {
    ($($method:ident($($kind:ty),*) => $reading:ident;)*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $kind,)* visitor: V) -> Result<V::Value, Error> {
            self.read_as($reading, visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Value::Doubtful(place, doubt) = self.value else { return self.read_as(PLAIN, visitor) };
        self.guesses.met.borrow_mut().insert(*place, if let Doubt::Empty = doubt { 3 } else { 2 });
        self.read_as(self.guesses.chosen.get(place).copied().unwrap_or(PLAIN), visitor)
    }

    readings! {
        deserialize_option() => PLAIN;
        deserialize_unit() => PLAIN;
        deserialize_unit_struct(&'static str) => PLAIN;
        deserialize_seq() => LIST;
        deserialize_tuple(usize) => LIST;
        deserialize_tuple_struct(&'static str, usize) => LIST;
        deserialize_map() => MAP;
        deserialize_struct(&'static str, &'static [&'static str]) => MAP;
        deserialize_identifier() => MAP;
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self.inside_newtype())
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.value {
            Value::Text(_) | Value::Doubtful(_, Doubt::None) => {
                visitor.visit_enum(Variant(self, self.at(&Value::Unit)))
            }
            Value::Map(entries) if entries.len() == 1 => {
                visitor.visit_enum(Variant(self.at(&entries[0].0), self.at(&entries[0].1)))
            }
            _ => Err(Error::custom(format_args!("expected {}", &visitor as &dyn de::Expected))),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf
    }
}

impl IntoDeserializer<'_, Error> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// Its name and its contents.
struct Variant<'a>(Reader<'a>, Reader<'a>);

impl<'a, 'de> de::EnumAccess<'de> for Variant<'a> {
    type Error = Error;
    type Variant = Reader<'a>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Reader<'a>), Error> {
        Ok((seed.deserialize(self.0)?, self.1))
    }
}

impl<'de> de::VariantAccess<'de> for Reader<'_> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        de::Deserialize::deserialize(self)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self.inside_newtype())
    }

    readings! {
        tuple_variant(usize) => LIST;
        struct_variant(&'static [&'static str]) => MAP;
    }
}

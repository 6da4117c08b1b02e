//! From any type to a `Value`, refusing what is sure not to read back.

use std::collections::HashSet;

use serde::ser::{self, Error as _, Serialize, Serializer};

use super::{Error, Value};

pub(super) const MAX_DEPTH: usize = 128;

#[derive(Clone, Copy, Default)]
pub(super) struct Writer {
    depth: usize,
    /// Inside a tagged or flattened type, which serde reads through a copy of its own.
    is_copied: bool,
}

impl Writer {
    fn deeper(self) -> Result<Self, Error> {
        match self.depth {
            MAX_DEPTH => {
                Err(Error::custom(format_args!("it is nested more than {MAX_DEPTH} deep")))
            }
            depth => Ok(Self { depth: depth + 1, ..self }),
        }
    }

    fn group(self, variant: Option<&'static str>) -> Result<Group, Error> {
        let writer = if variant.is_some() { self.deeper()? } else { self }.deeper()?;
        Ok(Group { writer, variant, items: Vec::new(), has_names: true })
    }

    /// serde's copy has no such numbers, and fails on the type whatever its value.
    fn wide(self, number: Value) -> Result<Value, Error> {
        match self.is_copied {
            true => Err(Error::custom(
                "serde cannot read a 128-bit number back from a tagged or flattened type; use 64 bits or a string",
            )),
            false => Ok(number),
        }
    }
}

fn named(variant: Option<&str>, contents: Value) -> Value {
    match variant {
        Some(name) => Value::Map(vec![(Value::Text(name.to_owned()), contents)]),
        None => contents,
    }
}

macro_rules! plain {
    ($($method:ident($($argument:tt: $kind:ty),*) => $made:expr;)*) => {$(
        fn $method(self, $($argument: $kind),*) -> Result<Value, Error> {
            Ok($made)
        }
    )*};
}

macro_rules! groups {
    ($($method:ident($($argument:tt: $kind:ty),*) => $variant:expr;)*) => {$(
        fn $method(self, $($argument: $kind),*) -> Result<Group, Error> {
            self.group($variant)
        }
    )*};
}

impl Serializer for Writer {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Group;
    type SerializeTuple = Group;
    type SerializeTupleStruct = Group;
    type SerializeTupleVariant = Group;
    type SerializeMap = Group;
    type SerializeStruct = Group;
    type SerializeStructVariant = Group;

    plain! {
        serialize_bool(value: bool) => Value::Bool(value);
        serialize_i8(number: i8) => Value::signed(number.into());
        serialize_i16(number: i16) => Value::signed(number.into());
        serialize_i32(number: i32) => Value::signed(number.into());
        serialize_i64(number: i64) => Value::signed(number.into());
        serialize_u8(number: u8) => Value::Natural(number.into());
        serialize_u16(number: u16) => Value::Natural(number.into());
        serialize_u32(number: u32) => Value::Natural(number.into());
        serialize_u64(number: u64) => Value::Natural(number.into());
        serialize_f64(number: f64) => Value::Float(number);
        serialize_char(letter: char) => Value::Text(letter.into());
        serialize_str(text: &str) => Value::Text(text.to_owned());
        serialize_bytes(bytes: &[u8]) => Value::Bytes(bytes.to_owned());
        serialize_none() => Value::Optional(None);
        serialize_unit() => Value::Unit;
        serialize_unit_struct(_: &'static str) => Value::Unit;
        serialize_unit_variant(_: &'static str, _: u32, name: &'static str) => Value::Text(name.to_owned());
    }

    groups! {
        serialize_seq(_: Option<usize>) => None;
        serialize_tuple(_: usize) => None;
        serialize_tuple_struct(_: &'static str, _: usize) => None;
        serialize_tuple_variant(_: &'static str, _: u32, name: &'static str, _: usize) => Some(name);
        serialize_struct(_: &'static str, _: usize) => None;
        serialize_struct_variant(_: &'static str, _: u32, name: &'static str, _: usize) => Some(name);
    }

    /// With its short digits, unless rounding those twice gives another float.
    fn serialize_f32(self, number: f32) -> Result<Value, Error> {
        let short = number.to_string().parse().ok().filter(|short| *short as f32 == number);
        Ok(Value::Float(short.unwrap_or(number.into())))
    }

    fn serialize_i128(self, number: i128) -> Result<Value, Error> {
        self.wide(Value::signed(number))
    }

    fn serialize_u128(self, number: u128) -> Result<Value, Error> {
        self.wide(Value::Natural(number))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Value, Error> {
        Ok(Value::Optional(Some(value.serialize(self.deeper()?)?.into())))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Result<Value, Error> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Result<Value, Error> {
        Ok(named(Some(name), value.serialize(self.deeper()?)?))
    }

    /// serde gives a struct with a flattened field as a map of unknown length.
    fn serialize_map(self, length: Option<usize>) -> Result<Group, Error> {
        let writer = Self { is_copied: self.is_copied || length.is_none(), ..self };
        Ok(Group { has_names: length.is_none(), ..writer.group(None)? })
    }
}

pub(super) struct Group {
    writer: Writer,
    variant: Option<&'static str>,
    /// Of a map or a struct, keys and values by turns.
    items: Vec<Value>,
    /// Whether its keys are the names of fields, which must differ.
    has_names: bool,
}

impl Group {
    fn add<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Error> {
        self.items.push(item.serialize(self.writer)?);
        Ok(())
    }

    fn add_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        // No field can be a bare `str`, so a first one that is must be a tag.
        if self.items.len() == 1 && std::any::type_name::<T>() == "str" {
            (self.writer.is_copied, self.has_names) = (true, true);
        }
        self.add(value)
    }

    fn into_list(self) -> Result<Value, Error> {
        Ok(named(self.variant, Value::List(self.items)))
    }

    fn into_map(self) -> Result<Value, Error> {
        let mut names = HashSet::new();
        for key in self.items.iter().step_by(2).filter(|_| self.has_names) {
            if let Value::Text(name) = key
                && !names.insert(name)
            {
                return Err(Error::custom(format_args!(
                    "two of its fields or keys are both called \"{name}\""
                )));
            }
        }
        let mut items = self.items.into_iter();
        Ok(named(
            self.variant,
            Value::Map(std::iter::from_fn(|| items.next().zip(items.next())).collect()),
        ))
    }
}

macro_rules! lists {
    ($($kind:ident $method:ident)*) => {$(
        impl ser::$kind for Group {
            type Ok = Value;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Error> {
                self.add(item)
            }

            fn end(self) -> Result<Value, Error> {
                self.into_list()
            }
        }
    )*};
}

lists! {
    SerializeSeq serialize_element
    SerializeTuple serialize_element
    SerializeTupleStruct serialize_field
    SerializeTupleVariant serialize_field
}

macro_rules! structs {
    ($($kind:ident)*) => {$(
        impl ser::$kind for Group {
            type Ok = Value;
            type Error = Error;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Error> {
                self.add(name).and_then(|()| self.add_value(value))
            }

            fn end(self) -> Result<Value, Error> {
                self.into_map()
            }
        }
    )*};
}

structs! { SerializeStruct SerializeStructVariant }

impl ser::SerializeMap for Group {
    type Ok = Value;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.add(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.add_value(value)
    }

    fn end(self) -> Result<Value, Error> {
        self.into_map()
    }
}

//! Counts what serde builds, as it builds it. Two bytes of JSON can become a struct of any size.
//!
//! Since it sees what each value is wanted as, it also lets `10.0` stand for a whole number.

use std::fmt;

use serde::de::{
    self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use crate::budget::Budget;

/// What an allocator adds to each block.
const OVERHEAD: usize = 32;
/// A `BTreeMap` makes room for this many entries at a time.
const NODE_ENTRIES: usize = 11;

/// Wraps each of the parties to a deserialisation in turn.
pub(super) struct Metered<'a, T> {
    inner: T,
    budget: &'a Budget,
    /// False for the fields of a struct or a tuple, which whatever holds that has paid for.
    is_on_heap: bool,
    items: usize,
    wants_whole: bool,
}

impl<'a, T> Metered<'a, T> {
    pub(super) fn new(inner: T, budget: &'a Budget) -> Self {
        Self { inner, budget, is_on_heap: false, items: 0, wants_whole: false }
    }

    fn wrap<U>(&self, inner: U, is_on_heap: bool) -> Metered<'a, U> {
        Metered { inner, budget: self.budget, is_on_heap, items: 0, wants_whole: false }
    }

    fn charge<E: de::Error>(&self, bytes: usize) -> Result<(), E> {
        if self.is_on_heap { self.budget.work(bytes as u64).map_err(E::custom) } else { Ok(()) }
    }

    fn charge_entry<E: de::Error>(&self, size: usize) -> Result<(), E> {
        self.charge(if self.items == 0 { NODE_ENTRIES * size + OVERHEAD } else { 2 * size })
    }
}

macro_rules! requests {
    (whole $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
            let visitor = Metered { wants_whole: true, ..self.wrap(visitor, false) };
            self.inner.$method(visitor)
        }
    )*};
    ($is_on_heap:literal: $($method:ident($($argument:ident: $kind:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $kind,)* visitor: V) -> Result<V::Value, Self::Error> {
            let visitor = self.wrap(visitor, $is_on_heap);
            self.inner.$method($($argument,)* visitor)
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Metered<'_, D> {
    type Error = D::Error;

    requests! { whole
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64
    }
    requests! { true:
        deserialize_any() deserialize_str() deserialize_string() deserialize_bytes()
        deserialize_byte_buf() deserialize_seq() deserialize_map()
    }
    requests! { false:
        deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
        deserialize_i128() deserialize_u128()
        deserialize_option() deserialize_unit() deserialize_identifier() deserialize_ignored_any()
        deserialize_unit_struct(name: &'static str) deserialize_newtype_struct(name: &'static str)
        deserialize_tuple(length: usize) deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }
}

macro_rules! visits {
    (plain $($method:ident($kind:ty))*) => {$(
        fn $method<E: de::Error>(self, value: $kind) -> Result<V::Value, E> {
            self.inner.$method(value)
        }
    )*};
    (sized $($method:ident($kind:ty))*) => {$(
        fn $method<E: de::Error>(self, value: $kind) -> Result<V::Value, E> {
            self.charge(value.len() + OVERHEAD)?;
            self.inner.$method(value)
        }
    )*};
    (nested $($method:ident($party:ident))*) => {$(
        fn $method<A: $party<'de>>(self, party: A) -> Result<V::Value, A::Error> {
            let party = self.wrap(party, self.is_on_heap);
            self.inner.$method(party)
        }
    )*};
}

/// The methods that are left out lead to these.
impl<'de, V: Visitor<'de>> Visitor<'de> for Metered<'_, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.expecting(f)
    }

    visits! { plain
        visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128)
        visit_f32(f32)
    }
    visits! { sized
        visit_str(&str) visit_borrowed_str(&'de str) visit_bytes(&[u8]) visit_borrowed_bytes(&'de [u8])
    }
    visits! { nested
        visit_some(Deserializer) visit_newtype_struct(Deserializer) visit_seq(SeqAccess)
        visit_map(MapAccess) visit_enum(EnumAccess)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<V::Value, E> {
        // Past this, the digits that were written may have been rounded away.
        let is_exact = value.fract() == 0.0 && value.abs() < 2_f64.powi(53);
        if self.wants_whole && is_exact {
            self.inner.visit_i64(value as i64)
        } else {
            self.inner.visit_f64(value)
        }
    }

    fn visit_none<E: de::Error>(self) -> Result<V::Value, E> {
        self.inner.visit_none()
    }

    fn visit_unit<E: de::Error>(self) -> Result<V::Value, E> {
        self.inner.visit_unit()
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Metered<'_, S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<S::Value, D::Error> {
        self.inner.deserialize(Metered::new(reader, self.budget))
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Metered<'_, A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let Some(item) = self.inner.next_element_seed(self.wrap(seed, false))? else {
            return Ok(None);
        };
        // A `Vec` starts with room for four, and doubles.
        match self.items {
            0 => self.charge(4 * size_of::<S::Value>() + OVERHEAD)?,
            full @ 4.. if full.is_power_of_two() && self.is_on_heap => {
                // The old block lasts until the new one is filled.
                self.charge(2 * full * size_of::<S::Value>())?;
                self.budget.release((full * size_of::<S::Value>()) as u64);
            }
            _ => {}
        }
        self.items += 1;
        Ok(Some(item))
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Metered<'_, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let Some(key) = self.inner.next_key_seed(self.wrap(seed, false))? else { return Ok(None) };
        self.charge_entry(size_of::<S::Value>()).map(|()| Some(key))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.charge_entry(size_of::<S::Value>())?;
        self.items += 1;
        self.inner.next_value_seed(self.wrap(seed, false))
    }
}

impl<'a, 'de, A: EnumAccess<'de>> EnumAccess<'de> for Metered<'a, A> {
    type Error = A::Error;
    type Variant = Metered<'a, A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        let (name, variant) = self.inner.variant_seed(seed)?;
        Ok((name, Metered::new(variant, self.budget)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Metered<'_, A> {
    type Error = A::Error;

    fn unit_variant(self) -> Result<(), A::Error> {
        self.inner.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.inner.newtype_variant_seed(Metered::new(seed, self.budget))
    }

    requests! { false: tuple_variant(length: usize) struct_variant(fields: &'static [&'static str]) }
}

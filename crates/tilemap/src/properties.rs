use std::collections::BTreeMap;

use koma_math::Color;

/// A value that an artist gave to a map, layer, tile or object.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Property {
    /// True or false.
    Bool(bool),
    /// A number, or the id of an object.
    Number(f64),
    /// Text, a file's path, or an enum's value.
    Text(String),
    /// A colour.
    Color(Color),
    /// Several values.
    List(Vec<Property>),
    /// Values by name.
    Group(Properties),
}

/// Values by name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Properties(pub(crate) BTreeMap<String, Property>);

impl Property {
    fn bytes(&self) -> u64 {
        match self {
            Self::Text(text) => text.len() as u64,
            Self::List(items) => items.iter().map(|item| 32 + item.bytes()).sum(),
            Self::Group(members) => members.bytes(),
            _ => 0,
        }
    }
}

impl Properties {
    /// About what a copy takes. A map makes room for eleven entries at a time.
    pub(crate) fn bytes(&self) -> u64 {
        let contents: u64 =
            self.0.iter().map(|(name, value)| name.len() as u64 + 64 + value.bytes()).sum();
        contents + self.0.len().div_ceil(6) as u64 * 640
    }

    /// A value of any kind.
    pub fn get(&self, name: &str) -> Option<&Property> {
        self.0.get(name)
    }

    /// Sets a value.
    pub fn set(&mut self, name: impl Into<String>, value: Property) {
        self.0.insert(name.into(), value);
    }

    /// Whether a value is there and is true, as a boolean or as text.
    pub fn is_true(&self, name: &str) -> bool {
        self.get(name) == Some(&Property::Bool(true)) || self.text(name) == Some("true")
    }

    /// A value, if it is a number.
    pub fn number(&self, name: &str) -> Option<f32> {
        if let Property::Number(number) = self.get(name)? { Some(*number as f32) } else { None }
    }

    /// A value, if it is text.
    pub fn text(&self, name: &str) -> Option<&str> {
        if let Property::Text(text) = self.get(name)? { Some(text) } else { None }
    }

    /// A value, if it is a colour.
    pub fn color(&self, name: &str) -> Option<Color> {
        if let Property::Color(color) = self.get(name)? { Some(*color) } else { None }
    }

    /// Every name and value, in order of name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Property)> {
        self.0.iter().map(|(name, value)| (&**name, value))
    }
}

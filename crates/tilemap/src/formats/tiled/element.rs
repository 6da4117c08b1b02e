//! One tree for Tiled's XML and its JSON, with the XML's names.
//!
//! Tiled takes a value that is missing or is no number as its default, and so does this.

use std::str::FromStr;

use koma_assets::{AssetFile, DecodeError};
use koma_math::{Color, Vec2};

use super::{json, xml};
use crate::Properties;

#[derive(Clone, Debug, Default)]
pub(super) struct Element {
    pub(super) name: String,
    pub(super) attributes: Vec<(String, String)>,
    pub(super) children: Vec<Element>,
    pub(super) properties: Properties,
    pub(super) text: String,
    /// Tiles that were written as a list of numbers or of elements.
    pub(super) ids: Vec<u32>,
}

impl Element {
    /// Reads a map, tileset or template, in either form.
    pub(super) fn read(file: &AssetFile) -> Result<Self, DecodeError> {
        if file.first_sign() == Some(b'<') { xml::read(file) } else { json::read(file) }
    }

    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == key).map(|(_, value)| &**value)
    }

    pub(super) fn string(&self, key: &str) -> String {
        self.get(key).unwrap_or_default().to_owned()
    }

    /// A whole number may be written with a point.
    pub(super) fn whole<T: TryFrom<i64>>(&self, key: &str) -> Option<T> {
        T::try_from(parse::<f64>(self.get(key)?).filter(|number| number.is_finite())? as i64).ok()
    }

    pub(super) fn number(&self, key: &str, default: f32) -> f32 {
        self.get(key).and_then(parse).filter(|number: &f32| number.is_finite()).unwrap_or(default)
    }

    pub(super) fn pair(&self, [x, y]: [&str; 2], default: f32) -> Vec2 {
        Vec2::new(self.number(x, default), self.number(y, default))
    }

    pub(super) fn flag(&self, key: &str, default: bool) -> bool {
        self.get(key).map_or(default, |text| !matches!(text, "0" | "false"))
    }

    pub(super) fn color(&self, key: &str) -> Option<Color> {
        color(self.get(key)?)
    }

    /// Tiled has called it both.
    pub(super) fn class(&self) -> Option<&str> {
        ["class", "type"]
            .into_iter()
            .find_map(|key| self.get(key).filter(|class| !class.is_empty()))
    }

    pub(super) fn all<'a>(&'a self, name: &'a str) -> impl DoubleEndedIterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// About what a copy takes.
    pub(super) fn bytes(&self) -> u64 {
        let attributes: usize =
            self.attributes.iter().map(|(key, value)| 96 + key.len() + value.len()).sum();
        let own = 2 * size_of::<Self>() + attributes + self.text.len() + 4 * self.ids.len();
        own as u64 + self.properties.bytes() + self.children.iter().map(Self::bytes).sum::<u64>()
    }
}

pub(super) fn parse<T: FromStr>(text: &str) -> Option<T> {
    text.trim().parse().ok()
}

/// Tiled puts the alpha first.
pub(super) fn color(text: &str) -> Option<Color> {
    let digits = text.strip_prefix('#')?;
    let [a, r, g, b] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    match digits.len() {
        6 => Some(Color::rgb8(r, g, b)),
        8 => Some(Color::rgba8(r, g, b, a)),
        _ => None,
    }
}

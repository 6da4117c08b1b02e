//! Tiled's JSON, of any age, as the elements that its XML would have.

use std::fmt;

use koma_assets::{AssetFile, DecodeError};
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::element::Element;
use super::values::property;
use crate::{Properties, Property};

type Members = Map<String, Value>;

/// A map, layer or chunk. Its tiles are kept apart, since as a `Value` each would take eight times the room.
#[derive(Deserialize)]
struct Node {
    data: Option<Data>,
    layers: Option<Vec<Node>>,
    chunks: Option<Vec<Node>>,
    #[serde(flatten)]
    rest: Members,
}

/// Numbers, or base64.
#[derive(Default)]
struct Data(Vec<u32>, String);

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Data {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("tiles, as numbers or as base64")
    }

    fn visit_str<E>(self, text: &str) -> Result<Self, E> {
        Ok(Self(Vec::new(), text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        let ids = std::iter::from_fn(|| items.next_element().transpose());
        Ok(Self(ids.collect::<Result<_, _>>()?, String::new()))
    }
}

pub(super) fn read(file: &AssetFile) -> Result<Element, DecodeError> {
    let room = file.working_room();
    let root: Node = file.json()?;
    // The elements take about what the values did, but tiles are moved, not copied.
    file.reserve_working((room - file.working_room()).saturating_sub(root.tile_bytes()) / 2)?;
    let name = match root.rest.get("object") {
        Some(_) => "template",
        None if root.layers.is_some() => "map",
        None => "tileset",
    };
    Ok(root.into_element(name))
}

impl Node {
    fn tile_bytes(&self) -> u64 {
        let own = self.data.as_ref().map_or(0, |data| 4 * data.0.capacity() + data.1.len());
        own as u64
            + self.layers.iter().chain(&self.chunks).flatten().map(Self::tile_bytes).sum::<u64>()
    }

    fn into_element(self, name: &str) -> Element {
        let (mut own, Data(ids, text)) = (element(name, self.rest), self.data.unwrap_or_default());
        match name {
            "chunk" => (own.ids, own.text) = (ids, text),
            "layer" => {
                let is_kept = |key: &str, value: &str| {
                    key == "compression" || (key, value) == ("encoding", "base64")
                };
                let attributes = own
                    .attributes
                    .iter()
                    .filter(|(key, value)| is_kept(key, value))
                    .cloned()
                    .collect();
                let children = self
                    .chunks
                    .into_iter()
                    .flatten()
                    .map(|chunk| chunk.into_element("chunk"))
                    .collect();
                own.children.push(Element {
                    name: "data".to_owned(),
                    attributes,
                    children,
                    ids,
                    text,
                    ..Element::default()
                });
            }
            _ => {}
        }
        for layer in self.layers.into_iter().flatten() {
            let kind =
                layer.rest.get("type").and_then(Value::as_str).filter(|kind| *kind != "tilelayer");
            let kind = kind.unwrap_or("layer").to_owned();
            own.children.push(layer.into_element(&kind));
        }
        own
    }
}

fn element(name: &str, mut members: Members) -> Element {
    let mut own = Element { name: name.to_owned(), ..Element::default() };
    own.properties =
        properties(members.remove("properties"), members.remove("propertytypes").as_ref());
    // Before 1.2, tiles and their properties were objects, by number.
    let (mut old_values, old_kinds) =
        (members.remove("tileproperties"), members.remove("tilepropertytypes"));
    if let Some(Value::Object(old_values)) = &mut old_values
        && let Value::Object(tiles) = members.entry("tiles").or_insert_with(|| Map::new().into())
    {
        for (id, values) in std::mem::take(old_values) {
            let kinds =
                old_kinds.as_ref().and_then(|kinds| kinds.get(&id)).cloned().unwrap_or_default();
            if let Value::Object(tile) = tiles.entry(id).or_insert_with(|| Map::new().into()) {
                tile.extend([
                    ("properties".to_owned(), values),
                    ("propertytypes".to_owned(), kinds),
                ]);
            }
        }
    }
    if let Some(source) =
        members.remove("image").filter(|path| path.as_str().is_some_and(|path| !path.is_empty()))
    {
        let clear = members.remove("transparentcolor").unwrap_or_default();
        own.children.push(element(
            "image",
            Map::from_iter([("source".to_owned(), source), ("trans".to_owned(), clear)]),
        ));
    }
    for (key, value) in members {
        match (&*key, value) {
            ("type", _) if !matches!(name, "object" | "tile") => {}
            ("text", Value::String(text)) => own.text = text,
            ("ellipse" | "capsule" | "point", Value::Bool(true)) => {
                own.children.push(element(&key, Map::new()))
            }
            ("polygon" | "polyline", Value::Array(points)) => {
                let points: Vec<_> =
                    points.iter().map(|point| format!("{},{}", point["x"], point["y"])).collect();
                own.children.push(element(
                    &key,
                    Map::from_iter([("points".to_owned(), points.join(" ").into())]),
                ));
            }
            ("tiles", Value::Object(tiles)) => {
                for (id, tile) in tiles {
                    own.children.extend(elements("tile", vec![tile]).map(|mut tile| {
                        tile.attributes.push(("id".to_owned(), id.clone()));
                        tile
                    }));
                }
            }
            ("animation", Value::Array(frames)) => {
                own.children.push(Element {
                    children: elements("frame", frames).collect(),
                    ..element(&key, Map::new())
                });
            }
            ("tiles" | "objects" | "tilesets", Value::Array(items)) => {
                own.children.extend(elements(&key[..key.len() - 1], items))
            }
            (_, Value::Object(members)) => own.children.push(element(&key, members)),
            (_, Value::String(text)) => own.attributes.push((key, text)),
            (_, plain @ (Value::Bool(_) | Value::Number(_))) => {
                own.attributes.push((key, plain.to_string()))
            }
            _ => {}
        }
    }
    own
}

fn elements(name: &str, items: Vec<Value>) -> impl Iterator<Item = Element> {
    items.into_iter().filter_map(move |item| {
        if let Value::Object(members) = item { Some(element(name, members)) } else { None }
    })
}

/// A list, or before 1.2 an object, with the kinds in another.
fn properties(values: Option<Value>, old_kinds: Option<&Value>) -> Properties {
    Properties(match values {
        Some(Value::Array(list)) => list
            .iter()
            .filter_map(|item| {
                Some((item["name"].as_str()?.to_owned(), value(&item["type"], &item["value"])?))
            })
            .collect(),
        Some(Value::Object(members)) => {
            let kind = |name: &str| old_kinds.map_or(&Value::Null, |kinds| &kinds[name]);
            members
                .iter()
                .filter_map(|(name, own)| Some((name.clone(), value(kind(name), own)?)))
                .collect()
        }
        _ => Default::default(),
    })
}

fn value(kind: &Value, own: &Value) -> Option<Property> {
    match own {
        Value::Null => None,
        Value::Bool(flag) => Some(Property::Bool(*flag)),
        Value::Number(number) => number.as_f64().map(Property::Number),
        Value::String(text) => property(kind.as_str().unwrap_or("string"), text),
        Value::Array(items) => Some(Property::List(
            items.iter().filter_map(|item| value(&item["type"], &item["value"])).collect(),
        )),
        Value::Object(members) => {
            let members = members
                .iter()
                .filter_map(|(name, own)| Some((name.clone(), value(&Value::Null, own)?)));
            Some(Property::Group(Properties(members.collect())))
        }
    }
}

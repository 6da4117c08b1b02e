//! Tiled's XML as elements.

use koma_assets::{AssetFile, DecodeError};
use roxmltree::{Document, Node, ParsingOptions};

use super::element::{Element, parse};
use super::values::property;
use crate::{Properties, Property};

pub(super) fn read(file: &AssetFile) -> Result<Element, DecodeError> {
    let text = file.text()?;
    file.admit_xml(&text)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    element(file, Document::parse_with_options(text.trim_start(), options)?.root_element())
}

fn element(file: &AssetFile, node: Node<'_, '_>) -> Result<Element, DecodeError> {
    let attributes = node
        .attributes()
        .map(|attribute| (attribute.name().to_owned(), attribute.value().to_owned()));
    let name = node.tag_name().name();
    let mut own =
        Element { name: name.to_owned(), attributes: attributes.collect(), ..Element::default() };
    let texts = || node.children().filter(Node::is_text).filter_map(|node| node.text());
    if matches!(name, "data" | "chunk" | "text") {
        file.reserve_working(texts().map(|text| text.len() as u64).sum())?;
        own.text = texts().collect();
    }
    file.reserve_working(own.bytes() - own.text.len() as u64)?;
    for child in node.children().filter(Node::is_element) {
        match child.tag_name().name() {
            "properties" => {
                file.reserve_working(
                    child.descendants().count() as u64 * 256 + child.range().len() as u64,
                )?;
                own.properties.0.extend(properties(child).0);
            }
            "tile" if matches!(name, "data" | "chunk") => {
                own.ids.push(child.attribute("gid").and_then(parse).unwrap_or(0))
            }
            _ => own.children.push(element(file, child)?),
        }
    }
    Ok(own)
}

fn properties(list: Node<'_, '_>) -> Properties {
    let each = list.children().filter(|node| node.has_tag_name("property"));
    Properties(
        each.filter_map(|node| Some((node.attribute("name")?.to_owned(), value(node)?))).collect(),
    )
}

fn value(node: Node<'_, '_>) -> Option<Property> {
    match node.attribute("type").unwrap_or("string") {
        "class" => {
            let members = node.children().find(|node| node.has_tag_name("properties"));
            Some(Property::Group(members.map(properties).unwrap_or_default()))
        }
        "list" => Some(Property::List(
            node.children().filter(|node| node.has_tag_name("item")).filter_map(value).collect(),
        )),
        // Text of several lines is the element's own.
        kind => property(kind, node.attribute("value").or(node.text()).unwrap_or_default()),
    }
}

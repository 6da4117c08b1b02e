//! The XML of Starling and Sparrow, which Kenney's packs and Adobe Animate use too.

use std::collections::HashMap;

use koma_assets::{AssetFile, DecodeError};
use koma_math::{Vec2, vec2};
use roxmltree::{Document, Node, ParsingOptions};

use super::pages::{Placed, cut_page, numbered, split_number};
use crate::sheet::SheetData;

pub(super) fn read(file: &AssetFile, text: &str) -> Result<SheetData, DecodeError> {
    file.admit_xml(text)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text.trim_start(), options)?;
    let (root, mut pivots) = (document.root_element(), HashMap::new());
    let elements =
        root.descendants().filter(|node| node.tag_name().name().eq_ignore_ascii_case("SubTexture"));
    let places = elements.map(|element| {
        let name = element.attribute("name").unwrap_or_default();
        let mut placed =
            placed(element).map_err(|problem| format!("its frame \"{name}\" {problem}"))?;
        // Animate gives the pivot in the first frame of each animation alone.
        let pivot = pivots.entry(split_number(name).0).or_default();
        *pivot = placed.pivot.or(*pivot);
        (placed.name, placed.pivot) = (name.to_owned(), *pivot);
        Ok(placed)
    });
    let places = places.collect::<Result<Vec<_>, String>>()?;
    if places.is_empty() {
        return Err("it is XML with no SubTexture; export it for Starling or Sparrow".into());
    }
    let frames = cut_page(file, (root.attribute("imagePath").unwrap_or_default(), true), places)?;
    Ok(SheetData { animations: numbered(&frames), frames, ..SheetData::default() })
}

fn placed(element: Node<'_, '_>) -> Result<Placed, String> {
    let number = |key: &str| {
        let text = element.attribute(key).map(str::trim).filter(|text| !text.is_empty());
        let parse = |text: &str| {
            text.parse()
                .ok()
                .filter(|number: &f32| number.abs() < 1e7)
                .ok_or_else(|| format!("has {key}=\"{text:.20}\", which is not a number"))
        };
        text.map(parse).transpose()
    };
    let pair = |x: &str, y: &str| {
        let (x, y) = (number(x)?, number(y)?);
        Ok::<_, String>(x.or(y).map(|_| vec2(x.unwrap_or(0.0), y.unwrap_or(0.0))))
    };
    let stored = pair("width", "height")?
        .or(pair("w", "h")?)
        .ok_or("has no width or height")?
        .max(Vec2::ZERO);
    let is_turned = element
        .attribute("rotated")
        .is_some_and(|text| text == "1" || text.eq_ignore_ascii_case("true"));
    let size = if is_turned { vec2(stored.y, stored.x) } else { stored };
    let full_size = pair("frameWidth", "frameHeight")?.filter(|size| size.min_element() > 0.0);
    Ok(Placed {
        corner: pair("x", "y")?.unwrap_or_default(),
        size,
        turns: is_turned.into(),
        offset: full_size.and(pair("frameX", "frameY")?).map_or(Vec2::ZERO, |corner| -corner),
        full_size: full_size.unwrap_or(size),
        pivot: pair("pivotX", "pivotY")?,
        ..Placed::default()
    })
}

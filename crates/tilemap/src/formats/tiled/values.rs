//! Tiled's plain values as Koma's.

use koma_gfx::Blend;
use koma_math::{IVec2, Rect, Vec2, vec2};

use super::element::{Element, color, parse};
use crate::grid::Layout;
use crate::{Grid, Outline, Property, Stagger};

pub(super) fn extent(map: &Element) -> [IVec2; 2] {
    [IVec2::ZERO, map.pair(["width", "height"], 0.0).as_ivec2().max(IVec2::ONE) - 1]
}

pub(super) fn grid(map: &Element) -> Result<Grid, String> {
    let size = map.pair(["tilewidth", "tileheight"], 0.0);
    let stagger =
        match (map.get("staggeraxis") == Some("x"), map.get("staggerindex") == Some("even")) {
            (false, false) => Stagger::OddRows,
            (false, true) => Stagger::EvenRows,
            (true, false) => Stagger::OddColumns,
            (true, true) => Stagger::EvenColumns,
        };
    // Tiled rounds a staggered cell down to even sides.
    let even = (size / 2.0).floor() * 2.0;
    match map.get("orientation").unwrap_or("orthogonal") {
        _ if size.min_element() <= 0.0 => Err("its tiles have no size".to_owned()),
        "orthogonal" | "oblique" => Ok(Grid::orthogonal(size)),
        "isometric" => {
            Ok(Grid::new(Layout::Isometric((map.number("height", 0.0) - 1.0) * size.x / 2.0), size))
        }
        "staggered" => Ok(Grid::staggered(even, stagger)),
        "hexagonal" => Ok(Grid::hexagonal(even, stagger, map.number("hexsidelength", 0.0))),
        other => Err(format!("it has the unknown orientation \"{other:.20}\"")),
    }
}

/// `None` for one that Koma does not have.
pub(super) fn blend(mode: &str) -> Option<Blend> {
    Some(match mode {
        "" | "normal" => Blend::Alpha,
        "add" => Blend::Add,
        "multiply" => Blend::Multiply,
        "screen" => Blend::Screen,
        "darken" => Blend::Darken,
        "lighten" => Blend::Lighten,
        _ => return None,
    })
}

/// `None` for one that was added and left unset.
pub(super) fn property(kind: &str, text: &str) -> Option<Property> {
    match kind {
        "bool" => Some(Property::Bool(!matches!(text, "" | "0" | "false"))),
        "int" | "float" | "object" => parse(text).map(Property::Number),
        "color" => color(text).map(Property::Color),
        _ => Some(Property::Text(text.to_owned())),
    }
}

/// An object's size, and its shape from its position before any turn.
pub(super) fn outline(object: &Element) -> (Vec2, Outline) {
    let size = object.pair(["width", "height"], 0.0);
    let shapes = object.children.iter().filter_map(|shape| {
        let points = shape.get("points").unwrap_or_default().split_whitespace();
        let points = points.filter_map(|point| {
            point.split_once(',').and_then(|(x, y)| Some(vec2(parse(x)?, parse(y)?)))
        });
        Some(match &*shape.name {
            "ellipse" => (size, Outline::rounded(size, size / 2.0)),
            "capsule" => (size, Outline::rounded(size, Vec2::splat(size.min_element() / 2.0))),
            "polygon" | "polyline" => (
                Vec2::ZERO,
                Outline {
                    points: points.filter(|point| point.is_finite()).collect(),
                    is_closed: shape.name == "polygon",
                },
            ),
            "point" => (Vec2::ZERO, Outline { points: vec![Vec2::ZERO], is_closed: false }),
            _ => return None,
        })
    });
    // One made from a template has that one's shape, and then its own.
    { shapes }.next_back().unwrap_or_else(|| (size, Outline::rect(Rect::from((Vec2::ZERO, size)))))
}

/// The point of a tile object that sits on its position.
pub(super) fn anchor(alignment: &str, layout: Layout) -> Vec2 {
    match alignment {
        "topleft" => vec2(0.0, 0.0),
        "top" => vec2(0.5, 0.0),
        "topright" => vec2(1.0, 0.0),
        "left" => vec2(0.0, 0.5),
        "center" => vec2(0.5, 0.5),
        "right" => vec2(1.0, 0.5),
        "bottomleft" => vec2(0.0, 1.0),
        "bottom" => vec2(0.5, 1.0),
        "bottomright" => vec2(1.0, 1.0),
        _ => vec2(if matches!(layout, Layout::Isometric(_)) { 0.5 } else { 0.0 }, 1.0),
    }
}

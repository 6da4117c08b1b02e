//! The `tiled` crate's plain values as Koma's.

use crate::Outline;
use crate::grid::Layout;
use crate::{Grid, Properties, Property, Stagger};
use koma_math::{Color, IVec2, Rect, Vec2, vec2};
use tiled::{ObjectAlignment, ObjectShape, Orientation, PropertyValue, StaggerAxis, StaggerIndex};

pub(super) fn extent(map: &tiled::Map) -> [IVec2; 2] {
    [IVec2::ZERO, vec2(map.width as f32, map.height as f32).as_ivec2().max(IVec2::ONE) - 1]
}

pub(super) fn grid(map: &tiled::Map) -> Result<Grid, &'static str> {
    let size = vec2(map.tile_width as f32, map.tile_height as f32);
    let stagger = match (map.stagger_axis, map.stagger_index) {
        (StaggerAxis::Y, StaggerIndex::Odd) => Stagger::OddRows,
        (StaggerAxis::Y, StaggerIndex::Even) => Stagger::EvenRows,
        (StaggerAxis::X, StaggerIndex::Odd) => Stagger::OddColumns,
        (StaggerAxis::X, StaggerIndex::Even) => Stagger::EvenColumns,
    };
    // Tiled rounds a staggered cell down to even sides.
    let even = (size / 2.0).floor() * 2.0;
    match map.orientation {
        _ if size.min_element() == 0.0 => Err("its tiles have no size"),
        Orientation::Orthogonal => Ok(Grid::orthogonal(size)),
        Orientation::Isometric => {
            Ok(Grid::new(Layout::Isometric((map.height as f32 - 1.0) * size.x / 2.0), size))
        }
        Orientation::Staggered => Ok(Grid::staggered(even, stagger)),
        Orientation::Hexagonal => {
            Ok(Grid::hexagonal(even, stagger, map.hex_side_length.unwrap_or(0) as f32))
        }
        Orientation::Oblique => Err("it is oblique, which is not supported"),
    }
}

pub(super) fn color(color: tiled::Color) -> Color {
    Color::rgba8(color.red, color.green, color.blue, color.alpha)
}

pub(super) fn properties(source: &tiled::Properties) -> Properties {
    Properties(source.iter().map(|(name, value)| (name.clone(), property(value))).collect())
}

fn property(value: &PropertyValue) -> Property {
    match value {
        PropertyValue::BoolValue(value) => Property::Bool(*value),
        PropertyValue::FloatValue(value) => Property::Number((*value).into()),
        PropertyValue::IntValue(value) => Property::Number((*value).into()),
        PropertyValue::ObjectValue(id) => Property::Number((*id).into()),
        PropertyValue::ColorValue(value) => Property::Color(color(*value)),
        PropertyValue::StringValue(text) | PropertyValue::FileValue(text) => {
            Property::Text(text.clone())
        }
        PropertyValue::ListValue(values) => Property::List(values.iter().map(property).collect()),
        PropertyValue::ClassValue { properties: members, .. } => {
            Property::Group(properties(members))
        }
    }
}

/// An object's size, and its shape from its position before any turn.
pub(super) fn outline(shape: &ObjectShape) -> (Vec2, Outline) {
    let line = |points: &[(f32, f32)], is_closed| {
        (
            Vec2::ZERO,
            Outline { points: points.iter().map(|&point| point.into()).collect(), is_closed },
        )
    };
    match *shape {
        ObjectShape::Rect { width, height } | ObjectShape::Text { width, height, .. } => {
            (vec2(width, height), Outline::rect(Rect::new(0.0, 0.0, width, height)))
        }
        ObjectShape::Ellipse { width, height } => {
            (vec2(width, height), Outline::rounded(vec2(width, height), vec2(width, height) / 2.0))
        }
        ObjectShape::Capsule { width, height } => (
            vec2(width, height),
            Outline::rounded(vec2(width, height), Vec2::splat(width.min(height) / 2.0)),
        ),
        ObjectShape::Polyline { ref points } => line(points, false),
        ObjectShape::Polygon { ref points } => line(points, true),
        ObjectShape::Point(..) => line(&[(0.0, 0.0)], false),
    }
}

/// The point of a tile object that sits on its position.
pub(super) fn anchor(alignment: ObjectAlignment, layout: Layout) -> Vec2 {
    match alignment {
        ObjectAlignment::TopLeft => vec2(0.0, 0.0),
        ObjectAlignment::Top => vec2(0.5, 0.0),
        ObjectAlignment::TopRight => vec2(1.0, 0.0),
        ObjectAlignment::Left => vec2(0.0, 0.5),
        ObjectAlignment::Center => vec2(0.5, 0.5),
        ObjectAlignment::Right => vec2(1.0, 0.5),
        ObjectAlignment::Bottom => vec2(0.5, 1.0),
        ObjectAlignment::Unspecified if matches!(layout, Layout::Isometric(_)) => vec2(0.5, 1.0),
        ObjectAlignment::Unspecified | ObjectAlignment::BottomLeft => vec2(0.0, 1.0),
        ObjectAlignment::BottomRight => vec2(1.0, 1.0),
    }
}

//! Objects, and the templates that they are made from.

use std::rc::Rc;

use koma_assets::{AssetError, DecodeError};
use koma_gfx::{Align, VAlign};
use koma_math::{Color, Rect, Vec2, vec2};

use super::Reader;
use super::element::Element;
use super::tileset::{Numbering, Tileset};
use super::values::{anchor, outline};
use crate::grid::Layout;
use crate::object::TextStyle;
use crate::{MapObject, Outline, Tile};

#[derive(Default)]
pub(super) struct Template {
    object: Element,
    numbering: Numbering,
}

impl Reader<'_, '_> {
    pub(super) fn object(&mut self, own: &Element) -> Result<MapObject, DecodeError> {
        let template = own.get("template").map(|path| self.template(path)).transpose()?;
        let merged = template.as_ref().map(|template| merge(&template.object, own));
        let source = merged.as_ref().unwrap_or(own);
        self.builder.charge(2 * size_of::<MapObject>() as u64 + source.bytes())?;

        // On an isometric map, Tiled measures along the two diagonals, in cell heights.
        let (layout, cell) = (self.grid.layout, self.grid.cell_size());
        let project = |point: Vec2| match layout {
            Layout::Isometric(_) => {
                vec2(point.x - point.y, point.x + point.y) * cell / (2.0 * cell.y)
            }
            _ => point,
        };
        let top = if let Layout::Isometric(shift) = layout {
            Vec2::X * (shift + cell.x / 2.0)
        } else {
            Vec2::ZERO
        };
        let (size, shape) = outline(source);
        let mut object = MapObject {
            id: own.whole("id").unwrap_or(0),
            name: source.string("name"),
            class: own.class().or(source.class()).unwrap_or_default().to_owned(),
            position: top + project(own.pair(["x", "y"], 0.0)),
            rotation: source.number("rotation", 0.0).to_radians(),
            visible: source.flag("visible", true),
            alpha: source.number("opacity", 1.0),
            properties: source.properties.clone(),
            area: (Vec2::ZERO, size).into(),
            outline: shape.map(project),
            ..MapObject::default()
        };
        if let Some(text) = source.all("text").next_back() {
            self.file.warn(
                "text",
                "text objects are drawn in the default font, with no bold, italics or lines",
            );
            (object.text, object.text_style) = (Some(text.text.clone()), text_style(text));
        }
        let numbering = template
            .as_ref()
            .filter(|_| own.get("gid").is_none())
            .map_or(self.numbering, |template| &template.numbering);
        if let Some(id) = source.whole("gid").filter(|&id| id != 0) {
            match numbering
                .find(id)
                .map_err(|failure| format!("its object {}: {failure}", object.id))?
            {
                Ok((tile, tileset)) => self.show_tile(&mut object, tile, tileset)?,
                Err(stale) => self.file.warn(
                    "object",
                    format_args!("its object {} shows nothing: {stale}", object.id),
                ),
            }
        }
        object.outline =
            object.outline.map(|point| Vec2::from_angle(object.rotation).rotate(point));
        Ok(object)
    }

    fn show_tile(
        &self,
        object: &mut MapObject,
        tile: Tile,
        tileset: &Tileset,
    ) -> Result<(), DecodeError> {
        let (kind, size) = (&self.builder.map.kinds[tile.index()], object.area.size());
        let size = Vec2::select(size.cmpeq(Vec2::ZERO), kind.size, size);
        let scale = if tileset.keeps_aspect {
            Vec2::splat((size / kind.size).min_element())
        } else {
            size / kind.size
        };
        let frame = Rect::from((
            kind.offset * scale - size * anchor(&tileset.object_alignment, self.grid.layout),
            size,
        ));
        object.area = if tileset.keeps_aspect {
            Rect::from_center(frame.center(), kind.size * scale)
        } else {
            frame
        };
        (object.tile, object.outline) = (Some(tile), Outline::rect(frame));
        self.builder.charge(kind.class.len() as u64 + kind.properties.bytes())?;
        if object.class.is_empty() {
            object.class = kind.class.clone();
        }
        let own = std::mem::replace(&mut object.properties, kind.properties.clone());
        object.properties.0.extend(own.0);
        Ok(())
    }

    fn template(&mut self, path: &str) -> Result<Rc<Template>, DecodeError> {
        if let Some(known) = self.templates.get(path) {
            return Ok(known.clone());
        }
        let template = match self.file.open_moved(path) {
            Ok(file) => {
                let root = Element::read(&file)
                    .map_err(|error| format!("its template \"{path}\": {error}"))?;
                let numbering = Numbering::read(
                    self.builder,
                    self.shared,
                    (&file, &root),
                    self.grid.cell_size(),
                )?;
                Template {
                    object: root
                        .children
                        .into_iter()
                        .find(|child| child.name == "object")
                        .unwrap_or_default(),
                    numbering,
                }
            }
            Err(error @ AssetError::TooLarge { .. }) => return Err(error.into()),
            Err(error) => {
                self.file.warn(path, format_args!("its objects lack a template: {error}"));
                Template::default()
            }
        };
        Ok(self.templates.entry(path.to_owned()).or_insert(Rc::new(template)).clone())
    }
}

/// The first of two equal attributes counts, and the last of two shapes.
fn merge(template: &Element, own: &Element) -> Element {
    let mut merged = template.clone();
    let is_set = |(key, value): &&(String, String)| !(key == "name" && value.is_empty());
    merged.attributes.splice(..0, own.attributes.iter().filter(is_set).cloned());
    merged.children.extend(own.children.iter().cloned());
    merged.properties.0.extend(own.properties.0.clone());
    merged
}

fn text_style(text: &Element) -> TextStyle {
    TextStyle {
        size: text.number("pixelsize", 16.0),
        color: text.color("color").unwrap_or(Color::BLACK),
        wraps: text.flag("wrap", false),
        align: match text.get("halign") {
            Some("center") => Align::Center,
            Some("right") => Align::Right,
            Some("justify") => Align::Justify,
            _ => Align::Left,
        },
        valign: match text.get("valign") {
            Some("center") => VAlign::Middle,
            Some("bottom") => VAlign::Bottom,
            _ => VAlign::Top,
        },
    }
}

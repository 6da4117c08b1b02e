//! LDtk's projects. Each level is a group of layers, at its place in the world.

mod entities;
mod layers;
mod schema;

use std::collections::HashMap;

use koma_assets::DecodeError;
use koma_math::{Rect, UVec2, Vec2, vec2};
use serde_json::Value;

use self::schema::{
    EntityDefinition, Field, IntValue, LayerDefinition, Level, Project, Tileset, World,
};
use super::Builder;
use crate::picture::Backdrop;
use crate::{Grid, MapLayer, Properties, Property, Tile, TileKind, TileMap};

struct Reader<'a> {
    builder: Builder<'a>,
    /// By their ids.
    layers: HashMap<i64, &'a LayerDefinition>,
    tilesets: HashMap<i64, &'a Tileset>,
    entities: HashMap<i64, &'a EntityDefinition>,
    /// By layer and value.
    values: HashMap<(i64, u32), &'a IntValue>,
    /// Enum tags and custom data, by tileset and tile.
    notes: HashMap<(i64, u64), Properties>,
    /// `None` for one that is left out.
    tiles: HashMap<Source, Option<Tile>>,
}

/// What makes a kind of tile. For a value of an IntGrid it is the layer and the value, with no size.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Source {
    tileset: i64,
    corner: UVec2,
    size: UVec2,
    /// The bits of the kind's offset.
    offset: [u32; 2],
}

pub(super) fn read(builder: Builder<'_>) -> Result<TileMap, DecodeError> {
    let project: Project = builder.file.json()?;
    let (layers, tilesets) = (project.defs.layers.iter(), project.defs.tilesets.iter());
    let values = layers.clone().flat_map(|layer| {
        layer
            .int_grid_values
            .iter()
            .zip(1..)
            .map(|(known, place)| ((layer.uid, known.value.unwrap_or(place)), known))
    });
    let mut reader = Reader {
        notes: notes(&builder, &project.defs.tilesets)?,
        builder,
        values: values.collect(),
        layers: layers.map(|layer| (layer.uid, layer)).collect(),
        tilesets: tilesets.map(|tileset| (tileset.uid, tileset)).collect(),
        entities: project.defs.entities.iter().map(|entity| (entity.uid, entity)).collect(),
        tiles: HashMap::new(),
    };
    let (first, mut corners) =
        (World { world_layout: project.world_layout, levels: project.levels }, Vec::new());
    for world in [first].into_iter().chain(project.worlds) {
        let (mut next, mut levels) = (Vec2::ZERO, Vec::new());
        for level in world.levels {
            // A linear world gives no places, only an order.
            let corner = match world.world_layout.as_deref() {
                Some("LinearHorizontal") => next * Vec2::X,
                Some("LinearVertical") => next * Vec2::Y,
                _ => vec2(level.world_x, level.world_y),
            };
            next += vec2(level.px_wid, level.px_hei);
            corners.extend([corner, corner + vec2(level.px_wid, level.px_hei)]);
            levels.push((corner, level));
        }
        levels.sort_by_key(|(_, level)| level.world_depth);
        for (corner, mut level) in levels {
            if let Some(path) = level.external_rel_path.take() {
                level = (reader.builder.file.open(&path)?.json())
                    .map_err(|error| format!("its level \"{path}\": {error}"))?;
            }
            reader
                .add_level(&level, corner)
                .map_err(|error| format!("its level \"{}\": {error}", level.identifier))?;
        }
    }
    let background = project.bg_color.and_then(|color| color.parse().ok());
    Ok(TileMap { area: Rect::from_points(corners), background, ..reader.builder.finish() })
}

fn notes(
    builder: &Builder<'_>,
    tilesets: &[Tileset],
) -> Result<HashMap<(i64, u64), Properties>, DecodeError> {
    let mut notes = HashMap::<_, Properties>::new();
    for tileset in tilesets {
        let tags = tileset.enum_tags.iter().flat_map(|tag| {
            let ids = tag["tileIds"].as_array().into_iter().flatten();
            ids.map(|id| (id, tag["enumValueId"].as_str().unwrap_or_default(), &Value::Bool(true)))
        });
        let data = tileset.custom_data.iter().map(|data| (&data["tileId"], "data", &data["data"]));
        for (id, name, value) in tags.chain(data) {
            let Some((id, value)) = id.as_u64().zip(property(value, false)) else { continue };
            builder.file.reserve_working(768 + name.len() as u64)?;
            notes.entry((tileset.uid, id)).or_default().set(name, value);
        }
    }
    Ok(notes)
}

fn properties(fields: &[Field]) -> Properties {
    Properties(
        fields
            .iter()
            .filter_map(|field| {
                Some((field.name.clone(), property(&field.value, field.kind.contains("Color"))?))
            })
            .collect(),
    )
}

fn property(value: &Value, is_color: bool) -> Option<Property> {
    Some(match value {
        Value::Null => return None,
        Value::Bool(value) => Property::Bool(*value),
        Value::Number(number) => Property::Number(number.as_f64()?),
        Value::String(text) => text
            .parse()
            .ok()
            .filter(|_| is_color && text.starts_with('#'))
            .map_or_else(|| Property::Text(text.clone()), Property::Color),
        Value::Array(values) => {
            Property::List(values.iter().filter_map(|value| property(value, is_color)).collect())
        }
        Value::Object(members) => Property::Group(Properties(
            members
                .iter()
                .filter_map(|(name, value)| Some((name.clone(), property(value, false)?)))
                .collect(),
        )),
    })
}

impl Reader<'_> {
    fn add_level(&mut self, level: &Level, corner: Vec2) -> Result<(), DecodeError> {
        let group = MapLayer {
            offset: corner,
            depth: level.world_depth,
            background: level.background.as_ref().and_then(|color| color.parse().ok()),
            parallax_origin: corner + vec2(level.px_wid, level.px_hei) / 2.0,
            properties: properties(&level.field_instances),
            image: self.backdrop(level),
            ..MapLayer::new(&level.identifier, Grid::orthogonal(1.0), None)
        };
        let parent = self.builder.map.layers.len();
        self.builder.add_layer(group)?;
        // LDtk lists them from the front.
        level
            .layer_instances
            .iter()
            .flatten()
            .rev()
            .try_for_each(|layer| self.add_layer(layer, parent))
    }

    /// It is often a sketch that was never shipped, so the level does without one that is missing.
    fn backdrop(&mut self, level: &Level) -> Option<Backdrop> {
        let (file, path, size) =
            (self.builder.file, level.bg_rel_path.as_ref()?, vec2(level.px_wid, level.px_hei));
        let warn = |error| {
            file.warn(
                path,
                format_args!("its level \"{}\" has no background: {error}", level.identifier),
            )
        };
        let texture = self.builder.texture(file, path, None).map_err(warn).ok()?;
        if level.bg_pos.as_deref() == Some("Repeat") {
            let pivot = vec2(level.bg_pivot_x.unwrap_or(0.5), level.bg_pivot_y.unwrap_or(0.5));
            let place = (((size - texture.size()) * pivot).floor(), texture.size()).into();
            return Some(Backdrop {
                texture,
                place,
                repeats: [true; 2],
                within: Some((Vec2::ZERO, size).into()),
            });
        }
        let placed = level.backdrop.as_ref()?;
        let crop = Rect::from(placed.crop_rect);
        let place = (placed.top_left_px, crop.size() * placed.scale).into();
        Some(Backdrop { texture: texture.region(crop), place, repeats: [false; 2], within: None })
    }

    fn tile(&mut self, source: Source, id: u32) -> Result<Option<Tile>, DecodeError> {
        if let Some(&known) = self.tiles.get(&source) {
            return Ok(known);
        }
        let (file, tileset) = (self.builder.file, self.tilesets.get(&source.tileset).copied());
        let name = tileset
            .map_or_else(|| source.tileset.to_string(), |tileset| tileset.identifier.clone());
        let texture = tileset
            .and_then(|tileset| tileset.rel_path.as_ref())
            .map(|path| self.builder.texture(file, path, None));
        let area = Rect::from((source.corner.as_vec2(), source.size.as_vec2()));
        let seen = texture
            .transpose()?
            .map(|texture| (area.intersection((Vec2::ZERO, texture.size())), texture));
        let tile = match seen {
            // The last row and column of a tileset may be cut short.
            Some((Some(seen), texture)) if !seen.is_empty() => {
                Some(self.builder.add_kind(TileKind {
                    properties:
                        self.notes.get(&(source.tileset, id.into())).cloned().unwrap_or_default(),
                    offset: Vec2::from(source.offset.map(f32::from_bits))
                        + Vec2::Y * (seen.height - area.height),
                    tileset: name,
                    id,
                    ..TileKind::new(&texture.region(seen), seen.size())
                })?)
            }
            stale => {
                let why =
                    if stale.is_some() { "lies outside its image" } else { "has no image file" };
                file.warn(
                    &name,
                    format_args!(
                        "a tile at {} of the tileset \"{name}\" {why}, and is left out",
                        source.corner
                    ),
                );
                file.reserve_working(128).map(|()| None)?
            }
        };
        Ok(*self.tiles.entry(source).or_insert(tile))
    }
}

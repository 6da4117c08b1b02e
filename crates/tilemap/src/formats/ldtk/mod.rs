//! LDtk's projects. Each level is a group of layers, at its place in the world.

mod schema;

use std::collections::HashMap;

use koma_assets::{DecodeError, Image};
use koma_gfx::Texture;
use koma_math::{Color, IVec2, Rect, UVec2, Vec2, ivec2, vec2};
use serde_json::Value;

use self::schema::{
    Definitions, Entity, EntityTile, Field, Layer, LayerDefinition, Level, Project,
};
use super::{Builder, cut};
use crate::object::Outline;
use crate::{Grid, MapLayer, MapObject, Properties, Property, Tile, TileKind, TileMap};

struct Reader<'a> {
    builder: Builder<'a>,
    definitions: &'a Definitions,
    /// By tileset, corner and size; or for an IntGrid by layer and value, with no size.
    tiles: HashMap<(i64, UVec2, UVec2), Tile>,
}

pub(super) fn read(builder: Builder<'_>, text: &str) -> Result<TileMap, DecodeError> {
    let project: Project = serde_json::from_str(text)?;
    let (mut reader, mut corners) =
        (Reader { builder, definitions: &project.defs, tiles: HashMap::new() }, Vec::new());
    for world in [project.world].into_iter().chain(project.worlds) {
        let mut next = Vec2::ZERO;
        for mut level in world.levels {
            if let Some(path) = level.external_rel_path.take() {
                let text = reader.builder.file.open(&path)?.text();
                level = text
                    .and_then(|text| Ok(serde_json::from_str(&text)?))
                    .map_err(|error| format!("its level \"{path}\": {error}"))?;
            }
            // A linear world gives no places, only an order.
            let size = vec2(level.px_wid, level.px_hei);
            let corner = match world.world_layout.as_deref() {
                Some("LinearHorizontal") => next * Vec2::X,
                Some("LinearVertical") => next * Vec2::Y,
                _ => vec2(level.world_x, level.world_y),
            };
            next += size;
            corners.extend([corner, corner + size]);
            reader
                .add_level(&level, corner)
                .map_err(|error| format!("its level \"{}\": {error}", level.identifier))?;
        }
    }
    let background = project.bg_color.and_then(|color| color.parse().ok());
    Ok(TileMap { area: Rect::from_points(corners), background, ..reader.builder.map })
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
        let mut group = MapLayer {
            offset: corner,
            properties: properties(&level.field_instances),
            ..MapLayer::new(&level.identifier, Grid::orthogonal(1.0), None)
        };
        if let Some((path, backdrop)) = level.bg_rel_path.as_ref().zip(level.backdrop.as_ref()) {
            let crop = Rect::from(backdrop.crop_rect);
            group.image = Some((
                self.builder.texture(path, None)?.region(crop),
                (backdrop.top_left_px, crop.size() * backdrop.scale).into(),
                [false; 2],
            ));
        }
        let parent = self.builder.map.layers.len();
        self.builder.map.layers.push(group);
        // LDtk lists them from the front.
        level
            .layer_instances
            .iter()
            .flatten()
            .rev()
            .try_for_each(|layer| self.add_layer(layer, parent))
    }

    fn add_layer(&mut self, source: &Layer, parent: usize) -> Result<(), DecodeError> {
        let definition = self
            .definitions
            .layers
            .iter()
            .find(|layer| layer.uid == source.layer_def_uid)
            .ok_or_else(|| format!("the layer \"{}\" has no definition", source.name))?;
        let (side, parallax) = (
            i32::from(source.cell_size.get()),
            1.0 - vec2(definition.parallax_factor_x, definition.parallax_factor_y),
        );
        if definition.parallax_scaling && parallax != Vec2::ONE {
            self.builder
                .warn(format_args!("the layer \"{}\" is not scaled by its parallax", source.name));
        }
        let blank = MapLayer {
            visible: source.visible,
            alpha: source.opacity,
            offset: vec2(source.offset_x, source.offset_y),
            parallax,
            extent: Some([
                IVec2::ZERO,
                ivec2(source.columns.into(), source.rows.into()).max(IVec2::ONE) - 1,
            ]),
            ..MapLayer::new(&source.name, Grid::orthogonal(side as f32), Some(parent))
        };

        // The first layer of this name has the values, so that collision and paths use them.
        let mut layers = vec![MapLayer {
            visible: source.visible && (source.int_grid_csv.is_empty() || source.tileset.is_none()),
            ..blank.clone()
        }];
        for (&value, index) in source.int_grid_csv.iter().zip(0..).filter(|(value, _)| **value != 0)
        {
            let (tile, columns) = (
                self.value_tile(definition, &source.name, value, side)?,
                i32::from(source.columns.max(1)),
            );
            self.builder.set_tile(&mut layers[0], ivec2(index % columns, index / columns), tile)?;
        }
        layers[0].objects = source
            .entity_instances
            .iter()
            .map(|entity| self.entity(entity))
            .collect::<Result<_, _>>()?;

        // Tiles that are stacked, nudged or faded go on further layers of the same name.
        let mut heights = HashMap::new();
        for placed in source.auto_layer_tiles.iter().chain(&source.grid_tiles) {
            let tile = self
                .tile(source.tileset.unwrap_or(-1), placed.src, None, placed.t)?
                .flipped(placed.f & 1 != 0, placed.f & 2 != 0, false);
            let (cell, nudge) = (
                placed.px.div_euclid(IVec2::splat(side)),
                placed.px.rem_euclid(IVec2::splat(side)),
            );
            let (offset, alpha) =
                (blank.offset + nudge.as_vec2(), blank.alpha * placed.a.unwrap_or(1.0));
            let lowest =
                heights.entry(cell).or_insert(usize::from(!source.int_grid_csv.is_empty()));
            let index = (*lowest..layers.len())
                .find(|&index| (layers[index].offset, layers[index].alpha) == (offset, alpha))
                .unwrap_or_else(|| {
                    layers.push(MapLayer { offset, alpha, ..blank.clone() });
                    layers.len() - 1
                });
            *lowest = index + 1;
            self.builder.set_tile(&mut layers[index], cell, tile)?;
        }
        self.builder.map.layers.extend(layers);
        Ok(())
    }

    fn value_tile(
        &mut self,
        definition: &LayerDefinition,
        layer: &str,
        value: u32,
        side: i32,
    ) -> Result<Tile, DecodeError> {
        let key = (definition.uid, UVec2::splat(value), UVec2::ZERO);
        if !self.tiles.contains_key(&key) {
            let known =
                definition.int_grid_values.iter().find(|known| known.value == value).ok_or_else(
                    || format!("the layer \"{layer}\" has the unknown value {value}"),
                )?;
            let kind = TileKind::new(
                &Texture::new(Image::new(1, 1, known.color.parse::<Color>()?)?),
                side as f32,
            );
            let tile = self.builder.add_kind(TileKind {
                tileset: layer.to_owned(),
                id: value,
                class: known.identifier.clone().unwrap_or_default(),
                ..kind
            })?;
            self.tiles.insert(key, tile);
        }
        Ok(self.tiles[&key])
    }

    fn tile(
        &mut self,
        uid: i64,
        corner: UVec2,
        size: Option<UVec2>,
        id: u32,
    ) -> Result<Tile, DecodeError> {
        let tileset = self
            .definitions
            .tilesets
            .iter()
            .find(|tileset| tileset.uid == uid)
            .ok_or_else(|| format!("the tileset {uid} is missing"))?;
        let (name, key) = (
            &tileset.identifier,
            (uid, corner, size.unwrap_or(UVec2::splat(tileset.tile_grid_size))),
        );
        if !self.tiles.contains_key(&key) {
            let path = tileset
                .rel_path
                .as_ref()
                .ok_or_else(|| format!("the tileset \"{name}\" has no image file"))?;
            let texture = cut(
                &self.builder.texture(path, None)?,
                (corner.as_vec2(), key.2.as_vec2()).into(),
                name,
            )?;
            let mut kind =
                TileKind { tileset: name.clone(), id, ..TileKind::new(&texture, key.2.as_vec2()) };
            for tag in tileset
                .enum_tags
                .iter()
                .filter(|tag| tag["tileIds"].as_array().is_some_and(|ids| ids.contains(&id.into())))
            {
                kind.properties
                    .set(tag["enumValueId"].as_str().unwrap_or_default(), Property::Bool(true));
            }
            let data = tileset
                .custom_data
                .iter()
                .find(|data| data["tileId"] == id)
                .and_then(|data| property(&data["data"], false));
            kind.properties.0.extend(data.map(|data| ("data".to_owned(), data)));
            self.tiles.insert(key, self.builder.add_kind(kind)?);
        }
        Ok(self.tiles[&key])
    }

    fn entity(&mut self, entity: &Entity) -> Result<MapObject, DecodeError> {
        let size = vec2(entity.width, entity.height);
        let area = Rect::from((-entity.pivot * size, size));
        // LDtk's built-in icons are for the editor alone, and have no file.
        let has_file = |shown: &&EntityTile| {
            self.definitions
                .tilesets
                .iter()
                .any(|tileset| tileset.uid == shown.tileset_uid && tileset.rel_path.is_some())
        };
        let shown = entity.tile.as_ref().filter(has_file);
        let tile = shown
            .map(|shown| {
                self.tile(
                    shown.tileset_uid,
                    (shown.x, shown.y).into(),
                    Some((shown.w, shown.h).into()),
                    u32::MAX,
                )
            })
            .transpose()?;
        Ok(MapObject {
            name: entity.iid.clone(),
            class: entity.class.clone(),
            position: entity.px,
            visible: true,
            alpha: 1.0,
            tile,
            properties: properties(&entity.field_instances),
            area,
            outline: Outline::rect(area),
            ..MapObject::default()
        })
    }
}

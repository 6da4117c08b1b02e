//! LDtk's projects. Each level is a group of layers, at its place in the world.

mod schema;

use std::collections::HashMap;

use koma_assets::{DecodeError, Image};
use koma_gfx::Texture;
use koma_math::{Color, IVec2, Rect, UVec2, Vec2, ivec2, vec2};
use serde_json::Value;

use self::schema::{
    Entity, EntityTile, Field, IntValue, Layer, LayerDefinition, Level, Project, Tileset, World,
};
use super::{Builder, cut};
use crate::Outline;
use crate::{Grid, MapLayer, MapObject, Properties, Property, Tile, TileKind, TileMap};

struct Reader<'a> {
    builder: Builder<'a>,
    /// By their ids.
    layers: HashMap<i64, &'a LayerDefinition>,
    tilesets: HashMap<i64, &'a Tileset>,
    /// By layer and value.
    values: HashMap<(i64, u32), &'a IntValue>,
    /// Enum tags and custom data, by tileset and tile.
    notes: HashMap<(i64, u64), Properties>,
    /// By tileset, corner and size; or for an IntGrid by layer and value, with no size.
    tiles: HashMap<(i64, UVec2, UVec2), Tile>,
}

pub(super) fn read(builder: Builder<'_>) -> Result<TileMap, DecodeError> {
    let project: Project = builder.file.json()?;
    let (layers, tilesets) = (project.defs.layers.iter(), project.defs.tilesets.iter());
    let values = layers.clone().flat_map(|layer| {
        layer.int_grid_values.iter().map(|known| ((layer.uid, known.value), known))
    });
    let mut reader = Reader {
        notes: notes(&builder, &project.defs.tilesets)?,
        builder,
        values: values.collect(),
        layers: layers.map(|layer| (layer.uid, layer)).collect(),
        tilesets: tilesets.map(|tileset| (tileset.uid, tileset)).collect(),
        tiles: HashMap::new(),
    };
    let (first, mut corners) =
        (World { world_layout: project.world_layout, levels: project.levels }, Vec::new());
    for world in [first].into_iter().chain(project.worlds) {
        let mut next = Vec2::ZERO;
        for mut level in world.levels {
            if let Some(path) = level.external_rel_path.take() {
                level = (reader.builder.file.open(&path)?.json())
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
        let count = 1 + level.layer_instances.as_ref().map_or(0, Vec::len);
        self.builder.charge((2 * size_of::<MapLayer>() * count) as u64)?;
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
        let definition = *(self.layers.get(&source.layer_def_uid))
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
        let look = |offset: Vec2, alpha: f32| offset.extend(alpha).to_array().map(f32::to_bits);
        let (mut heights, mut alike) =
            (HashMap::new(), HashMap::from([(look(blank.offset, blank.alpha), vec![0])]));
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
            let indices = alike.entry(look(offset, alpha)).or_default();
            let index = match indices.get(indices.partition_point(|index| index < lowest)) {
                Some(&index) => index,
                None => {
                    self.builder.charge((4 * size_of::<MapLayer>() + source.name.len()) as u64)?;
                    layers.push(MapLayer { offset, alpha, ..blank.clone() });
                    *indices.push_mut(layers.len() - 1)
                }
            };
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
            let known = (self.values.get(&(definition.uid, value)))
                .ok_or_else(|| format!("the layer \"{layer}\" has the unknown value {value}"))?;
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
        let tileset =
            *self.tilesets.get(&uid).ok_or_else(|| format!("the tileset {uid} is missing"))?;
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
            let properties = self.notes.get(&(uid, id.into())).cloned().unwrap_or_default();
            let kind = TileKind {
                tileset: name.clone(),
                id,
                properties,
                ..TileKind::new(&texture, key.2.as_vec2())
            };
            self.tiles.insert(key, self.builder.add_kind(kind)?);
        }
        Ok(self.tiles[&key])
    }

    fn entity(&mut self, entity: &Entity) -> Result<MapObject, DecodeError> {
        let size = vec2(entity.width, entity.height);
        let area = Rect::from((-entity.pivot * size, size));
        // LDtk's built-in icons are for the editor alone, and have no file.
        let has_file = |shown: &&EntityTile| {
            self.tilesets.get(&shown.tileset_uid).is_some_and(|tileset| tileset.rel_path.is_some())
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
        let properties = properties(&entity.field_instances);
        self.builder.charge(2 * size_of::<MapObject>() as u64 + properties.bytes())?;
        Ok(MapObject {
            name: entity.iid.clone(),
            class: entity.class.clone(),
            position: entity.px,
            visible: true,
            alpha: 1.0,
            tile,
            properties,
            area,
            outline: Outline::rect(area),
            ..MapObject::default()
        })
    }
}

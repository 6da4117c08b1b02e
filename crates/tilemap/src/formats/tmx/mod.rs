//! Tiled's maps.

mod tiles;
mod values;
mod xml;

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use koma_assets::DecodeError;
use koma_gfx::{Blend, Texture};
use koma_math::{Color, Rect, Vec2, vec2};
use roxmltree::Node;
use tiled::{LayerType, ObjectShape, Orientation, RenderOrder, Tileset};

use self::values::{anchor, color, extent, grid, outline, properties};
use super::{Builder, cut, kind_bytes};
use crate::Outline;
use crate::grid::Layout;
use crate::{Grid, MapLayer, MapObject, Tile, TileKind, TileMap};

type TilesById = Rc<HashMap<u32, Tile>>;

struct Reader<'a> {
    builder: Builder<'a>,
    source: &'a tiled::Map,
    grid: Grid,
    /// By the tileset's file and name.
    tilesets: HashMap<(PathBuf, String), TilesById>,
    /// The map's own tilesets, each with its first global id and its name, in order of that id.
    listed: Vec<(u32, &'a str, TilesById)>,
    cells_left: u64,
}

pub(super) fn read(builder: Builder<'_>) -> Result<TileMap, DecodeError> {
    let (file, text) = (builder.file, builder.file.text()?);
    let document = xml::parse(file, &text)?;
    let source = tiled::Loader::with_reader(xml::Reader { file, map: &document })
        .load_tmx_map(xml::MAP)
        .map_err(|error| match error {
            tiled::Error::ResourceLoadingError { path, err } if path.ends_with(xml::MAP) => {
                err.to_string()
            }
            other => other.to_string(),
        })?;
    let mut reader = Reader {
        builder,
        source: &source,
        grid: grid(&source)?,
        tilesets: HashMap::new(),
        listed: Vec::new(),
        cells_left: file.size_limit() / 4,
    };
    let root = document.root_element();
    let elements = root.children().filter(|node| node.has_tag_name("tileset"));
    for (tileset, element) in source.tilesets().iter().zip(elements) {
        let first = element.attribute("firstgid").and_then(|first| first.parse().ok()).unwrap_or(1);
        let tiles = reader.add_tileset(tileset)?;
        reader.listed.push((first, &tileset.name, tiles));
    }
    reader.listed.sort_by_key(|(first, ..)| *first);
    reader.add_layers(source.layers(), root, None)?;

    let mut map = reader.builder.map;
    // As Tiled does it: an infinite map is whole blocks of 16, and a moved layer makes room for itself.
    let filled = map
        .layers
        .iter()
        .filter(|_| source.infinite())
        .filter_map(|layer| layer.cells.extent())
        .map(|[first, last]| [first & !15, last | 15]);
    let area = reader
        .grid
        .bounds(filled.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or(extent(&source)));
    let offsets = map
        .layers
        .iter()
        .map(|layer| map.offset(layer))
        .flat_map(|offset| [offset.floor(), offset.ceil()])
        .chain([Vec2::ZERO]);
    map.area = Rect::from_points(offsets.flat_map(|offset| area.translate(offset).corners()));
    let order = if source.orientation == Orientation::Orthogonal {
        source.render_order
    } else {
        RenderOrder::RightDown
    };
    map.backward = [
        matches!(order, RenderOrder::LeftDown | RenderOrder::LeftUp),
        matches!(order, RenderOrder::RightUp | RenderOrder::LeftUp),
    ];
    (map.background, map.properties) =
        (source.background_color.map(color), properties(&source.properties));
    map.parallax_origin = vec2(source.parallax_origin_x, source.parallax_origin_y);
    Ok(map)
}

impl Reader<'_> {
    fn texture(&mut self, image: &tiled::Image) -> Result<Texture, DecodeError> {
        self.builder.texture(
            &image.source.to_string_lossy(),
            image.transparent_colour.map(|key| [key.red, key.green, key.blue]),
        )
    }

    fn add_tileset(&mut self, tileset: &Tileset) -> Result<TilesById, DecodeError> {
        let (name, first, mut described) =
            (&tileset.name, self.builder.map.kinds.len(), tileset.tiles().collect::<Vec<_>>());
        described.sort_by_key(|(id, _)| *id);
        if let Some(image) = &tileset.image {
            let (texture, size) = (self.texture(image)?, (tileset.tile_width, tileset.tile_height));
            let most = texture.size().element_product() / (size.0 as f32 * size.1 as f32).max(1.0);
            self.builder.charge(most as u64 * kind_bytes(name))?;
            self.builder.map.add_tileset(name, &texture, size, tileset.margin, tileset.spacing)?;
        }
        for (id, tile) in described.iter().filter(|_| tileset.image.is_none()) {
            let Some(image) = &tile.image else { continue };
            let texture = self.texture(image)?;
            let area = tile.image_rect.map(|area| {
                Rect::new(area.x as f32, area.y as f32, area.width as f32, area.height as f32)
            });
            let area =
                area.filter(|area| !area.is_empty()).unwrap_or((Vec2::ZERO, texture.size()).into());
            self.builder.add_kind(TileKind {
                tileset: name.clone(),
                id: *id,
                ..TileKind::new(&cut(&texture, area, name)?, area.size())
            })?;
        }

        let kinds = &mut self.builder.map.kinds[first..];
        let tiles: HashMap<_, _> =
            kinds.iter().zip(first..).map(|(kind, index)| (kind.id, Tile::new(index))).collect();
        for kind in kinds {
            let mut scale = Vec2::ONE;
            if tileset.tile_render_size == tiled::TileRenderSize::Grid {
                scale = self.grid.cell_size() / kind.size;
                scale = if tileset.fill_mode == tiled::FillMode::Stretch {
                    scale
                } else {
                    Vec2::splat(scale.min_element())
                };
                kind.offset = (self.grid.cell_size() - kind.size * scale) * vec2(0.5, -0.5);
            }
            (kind.size, kind.offset) = (
                kind.size * scale,
                kind.offset + vec2(tileset.offset_x as f32, tileset.offset_y as f32) * scale,
            );
            let Some(tile) = tileset.get_tile(kind.id) else { continue };
            (kind.class, kind.properties) = (tile.user_type.clone(), properties(&tile.properties));
            for frame in tile.animation.iter().flatten() {
                kind.frames.push((
                    *tiles.get(&frame.tile_id).ok_or_else(|| missing(frame.tile_id, name))?,
                    frame.duration as f32 / 1000.0,
                ));
            }
            for object in tile.collision.iter().flat_map(|layer| layer.object_data()) {
                let turn = Vec2::from_angle(object.rotation.to_radians());
                kind.outlines.push(
                    outline(&object.shape)
                        .1
                        .map(|point| (turn.rotate(point) + vec2(object.x, object.y)) * scale),
                );
            }
            // A map may list one tileset any number of times.
            let points: usize = kind.outlines.iter().map(|outline| 8 + outline.points.len()).sum();
            let lists = (kind.frames.len() + points) * 16 + kind.class.len();
            self.builder.file.reserve(lists as u64 + kind.properties.bytes())?;
        }
        let tiles = Rc::new(tiles);
        self.tilesets.insert((tileset.source.clone(), name.clone()), tiles.clone());
        Ok(tiles)
    }

    /// A template may bring a tileset that the map does not list.
    fn tiles_of(&mut self, tileset: &Tileset) -> Result<&HashMap<u32, Tile>, DecodeError> {
        let key = (tileset.source.clone(), tileset.name.clone());
        if !self.tilesets.contains_key(&key) {
            self.add_tileset(tileset)?;
        }
        Ok(&self.tilesets[&key])
    }

    /// `holder` is the element of the map or group that has them.
    fn add_layers<'m>(
        &mut self,
        layers: impl Iterator<Item = tiled::Layer<'m>>,
        holder: Node<'_, '_>,
        parent: Option<usize>,
    ) -> Result<(), DecodeError> {
        let elements = holder.children().filter(|node| {
            matches!(node.tag_name().name(), "layer" | "objectgroup" | "imagelayer" | "group")
        });
        layers.zip(elements).try_for_each(|(layer, element)| self.add_layer(layer, element, parent))
    }

    fn add_layer(
        &mut self,
        source: tiled::Layer<'_>,
        element: Node<'_, '_>,
        parent: Option<usize>,
    ) -> Result<(), DecodeError> {
        let blend = match &*source.blend_mode {
            "" | "normal" => Blend::Alpha,
            "add" => Blend::Add,
            "multiply" => Blend::Multiply,
            "screen" => Blend::Screen,
            "darken" => Blend::Darken,
            "lighten" => Blend::Lighten,
            other => {
                return Err(format!(
                    "its layer \"{}\" has the blend mode {other}, which is not supported",
                    source.name
                )
                .into());
            }
        };
        let mut layer = MapLayer {
            class: source.user_type.clone(),
            visible: source.visible,
            alpha: source.opacity,
            tint: source.tint_color.map_or(Color::WHITE, color),
            offset: vec2(source.offset_x, source.offset_y),
            parallax: vec2(source.parallax_x, source.parallax_y),
            blend: parent
                .map(|parent| self.builder.map.layers[parent].blend)
                .filter(|_| blend == Blend::Alpha)
                .unwrap_or(blend),
            properties: properties(&source.properties),
            extent: (!self.source.infinite()).then(|| extent(self.source)),
            ..MapLayer::new(&source.name, self.grid, parent)
        };
        match source.layer_type() {
            LayerType::Tiles(_) => self
                .fill(&mut layer, element)
                .map_err(|error| format!("its layer \"{}\": {error}", source.name))?,
            LayerType::Objects(objects) => {
                layer.objects = objects
                    .objects()
                    .map(|object| self.object(object))
                    .collect::<Result<_, _>>()?;
                if objects.draw_order == tiled::DrawOrder::TopDown {
                    layer.objects.sort_by(|a, b| a.position.y.total_cmp(&b.position.y));
                }
            }
            LayerType::Image(image) => {
                let texture = image.image.as_ref().map(|image| self.texture(image)).transpose()?;
                layer.image = texture.map(|texture| {
                    (
                        texture.clone(),
                        (Vec2::ZERO, texture.size()).into(),
                        [image.repeat_x, image.repeat_y],
                    )
                });
            }
            LayerType::Group(group) => {
                let index = self.builder.map.layers.len();
                self.builder.map.layers.push(layer);
                return self.add_layers(group.layers(), element, Some(index));
            }
        }
        self.builder.map.layers.push(layer);
        Ok(())
    }

    fn fill(&mut self, layer: &mut MapLayer, element: Node<'_, '_>) -> Result<(), DecodeError> {
        tiles::read(element, self.source.infinite(), &mut self.cells_left, |cell, bits| {
            let ([flip_x, flip_y, transpose], id) =
                ([31, 30, 29].map(|bit| bits >> bit & 1 == 1), bits << 3 >> 3);
            let earlier = self.listed.partition_point(|(first, ..)| *first <= id);
            let Some((first, name, tiles)) = self.listed[..earlier].last().filter(|_| id != 0)
            else {
                return Ok(());
            };
            let tile = tiles.get(&(id - first)).ok_or_else(|| missing(id - first, name))?;
            self.builder.set_tile(layer, cell, tile.flipped(flip_x, flip_y, transpose))
        })
    }

    fn object(&mut self, source: tiled::Object<'_>) -> Result<MapObject, DecodeError> {
        // On an isometric map, Tiled measures along the two diagonals, in cell heights.
        let (layout, cell) = (self.grid.layout, self.grid.cell_size());
        let project = |point: Vec2| {
            if let Layout::Isometric(_) = layout {
                vec2(point.x - point.y, point.x + point.y) * cell / (2.0 * cell.y)
            } else {
                point
            }
        };
        let top = if let Layout::Isometric(shift) = layout {
            Vec2::X * (shift + cell.x / 2.0)
        } else {
            Vec2::ZERO
        };
        let (size, shape) = outline(&source.shape);
        let mut object = MapObject {
            id: source.id(),
            name: source.name.clone(),
            class: source.user_type.clone(),
            position: top + project(vec2(source.x, source.y)),
            rotation: source.rotation.to_radians(),
            visible: source.visible,
            alpha: source.opacity,
            properties: properties(&source.properties),
            area: (Vec2::ZERO, size).into(),
            outline: shape.map(project),
            ..MapObject::default()
        };
        if let ObjectShape::Text { text, pixel_size, color: ink, .. } = &source.shape {
            self.builder.warn("text objects are drawn in the default font, from their top left");
            (object.text, object.text_style) =
                (Some(text.clone()), (*pixel_size as f32, color(*ink)));
        }
        if let Some(shown) = source.get_tile() {
            let tileset = shown.get_tileset();
            let tile = *self
                .tiles_of(tileset)?
                .get(&shown.id())
                .ok_or_else(|| missing(shown.id(), &tileset.name))?;
            let kind = &self.builder.map.kinds[tile.index()];
            let size = if size == Vec2::ZERO { kind.size } else { size };
            object.area = (
                kind.offset * size / kind.size - size * anchor(tileset.object_alignment, layout),
                size,
            )
                .into();
            (object.tile, object.outline) = (
                Some(tile.flipped(shown.flip_h, shown.flip_v, shown.flip_d)),
                Outline::rect(object.area),
            );
            self.builder.charge(kind.class.len() as u64 + kind.properties.bytes())?;
            object.class = if object.class.is_empty() { kind.class.clone() } else { object.class };
            object.properties.0 =
                kind.properties.0.clone().into_iter().chain(object.properties.0).collect();
        }
        object.outline =
            object.outline.map(|point| Vec2::from_angle(object.rotation).rotate(point));
        Ok(object)
    }
}

fn missing(id: u32, tileset: &str) -> String {
    format!("tile {id} is not in the tileset \"{tileset}\", or lies outside its image")
}

//! Tilesets, and what the numbers in a map or a template stand for.

use std::collections::HashMap;
use std::rc::Rc;

use koma_assets::{AssetError, AssetFile, DecodeError, Image};
use koma_gfx::Texture;
use koma_math::{Rect, Vec2, vec2};

use super::element::{Element, color};
use super::tiles::base64;
use super::values::outline;
use crate::formats::{Builder, kind_bytes};
use crate::{Tile, TileKind};

/// A global id has these above its number: flips in x and y, transposing, and a third of a turn.
const FLAG_BITS: u32 = 4;

#[derive(Default)]
pub(super) struct Tileset {
    name: String,
    tiles: HashMap<u32, Tile>,
    /// Why a tile has no picture, or with no id why none has. That matters only once it is used.
    failures: HashMap<Option<u32>, String>,
    pub(super) object_alignment: String,
    pub(super) keeps_aspect: bool,
}

/// Each with its first global id, in order of that.
#[derive(Default)]
pub(super) struct Numbering(Vec<(u32, Rc<Tileset>)>);

/// Those that are files of their own, by path and by the size of the map's cells.
pub(super) type Shared = HashMap<(String, [u32; 2]), Rc<Tileset>>;

impl Numbering {
    /// Reads the tilesets that a map or a template lists.
    pub(super) fn read(
        builder: &mut Builder<'_>,
        shared: &mut Shared,
        (file, holder): (&AssetFile, &Element),
        cell: Vec2,
    ) -> Result<Self, DecodeError> {
        let mut listed = Vec::new();
        for element in holder.all("tileset") {
            let tileset = match element.get("source") {
                None => Rc::new(Tileset::read(builder, (file, element), cell)?),
                Some(path) => {
                    let key = (file.path_of(path), cell.to_array().map(f32::to_bits));
                    if !shared.contains_key(&key) {
                        shared.insert(
                            key.clone(),
                            Rc::new(Tileset::open(builder, file, path, cell)?),
                        );
                    }
                    shared[&key].clone()
                }
            };
            listed.push((element.whole("firstgid").unwrap_or(1), tileset));
        }
        listed.sort_by_key(|(first, _)| *first);
        Ok(Self(listed))
    }

    /// The tile for a global id, or why it is left out. It is an error if its picture could not be read.
    pub(super) fn find(&self, id: u32) -> Result<Result<(Tile, &Tileset), String>, String> {
        let ([flip_x, flip_y, transpose, third], id) =
            ([31, 30, 29, 28].map(|bit| id >> bit & 1 == 1), id << FLAG_BITS >> FLAG_BITS);
        let Some((first, tileset)) =
            self.0[..self.0.partition_point(|(first, _)| *first <= id)].last()
        else {
            return Ok(Err(format!("tile {id} is in no tileset")));
        };
        let id = id - first;
        match (
            tileset.tiles.get(&id),
            [Some(id), None].iter().find_map(|key| tileset.failures.get(key)),
        ) {
            (Some(tile), _) => {
                Ok(Ok((tile.flipped(flip_x, flip_y, transpose).with_third_turn(third), tileset)))
            }
            (None, Some(failure)) => Err(failure.clone()),
            (None, None) => {
                Ok(Err(format!("tile {id} is not in the tileset \"{}\"", tileset.name)))
            }
        }
    }
}

impl Tileset {
    fn open(
        builder: &mut Builder<'_>,
        holder: &AssetFile,
        path: &str,
        cell: Vec2,
    ) -> Result<Self, DecodeError> {
        let mut missing = Self { name: path.to_owned(), ..Self::default() };
        if path.starts_with(":/") || path.starts_with("qrc:") {
            // Its tiles are the editor's own marks, and are left out as stale ones are.
            return Ok(missing);
        }
        let file = match holder.open_moved(path) {
            Ok(file) => file,
            Err(error @ AssetError::TooLarge { .. }) => return Err(error.into()),
            Err(error) => {
                builder.defer_warning(path, &error);
                missing.failures.insert(None, error.to_string());
                return Ok(missing);
            }
        };
        let element =
            Element::read(&file).map_err(|error| format!("its tileset \"{path}\": {error}"))?;
        Self::read(builder, (&file, &element), cell)
    }

    fn read(
        builder: &mut Builder<'_>,
        (file, element): (&AssetFile, &Element),
        cell: Vec2,
    ) -> Result<Self, DecodeError> {
        let (name, first) = (element.string("name"), builder.map.kinds.len());
        let keeps_aspect = element.get("fillmode") == Some("preserve-aspect-fit");
        let mut tileset = Self {
            name,
            keeps_aspect,
            object_alignment: element.string("objectalignment"),
            ..Self::default()
        };
        let mut described: Vec<_> =
            element.all("tile").map(|tile| (tile.whole("id").unwrap_or(0), tile)).collect();
        described.sort_by_key(|(id, _)| *id);
        described.dedup_by_key(|(id, _)| *id);
        if let Some(texture) = element
            .child("image")
            .and_then(|image| tileset.picture(builder, (file, image), None).transpose())
        {
            tileset.cut(builder, element, &texture?, cell)?;
        }
        for &(id, tile) in described.iter().filter(|_| element.child("image").is_none()) {
            let Some(image) = tile.child("image") else { continue };
            let Some(texture) = tileset.picture(builder, (file, image), Some(id))? else {
                continue;
            };
            let (whole, part) = (
                Rect::from((Vec2::ZERO, texture.size())),
                (tile.pair(["x", "y"], 0.0), tile.pair(["width", "height"], 0.0)),
            );
            let area = whole.intersection(part).filter(|area| !area.is_empty()).unwrap_or(whole);
            builder.add_kind(TileKind {
                tileset: tileset.name.clone(),
                id,
                ..TileKind::new(&texture.region(area), area.size())
            })?;
        }
        let kinds = builder.map.kinds[first..].iter().zip(first..);
        tileset.tiles = kinds.map(|(kind, index)| (kind.id, Tile::new(index))).collect();

        let offset =
            element.child("tileoffset").map_or(Vec2::ZERO, |offset| offset.pair(["x", "y"], 0.0));
        for index in first..builder.map.kinds.len() {
            let (kind, mut scale) = (&mut builder.map.kinds[index], Vec2::ONE);
            if element.get("tilerendersize") == Some("grid") {
                scale = cell / kind.size;
                scale = if keeps_aspect { Vec2::splat(scale.min_element()) } else { scale };
                kind.offset = (cell - kind.size * scale) * vec2(0.5, -0.5);
            }
            (kind.size, kind.offset) = (kind.size * scale, kind.offset + offset * scale);
            if let Ok(place) = described.binary_search_by_key(&kind.id, |(id, _)| *id) {
                // A map may list one tileset any number of times.
                file.reserve(tileset.describe(file, kind, described[place].1, scale))?;
            }
        }
        Ok(tileset)
    }

    /// `None` if it cannot be read, which is noted for the tile that it belongs to, or for all.
    fn picture(
        &mut self,
        builder: &mut Builder<'_>,
        (file, image): (&AssetFile, &Element),
        tile: Option<u32>,
    ) -> Result<Option<Texture>, DecodeError> {
        match picture(builder, file, image) {
            Err(error) if error.to_string().contains("set_size_limit") => Err(error),
            Err(error) => {
                builder.defer_warning(&self.name, &error);
                self.failures.insert(tile, error.to_string());
                Ok(None)
            }
            Ok(texture) => Ok(Some(texture)),
        }
    }

    fn cut(
        &self,
        builder: &mut Builder<'_>,
        element: &Element,
        texture: &Texture,
        cell: Vec2,
    ) -> Result<(), DecodeError> {
        let size = vec2(element.number("tilewidth", cell.x), element.number("tileheight", cell.y))
            .max(Vec2::ONE);
        let [margin, spacing] = ["margin", "spacing"].map(|key| element.whole(key).unwrap_or(0));
        builder
            .charge((texture.size() / size).element_product() as u64 * kind_bytes(&self.name))?;
        builder.map.add_tileset(&self.name, texture, size.as_uvec2(), margin, spacing)?;
        let columns = ((texture.size().x - margin as f32 + spacing as f32)
            / (size.x + spacing as f32))
            .floor();
        if ![0.0, columns].contains(&element.number("columns", 0.0)) {
            let what = format_args!(
                "the image of the tileset \"{}\" has changed its width; open the map in Tiled to renumber the tiles",
                self.name
            );
            builder.file.warn(&self.name, what);
        }
        Ok(())
    }

    /// Returns the bytes that it added.
    fn describe(&self, file: &AssetFile, kind: &mut TileKind, tile: &Element, scale: Vec2) -> u64 {
        (kind.class, kind.properties) =
            (tile.class().unwrap_or_default().to_owned(), tile.properties.clone());
        for frame in tile.all("animation").flat_map(|animation| animation.all("frame")) {
            let id = frame.whole("tileid").unwrap_or(0);
            match self.tiles.get(&id) {
                Some(&shown) => {
                    kind.frames.push((shown, frame.number("duration", 0.0).max(0.0) / 1000.0))
                }
                None => file.warn(
                    "frame",
                    format_args!(
                        "tile {} of the tileset \"{}\" has the frame {id}, which is not in it",
                        kind.id, self.name
                    ),
                ),
            }
        }
        for object in tile.all("objectgroup").flat_map(|group| group.all("object")) {
            let (turn, corner) = (
                Vec2::from_angle(object.number("rotation", 0.0).to_radians()),
                object.pair(["x", "y"], 0.0),
            );
            kind.outlines
                .push(outline(object).1.map(|point| (turn.rotate(point) + corner) * scale));
        }
        let points: usize = kind.outlines.iter().map(|outline| 8 + outline.points.len()).sum();
        ((kind.frames.len() + points) * 16 + kind.class.len()) as u64 + kind.properties.bytes()
    }
}

/// The picture of an `image` element, which is a file or is written into it.
pub(super) fn picture(
    builder: &mut Builder<'_>,
    file: &AssetFile,
    image: &Element,
) -> Result<Texture, DecodeError> {
    // This colour alone may lack its `#`.
    let key = image
        .get("trans")
        .and_then(|key| color(&format!("#{}", key.trim_start_matches('#'))))
        .map(|key| key.to_rgba8())
        .map(|[r, g, b, _]| [r, g, b]);
    match (image.get("source").filter(|path| !path.is_empty()), image.child("data")) {
        (Some(path), _) => builder.texture(file, path, key),
        (None, Some(data)) => {
            Ok(crate::formats::keyed(Image::decode_within(&base64(&data.text)?, file)?, key))
        }
        (None, None) => Err("it has an image with no source".into()),
    }
}

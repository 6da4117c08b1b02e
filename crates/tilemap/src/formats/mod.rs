//! The files that a map loads from.

mod ldtk;
mod tiled;

use std::collections::HashMap;

use koma_assets::{AssetFile, Decode, DecodeError, Image};
use koma_gfx::Texture;
use koma_math::IVec2;
use serde::de::IgnoredAny;

use crate::{MapLayer, Tile, TileKind, TileMap};

impl Decode for TileMap {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        const UNKNOWN: &str = "it is not a map from Tiled or LDtk";
        let builder = Builder {
            file,
            map: Self::new(),
            textures: HashMap::new(),
            cells_left: file.size_limit() / 4,
            unused: Vec::new(),
        };
        match file.first_sign() {
            Some(b'<') => tiled::read(builder),
            Some(b'{' | b'/') => match file.json()? {
                Signs { defs: Some(_), .. } => ldtk::read(builder),
                Signs { tilewidth: Some(_), .. } => tiled::read(builder),
                Signs { maps, patterns, .. } if maps.or(patterns).is_some() => {
                    tiled::world::read(builder)
                }
                _ => Err(UNKNOWN.into()),
            },
            _ => Err(UNKNOWN.into()),
        }
    }
}

#[derive(serde::Deserialize)]
struct Signs {
    defs: Option<IgnoredAny>,
    tilewidth: Option<IgnoredAny>,
    maps: Option<IgnoredAny>,
    patterns: Option<IgnoredAny>,
}

/// A map being read, within the size limit.
struct Builder<'a> {
    file: &'a AssetFile,
    map: TileMap,
    textures: HashMap<(String, Option<[u8; 3]>), Texture>,
    /// Bounds the time, which empty cells take too.
    cells_left: u64,
    /// What is missing, by topic. If the map turns out to use it, that is an error instead.
    unused: Vec<(String, String)>,
}

impl Builder<'_> {
    fn charge(&self, bytes: u64) -> Result<(), DecodeError> {
        Ok(self.file.reserve(bytes)?)
    }

    /// `file` names it, and `key` is a colour that stands for transparency.
    fn texture(
        &mut self,
        file: &AssetFile,
        path: &str,
        key: Option<[u8; 3]>,
    ) -> Result<Texture, DecodeError> {
        let name = (file.path_of(path), key);
        if let Some(texture) = self.textures.get(&name) {
            return Ok(texture.clone());
        }
        let texture = keyed(file.picture(path, false)?, key);
        Ok(self.textures.entry(name).or_insert(texture).clone())
    }

    fn add_layer(&mut self, layer: MapLayer) -> Result<(), DecodeError> {
        self.charge(
            (2 * size_of::<MapLayer>() + layer.name.len()) as u64 + layer.properties.bytes(),
        )?;
        self.map.layers.push(layer);
        Ok(())
    }

    fn add_kind(&mut self, kind: TileKind) -> Result<Tile, DecodeError> {
        self.charge(kind_bytes(&kind.tileset) + kind.class.len() as u64 + kind.properties.bytes())
            .map(|()| self.map.add_kind(kind))
    }

    fn set_tile(
        &mut self,
        layer: &mut MapLayer,
        cell: IVec2,
        tile: Tile,
    ) -> Result<(), DecodeError> {
        let before = layer.cells.bytes();
        layer.set_tile(cell, tile);
        self.charge(layer.cells.bytes() - before)
    }

    fn defer_warning(&mut self, topic: &str, missing: &dyn std::fmt::Display) {
        if self.unused.len() < 32 {
            self.unused.push((
                topic.to_owned(),
                format!("it is loaded without something that it lists: {missing}"),
            ));
        }
    }

    fn finish(self) -> TileMap {
        self.unused.iter().for_each(|(topic, what)| self.file.warn(topic, what));
        self.map
    }
}

fn keyed(mut image: Image, key: Option<[u8; 3]>) -> Texture {
    if let Some(key) = key {
        image
            .rgba_mut()
            .chunks_mut(4)
            .filter(|pixel| pixel[..3] == key)
            .for_each(|pixel| pixel[3] = 0);
    }
    Texture::new(image)
}

/// What a kind takes, with its name, its place in an index, and the spare room of its list.
fn kind_bytes(tileset: &str) -> u64 {
    (2 * size_of::<TileKind>() + tileset.len() + 64) as u64
}

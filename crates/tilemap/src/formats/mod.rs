//! The files that a map loads from.

mod ldtk;
mod tmx;

use std::collections::HashMap;

use koma_assets::{AssetFile, Decode, DecodeError, Image};
use koma_gfx::Texture;
use koma_math::{IVec2, Rect};

use crate::{MapLayer, Tile, TileKind, TileMap};

impl Decode for TileMap {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let builder = Builder { file, map: Self::new(), textures: HashMap::new() };
        match file.bytes().iter().find(|byte| byte.is_ascii_graphic()) {
            Some(b'<') => tmx::read(builder),
            Some(b'{') if file.json::<Signs>()?.tiledversion.is_some() => {
                Err("it is Tiled's JSON, which is not supported; save it as .tmx".into())
            }
            Some(b'{') => ldtk::read(builder),
            _ => Err("it is not a map from Tiled or LDtk".into()),
        }
    }
}

#[derive(serde::Deserialize)]
struct Signs {
    tiledversion: Option<serde::de::IgnoredAny>,
}

/// A map being read, within the size limit.
struct Builder<'a> {
    file: &'a AssetFile,
    map: TileMap,
    textures: HashMap<(String, Option<[u8; 3]>), Texture>,
}

impl Builder<'_> {
    fn charge(&self, bytes: u64) -> Result<(), DecodeError> {
        Ok(self.file.reserve(bytes)?)
    }

    /// `key` is a colour that stands for transparency.
    fn texture(&mut self, path: &str, key: Option<[u8; 3]>) -> Result<Texture, DecodeError> {
        if let Some(texture) = self.textures.get(&(path.to_owned(), key)) {
            return Ok(texture.clone());
        }
        let mut image = <Image as Decode>::decode(&mut self.file.open(path)?)
            .map_err(|error| format!("its image \"{path}\": {error}"))?;
        if let Some(key) = key {
            image
                .rgba_mut()
                .chunks_mut(4)
                .filter(|pixel| pixel[..3] == key)
                .for_each(|pixel| pixel[3] = 0);
        }
        Ok(self.textures.entry((path.to_owned(), key)).or_insert(Texture::new(image)).clone())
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

    /// For a detail that the map is still useful without.
    fn warn(&self, what: impl std::fmt::Display) {
        log::warn!(target: "koma::tilemap", "the map \"{}\": {what}", self.file.path());
    }
}

/// What a kind takes, with its name, its place in an index, and the spare room of its list.
fn kind_bytes(tileset: &str) -> u64 {
    (2 * size_of::<TileKind>() + tileset.len() + 64) as u64
}

/// A part of a texture, which must lie within it.
fn cut(texture: &Texture, area: Rect, tileset: &str) -> Result<Texture, String> {
    match area.min().min_element() >= 0.0 && area.max().cmple(texture.size()).all() {
        true => Ok(texture.region(area)),
        false => Err(format!(
            "a tile at {} of the tileset \"{tileset}\" lies outside its image, which measures {}",
            area.min(),
            texture.size()
        )),
    }
}

//! The files that a map loads from.

mod ldtk;
mod tmx;
mod xml;

use std::collections::HashMap;

use koma_assets::{AssetFile, Decode, DecodeError, Image};
use koma_gfx::Texture;
use koma_math::{IVec2, Rect};

use crate::{MapLayer, Tile, TileKind, TileMap};

impl Decode for TileMap {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        let text = file.text()?;
        let builder =
            Builder { file, map: Self::new(), textures: HashMap::new(), room: file.size_limit() };
        match text.trim_start().chars().next() {
            Some('<') => tmx::read(builder),
            Some('{') if text.contains("\"tiledversion\"") => {
                Err("it is Tiled's JSON, which is not supported; save it as .tmx".into())
            }
            Some('{') => ldtk::read(builder, &text),
            _ => Err("it is not a map from Tiled or LDtk".into()),
        }
    }
}

/// A map being read, within the size limit.
struct Builder<'a> {
    file: &'a AssetFile,
    map: TileMap,
    textures: HashMap<(String, Option<[u8; 3]>), Texture>,
    room: u64,
}

impl Builder<'_> {
    fn charge(&mut self, bytes: u64) -> Result<(), DecodeError> {
        self.room = self
            .room
            .checked_sub(bytes)
            .ok_or_else(|| format!("it is past the limit of {} bytes", self.file.size_limit()))?;
        Ok(())
    }

    /// `key` is a colour that stands for transparency.
    fn texture(&mut self, path: &str, key: Option<[u8; 3]>) -> Result<Texture, DecodeError> {
        if let Some(texture) = self.textures.get(&(path.to_owned(), key)) {
            return Ok(texture.clone());
        }
        let mut image = <Image as Decode>::decode(&mut self.file.open(path)?)
            .map_err(|error| format!("its image \"{path}\": {error}"))?;
        self.charge(image.rgba().len() as u64)?;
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
        self.charge((size_of::<TileKind>() + kind.tileset.len()) as u64)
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

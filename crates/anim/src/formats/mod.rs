//! The files that a sheet loads from.

mod aseprite;
mod definition;
mod packed;
mod tags;

use std::fmt;
use std::marker::PhantomData;

use koma_assets::{AssetFile, Decode, DecodeError, Image, ImageFrames};
use koma_gfx::Texture;
use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::Animation;
use crate::sheet::{Frame, SheetData};

impl Decode for SheetData {
    fn decode(file: &mut AssetFile) -> Result<Self, DecodeError> {
        read(file, true)
    }
}

/// A definition may name another sheet, but not another definition, so none can include itself.
fn read(file: &mut AssetFile, may_be_definition: bool) -> Result<SheetData, DecodeError> {
    #[derive(Deserialize)]
    struct Signs {
        format: Option<IgnoredAny>,
        frames: Option<IgnoredAny>,
        textures: Option<IgnoredAny>,
        animations: Option<IgnoredAny>,
    }

    if file.bytes().get(4..6) == Some(&[0xe0, 0xa5])
        || file.has_extension("aseprite")
        || file.has_extension("ase")
    {
        return aseprite::read(file.bytes(), file.size_limit());
    }
    if !file.has_extension("json") {
        let animated = ImageFrames::decode(file)?;
        let frames = animated.frames().iter().zip(0..).map(|((image, _), index)| {
            Frame::whole(format!("{index}"), Texture::new(image.clone()))
        });
        let animation = Animation::new("default", 0..frames.size_hint().0)
            .durations(animated.frames().iter().map(|frame| frame.1));
        return Ok(SheetData {
            frames: frames.collect(),
            animations: vec![animation],
            ..SheetData::default()
        });
    }
    let text = file.text()?;
    match serde_json::from_str(&text)? {
        Signs { frames: Some(_), .. } | Signs { textures: Some(_), .. } => packed::read(file, &text),
        Signs { animations: Some(_), .. } if may_be_definition => definition::read(file, &text),
        Signs { format: Some(_), .. } => packed::read_atlas(file),
        _ => Err("it is not a sheet from Aseprite, TexturePacker or Koma's packer, or a sprite definition".into()),
    }
}

/// Reads the pictures that a sheet names, within the size limit all together.
struct Pictures<'a> {
    file: &'a AssetFile,
    bytes: u64,
}

impl Pictures<'_> {
    fn charge(&mut self, image: Image) -> Result<Image, DecodeError> {
        self.bytes += image.rgba().len() as u64;
        if self.bytes > self.file.size_limit() {
            return Err(format!(
                "its pictures are past the limit of {} bytes",
                self.file.size_limit()
            )
            .into());
        }
        Ok(image)
    }

    fn open(&mut self, path: &str) -> Result<Image, DecodeError> {
        let image = <Image as Decode>::decode(&mut self.file.open(path)?);
        self.charge(image.map_err(|error| format!("its image \"{path}\": {error}"))?)
    }
}

/// A JSON object in the order that it was written, or an array, whose items have no names.
struct Ordered<T>(Vec<(String, T)>);

impl<T> Default for Ordered<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Ordered<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Items<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Items<T> {
            type Value = Vec<(String, T)>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object or an array")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect()
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| items.next_element().transpose())
                    .map(|item| Ok((String::new(), item?)))
                    .collect()
            }
        }

        deserializer.deserialize_any(Items(PhantomData)).map(Self)
    }
}

#[derive(Clone, Copy, Deserialize)]
struct Point {
    x: f32,
    y: f32,
}

impl From<Point> for koma_math::Vec2 {
    fn from(point: Point) -> Self {
        Self::new(point.x, point.y)
    }
}

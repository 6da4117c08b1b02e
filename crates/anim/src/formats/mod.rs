//! The files that a sheet loads from.

mod aseprite;
mod definition;
mod gdx;
mod packed;
mod pages;
mod starling;
mod tags;

use std::fmt;
use std::marker::PhantomData;

use koma_assets::{Aseprite, AssetFile, Decode, DecodeError, ImageFrames};
use koma_gfx::Texture;
use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::Animation;
use crate::sheet::{Frame, SheetData};

/// About what a frame or an animation takes besides pixels, and each step of an animation.
const FRAME_BYTES: u64 = 640;
const STEP_BYTES: u64 = 32;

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
        #[serde(rename = "imageName")]
        image_name: Option<IgnoredAny>,
        grid: Option<IgnoredAny>,
    }

    if Aseprite::is_one(file.bytes()) || file.has_extension("aseprite") || file.has_extension("ase")
    {
        return aseprite::read(file);
    }
    // No picture is text, and the first bytes of one are enough to tell.
    let head = &file.bytes()[..file.bytes().len().min(64)];
    let may_be_text = !head.iter().any(|byte| matches!(byte, 1..=8 | 14..=31))
        || matches!(head, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    let is_json = matches!(file.first_sign(), Some(b'{' | b'/'));
    match (may_be_text && !is_json).then(|| file.text()) {
        Some(Ok(text)) if file.first_sign() == Some(b'<') && !text.contains("<svg") => {
            return starling::read(file, &text);
        }
        Some(Ok(text)) if gdx::is_one(&text) || file.has_extension("atlas") => {
            return gdx::read(file, &text);
        }
        Some(Err(error)) if file.has_extension("xml") || file.has_extension("atlas") => {
            return Err(error);
        }
        _ => {}
    }
    if !(is_json && may_be_text
        || file.has_extension("json") && !file.bytes().starts_with(b"\x89PNG"))
    {
        let (images, seconds): (Vec<_>, Vec<_>) =
            ImageFrames::decode(file)?.into_frames().into_iter().unzip();
        file.reserve_working(images.len() as u64 * FRAME_BYTES)?;
        let frames = images
            .into_iter()
            .zip(0..)
            .map(|(image, index)| Frame::whole(format!("{index}"), Texture::new(image)));
        return Ok(SheetData {
            animations: vec![Animation::new("default", 0..seconds.len()).durations(seconds)],
            frames: frames.collect(),
            ..SheetData::default()
        });
    }
    match file.json()? {
        Signs { frames: Some(_), .. } | Signs { textures: Some(_), .. } => packed::read(file),
        Signs { animations, image_name, grid, .. } if may_be_definition && animations.or(image_name).or(grid).is_some() => definition::read(file),
        Signs { format: Some(_), .. } => packed::read_atlas(file),
        _ => Err("it is not a sheet from Aseprite, TexturePacker or Koma's packer, or a sprite definition".into()),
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

//! Aseprite's own files as sheets.

use koma_assets::{Aseprite, AsepriteSlice, AssetFile, DecodeError};
use koma_gfx::Texture;

use super::FRAME_BYTES;
use super::tags::{self, Direction, Tag};
use crate::Slice;
use crate::sheet::{Frame, SheetData};

pub(super) fn read(file: &AssetFile) -> Result<SheetData, DecodeError> {
    let Aseprite { frames, tags, slices } = Aseprite::read(file)?;
    file.reserve_working(frames.len() as u64 * FRAME_BYTES)?;
    let seconds: Vec<_> = frames.iter().map(|frame| frame.1).collect();
    let tags = tags.into_iter().map(|tag| {
        let direction = match tag.direction {
            1 => Direction::Reverse,
            2 => Direction::Pingpong,
            3 => Direction::PingpongReverse,
            _ => Direction::Forward,
        };
        Tag { name: tag.name, frames: tag.frames, direction, passes: tag.passes }
    });
    let key = |key: AsepriteSlice| (key.frame, Slice::new(key.bounds, key.pivot, key.center));
    let frames = frames.into_iter().enumerate();
    Ok(SheetData {
        frames: frames
            .map(|(index, (image, _))| Frame::whole(index.to_string(), Texture::new(image)))
            .collect(),
        animations: tags::animations(file, tags.collect(), &seconds)?,
        slices: slices
            .into_iter()
            .map(|(name, keys)| (name, keys.into_iter().map(key).collect()))
            .collect(),
        ..SheetData::default()
    })
}

//! Aseprite's own files, flattened as it would export them.
//!
//! The crates for this refuse palettes that Aseprite writes, and get some blend modes wrong.

mod blend;
mod chunks;
mod flatten;

use koma_math::{Rect, Vec2};

use self::chunks::Document;
use self::flatten::Flattener;
use crate::budget::Budget;
use crate::{AssetFile, DecodeError, Image, ImageError};

/// For Koma's other crates: all that a sheet needs of a file.
#[derive(Debug)]
pub struct Aseprite {
    /// Each with its seconds.
    pub frames: Vec<(Image, f32)>,
    /// In the file's order.
    pub tags: Vec<AsepriteTag>,
    /// Each with its name.
    pub slices: Vec<(String, Vec<AsepriteSlice>)>,
}

/// A named run of frames.
#[derive(Debug)]
#[expect(missing_docs, reason = "not part of the API")]
pub struct AsepriteTag {
    pub name: String,
    pub frames: [usize; 2],
    /// Forward, reverse, ping-pong or ping-pong in reverse.
    pub direction: u8,
    pub passes: usize,
}

/// A slice from one frame on. The middle and the pivot are measured from its corner.
#[derive(Debug)]
#[expect(missing_docs, reason = "not part of the API")]
pub struct AsepriteSlice {
    pub frame: usize,
    pub bounds: Rect,
    pub center: Option<Rect>,
    pub pivot: Option<Vec2>,
}

impl Aseprite {
    /// Whether a file starts as one does.
    pub fn is_one(bytes: &[u8]) -> bool {
        bytes.get(4..6) == Some(&[0xe0, 0xa5])
    }

    /// # Errors
    /// If it is damaged, or past the size limit.
    pub fn read(file: &AssetFile) -> Result<Self, DecodeError> {
        let warn = |what: &str| file.warn(what, what);
        Ok(Self::decode(file.bytes(), usize::MAX, &file.budget, &warn)?)
    }

    /// Flattens at most so many frames.
    pub(super) fn decode(
        bytes: &[u8],
        most: usize,
        budget: &Budget,
        warn: &dyn Fn(&str),
    ) -> Result<Self, ImageError> {
        let document = Document::parse(bytes, budget).map_err(ImageError::Damaged)?;
        let ([width, height], count) =
            (document.size.map(u32::from), document.frames.len().min(most));
        let kept = (u64::from(width * height) * 4).max(128) * count as u64;
        budget.keep(kept).map_err(|_| ImageError::TooLarge {
            width,
            height,
            bytes: kept,
            limit: budget.limit,
        })?;
        let mut flattener = Flattener::new(&document, budget, warn);
        let frames = document.frames[..count].iter().enumerate().map(|(index, frame)| {
            let rgba = flattener
                .frame(index)
                .map_err(|error| ImageError::Damaged(format!("frame {}: {error}", index + 1)))?;
            Ok((Image::from_rgba(width, height, rgba)?, f32::from(frame.milliseconds) / 1000.0))
        });
        let frames = frames.collect::<Result<_, ImageError>>()?;
        Ok(Self { frames, tags: document.tags, slices: document.slices })
    }
}

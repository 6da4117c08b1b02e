//! Frames cut from packed pages, whichever tool packed them.

use std::collections::BTreeMap;

use koma_assets::{AssetFile, Decode, DecodeError, Image};
use koma_gfx::Texture;
use koma_math::{Color, Rect, Vec2, vec2};

use super::FRAME_BYTES;
use crate::Animation;
use crate::sheet::{Cut, Frame};

/// Where a frame lies on its page.
#[derive(Default)]
pub(super) struct Placed {
    pub(super) name: String,
    pub(super) corner: Vec2,
    /// Of the pixels that were kept, when upright.
    pub(super) size: Vec2,
    /// How many quarters of a turn clockwise it is stored at.
    pub(super) turns: u8,
    /// Where those pixels go within the whole frame.
    pub(super) offset: Vec2,
    pub(super) full_size: Vec2,
    pub(super) pivot: Option<Vec2>,
}

impl Placed {
    fn stored(&self) -> Rect {
        (self.corner, if self.turns % 2 == 1 { vec2(self.size.y, self.size.x) } else { self.size })
            .into()
    }

    fn fits(&self, page: &Image) -> bool {
        self.corner.min_element() >= 0.0 && self.stored().max().cmple(page.size().as_vec2()).all()
    }
}

/// `is_only` says that the sheet has no other page, so that a picture of its own name can stand in.
pub(super) fn cut_page(
    file: &AssetFile,
    (path, is_only): (&str, bool),
    places: Vec<Placed>,
) -> Result<Vec<Frame>, DecodeError> {
    if places.is_empty() {
        return Ok(Vec::new());
    }
    file.reserve_working(places.len() as u64 * FRAME_BYTES)?;
    let mut image = file.picture(path, is_only)?;
    if let Some(stray) = places.iter().find(|placed| !placed.fits(&image)) {
        // A larger copy of a sheet often still names the picture of the first.
        let namesake = is_only.then(|| file.open_namesake(path)).flatten();
        let namesake = namesake
            .and_then(|mut other| Some((<Image as Decode>::decode(&mut other).ok()?, other)));
        let (width, height) = (image.width(), image.height());
        let problem = format!(
            "its frame \"{}\" lies outside \"{path}\", which is {width}x{height}",
            stray.name
        );
        match namesake.filter(|(image, _)| places.iter().all(|placed| placed.fits(image))) {
            Some((better, other)) => {
                file.warn(path, format_args!("{problem}, so \"{}\" is used", other.path()));
                image = better;
            }
            None if places.iter().any(|placed| placed.fits(&image)) => file.warn(path, problem),
            None => return Err(problem.into()),
        }
    }
    let page = Texture::new(image);
    places.into_iter().map(|placed| frame(file, placed, &page)).collect()
}

fn frame(file: &AssetFile, placed: Placed, page: &Texture) -> Result<Frame, DecodeError> {
    let (stored, whole) = (placed.stored(), Rect::from((Vec2::ZERO, page.size())));
    let Placed { name, size, turns, offset, full_size, pivot, .. } = placed;
    let seen = stored.intersection(whole).unwrap_or_default();
    let (texture, kept) = match page
        .image()
        .and_then(|image| image.get())
        .filter(|_| turns > 0 && !seen.is_empty())
    {
        Some(image) => {
            let (width, height) = (size.x as u32, size.y as u32);
            file.reserve(u64::from(width) * u64::from(height) * 4)?;
            let upright = |x: u32, y: u32| {
                let (x, y) = match turns {
                    1 => (height - 1 - y, x),
                    2 => (width - 1 - x, height - 1 - y),
                    _ => (y, width - 1 - x),
                };
                let place = x
                    .checked_add_signed(stored.x as i32)
                    .zip(y.checked_add_signed(stored.y as i32));
                place.and_then(|(x, y)| image.pixel(x, y)).unwrap_or(Color::TRANSPARENT)
            };
            (Texture::new(Image::from_fn(width, height, upright)?), Rect::from((offset, size)))
        }
        None => (page.region(seen), seen.translate(offset - stored.min())),
    };
    Ok(Frame { name, texture, cut: Cut::Trimmed { kept, full_size }, pivot })
}

/// A frame's name without its extension, cut before the number that it ends in.
pub(super) fn split_number(name: &str) -> (&str, Option<u64>) {
    let is_extension =
        |end: &str| end.starts_with(char::is_alphabetic) && end.chars().all(char::is_alphanumeric);
    let stem =
        name.rsplit_once('.').filter(|(_, end)| is_extension(end)).map_or(name, |(stem, _)| stem);
    let before = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
    (before, stem[before.len()..].parse().ok())
}

/// `walk_2.png` and `walk_10.png` make "walk", in that order. A frame with no number plays alone.
pub(super) fn numbered(frames: &[Frame]) -> Vec<Animation> {
    let mut runs = BTreeMap::<&str, Vec<(u64, usize)>>::new();
    for (index, frame) in frames.iter().enumerate() {
        let (name, number) = split_number(&frame.name);
        let run =
            Some(name.trim_end_matches(['_', '-', ' ', '/', '.'])).filter(|name| !name.is_empty());
        runs.entry(run.unwrap_or("default")).or_default().push((number.unwrap_or(0), index));
    }
    runs.values_mut().for_each(|run| run.sort_unstable());
    runs.into_iter()
        .map(|(name, run)| Animation::new(name, run.into_iter().map(|(_, index)| index)))
        .collect()
}

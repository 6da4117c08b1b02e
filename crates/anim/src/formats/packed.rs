//! Frames packed on pages: the JSON that Aseprite and TexturePacker share, and Koma's atlases.

use std::collections::{BTreeMap, HashMap};

use koma_assets::{AssetFile, Atlas, Decode, DecodeError, Image};
use koma_gfx::Texture;
use koma_math::{Color, Rect, Vec2, vec2};
use serde::Deserialize;

use super::tags::{self, Direction, Tag};
use super::{FRAME_BYTES, Ordered, Point, picture};
use crate::sheet::{Cut, Frame, SheetData};
use crate::{Animation, Slice};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Page {
    frames: Ordered<Entry>,
    /// Phaser's form has several pages in one file, each with its image here.
    textures: Vec<Page>,
    image: Option<String>,
    animations: Ordered<Vec<String>>,
    meta: Meta,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Meta {
    image: Option<String>,
    frame_tags: Vec<TagEntry>,
    slices: Vec<SliceEntry>,
    #[serde(rename = "related_multi_packs")]
    related: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Entry {
    filename: Option<String>,
    /// Its size is the upright one, even when it lies on its side.
    frame: Area,
    #[serde(default)]
    rotated: bool,
    sprite_source_size: Option<Area>,
    source_size: Option<Area>,
    #[serde(alias = "anchor")]
    pivot: Option<Point>,
    /// Milliseconds. Only Aseprite has it.
    duration: Option<f32>,
}

#[derive(Clone, Copy, Deserialize)]
struct Area {
    #[serde(default)]
    x: i32,
    #[serde(default)]
    y: i32,
    w: u32,
    h: u32,
}

impl Area {
    fn rect(self) -> Rect {
        Rect::new(self.x as f32, self.y as f32, self.w as f32, self.h as f32)
    }
}

#[derive(Deserialize)]
struct TagEntry {
    name: String,
    from: usize,
    to: usize,
    #[serde(default)]
    direction: Direction,
    /// Aseprite writes the number as a string.
    #[serde(default)]
    repeat: serde_json::Value,
}

#[derive(Deserialize)]
struct SliceEntry {
    name: String,
    keys: Vec<SliceKey>,
}

#[derive(Deserialize)]
struct SliceKey {
    frame: usize,
    bounds: Area,
    center: Option<Area>,
    pivot: Option<Point>,
}

pub(super) fn read(file: &AssetFile) -> Result<SheetData, DecodeError> {
    let mut first: Page = file.json()?;
    let (tag_entries, slices) =
        (std::mem::take(&mut first.meta.frame_tags), std::mem::take(&mut first.meta.slices));
    let mut others = std::mem::take(&mut first.textures);
    for path in &first.meta.related {
        let page = file.open(path)?.json();
        others.push(page.map_err(|error| format!("its page \"{path}\": {error}"))?);
    }

    let (mut frames, mut seconds, mut lists) = (Vec::new(), Vec::new(), Vec::new());
    for page in [first].into_iter().chain(others) {
        file.reserve_working((page.frames.0.len() + page.animations.0.len()) as u64 * FRAME_BYTES)?;
        lists.extend(page.animations.0);
        if page.frames.0.is_empty() {
            continue;
        }
        let path = page.image.or(page.meta.image).ok_or("it does not name its image")?;
        // Aseprite may write the whole path on the artist's machine.
        let name = path
            .rsplit(['/', '\\'])
            .next()
            .filter(|_| path.starts_with('/') || path.contains(':'))
            .unwrap_or(&path);
        let texture = picture(file, name)?;
        for (key, entry) in page.frames.0 {
            seconds.extend(entry.duration.map(|milliseconds| milliseconds / 1000.0));
            frames.push(frame(key, entry, &texture, name, file)?);
        }
    }
    if frames.is_empty() {
        return Err("it has no frames".into());
    }

    let animations = if seconds.len() == frames.len() || !tag_entries.is_empty() {
        seconds.resize(frames.len(), 0.1);
        let tag = |tag: TagEntry| {
            let passes =
                tag.repeat.as_u64().or_else(|| tag.repeat.as_str()?.parse().ok()).unwrap_or(0)
                    as usize;
            Tag { name: tag.name, frames: [tag.from, tag.to], direction: tag.direction, passes }
        };
        tags::animations(file, tag_entries.into_iter().map(tag).collect(), &seconds)?
    } else if lists.is_empty() {
        numbered(&frames)
    } else {
        listed(lists, &frames)?
    };
    let key = |key: SliceKey| {
        (
            key.frame,
            Slice::new(key.bounds.rect(), key.pivot.map(Into::into), key.center.map(Area::rect)),
        )
    };
    let slices = slices
        .into_iter()
        .map(|slice| (slice.name, slice.keys.into_iter().map(key).collect()))
        .collect();
    Ok(SheetData { frames, animations, slices, ..SheetData::default() })
}

fn frame(
    key: String,
    entry: Entry,
    page: &Texture,
    path: &str,
    file: &AssetFile,
) -> Result<Frame, DecodeError> {
    let (name, upright) = (entry.filename.unwrap_or(key), entry.frame.rect());
    let stored = if entry.rotated {
        Rect { width: upright.height, height: upright.width, ..upright }
    } else {
        upright
    };
    if stored.min().min_element() < 0.0 || stored.max().cmpgt(page.size()).any() {
        return Err(format!(
            "its frame \"{name}\" lies outside \"{path}\", which is {}x{}",
            page.size().x,
            page.size().y
        )
        .into());
    }
    let texture = match page
        .image()
        .and_then(|image| image.get())
        .filter(|_| entry.rotated && !stored.is_empty())
    {
        // It was stored a quarter turn clockwise.
        Some(image) => {
            file.reserve(u64::from(entry.frame.w) * u64::from(entry.frame.h) * 4)?;
            let turned = |x, y| image.pixel(stored.right() as u32 - 1 - y, stored.y as u32 + x);
            let upright = |x, y| turned(x, y).unwrap_or(Color::TRANSPARENT);
            Texture::new(Image::from_fn(entry.frame.w, entry.frame.h, upright)?)
        }
        None => page.region(stored),
    };
    let offset = entry.sprite_source_size.map_or(Vec2::ZERO, |area| area.rect().min());
    let full_size = entry.source_size.map_or(upright, Area::rect).size();
    let pivot = entry.pivot.map(|pivot| vec2(pivot.x, pivot.y) * full_size);
    Ok(Frame {
        name,
        texture,
        cut: Cut::Trimmed { kept: (offset, upright.size()).into(), full_size },
        pivot,
    })
}

pub(super) fn read_atlas(file: &mut AssetFile) -> Result<SheetData, DecodeError> {
    let atlas = Atlas::decode(file)?;
    file.reserve_working(atlas.entries().len() as u64 * FRAME_BYTES)?;
    let frames = atlas.entries().map(|(name, entry)| {
        let texture = Texture::from(atlas.pages()[entry.page].clone())
            .region((entry.corner.as_vec2(), entry.size.as_vec2()));
        let cut = Cut::Trimmed {
            kept: (entry.offset.as_vec2(), entry.size.as_vec2()).into(),
            full_size: entry.full_size.as_vec2(),
        };
        Frame { name: name.to_owned(), texture, cut, pivot: None }
    });
    let frames: Vec<_> = frames.collect();
    Ok(SheetData { animations: numbered(&frames), frames, ..SheetData::default() })
}

fn listed(lists: Vec<(String, Vec<String>)>, frames: &[Frame]) -> Result<Vec<Animation>, String> {
    let numbers: HashMap<_, _> = frames.iter().map(|frame| &frame.name).zip(0..).collect();
    let animation = |(name, list): (String, Vec<String>)| {
        let number = |frame: &String| {
            numbers.get(frame).copied().ok_or_else(|| {
                format!("its animation \"{name}\" has the unknown frame \"{frame}\"")
            })
        };
        Ok(Animation::new(&name, list.iter().map(number).collect::<Result<Vec<_>, String>>()?))
    };
    lists.into_iter().map(animation).collect()
}

/// `walk_2.png` and `walk_10.png` make "walk", in that order. A frame with no number plays alone.
fn numbered(frames: &[Frame]) -> Vec<Animation> {
    let mut runs = BTreeMap::<&str, Vec<(u64, usize)>>::new();
    for (index, frame) in frames.iter().enumerate() {
        let stem = frame
            .name
            .rsplit_once('.')
            .filter(|(_, end)| end.starts_with(char::is_alphabetic))
            .map_or(&*frame.name, |(stem, _)| stem);
        let name = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let run =
            Some(name.trim_end_matches(['_', '-', ' ', '/', '.'])).filter(|name| !name.is_empty());
        runs.entry(run.unwrap_or("default"))
            .or_default()
            .push((stem[name.len()..].parse().unwrap_or(0), index));
    }
    runs.values_mut().for_each(|run| run.sort_unstable());
    runs.into_iter()
        .map(|(name, run)| Animation::new(name, run.into_iter().map(|(_, index)| index)))
        .collect()
}

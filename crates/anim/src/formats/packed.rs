//! Frames packed on pages: the JSON that Aseprite and TexturePacker share, and Koma's atlases.

use std::collections::HashMap;

use koma_assets::{AssetFile, Atlas, Decode, DecodeError};
use koma_gfx::Texture;
use koma_math::{Rect, Vec2, vec2};
use serde::Deserialize;

use super::pages::{Placed, cut_page, numbered, split_number};
use super::tags::{self, Direction, Tag};
use super::{FRAME_BYTES, Ordered, Point};
use crate::sheet::{Cut, Frame, MAX_STEPS, SheetData};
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
    let pages: Vec<_> = [first].into_iter().chain(others).collect();
    let is_only = pages.iter().filter(|page| !page.frames.0.is_empty()).count() == 1;
    for page in pages {
        file.reserve_working(page.animations.0.len() as u64 * FRAME_BYTES)?;
        lists.extend(page.animations.0);
        seconds
            .extend(page.frames.0.iter().filter_map(|(_, entry)| Some(entry.duration? / 1000.0)));
        let (path, places) = (
            page.image.or(page.meta.image).unwrap_or_default(),
            page.frames.0.into_iter().map(placed).collect::<Vec<_>>(),
        );
        if path.is_empty() && !places.is_empty() && file.open_namesake("").is_none() {
            return Err("it does not name its image".into());
        }
        frames.extend(cut_page(file, (&path, is_only), places)?);
    }
    if frames.is_empty() {
        return Err("it has no frames".into());
    }

    let animations = if seconds.len() == frames.len() || !tag_entries.is_empty() {
        seconds.resize(frames.len(), 0.1);
        if let Some(last) = tag_entries.iter().map(|tag| tag.to).max() {
            restore_empty_frames(file, &mut frames, &mut seconds, last)?;
        }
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
        listed(file, lists, &frames)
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

fn placed((key, entry): (String, Entry)) -> Placed {
    let upright = entry.frame.rect();
    let full_size = entry.source_size.map_or(upright, Area::rect).size();
    Placed {
        name: entry.filename.unwrap_or(key),
        corner: upright.min(),
        size: upright.size(),
        turns: entry.rotated.into(),
        offset: entry.sprite_source_size.map_or(Vec2::ZERO, |area| area.rect().min()),
        full_size,
        pivot: entry.pivot.map(|pivot| vec2(pivot.x, pivot.y) * full_size),
    }
}

/// With "Ignore Empty", Aseprite leaves frames out but its tags still count them. The names of the others
/// tell where they were.
fn restore_empty_frames(
    file: &AssetFile,
    frames: &mut Vec<Frame>,
    seconds: &mut Vec<f32>,
    last_tagged: usize,
) -> Result<(), DecodeError> {
    let stem = split_number(&frames[0].name).0;
    let number = |frame: &Frame| match split_number(&frame.name) {
        (own, number) if own == stem => {
            usize::try_from(number?).ok().filter(|&number| number < MAX_STEPS)
        }
        _ => None,
    };
    let numbers = frames.iter().map(number).collect::<Option<Vec<_>>>();
    let Some(numbers) = numbers.filter(|numbers| numbers.is_sorted_by(|a, b| a < b)) else {
        return Ok(());
    };
    let (first, last) = (numbers[0], numbers[numbers.len() - 1]);
    if (last - first < frames.len() && last_tagged < frames.len()) || last_tagged >= MAX_STEPS {
        return Ok(());
    }
    // Names may count from 1.
    let base = usize::from(first > 0 && last == last_tagged + 1);
    let count = (last - base).max(last_tagged) + 1;
    file.reserve_working(count as u64 * FRAME_BYTES)?;
    file.warn("tag", "it was exported with \"Ignore Empty\", so each empty frame is taken to last as long as the next");
    let cut = Cut::Trimmed { kept: Rect::default(), full_size: frames[0].size() };
    let empty = Frame {
        name: String::new(),
        texture: frames[0].texture.region(Rect::default()),
        cut,
        pivot: None,
    };
    let kept: Vec<_> = numbers.into_iter().zip(frames.drain(..).zip(seconds.drain(..))).collect();
    for (number, (frame, length)) in kept {
        frames.resize(number - base, empty.clone());
        frames.push(frame);
        seconds.resize(frames.len(), length);
    }
    frames.resize(count, empty);
    seconds.resize(count, seconds[seconds.len() - 1]);
    Ok(())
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

fn listed(file: &AssetFile, lists: Vec<(String, Vec<String>)>, frames: &[Frame]) -> Vec<Animation> {
    let numbers: HashMap<_, _> = frames.iter().map(|frame| &frame.name).zip(0..).collect();
    let animation = |(name, list): (String, Vec<String>)| {
        if let Some(frame) = list.iter().find(|frame| !numbers.contains_key(frame)) {
            file.warn(
                "list",
                format_args!("its animation \"{name}\" has the unknown frame \"{frame}\""),
            );
        }
        Animation::new(&name, list.iter().filter_map(|frame| numbers.get(frame).copied()))
    };
    lists.into_iter().map(animation).collect()
}

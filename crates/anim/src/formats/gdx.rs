//! The `.atlas` of libGDX and Spine, in the old syntax and the new.
//!
//! A line with no colon names a page if it follows a blank line, and otherwise a region. The lines with a
//! colon after it are its fields.

use koma_assets::{AssetFile, DecodeError};
use koma_gfx::Filter;
use koma_math::{Rect, Vec2, vec2};

use super::FRAME_BYTES;
use super::pages::{Placed, cut_page, numbered};
use crate::Slice;
use crate::sheet::SheetData;

struct Block<'a> {
    name: &'a str,
    line: usize,
    fields: Vec<(&'a str, &'a str)>,
}

/// Whether some text has a field that only a region would.
pub(super) fn is_one(text: &str) -> bool {
    let keys = text.lines().take(64).filter_map(|line| line.split_once(':'));
    keys.map(|(key, _)| key.trim()).any(|key| matches!(key, "xy" | "bounds"))
}

pub(super) fn read(file: &AssetFile, text: &str) -> Result<SheetData, DecodeError> {
    file.reserve_working(text.lines().count() as u64 * FRAME_BYTES / 4)?;
    let (pages, mut sheet) = (blocks(text), SheetData::default());
    for (page, regions) in pages.iter().filter_map(|blocks| blocks.split_first()) {
        let mut places = Vec::new();
        for region in regions {
            let placed = region.placed()?;
            if let Some([left, right, top, bottom]) = region.numbers("split")? {
                let (corner, margins) = (vec2(left, top), vec2(left + right, top + bottom));
                let middle = Rect::from((corner, placed.full_size - margins));
                let slice = Slice::new((Vec2::ZERO, placed.full_size).into(), None, Some(middle));
                sheet
                    .slices
                    .push((placed.name.clone(), vec![(sheet.frames.len() + places.len(), slice)]));
            }
            places.push(placed);
        }
        for mut frame in cut_page(file, (page.name, pages.len() == 1), places)? {
            frame.texture = match page
                .field("filter")
                .and_then(|both| both.rsplit(',').next())
                .map(str::trim)
            {
                Some("Nearest") => frame.texture.filter(Filter::Nearest),
                Some(_) => frame.texture.filter(Filter::Linear),
                None => frame.texture,
            };
            if page.field("pma") == Some("true") {
                frame.texture = frame.texture.premultiply(false);
            }
            sheet.frames.push(frame);
        }
    }
    if sheet.frames.is_empty() {
        return Err("it has no regions".into());
    }
    Ok(SheetData { animations: numbered(&sheet.frames), ..sheet })
}

/// Each page's own block, and then those of its regions.
fn blocks(text: &str) -> Vec<Vec<Block<'_>>> {
    let (mut pages, mut is_after_blank) = (Vec::<Vec<Block<'_>>>::new(), true);
    for (text, line) in text.lines().map(str::trim).zip(1..) {
        match (text.split_once(':'), pages.last_mut()) {
            _ if text.is_empty() => is_after_blank = true,
            (Some((key, value)), page) => {
                let block = page.and_then(|page| page.last_mut());
                block.into_iter().for_each(|block| block.fields.push((key.trim(), value.trim())));
            }
            (None, Some(page)) if !is_after_blank => {
                page.push(Block { name: text, line, fields: Vec::new() })
            }
            (None, _) => {
                pages.push(vec![Block { name: text, line, fields: Vec::new() }]);
                is_after_blank = false;
            }
        }
    }
    pages
}

impl Block<'_> {
    fn field(&self, key: &str) -> Option<&str> {
        self.fields.iter().rfind(|field| field.0 == key).map(|field| field.1)
    }

    fn fault(&self, problem: &str) -> String {
        format!("its region \"{}\", at line {}, {problem}", self.name, self.line)
    }

    fn numbers<const N: usize>(&self, key: &str) -> Result<Option<[f32; N]>, String> {
        let parse = |text: &str| {
            let numbers = text
                .split(',')
                .take(N + 1)
                .map(|number| number.trim().parse().ok().filter(|number: &f32| number.abs() < 1e7));
            let numbers =
                numbers.collect::<Option<Vec<_>>>().and_then(|numbers| numbers.try_into().ok());
            numbers.ok_or_else(|| {
                self.fault(&format!("needs {N} numbers for {key}, and has \"{text:.40}\""))
            })
        };
        self.field(key).map(parse).transpose()
    }

    /// A corner and a size, from one field of the new syntax or two of the old.
    fn area(&self, [both, corner, size]: [&str; 3]) -> Result<(Vec2, Option<Vec2>), String> {
        Ok(match self.numbers(both)? {
            Some([x, y, width, height]) => (vec2(x, y), Some(vec2(width, height))),
            None => (
                self.numbers(corner)?.map_or(Vec2::ZERO, Vec2::from),
                self.numbers(size)?.map(Vec2::from),
            ),
        })
    }

    fn placed(&self) -> Result<Placed, String> {
        let ((corner, size), (offset, full_size)) =
            (self.area(["bounds", "xy", "size"])?, self.area(["offsets", "offset", "orig"])?);
        let size = size.ok_or_else(|| self.fault("has no size"))?.max(Vec2::ZERO);
        let full_size = full_size.filter(|size| *size != Vec2::ZERO).unwrap_or(size);
        // It turns anticlockwise, and measures from the bottom.
        let turns = match self.field("rotate") {
            None | Some("false" | "0") => 0,
            Some("true" | "90") => 3,
            Some("180") => 2,
            Some("270") => 1,
            Some(other) => {
                return Err(self.fault(&format!("is turned by {other:.20}, not by quarters")));
            }
        };
        let name = match self.numbers("index")? {
            Some([index]) if index >= 0.0 => format!("{}_{index}", self.name),
            _ => self.name.to_owned(),
        };
        let pivot = self.numbers("origin")?.map(|[x, y]| vec2(x, full_size.y - y));
        Ok(Placed {
            name,
            corner,
            size,
            turns,
            offset: offset.with_y(full_size.y - offset.y - size.y),
            full_size,
            pivot,
        })
    }
}

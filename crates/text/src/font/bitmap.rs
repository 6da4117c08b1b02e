//! Fonts whose glyphs are pictures on pages: BMFont, plain or as distance fields.

use koma_assets::{AssetError, AssetFile, Decode, DecodeError, Handle, Image};
use koma_math::{Rect, Vec2, vec2};
use rustc_hash::FxHashMap;

use super::bmfont::{self, Record};
use super::{Face, FaceKind, FontError};

const MAX_PAGES: usize = 256;

/// Its lengths are the pages' pixels.
#[derive(Debug)]
#[doc(hidden)]
pub struct BitmapFont {
    pub size: f32,
    pub(crate) ids: FxHashMap<char, u16>,
    pub glyphs: Vec<BitmapGlyph>,
    pub(crate) kerning: FxHashMap<(char, char), f32>,
    pub pages: Vec<Handle<Image>>,
    /// For a distance field, how many pixels it takes to go from 0 to 1.
    pub field_range: Option<f32>,
}

#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct BitmapGlyph {
    pub page: usize,
    pub source: Rect,
    /// From the pen on the baseline to its top-left corner.
    pub offset: Vec2,
    pub(crate) advance: f32,
}

pub(super) fn face(file: &AssetFile) -> Result<Face, DecodeError> {
    let records = bmfont::records(file)?;
    let tagged = |tag: &'static str| {
        records.iter().filter(move |record| record.tag.eq_ignore_ascii_case(tag))
    };
    let field = |tag: &'static str, name: &str| {
        tagged(tag).next().map_or(Ok(None), |record| record.optional(name))
    };
    let common = tagged("common").next().ok_or(FontError::UnknownFormat)?;
    if field("common", "packed")? == Some(1.0) {
        return Err(FontError::Unsupported(
            "its glyphs are packed into separate channels; export it without that",
        )
        .into());
    }
    let (line_height, base) = (common.number("lineHeight")?, common.number("base")?);
    // A negative size is BMFont's way to say that it matched the letters' height.
    let size =
        field("info", "size")?.map(f32::abs).filter(|size| *size >= 1.0).unwrap_or(line_height);
    if line_height < 1.0 || size < 1.0 {
        return Err(common.fault("has a lineHeight below 1").into());
    }
    let field_range = field("distanceField", "distanceRange")?.map(|range| range.max(1.0));

    let mut font = BitmapFont {
        size,
        ids: FxHashMap::default(),
        glyphs: Vec::new(),
        kerning: FxHashMap::default(),
        pages: Vec::new(),
        field_range,
    };
    let mut page_ids = Vec::new();
    for record in tagged("page") {
        if page_ids.len() == MAX_PAGES {
            return Err(record.fault(&format!("is past the limit of {MAX_PAGES} pages")).into());
        }
        page_ids.push(record.number("id")?);
        font.pages.push(page(file, record, field_range.is_some())?);
    }
    for record in tagged("char") {
        font.add_glyph(record, &page_ids, base)?;
    }
    // Tools miscount by one or two, but many missing means that the file was cut off.
    let declared = field("chars", "count")?.unwrap_or(0.0) as usize;
    if font.glyphs.is_empty() || font.glyphs.len() + 2 < declared {
        return Err(FontError::Damaged(format!(
            "it lists only {} of its {declared} characters",
            font.glyphs.len()
        ))
        .into());
    }
    for record in tagged("kerning") {
        if let (Some(first), Some(second)) =
            (character(record, "first")?, character(record, "second")?)
        {
            font.kerning.insert((first, second), record.number("amount")?);
        }
    }
    Ok(Face {
        ascent: base / size,
        line_height: line_height / size,
        natural_size: size,
        kind: FaceKind::Bitmap(font),
    })
}

/// `None` for an id that is no character, such as the −1 of BMFont's "invalid" glyph.
fn character(record: &Record, name: &str) -> Result<Option<char>, FontError> {
    Ok(u32::try_from(record.number(name)? as i32).ok().and_then(char::from_u32))
}

impl BitmapFont {
    fn add_glyph(&mut self, record: &Record, page_ids: &[f32], base: f32) -> Result<(), FontError> {
        let page_id = record.optional("page")?.unwrap_or(0.0);
        let page = page_ids.iter().position(|&id| id == page_id);
        let page = page.ok_or_else(|| {
            record.fault(&format!("is on page {page_id}, which the font does not list"))
        })?;
        let [x, y, width, height, left, top, advance] =
            ["x", "y", "width", "height", "xoffset", "yoffset", "xadvance"]
                .map(|name| record.number(name));
        let source = Rect::new(x?, y?, width?, height?);
        let page_size = self.pages[page].get().map_or(Vec2::ZERO, |image| image.size().as_vec2());
        // Some tools let a glyph's padding hang a pixel or two off the page.
        let whole_page = Rect::from((Vec2::ZERO, page_size));
        if !source.is_empty() && !whole_page.grow(2.0).contains(source.max()) {
            return Err(record.fault(&format!(
                "lies outside its page of {}x{} pixels",
                page_size.x, page_size.y
            )));
        }
        let kept = source.intersection(whole_page).unwrap_or_default();
        let offset = vec2(left?, top? - base) + (kept.min() - source.min());
        let id = u16::try_from(self.glyphs.len())
            .map_err(|_| record.fault("is past the limit of 65,536 characters"))?;
        self.glyphs.push(BitmapGlyph { page, source: kept, offset, advance: advance? });
        self.ids.extend(character(record, "id")?.map(|character| (character, id)));
        Ok(())
    }
}

fn page(file: &AssetFile, record: &Record, is_field: bool) -> Result<Handle<Image>, DecodeError> {
    let name = record.text("file").ok_or_else(|| record.fault("has no file"))?;
    // A path from the artist's own machine is often left in; the page then sits beside the font.
    let beside = |error: AssetError| {
        file.open(name.rsplit(['/', '\\']).next().unwrap_or(name)).map_err(|_| error)
    };
    let mut page = file.open(name).or_else(beside)?;
    let mut image = <Image as Decode>::decode(&mut page)
        .map_err(|error| format!("its page \"{}\" could not be decoded: {error}", page.path()))?;
    let texels = image.rgba_mut().as_chunks_mut::<4>().0;
    if !is_field && texels.iter().all(|[r, g, b, a]| *a == 255 && r == g && g == b) {
        // An 8-bit page is white on black, where brightness stands for opacity.
        texels.iter_mut().for_each(|texel| *texel = [255, 255, 255, texel[0]]);
    }
    Ok(Handle::new(image))
}

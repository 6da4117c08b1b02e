//! Fonts whose glyphs are pictures on pages: BMFont, plain or as distance fields.

use koma_assets::{AssetFile, DecodeError, Handle, Image};
use koma_math::{Rect, Vec2, vec2};
use rustc_hash::FxHashMap;

use super::bmfont::{self, Record};
use super::{Face, FaceKind, FontError, binary};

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
    let records = if file.bytes().starts_with(b"BMF") {
        binary::records(file)?
    } else {
        bmfont::records(file)?
    };
    let tagged = |tag: &'static str| {
        records.iter().filter(move |record| record.tag.eq_ignore_ascii_case(tag))
    };
    let field = |tag: &'static str, name: &str| {
        tagged(tag).next().map_or(Ok(None), |record| record.optional(name))
    };
    tagged("common").chain(tagged("char")).next().ok_or(FontError::UnknownFormat)?;
    // A negative size is BMFont's way to say that it matched the letters' height.
    let size = field("info", "size")?.map(f32::abs).filter(|size| *size >= 1.0);
    let tallest =
        || tagged("char").filter_map(|record| record.number("height").ok()).fold(0.0, f32::max);
    let line_height = field("common", "lineHeight")?.or(size).unwrap_or_else(tallest);
    let (base, size) =
        (field("common", "base")?.unwrap_or(line_height), size.unwrap_or(line_height));
    if line_height < 1.0 {
        return Err(FontError::Damaged("\"common\" has a lineHeight below 1".to_owned()).into());
    }
    let field_range = field("distanceField", "distanceRange")?.map(|range| range.max(1.0));
    let is_packed = field("common", "packed")?.is_some_and(|packed| packed != 0.0);
    let mut pages = Pages {
        file,
        listed: Vec::new(),
        loaded: Vec::new(),
        is_packed,
        is_field: field_range.is_some(),
    };
    for record in tagged("page") {
        if pages.listed.len() == MAX_PAGES {
            return Err(record.fault(&format!("is past the limit of {MAX_PAGES} pages")).into());
        }
        let id = record.optional("id")?.unwrap_or(pages.listed.len() as f32);
        pages.listed.push((id, record.text("file").unwrap_or_default()));
    }
    if pages.listed.is_empty() {
        pages.listed.push((0.0, ""));
    }

    let mut font = BitmapFont {
        size,
        ids: FxHashMap::default(),
        glyphs: Vec::new(),
        kerning: FxHashMap::default(),
        pages: Vec::new(),
        field_range,
    };
    let mut stale = Vec::new();
    for record in tagged("char") {
        stale.extend(font.add_glyph(record, &mut pages, base)?.filter(|_| stale.is_empty()));
    }
    // Tools miscount by one or two, but many missing means that the file was cut off.
    let (declared, listed) =
        (field("chars", "count")?.unwrap_or(0.0) as usize, tagged("char").count());
    if listed == 0 || listed + 2 < declared {
        return Err(FontError::Damaged(format!(
            "it lists only {listed} of its {declared} characters"
        ))
        .into());
    }
    match stale.pop() {
        Some(problem) if font.glyphs.iter().all(|glyph| glyph.source.is_empty()) => {
            return Err(FontError::Damaged(problem).into());
        }
        Some(problem) => file.warn("glyph", problem),
        None => {}
    }
    for record in tagged("kerning") {
        if let (Some(first), Some(second)) =
            (character(record, "first")?, character(record, "second")?)
        {
            font.kerning.insert((first, second), record.optional("amount")?.unwrap_or(0.0));
        }
    }
    font.pages = pages.loaded.into_iter().map(|(_, page)| page).collect();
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
    /// Returns what is wrong with one that has to be left out.
    fn add_glyph(
        &mut self,
        record: &Record,
        pages: &mut Pages<'_>,
        base: f32,
    ) -> Result<Option<String>, DecodeError> {
        let [page, channel, x, y, width, height, left, top] =
            ["page", "chnl", "x", "y", "width", "height", "xoffset", "yoffset"]
                .map(|name| record.optional(name).map(Option::unwrap_or_default));
        let (id, source) = (page?, Rect::new(x?, y?, width?, height?));
        let Some(page) = pages.index_of(id, channel? as u8)? else {
            return Ok(Some(
                record.describe(&format!("is on page {id}, which the font does not list")),
            ));
        };
        let page_size =
            pages.loaded[page].1.get().map_or(Vec2::ZERO, |image| image.size().as_vec2());
        // Some tools let a glyph's padding hang a pixel or two off the page.
        let whole_page = Rect::from((Vec2::ZERO, page_size));
        if !source.is_empty() && !whole_page.grow(2.0).contains(source.max()) {
            return Ok(Some(record.describe(&format!(
                "lies outside its page of {}x{} pixels",
                page_size.x, page_size.y
            ))));
        }
        let kept = source.intersection(whole_page).unwrap_or_default();
        let offset = vec2(left?, top? - base) + (kept.min() - source.min());
        let id = u16::try_from(self.glyphs.len())
            .map_err(|_| record.fault("is past the limit of 65,536 characters"))?;
        let advance = record.optional("xadvance")?.unwrap_or(source.width);
        self.glyphs.push(BitmapGlyph { page, source: kept, offset, advance });
        self.ids.extend(character(record, "id")?.map(|character| (character, id)));
        Ok(None)
    }
}

/// A page's place in the font's list, and the channel of a packed one.
type PageKey = (usize, Option<usize>);

/// A page is read when a glyph first needs it, so one that nothing uses may be missing.
struct Pages<'a> {
    file: &'a AssetFile,
    /// Each one's id and path.
    listed: Vec<(f32, &'a str)>,
    loaded: Vec<(PageKey, Handle<Image>)>,
    /// Each channel of a page has glyphs of its own.
    is_packed: bool,
    is_field: bool,
}

impl Pages<'_> {
    fn index_of(&mut self, id: f32, channel_bits: u8) -> Result<Option<usize>, DecodeError> {
        let Some(listed) = self.listed.iter().position(|page| page.0 == id) else {
            return Ok(None);
        };
        let channel =
            [4, 2, 1, 8].iter().position(|&bit| bit == channel_bits).filter(|_| self.is_packed);
        if let Some(index) = self.loaded.iter().position(|page| page.0 == (listed, channel)) {
            return Ok(Some(index));
        }
        let mut image = self.file.picture(self.listed[listed].1, self.listed.len() == 1)?;
        let texels = image.rgba_mut().as_chunks_mut::<4>().0;
        // An 8-bit page is white on black, where brightness stands for opacity.
        let is_grey =
            !self.is_field && texels.iter().all(|[r, g, b, a]| *a == 255 && r == g && g == b);
        if let Some(channel) = channel.or(is_grey.then_some(0)) {
            texels.iter_mut().for_each(|texel| *texel = [255, 255, 255, texel[channel]]);
        }
        self.loaded.push(((listed, channel), Handle::new(image)));
        Ok(Some(self.loaded.len() - 1))
    }
}

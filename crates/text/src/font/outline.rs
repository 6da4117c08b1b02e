//! TrueType and OpenType fonts.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use harfrust::Tag;
use harfrust::font::{Blob, Variation};
use ttf_parser::{GlyphId, RasterImageFormat};

use super::{Face, FaceKind, FontError};

const NATURAL_SIZE: f32 = 20.0;
const MAX_FACES: u32 = 256;
/// An animated weight passes through many, each with its own glyphs.
const MAX_INSTANCES: usize = 64;

#[doc(hidden)]
pub struct OutlineFont {
    data: Blob,
    index: u32,
    pub(crate) shaper: harfrust::Font,
    pub(crate) units_per_em: f32,
    pub(crate) has_bitmaps: bool,
    /// Where it is on the axes of a variable font.
    axes: Vec<(Tag, f32)>,
    /// Other places on them, the most recently used last.
    instances: Mutex<Vec<Arc<Face>>>,
}

impl OutlineFont {
    /// Parsing only finds the tables, so it is cheap enough to do for each new glyph.
    pub(crate) fn tables(&self) -> Option<ttf_parser::Face<'_>> {
        let mut tables = ttf_parser::Face::parse(&self.data, self.index).ok()?;
        for (tag, value) in &self.axes {
            tables.set_variation(ttf_parser::Tag::from_bytes(&tag.to_be_bytes()), *value);
        }
        Some(tables)
    }
}

/// The face at a place on its axes; `None` if it has none of them.
pub(super) fn varied(face: &Face, asked: &[(Tag, f32)]) -> Option<Arc<Face>> {
    let FaceKind::Outline(font) = &face.kind else { return None };
    let held = |&(tag, value): &(Tag, f32)| {
        let axis = font.shaper.axes().get_by_tag(tag)?;
        Some((tag, value.max(axis.min_value()).min(axis.max_value())))
    };
    let axes: Vec<_> = asked.iter().filter_map(held).collect();
    axes.first()?;
    let mut instances = font.instances.lock().unwrap_or_else(PoisonError::into_inner);
    let known = instances
        .iter()
        .rposition(|face| matches!(&face.kind, FaceKind::Outline(font) if font.axes == axes));
    let instance = known.map(|index| instances.remove(index)).unwrap_or_else(|| {
        let variations = axes.iter().map(|&(tag, value)| Variation::new(tag, value));
        let shaper = font.shaper.instance_builder().variations(variations).build();
        let font = OutlineFont {
            data: font.data.clone(),
            shaper,
            axes,
            instances: Mutex::default(),
            ..*font
        };
        Arc::new(Face { kind: FaceKind::Outline(font), ..*face })
    });
    if instances.len() == MAX_INSTANCES {
        instances.remove(0);
    }
    Some(instances.push_mut(instance).clone())
}

impl fmt::Debug for OutlineFont {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "face {} of {} bytes", self.index, self.data.len())
    }
}

pub(super) fn is_sfnt(bytes: &[u8]) -> bool {
    [b"\0\x01\0\0", b"OTTO", b"true", b"ttcf", b"wOFF", b"wOF2"]
        .iter()
        .any(|tag| bytes.starts_with(*tag))
}

pub(super) fn faces(data: Blob) -> Result<Vec<Arc<Face>>, FontError> {
    if !is_sfnt(&data) {
        return Err(FontError::UnknownFormat);
    }
    if data.starts_with(b"wOF") {
        return Err(FontError::Unsupported("it is a WOFF web font; use its TTF or OTF version"));
    }
    let count = ttf_parser::fonts_in_collection(&data).unwrap_or(1).clamp(1, MAX_FACES);
    (0..count).map(|index| face(&data, index).map(Arc::new)).collect()
}

fn face(data: &Blob, index: u32) -> Result<Face, FontError> {
    let damaged = |cause: &dyn fmt::Display| FontError::Damaged(cause.to_string());
    let records =
        ttf_parser::RawFace::parse(data, index).map_err(|error| damaged(&error))?.table_records;
    // The parser would take a table that is cut off for one that is absent.
    if let Some(table) = records
        .into_iter()
        .find(|table| u64::from(table.offset) + u64::from(table.length) > data.len() as u64)
    {
        return Err(damaged(&format_args!("the file ends inside its \"{}\" table", table.tag)));
    }
    let tables = ttf_parser::Face::parse(data, index).map_err(|error| damaged(&error))?;
    let has_bitmaps = check_drawable(&tables)?;
    let shaper = harfrust::Font::new(data.clone(), index)
        .ok_or_else(|| damaged(&"its tables cannot be read"))?;

    let units_per_em = f32::from(tables.units_per_em());
    let [ascent, descent, gap] = [tables.ascender(), tables.descender(), tables.line_gap().max(0)]
        .map(|units| f32::from(units) / units_per_em);
    let (ascent, line_height) =
        if ascent > 0.0 { (ascent + gap * 0.5, ascent + descent.abs() + gap) } else { (0.9, 1.2) };
    let font = OutlineFont {
        data: data.clone(),
        index,
        shaper,
        units_per_em,
        has_bitmaps,
        axes: Vec::new(),
        instances: Mutex::default(),
    };
    Ok(Face { ascent, line_height, natural_size: NATURAL_SIZE, kind: FaceKind::Outline(font) })
}

pub(super) fn characters(tables: &ttf_parser::Face<'_>) -> Vec<char> {
    let mut characters = Vec::new();
    let mut maps = tables.tables().cmap.into_iter().flat_map(|cmap| cmap.subtables);
    let is_full = |map: &ttf_parser::cmap::Subtable<'_>| {
        matches!(map.format, ttf_parser::cmap::Format::SegmentedCoverage(_))
    };
    // Asking for each character, rather than walking the font's ranges, bounds a damaged table.
    let last = if maps.any(|map| is_full(&map)) { char::MAX } else { '\u{ffff}' };
    characters.extend(
        ('\0'..=last)
            .filter(|&character| tables.glyph_index(character).is_some_and(|id| id.0 != 0)),
    );
    characters
}

/// Whether it has colour bitmaps, or an error if a sample of its glyphs cannot be drawn.
fn check_drawable(tables: &ttf_parser::Face<'_>) -> Result<bool, FontError> {
    let count = tables.number_of_glyphs();
    let sample =
        || (u16::from(count > 1)..count).step_by(usize::from(count / 256).max(1)).map(GlyphId);
    let has_outline = |id: GlyphId| tables.glyph_bounding_box(id).is_some();
    let has_png = |id: GlyphId| {
        tables
            .glyph_raster_image(id, u16::MAX)
            .is_some_and(|image| image.format == RasterImageFormat::PNG)
    };
    let has_bitmaps = sample().any(has_png);

    let vector_color: Vec<_> = sample()
        .filter(|&id| tables.is_color_glyph(id) || tables.glyph_svg_image(id).is_some())
        .collect();
    if !has_bitmaps && !vector_color.is_empty() && !vector_color.into_iter().any(has_outline) {
        return Err(FontError::Unsupported(
            "its glyphs are COLR or SVG colour drawings, which cannot be drawn; use a version of the font with outlines or colour bitmaps (CBDT or sbix)",
        ));
    }
    if !has_bitmaps && !sample().any(has_outline) {
        return Err(FontError::Unsupported(
            "it has neither outlines nor colour bitmaps, so nothing can be drawn with it",
        ));
    }
    Ok(has_bitmaps)
}

use std::sync::{Arc, LazyLock};

use koma_math::{Rect, vec2};

use super::{BitmapFont, OutlineFont, outline};

/// One typeface. Its lengths are shares of the font size.
#[derive(Debug)]
#[doc(hidden)]
pub struct Face {
    /// From the top of a line to its baseline.
    pub(crate) ascent: f32,
    pub(crate) line_height: f32,
    /// The size that it is drawn at when none is given.
    pub(crate) natural_size: f32,
    pub kind: FaceKind,
}

#[derive(Debug)]
#[doc(hidden)]
pub enum FaceKind {
    Outline(OutlineFont),
    Bitmap(BitmapFont),
}

impl Face {
    /// There is only one, so that every window and draw list shares its glyphs.
    pub(crate) fn built_in() -> Arc<Self> {
        static FACE: LazyLock<Arc<Face>> = LazyLock::new(|| {
            let faces = outline::faces(dejavu::sans::regular().into());
            faces.ok().and_then(|mut faces| faces.pop()).expect("the tests load the built-in font")
        });
        FACE.clone()
    }

    pub(crate) fn has(&self, character: char) -> bool {
        match &self.kind {
            FaceKind::Outline(font) => {
                font.shaper.charmap().map_unicode(character).is_some_and(|id| id.to_u32() != 0)
            }
            FaceKind::Bitmap(font) => font.ids.contains_key(&character),
        }
    }

    /// The id and advance of a character's glyph, with no shaping.
    pub(crate) fn plain_glyph(&self, character: char) -> Option<(u16, f32)> {
        match &self.kind {
            FaceKind::Outline(font) => {
                let tables = font.tables()?;
                let id = tables.glyph_index(character).filter(|id| id.0 != 0)?;
                Some((id.0, f32::from(tables.glyph_hor_advance(id)?) / font.units_per_em))
            }
            FaceKind::Bitmap(font) => font
                .ids
                .get(&character)
                .map(|&id| (id, font.glyphs[usize::from(id)].advance / font.size)),
        }
    }

    /// The box around a glyph's outline, from its pen; `None` if it is a picture.
    pub fn outline_bounds(&self, id: u16) -> Option<Rect> {
        let FaceKind::Outline(font @ OutlineFont { has_bitmaps: false, .. }) = &self.kind else {
            return None;
        };
        let bounds = font.tables()?.glyph_bounding_box(ttf_parser::GlyphId(id))?;
        let corner = |x: i16, y: i16| vec2(x.into(), -f32::from(y)) / font.units_per_em;
        Some(Rect::from_corners(
            corner(bounds.x_min, bounds.y_max),
            corner(bounds.x_max, bounds.y_min),
        ))
    }

    pub(crate) fn has_color(&self) -> bool {
        matches!(&self.kind, FaceKind::Outline(font) if font.has_bitmaps)
    }

    pub(super) fn glyph_count(&self) -> usize {
        match &self.kind {
            FaceKind::Outline(font) => font.shaper.num_glyphs() as usize,
            FaceKind::Bitmap(font) => font.glyphs.len(),
        }
    }

    pub(super) fn characters(&self) -> Vec<char> {
        match &self.kind {
            FaceKind::Outline(font) => {
                font.tables().map_or_else(Vec::new, |face| outline::characters(&face))
            }
            FaceKind::Bitmap(font) => font.ids.keys().copied().collect(),
        }
    }
}

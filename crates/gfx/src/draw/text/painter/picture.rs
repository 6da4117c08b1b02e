//! Finds the pixels of a glyph.

use koma_assets::{Handle, Image};
use koma_math::{Color, Rect, Vec2, Vec4};
use koma_text::Glyph;
use koma_text::painting::{BitmapFont, FaceKind, Strike, UsedFace, raster_size};

use super::{Coat, Painter};
use crate::draw::{Recorder, Resolved};
use crate::record::{flags, pack_color};
use crate::shader::Features;
use crate::{Filter, Texture};

/// In 3D a glyph's size on screen varies, so it is rasterised at least this large.
const PIXELS_IN_3D: f32 = 64.0;

/// A glyph's pixels, and where they go from its pen.
#[derive(Clone, Copy)]
pub(super) struct Picture {
    pub(super) source: Rect,
    pub(super) offset: Vec2,
    /// The layout's units for each texel.
    pub(super) texel: f32,
    /// It has the size of the target's pixels, or a multiple, so it is sharp if it lands on them.
    pub(super) crisp: bool,
    /// It has a clear border that smooths its edges when it does not land on pixels.
    pub(super) bordered: bool,
    pub(super) has_color: bool,
    pub(super) flags: u32,
    pub(super) binding: u32,
    pub(super) features: Features,
    /// Of a distance field, in texels.
    pub(super) field_range: f32,
}

/// What stays the same from one glyph to the next, until the face, size or style changes.
#[derive(Clone, Copy)]
pub(super) struct Brush {
    pub(super) strike: Strike,
    pub(super) crisp: bool,
    /// It is rasterised from outlines at the size that it is shown.
    pub(super) unscaled: bool,
    /// The width of the outline being drawn, in the layout's units.
    pub(super) growth: f32,
    pub(super) color: Color,
    pub(super) packed_color: u32,
}

impl Painter<'_> {
    #[inline]
    pub(super) fn brush(&self, glyph: &Glyph, coat: Coat) -> Brush {
        let (style, UsedFace { face, pixel_size, .. }) = (
            &self.layout.styles[glyph.style as usize],
            &self.layout.faces[usize::from(glyph.face)],
        );
        let width = style.outline_width.unwrap_or(self.look.outline_width);
        let growth = if coat != Coat::Fill && width > 0.0 { width } else { 0.0 };
        let color = match coat {
            Coat::Shadow(_, color) => color,
            Coat::Outline => style.outline_color.unwrap_or(self.look.outline_color),
            Coat::Fill => style.color.unwrap_or(self.paint.color),
        };
        let shown = if self.pixels_per_unit > 0.0 {
            glyph.size * self.pixels_per_unit
        } else {
            glyph.size.max(PIXELS_IN_3D)
        };
        let (mut pixels, mut crisp) = match (&face.kind, *pixel_size) {
            (FaceKind::Bitmap(font), _) => (font.size, true),
            (FaceKind::Outline(_), Some(pixel_size)) => (pixel_size, true),
            (FaceKind::Outline(_), None) => raster_size(shown),
        };
        // The cost of an outline grows with the square of its width, so a wide one is made small.
        if growth * pixels / glyph.size > 32.0
            && pixel_size.is_none()
            && matches!(face.kind, FaceKind::Outline(_))
        {
            (pixels, crisp) = (raster_size(32.0 * glyph.size / growth).0, false);
        }
        let strike = Strike::new(face, pixels, growth * pixels / glyph.size, pixel_size.is_some());
        Brush {
            strike,
            crisp,
            unscaled: crisp && pixel_size.is_none() && matches!(face.kind, FaceKind::Outline(_)),
            growth,
            color,
            packed_color: pack_color(Vec4::from(color) * self.tint),
        }
    }

    #[inline(always)]
    pub(super) fn picture(&mut self, glyph: &Glyph, brush: &Brush) -> Option<Picture> {
        let UsedFace { face, pixel_size, .. } = &self.layout.faces[usize::from(glyph.face)];
        if let FaceKind::Bitmap(font) = &face.kind
            && (brush.growth == 0.0 || font.field_range.is_some())
        {
            return self.picture_on_page(font, glyph, brush.growth, pixel_size.is_some());
        }
        let Recorder { text, store, frame, .. } = &mut *self.recorder;
        let stamp = text.glyphs.get((store, &mut frame.pins), face, brush.strike, glyph.id)?;
        let texel = match self.grid {
            Some(grid) if brush.unscaled => grid.scale.y.recip(),
            _ => glyph.size / brush.strike.pixels(),
        };
        Some(Picture {
            source: (stamp.corner, stamp.size).into(),
            offset: stamp.offset,
            texel: texel * stamp.enlargement,
            crisp: brush.crisp && stamp.enlargement == 1.0,
            bordered: true,
            has_color: stamp.has_color,
            flags: stamp.page << flags::ARGUMENT_SHIFT
                | if pixel_size.is_some() { flags::NEAREST } else { 0 },
            binding: 0,
            features: Features::PAGED,
            field_range: 0.0,
        })
    }

    fn picture_on_page(
        &mut self,
        font: &BitmapFont,
        glyph: &Glyph,
        growth: f32,
        pixelated: bool,
    ) -> Option<Picture> {
        let own = font.glyphs.get(usize::from(glyph.id)).filter(|own| !own.source.is_empty())?;
        let (texel, is_field) = (glyph.size / font.size, font.field_range.is_some());
        let (source, page) = match self.is_stacking {
            // A stack reads only the shared pages, so it takes a copy.
            true => {
                let Recorder { text, store, frame, .. } = &mut *self.recorder;
                let face = &self.layout.faces[usize::from(glyph.face)].face;
                let stamp = text.glyphs.get(
                    (store, &mut frame.pins),
                    face,
                    Strike::new(face, font.size, 0.0, false),
                    glyph.id,
                )?;
                let flags = stamp.page << flags::ARGUMENT_SHIFT
                    | if pixelated && !is_field { flags::NEAREST } else { 0 };
                ((stamp.corner, stamp.size).into(), Resolved { flags, ..Resolved::default() })
            }
            false => {
                let page =
                    self.font_page(&font.pages[own.page], is_field, is_field || !pixelated)?;
                (own.source.translate(page.corner), page)
            }
        };
        // The field holds nothing past half its range, so an outline stops just short of that.
        let grown =
            font.field_range.map(|range| ((growth / texel / range).min(0.45) * 512.0) as u32);
        Some(Picture {
            source,
            field_range: font.field_range.unwrap_or_default(),
            offset: own.offset,
            texel,
            crisp: !is_field,
            bordered: false,
            has_color: false,
            flags: page.flags
                | grown.map_or(0, |grown| flags::FIELD | grown << flags::GROWTH_SHIFT),
            binding: page.binding,
            features: page.features | if is_field { Features::FIELDS } else { Features::empty() },
        })
    }

    fn font_page(
        &mut self,
        page: &Handle<Image>,
        is_field: bool,
        smooth: bool,
    ) -> Option<Resolved> {
        let key = (page.id(), smooth);
        self.recorder.text.font_pages.get(&key).copied().or_else(|| {
            let filter = if smooth { Filter::Linear } else { Filter::Nearest };
            let texture = Texture::from(page.clone()).premultiply(!is_field).filter(filter);
            let resolved = self.recorder.resolve(&texture)?;
            self.recorder.text.font_pages.insert(key, resolved);
            Some(resolved)
        })
    }
}

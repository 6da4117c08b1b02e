//! Rasterises one glyph of a TrueType or OpenType font.
//!
//! fontdue takes only whole fonts. It flattens every glyph when it loads one, which takes seconds
//! and hundreds of megabytes for CJK; it does so for one size; and it skips some glyphs that only
//! shaping can reach. So each glyph is flattened here for the size in hand, and given to fontdue as
//! a font of one glyph.

use koma_assets::Image;
use koma_math::{Vec2, uvec2, vec2};
use lyon_geom::{CubicBezierSegment, Point, QuadraticBezierSegment, point};
use ttf_parser::{GlyphId, OutlineBuilder, RasterImageFormat};

use super::Bitmap;
use crate::font::OutlineFont;

/// The longest side that still fits a page with the widest outline around it.
const MAX_SIDE: f32 = 1900.0;
/// How far a flattened curve may stray, in pixels.
const TOLERANCE: f32 = 0.02;
const UNITS_PER_EM: i16 = 1024;

pub(super) fn rasterize(font: &OutlineFont, id: u16, pixels: f32) -> Option<Bitmap> {
    let tables = font.tables()?;
    if let Some(picture) = tables
        .glyph_raster_image(GlyphId(id), pixels.ceil() as u16)
        .filter(|p| p.format == RasterImageFormat::PNG)
    {
        let image = Image::decode(picture.data).ok()?;
        let wanted = pixels / f32::from(picture.pixels_per_em.max(1));
        let scale = wanted.min(1.0).min(MAX_SIDE / image.size().max_element() as f32);
        let offset = vec2(picture.x.into(), -f32::from(picture.y) - image.height() as f32);
        return Some(Bitmap {
            enlargement: wanted / scale,
            ..Bitmap::from_picture(&image, offset, scale)
        });
    }

    let bounds = tables.glyph_bounding_box(GlyphId(id))?;
    let [left, bottom, right, top] =
        [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(f32::from);
    let wanted = pixels / font.units_per_em;
    let scale = wanted.min(MAX_SIDE / (right - left).max(top - bottom));
    let mut contours = Contours { scale, points: Vec::new(), ends: Vec::new() };
    tables.outline_glyph(GlyphId(id), &mut contours)?;
    Some(Bitmap { enlargement: wanted / scale, ..contours.rasterize()? })
}

/// Closed polygons in pixels, with y up.
struct Contours {
    scale: f32,
    points: Vec<Point<f32>>,
    /// The index of each contour's last point.
    ends: Vec<usize>,
}

impl Contours {
    fn scaled<const N: usize>(&self, points: [(f32, f32); N]) -> (Point<f32>, [Point<f32>; N]) {
        (
            self.points.last().copied().unwrap_or_default(),
            points.map(|(x, y)| point(x, y) * self.scale),
        )
    }

    fn rasterize(mut self) -> Option<Bitmap> {
        self.close();
        let points: Vec<Vec2> = self.points.iter().map(|point| vec2(point.x, point.y)).collect();
        let bounds = koma_math::Rect::from_points(points.iter().copied())?;
        let (corner, extent) = (bounds.min().floor(), bounds.size().max_element() + 2.0);
        if !(extent < MAX_SIDE + 8.0 && points.len() < i16::MAX as usize) {
            return None;
        }
        // As many font units to the pixel as 16-bit coordinates allow.
        let units = (32_000.0 / extent).log2().floor().exp2().min(256.0);
        let placed: Vec<_> =
            points.iter().map(|point| ((*point - corner) * units).round().as_ivec2()).collect();

        let mut glyph = vec![self.ends.len() as i16, 0, 0, i16::MAX, i16::MAX];
        glyph.extend(self.ends.iter().map(|&end| end as i16).chain([0]));
        let mut glyph = big_endian(&glyph);
        // Every point is on the curve, and is a 16-bit step from the one before.
        glyph.resize(glyph.len() + placed.len(), 1);
        for axis in 0..2 {
            let steps = placed.iter().scan(0, |last, point| {
                Some((point[axis] - std::mem::replace(last, point[axis])) as i16)
            });
            glyph.extend(steps.flat_map(i16::to_be_bytes));
        }

        let settings = fontdue::FontSettings { load_substitutions: false, ..Default::default() };
        let font = fontdue::Font::from_bytes(font_of_one(glyph), settings).ok()?;
        let (metrics, coverage) = font.rasterize_indexed(0, f32::from(UNITS_PER_EM) / units);
        let size = uvec2(metrics.width as u32, metrics.height as u32);
        let offset =
            vec2(corner.x + metrics.xmin as f32, -(corner.y + metrics.ymin as f32 + size.y as f32));
        (size.min_element() > 0).then(|| Bitmap::from_coverage(coverage, size, offset))
    }
}

impl OutlineBuilder for Contours {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        self.line_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.points.push(point(x, y) * self.scale);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (from, [ctrl, to]) = self.scaled([(x1, y1), (x, y)]);
        self.points
            .extend(QuadraticBezierSegment { from, ctrl, to }.flattened(TOLERANCE).take(256));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let (from, [ctrl1, ctrl2, to]) = self.scaled([(x1, y1), (x2, y2), (x, y)]);
        self.points
            .extend(CubicBezierSegment { from, ctrl1, ctrl2, to }.flattened(TOLERANCE).take(256));
    }

    fn close(&mut self) {
        let last = self.points.len().checked_sub(1);
        self.ends.extend(last.filter(|last| self.ends.last() != Some(last)));
    }
}

fn big_endian(words: &[i16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

/// The least TrueType file that holds one glyph.
fn font_of_one(glyph: Vec<u8>) -> Vec<u8> {
    let mut head = [0; 27];
    // The version, the units per em, and 32-bit glyph offsets.
    (head[0], head[9], head[25]) = (1, UNITS_PER_EM, 1);
    let locations = [0, glyph.len() as u32].map(u32::to_be_bytes).concat();
    let tables = [
        (b"glyf", glyph),
        (b"head", big_endian(&head)),
        (b"hhea", vec![0; 36]),
        (b"loca", locations),
        (b"maxp", big_endian(&[0, 0x5000, 1])),
    ];
    let mut file = big_endian(&[1, 0, tables.len() as i16, 0, 0, 0]);
    let mut offset = file.len() + tables.len() * 16;
    for (tag, table) in &tables {
        file.extend(
            [**tag, [0; 4], (offset as u32).to_be_bytes(), (table.len() as u32).to_be_bytes()]
                .as_flattened(),
        );
        offset += table.len();
    }
    tables.iter().for_each(|(_, table)| file.extend(table));
    file
}

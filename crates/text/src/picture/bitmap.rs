use koma_assets::Image;
use koma_math::{UVec2, Vec2, uvec2};

use crate::font::BitmapFont;

/// A glyph's premultiplied pixels.
#[derive(Debug)]
#[doc(hidden)]
pub struct Bitmap {
    pub texels: Vec<[u8; 4]>,
    pub size: UVec2,
    /// From the pen to its top-left corner.
    pub offset: Vec2,
    /// How much it must be enlarged to be the size that was asked for.
    pub enlargement: f32,
    pub has_color: bool,
}

impl Bitmap {
    pub(super) fn from_coverage(
        coverage: impl IntoIterator<Item = u8>,
        size: UVec2,
        offset: Vec2,
    ) -> Self {
        let texels = coverage.into_iter().map(|alpha| [alpha; 4]).collect();
        Self { texels, size, offset, enlargement: 1.0, has_color: false }
    }

    /// A copy of a bitmap font's glyph. That of a distance field is not premultiplied.
    pub(super) fn from_page(font: &BitmapFont, id: u16) -> Option<Self> {
        let glyph = font.glyphs.get(usize::from(id)).filter(|glyph| !glyph.source.is_empty())?;
        let page = font.pages[glyph.page].get()?;
        let (corner, size) =
            (glyph.source.min().as_uvec2(), glyph.source.size().as_uvec2().max(UVec2::ONE));
        let texel = |index: u32| {
            let pixel = page.pixel(corner.x + index % size.x, corner.y + index / size.x);
            let [r, g, b, a] = pixel.map_or([0; 4], |color| color.to_rgba8());
            let weight = if font.field_range.is_some() { 255 } else { u16::from(a) };
            let [r, g, b] =
                [r, g, b].map(|channel| ((u16::from(channel) * weight + 127) / 255) as u8);
            [r, g, b, a]
        };
        let texels = (0..size.x * size.y).map(texel).collect();
        Some(Self { texels, size, offset: glyph.offset, enlargement: 1.0, has_color: false })
    }

    /// A colour picture, shrunk by `scale` (at most 1) by averaging what each new pixel covers.
    pub(super) fn from_picture(image: &Image, offset: Vec2, scale: f32) -> Self {
        let size = (image.size().as_vec2() * scale).ceil().as_uvec2().max(UVec2::ONE);
        let source = image.rgba().as_chunks::<4>().0;
        // The source pixels under one new pixel along an axis, each with its share of it.
        let under = |place: u32, limit: u32| {
            let (from, to) = (place as f32 / scale, (place + 1) as f32 / scale);
            (from as u32..(to.ceil() as u32).min(limit))
                .map(move |at| (at, (to.min(at as f32 + 1.0) - from.max(at as f32)) * scale))
        };
        let texel = |index: u32| {
            let mut sum = [0.5; 4];
            for (y, row_share) in under(index / size.x, image.height()) {
                for (x, share) in under(index % size.x, image.width()) {
                    let [r, g, b, a] = source[(y * image.width() + x) as usize].map(f32::from);
                    let weight = row_share * share * a / 255.0;
                    sum = [
                        sum[0] + r * weight,
                        sum[1] + g * weight,
                        sum[2] + b * weight,
                        sum[3] + 255.0 * weight,
                    ];
                }
            }
            sum.map(|channel| channel as u8)
        };
        let texels = (0..size.x * size.y).map(texel).collect();
        Self { texels, size, offset: (offset * scale).round(), enlargement: 1.0, has_color: true }
    }

    pub(super) fn to_image(&self) -> Option<Image> {
        let straight = self.texels.iter().flat_map(|&[r, g, b, a]| {
            let share = |channel: u8| (u16::from(channel) * 255).checked_div(a.into());
            let [r, g, b] = [r, g, b].map(|channel| share(channel).unwrap_or(255).min(255) as u8);
            [r, g, b, a]
        });
        Image::from_rgba(self.size.x, self.size.y, straight.collect()).ok()
    }

    /// Makes each pixel wholly covered or wholly clear.
    pub(super) fn harden(&mut self) {
        if !self.has_color {
            self.texels
                .iter_mut()
                .for_each(|texel| *texel = [if texel[3] < 128 { 0 } else { 255 }; 4]);
        }
    }

    pub fn padded(&self, margin: u32) -> Self {
        let size = self.size + margin * 2;
        let mut texels = vec![[0; 4]; size.element_product() as usize];
        for (row, y) in self.texels.chunks(self.size.x as usize).zip(margin..) {
            texels[(y * size.x + margin) as usize..][..row.len()].copy_from_slice(row);
        }
        Self { texels, size, offset: self.offset - margin as f32, ..*self }
    }

    /// Its shape in white, grown by `radius` pixels all round. A hard one gets square corners.
    pub(super) fn grown(&self, radius: f32, hard: bool) -> Self {
        let reach = radius.ceil() as u32;
        let wide = self.padded(reach + 1);
        let alpha = |at: UVec2| wide.texels[(at.y * wide.size.x + at.x) as usize][3];
        let mut grown: Vec<u8> = wide.texels.iter().map(|texel| texel[3]).collect();
        let side = reach * 2 + 1;
        let distances: Vec<f32> = (0..side * side)
            .map(|index| (uvec2(index % side, index / side).as_vec2() - reach as f32).abs())
            .map(|gap| if hard { gap.max_element() } else { gap.length() })
            .collect();

        // Only pixels on the edge can reach further than their neighbours do.
        for at in (0..self.size.element_product())
            .map(|index| uvec2(index % self.size.x, index / self.size.x) + reach + 1)
        {
            let neighbours = [at - UVec2::X, at + UVec2::X, at - UVec2::Y, at + UVec2::Y];
            if alpha(at) == 0
                || (alpha(at) == 255 && neighbours.iter().all(|&near| alpha(near) == 255))
            {
                continue;
            }
            // A partly covered pixel's edge is that much short of its far side.
            let full_reach = radius + f32::from(alpha(at)) / 255.0;
            for (row, y) in distances.chunks(side as usize).zip(at.y - reach..) {
                let line = &mut grown[(y * wide.size.x + at.x - reach) as usize..];
                for (coverage, distance) in line.iter_mut().zip(row) {
                    *coverage = (*coverage).max(((full_reach - distance) * 255.0) as u8);
                }
            }
        }
        Self { enlargement: self.enlargement, ..Self::from_coverage(grown, wide.size, wide.offset) }
    }
}

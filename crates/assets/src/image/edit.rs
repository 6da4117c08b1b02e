//! Copying and rearranging pixels.

use koma_math::{IVec2, Rect, UVec2};

use crate::{Image, ImageError};

impl Image {
    /// A copy of the part of `area` that lies inside the image, in whole pixels.
    ///
    /// # Errors
    /// If that part is empty.
    pub fn crop(&self, area: impl Into<Rect>) -> Result<Image, ImageError> {
        let area = area.into();
        let [min, max] =
            [area.min(), area.max()].map(|corner| corner.round().as_uvec2().min(self.size()));
        let size = max.saturating_sub(min);
        let mut part = Image::new(size.x, size.y, koma_math::Color::TRANSPARENT)?;
        part.paste(self, -min.as_ivec2());
        Ok(part)
    }

    /// Replaces pixels with those of `other`, whose top-left corner goes at `corner`. What would
    /// fall outside is left out.
    pub fn paste(&mut self, other: &Image, corner: impl Into<IVec2>) {
        let corner = corner.into();
        let end = corner.saturating_add(other.size().as_ivec2()).min(self.size().as_ivec2());
        let start = corner.max(IVec2::ZERO);
        if start.cmpge(end).any() {
            return;
        }
        self.note_change(start.as_uvec2(), end.as_uvec2());
        for y in start.y..end.y {
            let length = (end.x - start.x) as usize * 4;
            let from = other.offset(IVec2::new(start.x - corner.x, y - corner.y).as_uvec2());
            let to = self.offset(IVec2::new(start.x, y).as_uvec2());
            self.rgba[to..][..length].copy_from_slice(&other.rgba[from..][..length]);
        }
    }

    /// Mirrors it left to right.
    pub fn flip_x(&mut self) {
        self.changes.forget();
        self.rgba
            .as_chunks_mut::<4>()
            .0
            .chunks_mut(self.width as usize)
            .for_each(<[[u8; 4]]>::reverse);
    }

    /// Mirrors it top to bottom.
    pub fn flip_y(&mut self) {
        self.rgba.as_chunks_mut::<4>().0.reverse();
        self.flip_x();
    }

    /// The smallest rectangle that holds every pixel that is not wholly clear.
    pub fn visible_bounds(&self) -> Option<Rect> {
        let rows = self.rgba.as_chunks::<4>().0.chunks(self.width as usize).zip(0_u32..);
        let ends = rows.filter_map(|(row, y)| {
            let (first, last) = (
                row.iter().position(|pixel| pixel[3] > 0)?,
                row.iter().rposition(|pixel| pixel[3] > 0)?,
            );
            Some([UVec2::new(first as u32, y), UVec2::new(last as u32 + 1, y + 1)])
        });
        Rect::from_points(ends.flatten().map(|corner| corner.as_vec2()))
    }

    fn offset(&self, pixel: UVec2) -> usize {
        (pixel.y as usize * self.width as usize + pixel.x as usize) * 4
    }
}

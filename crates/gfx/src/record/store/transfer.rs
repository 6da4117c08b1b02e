//! Turns an image into texels, and gives out a large one a band at a time.

use std::borrow::Cow;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use koma_assets::Image;
use koma_math::{UVec2, uvec2};

use super::lock;
use crate::record::Backing;

/// Small enough that one band takes a fraction of a millisecond.
pub(super) const BAND_BYTES: u32 = 256 << 10;

/// Whole texels of a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Region {
    pub(crate) corner: UVec2,
    pub(crate) size: UVec2,
}

impl Region {
    pub(crate) fn whole(size: UVec2) -> Self {
        Self { corner: UVec2::ZERO, size }
    }

    /// The part of `self` that lies within a texture of this size.
    pub(crate) fn within(self, size: UVec2) -> Self {
        let corner = self.corner.min(size);
        Self { corner, size: self.size.min(size - corner) }
    }
}

/// One image is uploaded once for each form that its textures need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    pub(crate) premultiply: bool,
    pub(crate) mipmaps: bool,
    pub(crate) alone: bool,
    /// A region that stands alone is cut out, since a sampler can only wrap a whole texture.
    pub(crate) cut: Option<Region>,
}

impl Form {
    pub(super) const PLAIN: Self =
        Self { premultiply: true, mipmaps: false, alone: false, cut: None };

    pub(super) fn part_of(self, image: &Image) -> Region {
        self.cut.map_or(Region::whole(image.size()), |cut| cut.within(image.size()))
    }

    pub(super) fn texels(self, image: &Image, part: Region) -> Cow<'_, [u8]> {
        let stride = image.width() as usize * 4;
        let rows =
            &image.rgba()[part.corner.y as usize * stride..][..part.size.y as usize * stride];
        let mut rgba = Cow::Borrowed(rows);
        if part.size.x != image.width() {
            let columns = part.corner.x as usize * 4..(part.corner.x + part.size.x) as usize * 4;
            rgba = rows
                .chunks(stride)
                .map(|row| &row[columns.clone()])
                .collect::<Vec<_>>()
                .concat()
                .into();
        }
        if self.premultiply && rgba.as_chunks::<4>().0.iter().any(|texel| texel[3] != 255) {
            for [r, g, b, a] in rgba.to_mut().as_chunks_mut().0 {
                for channel in [r, g, b] {
                    *channel = ((u16::from(*channel) * u16::from(*a) + 127) / 255) as u8;
                }
            }
        }
        rgba
    }
}

/// A texture that is not in a page.
#[derive(Debug)]
pub(crate) struct Lone {
    pub(crate) size: UVec2,
    pub(crate) levels: u32,
    /// For errors.
    pub(crate) name: String,
    pub(crate) backing: Backing,
    unsent: Mutex<Option<Transfer>>,
    /// It is being sent in spare time, and draws that can wait for that do.
    pub(super) is_awaited: AtomicBool,
}

/// Whole rows of one mip level.
pub(crate) struct Band<'a> {
    pub(crate) level: u32,
    pub(crate) first_row: u32,
    pub(crate) size: UVec2,
    pub(crate) texels: &'a [u8],
}

impl Lone {
    pub(crate) fn new(size: UVec2, mipmaps: bool, name: String) -> Self {
        Self {
            size,
            levels: if mipmaps { size.max_element().ilog2() + 1 } else { 1 },
            name,
            backing: Backing::default(),
            unsent: Mutex::default(),
            is_awaited: AtomicBool::new(false),
        }
    }

    pub(crate) fn bytes(&self) -> u64 {
        let levels = (0..self.levels).map(|level| level_size(self.size, level));
        levels.map(|size| u64::from(size.x) * u64::from(size.y) * 4).sum()
    }

    pub(super) fn fill(&self, image: Arc<Image>, form: Form) {
        let (current, halved) = (Vec::new(), Vec::new());
        *lock(&self.unsent) =
            Some(Transfer { image, form, level: 0, next_row: 0, current, halved });
    }

    /// Gives out at least one of the bands that are left, and more until the deadline. Returns whether
    /// that was all.
    pub(crate) fn send(&self, deadline: Option<Instant>, mut write: impl FnMut(Band<'_>)) -> bool {
        let mut unsent = lock(&self.unsent);
        while let Some(transfer) = &mut *unsent {
            transfer.send_band(&mut write);
            if transfer.level == self.levels {
                *unsent = None;
            } else if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                return false;
            }
        }
        true
    }
}

/// How far the sending of a lone texture has got.
#[derive(Debug)]
struct Transfer {
    image: Arc<Image>,
    form: Form,
    level: u32,
    next_row: u32,
    /// The texels of the level being sent, except the first, which come from the image.
    current: Vec<u8>,
    /// The next level, built from each band as it goes.
    halved: Vec<u8>,
}

impl Transfer {
    fn send_band(&mut self, write: impl FnOnce(Band<'_>)) {
        let part = self.form.part_of(&self.image);
        let size = level_size(part.size, self.level);
        // Bands have an even height, and an odd last row joins the last band, so that each can be
        // halved by itself.
        let (band_rows, rows_left) =
            ((BAND_BYTES / 4 / size.x).max(2) & !1, size.y - self.next_row);
        let band = uvec2(size.x, if rows_left <= band_rows + 1 { rows_left } else { band_rows });
        let texels = match self.level {
            0 => self.form.texels(
                &self.image,
                Region { corner: part.corner + uvec2(0, self.next_row), size: band },
            ),
            _ => self.current[self.next_row as usize * size.x as usize * 4..]
                [..band.element_product() as usize * 4]
                .into(),
        };
        write(Band { level: self.level, first_row: self.next_row, size: band, texels: &texels });
        if self.form.mipmaps {
            halve(band, &texels, &mut self.halved);
        }
        self.next_row += band.y;
        if self.next_row == size.y {
            (self.level, self.next_row, self.current) =
                (self.level + 1, 0, std::mem::take(&mut self.halved));
        }
    }
}

fn level_size(size: UVec2, level: u32) -> UVec2 {
    (size >> level).max(UVec2::ONE)
}

/// Adds to the next mip level: each texel is the mean of those it covers, three of them on an odd edge.
fn halve(size: UVec2, rgba: &[u8], halved: &mut Vec<u8>) {
    let half = (size / 2).max(UVec2::ONE);
    let texels = rgba.as_chunks::<4>().0;
    let span = |index: u32, from: u32, to: u32| index * from / to..(index + 1) * from / to;
    for y in 0..half.y {
        for x in 0..half.x {
            let (mut sum, mut count) = ([0_u32; 4], 0);
            for row in span(y, size.y, half.y) {
                for column in span(x, size.x, half.x) {
                    let texel = texels[row as usize * size.x as usize + column as usize];
                    sum = std::array::from_fn(|channel| sum[channel] + u32::from(texel[channel]));
                    count += 1;
                }
            }
            halved.extend(sum.map(|channel| ((channel + count / 2) / count) as u8));
        }
    }
}

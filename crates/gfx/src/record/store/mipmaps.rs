//! The smaller levels of a texture. Each texel is the mean of two by two of the level before, and the last
//! takes in an odd one out. The shader relies on that to keep within a sprite's source.

use std::borrow::Cow;

use koma_math::UVec2;

use super::{Band, Region};

pub(super) fn level_count(size: UVec2) -> u32 {
    size.max_element().ilog2() + 1
}

pub(super) fn level_size(size: UVec2, level: u32) -> UVec2 {
    (size >> level).max(UVec2::ONE)
}

/// Adds to the next level.
pub(super) fn halve(size: UVec2, rgba: &[u8], halved: &mut Vec<u8>) {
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

/// Every level but the first, so that an edit need not read the whole image again.
#[derive(Debug)]
pub(super) struct Levels {
    size: UVec2,
    texels: Vec<Vec<u8>>,
}

impl Levels {
    /// `read` gives a part of the first level.
    pub(super) fn new<'a>(size: UVec2, read: impl Fn(Region) -> Cow<'a, [u8]>) -> Self {
        let blank = |level| vec![0; level_size(size, level).element_product() as usize * 4];
        let mut levels = Self { size, texels: (1..level_count(size)).map(blank).collect() };
        levels.update(Region::whole(size), read, |_| ());
        levels
    }

    /// Works out, and gives to `write`, all that follows from a change to the first level.
    pub(super) fn update<'a>(
        &mut self,
        mut changed: Region,
        read: impl Fn(Region) -> Cow<'a, [u8]>,
        mut write: impl FnMut(Band<'_>),
    ) {
        for level in 1..level_count(self.size) {
            let (before, size) = (level_size(self.size, level - 1), level_size(self.size, level));
            let (first, end) = (
                (changed.corner / 2).min(size - 1),
                ((changed.corner + changed.size + 1) / 2).min(size),
            );
            changed = Region { corner: first, size: end - first };
            let from = Region {
                corner: first * 2,
                size: UVec2::select(end.cmpeq(size), before, end * 2) - first * 2,
            };
            let mut texels = Vec::new();
            match level {
                1 => halve(from.size, &read(from), &mut texels),
                _ => halve(
                    from.size,
                    &from.cut_from(&self.texels[level as usize - 2], before.x),
                    &mut texels,
                ),
            }
            for (row, y) in texels.chunks(changed.size.x as usize * 4).zip(first.y as usize..) {
                let start = (y * size.x as usize + first.x as usize) * 4;
                self.texels[level as usize - 1][start..][..row.len()].copy_from_slice(row);
            }
            write(Band { level, region: changed, texels: &texels });
        }
    }
}

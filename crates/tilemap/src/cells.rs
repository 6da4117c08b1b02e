//! A layer's tiles, in square chunks that exist only where there are any.

use std::sync::Arc;

use koma_math::{IVec2, ivec2};
use rustc_hash::FxHashMap;

use crate::Tile;

pub(crate) const SIDE: i32 = 32;

#[derive(Clone, Debug)]
pub(crate) struct Chunk([Option<Tile>; (SIDE * SIDE) as usize]);

impl Chunk {
    pub(crate) fn tiles(&self, place: IVec2) -> impl Iterator<Item = (IVec2, Tile)> {
        self.0.iter().zip(0..).filter_map(move |(tile, index)| {
            Some((place * SIDE + ivec2(index % SIDE, index / SIDE), (*tile)?))
        })
    }
}

/// Clones share chunks until one is changed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cells(FxHashMap<IVec2, Arc<Chunk>>);

/// A cell's chunk, and its index there.
pub(crate) fn locate(cell: IVec2) -> (IVec2, usize) {
    (
        cell.div_euclid(IVec2::splat(SIDE)),
        cell.rem_euclid(IVec2::splat(SIDE)).dot(ivec2(1, SIDE)) as usize,
    )
}

impl Cells {
    pub(crate) fn get(&self, cell: IVec2) -> Option<Tile> {
        let (place, index) = locate(cell);
        self.0.get(&place)?.0[index]
    }

    pub(crate) fn set(&mut self, cell: IVec2, tile: Option<Tile>) {
        let (place, index) = locate(cell);
        Arc::make_mut(self.0.entry(place).or_insert_with(|| Arc::new(Chunk([None; _])))).0[index] =
            tile;
    }

    pub(crate) fn bytes(&self) -> u64 {
        (self.0.len() * size_of::<Chunk>()) as u64
    }

    /// The chunks that hold any of a block of cells, in reading order.
    pub(crate) fn chunks(&self, block: [IVec2; 2]) -> impl Iterator<Item = (IVec2, &Chunk)> {
        let mut places = Vec::new();
        self.find_chunks(block, &mut places);
        places.into_iter().filter_map(|place| Some((place, self.chunk(place)?)))
    }

    pub(crate) fn chunk(&self, place: IVec2) -> Option<&Chunk> {
        self.0.get(&place).map(|chunk| &**chunk)
    }

    /// Replaces `places` with those of `chunks`.
    pub(crate) fn find_chunks(&self, block: [IVec2; 2], places: &mut Vec<IVec2>) {
        let [first, last] = block.map(|cell| locate(cell).0);
        places.clear();
        if (last - first + 1).as_vec2().element_product() <= self.0.len() as f32 {
            let all = (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| ivec2(x, y)));
            places.extend(all.filter(|place| self.0.contains_key(place)));
        } else {
            places.extend(
                self.0.keys().filter(|place| place.cmpge(first).all() && place.cmple(last).all()),
            );
            places.sort_unstable_by_key(|place| (place.y, place.x));
        }
    }

    pub(crate) fn tiles(&self) -> impl Iterator<Item = (IVec2, Tile)> {
        self.chunks([IVec2::MIN, IVec2::MAX]).flat_map(|(place, chunk)| chunk.tiles(place))
    }

    /// The first and last of the block that holds every tile.
    pub(crate) fn extent(&self) -> Option<[IVec2; 2]> {
        self.tiles().map(|(cell, _)| [cell; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
    }
}

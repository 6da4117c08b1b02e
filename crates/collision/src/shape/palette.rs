//! The kinds of tile that a grid's cells use, each kept once and for no longer than it is used.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Solid;

/// Numbers count from 1, so that 0 can be an empty cell.
#[derive(Clone, Debug, Default)]
pub(super) struct Palette {
    /// Each with the count of its cells.
    kinds: Vec<Option<(Solid, u32)>>,
    vacant: Vec<u32>,
    numbers: FxHashMap<(u32, bool, usize), u32>,
}

impl Palette {
    #[inline]
    pub(super) fn get(&self, number: u32) -> Option<&Solid> {
        self.kinds.get(number.checked_sub(1)? as usize)?.as_ref().map(|kind| &kind.0)
    }

    /// The number for one more cell of a kind.
    pub(super) fn take(&mut self, tile: Solid) -> u32 {
        let number = *self.numbers.entry(key(&tile)).or_insert_with(|| {
            self.vacant.pop().unwrap_or_else(|| {
                self.kinds.push(None);
                self.kinds.len() as u32
            })
        });
        self.kinds[number as usize - 1].get_or_insert((tile, 0)).1 += 1;
        number
    }

    pub(super) fn give_back(&mut self, number: u32) {
        let Some(kind) = number.checked_sub(1).map(|index| &mut self.kinds[index as usize]) else {
            return;
        };
        kind.iter_mut().for_each(|(_, cells)| *cells -= 1);
        if let Some((tile, _)) = kind.take_if(|(_, cells)| *cells == 0) {
            self.numbers.remove(&key(&tile));
            self.vacant.push(number);
        }
    }
}

fn key(tile: &Solid) -> (u32, bool, usize) {
    (
        tile.flags(),
        tile.is_one_way(),
        tile.shape.as_ref().map_or(0, |shape| Arc::as_ptr(shape).addr()),
    )
}

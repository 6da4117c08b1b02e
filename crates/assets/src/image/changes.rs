//! Which parts of an image have changed, so that a renderer can send only those.

use std::sync::{Arc, OnceLock};

use koma_math::{UVec2, uvec2};

use super::Image;

/// Changes are noted in squares of this side.
const TILE: u32 = 32;

/// Nothing is noted until a mark is taken, so other images pay nothing.
#[derive(Default)]
pub(super) struct Changes {
    /// Tells this image's history from any other's.
    history: OnceLock<Arc<()>>,
    count: u64,
    /// The count when each tile last changed.
    tiles: Vec<u64>,
}

impl Changes {
    pub(super) fn forget(&mut self) {
        if self.history.get().is_some() {
            *self = Self::default();
        }
    }
}

/// A copy goes its own way, so it shares no history.
impl Clone for Changes {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// They are no part of an image's value.
impl PartialEq for Changes {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Changes {}

/// A moment in an image's history. It is for `koma-gfx`, and may change in any release.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct ImageMark {
    history: Arc<()>,
    count: u64,
}

impl Image {
    #[doc(hidden)]
    pub fn mark(&self) -> ImageMark {
        ImageMark {
            history: self.changes.history.get_or_init(Arc::default).clone(),
            count: self.changes.count,
        }
    }

    /// The first and past-the-last pixel of each part that may differ; `None` if any part may.
    #[doc(hidden)]
    pub fn changed_since(&self, mark: &ImageMark) -> Option<Vec<[UVec2; 2]>> {
        self.changes.history.get().filter(|history| Arc::ptr_eq(history, &mark.history))?;
        let mut parts = Vec::new();
        for (row, y) in self.changes.tiles.chunks(self.width.div_ceil(TILE) as usize).zip(0..) {
            let mut x = 0;
            for alike in row.chunk_by(|a, b| (*a > mark.count) == (*b > mark.count)) {
                let end = x + alike.len() as u32;
                if alike[0] > mark.count {
                    parts.push([uvec2(x, y) * TILE, (uvec2(end, y + 1) * TILE).min(self.size())]);
                }
                x = end;
            }
        }
        Some(parts)
    }

    #[inline]
    pub(super) fn note_change(&mut self, first: UVec2, end: UVec2) {
        let Changes { history, count, tiles } = &mut self.changes;
        if history.get().is_none() {
            return;
        }
        let columns = self.width.div_ceil(TILE) as usize;
        tiles.resize(columns * self.height.div_ceil(TILE) as usize, 0);
        *count += 1;
        for y in first.y / TILE..end.y.div_ceil(TILE) {
            tiles[y as usize * columns..][(first.x / TILE) as usize..end.x.div_ceil(TILE) as usize]
                .fill(*count);
        }
    }
}

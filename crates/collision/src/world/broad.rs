//! The broad phase: a stack of sparse grids, each with cells twice as wide as the one below.
//!
//! A body is in one cell only: the one that holds its top left corner, on the lowest level whose
//! cells are as wide as it is. So an enormous body costs what a small one does, and a body can only
//! touch those in its own cell and the cells next to it.

use koma_math::glam::DVec2;
use koma_math::{IVec2, Vec2, Vec4, ivec2};
use rustc_hash::FxHashMap;

use crate::shape::{Area, doubling};

/// Ends a cell's list.
const END: u32 = u32::MAX;

/// An area in half the space. Rounding keeps order, so what touched still does.
#[derive(Clone, Copy, Debug)]
struct Bounds {
    min: Vec2,
    max: Vec2,
}

impl Bounds {
    fn new(area: Area) -> Self {
        Self { min: area.min.as_vec2(), max: area.max.as_vec2() }
    }

    fn area(self) -> Area {
        Area { min: self.min.as_dvec2(), max: self.max.as_dvec2() }
    }

    fn touches(self, other: Self) -> bool {
        Vec4::from((self.min, other.min)).cmple(Vec4::from((other.max, self.max))).all()
    }
}

#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Bounds,
    /// Its level and cell; `None` if it has no valid bounds.
    place: Option<(u16, IVec2)>,
    next: u32,
    previous: u32,
}

#[derive(Clone, Debug)]
struct Level {
    cell_size: f64,
    /// The first body in each cell that has any.
    heads: FxHashMap<IVec2, u32>,
}

impl Level {
    /// Cells past a billion away are all one, which is slower but still right.
    fn cell(&self, point: DVec2) -> IVec2 {
        const LIMIT: f64 = 1e9;
        // Truncating a positive number floors it, without the call that `floor` needs on x86.
        ((point / self.cell_size).clamp(DVec2::splat(-LIMIT), DVec2::splat(LIMIT)) + LIMIT)
            .as_ivec2()
            - LIMIT as i32
    }
}

#[derive(Clone, Debug)]
pub(super) struct Broad {
    cell_size: f64,
    levels: Vec<Level>,
    /// By the index of the body.
    nodes: Vec<Node>,
}

impl Broad {
    pub(super) fn new(cell_size: f64) -> Self {
        Self { cell_size, levels: Vec::new(), nodes: Vec::new() }
    }

    /// Adds or moves a body. An area that is not valid takes it out.
    pub(super) fn set(&mut self, index: u32, area: Area) {
        let mut node = Node { bounds: Bounds::new(area), place: None, next: END, previous: END };
        if index as usize >= self.nodes.len() {
            self.nodes.resize(index as usize + 1, node);
        }
        node.place = area.is_valid().then(|| self.place_for(node.bounds.area()));
        let old = self.nodes[index as usize];
        if old.place == node.place {
            (node.next, node.previous) = (old.next, old.previous);
        } else {
            self.unlink(old);
            let heads =
                node.place.map(|(level, cell)| (&mut self.levels[usize::from(level)].heads, cell));
            node.next = heads.and_then(|(heads, cell)| heads.insert(cell, index)).unwrap_or(END);
            self.nodes
                .get_mut(node.next as usize)
                .into_iter()
                .for_each(|next| next.previous = index);
        }
        self.nodes[index as usize] = node;
    }

    fn place_for(&mut self, area: Area) -> (u16, IVec2) {
        let (mut level, mut cell_size) = (0, self.cell_size);
        loop {
            if level == self.levels.len() {
                self.levels.push(Level { cell_size, heads: FxHashMap::default() });
            }
            // The slack covers the rounding in `Level::cell`.
            if area.size().max_element() <= cell_size * 0.999 {
                return (level as u16, self.levels[level].cell(area.min));
            }
            (level, cell_size) = (level + 1, cell_size * 2.0);
        }
    }

    fn unlink(&mut self, node: Node) {
        let Some((level, cell)) = node.place else { return };
        let heads = &mut self.levels[usize::from(level)].heads;
        match self.nodes.get_mut(node.previous as usize) {
            Some(previous) => previous.next = node.next,
            None if node.next == END => _ = heads.remove(&cell),
            None => _ = heads.insert(cell, node.next),
        }
        self.nodes
            .get_mut(node.next as usize)
            .into_iter()
            .for_each(|next| next.previous = node.previous);
    }

    fn list(&self, first: u32) -> impl Iterator<Item = (u32, &Node)> {
        let at = |index: u32| Some((index, self.nodes.get(index as usize)?));
        std::iter::successors(at(first), move |(_, node)| at(node.next))
    }

    fn used_levels(&self) -> impl Iterator<Item = &Level> {
        self.levels.iter().filter(|level| !level.heads.is_empty())
    }

    fn search_level(&self, level: &Level, area: Area, found: &mut impl FnMut(u32)) {
        let wanted = Bounds::new(area);
        let (first, last) = (level.cell(wanted.area().min) - 1, level.cell(wanted.area().max));
        let search = |&head: &u32| {
            self.list(head)
                .filter(|(_, node)| node.bounds.touches(wanted))
                .for_each(|(index, _)| found(index))
        };
        if (last - first + 1).as_dvec2().element_product() > level.heads.len() as f64 {
            level.heads.values().for_each(search);
        } else {
            let cells =
                (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| ivec2(x, y)));
            cells.filter_map(|cell| level.heads.get(&cell)).for_each(search);
        }
    }

    /// The bodies whose bounds touch an area, in order.
    pub(super) fn near(&self, area: Area) -> Vec<u32> {
        let mut found = Vec::new();
        if area.is_valid() {
            self.used_levels()
                .for_each(|level| self.search_level(level, area, &mut |index| found.push(index)));
        }
        found.sort_unstable();
        found
    }

    /// Cuts a motion into legs that double in length, so that a search can end at the first with a hit.
    pub(super) fn legs(&self, area: Area, motion: DVec2) -> impl Iterator<Item = (f64, f64)> {
        let share = |length: f64| (area.size().max_element() + length) / motion.abs().max_element();
        // Past this it is quicker to look at every body than to walk the cells. A tile grid needs some legs even so.
        let longest = self.cell_size * (self.nodes.len() as f64).max(256.0);
        let legs = doubling(0.0, share(4.0 * self.cell_size), share(longest));
        legs.filter(move |_| area.is_valid() && motion.is_finite())
    }

    /// The bodies whose bounds a moving area touches in one leg, by the fraction of the motion at which it
    /// first does.
    pub(super) fn along(
        &self,
        area: Area,
        motion: DVec2,
        (from, to): (f64, f64),
    ) -> Vec<(f64, u32)> {
        let mut found = Vec::new();
        for level in self.used_levels() {
            let steps = (motion.abs() * (to - from) / (area.size() + 2.0 * level.cell_size))
                .max_element()
                .ceil();
            let steps = if steps * 16.0 > level.heads.len() as f64 { 1.0 } else { steps.max(1.0) };
            let mark = |step: f64| from + (to - from) * step / steps;
            for step in (0..steps as u32).map(f64::from) {
                self.search_level(
                    level,
                    area.swept(motion, mark(step), mark(step + 1.0)),
                    &mut |index| {
                        let bounds = self.nodes[index as usize].bounds.area();
                        let rounding =
                            1e-6 * (1.0 + bounds.min.abs().max(bounds.max.abs()).max_element());
                        let crossing = area.crossing(motion, bounds.grow(rounding));
                        found.extend(
                            crossing.filter(|span| span.1 >= from).map(|(entry, _)| (entry, index)),
                        );
                    },
                );
            }
        }
        found.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        found.dedup();
        found
    }

    /// Every two bodies whose bounds touch, once, in order.
    ///
    /// Each level is copied out in reading order, so that neighbours lie together in memory. Looking
    /// them up in the hash map would miss the cache every time in a large world.
    pub(super) fn pairs(&self) -> Vec<[u32; 2]> {
        const ROW: u64 = 1 << 32;
        let mut keyed: Vec<_> =
            self.levels.iter().map(|level| Vec::with_capacity(level.heads.len() * 2)).collect();
        for (node, index) in self.nodes.iter().zip(0_u32..) {
            let Some((level, cell)) = node.place else { continue };
            let [x, y] = cell.to_array().map(|along| (i64::from(along) + (1 << 30)) as u64);
            keyed[usize::from(level)].push((y * ROW + x, index));
        }
        let mut pairs = Vec::new();
        for (level, mut keyed) in keyed.into_iter().enumerate() {
            keyed.sort_unstable_by_key(|&(key, _)| key);
            let sorted: Vec<_> = keyed
                .iter()
                .map(|&(key, index)| (key, index, self.nodes[index as usize].bounds))
                .collect();
            let above: Vec<_> =
                self.levels[level + 1..].iter().filter(|level| !level.heads.is_empty()).collect();
            let mut next_row = &sorted[..];
            for (place, &(key, index, bounds)) in sorted.iter().enumerate() {
                let mut add = |other: u32| pairs.push([index.min(other), index.max(other)]);
                while let [(first, ..), rest @ ..] = next_row
                    && *first < key + ROW - 1
                {
                    next_row = rest;
                }
                // Its own cell and the next, then the three below. The other neighbours look this way.
                for (others, last) in [(&sorted[place + 1..], key + 1), (next_row, key + ROW + 1)] {
                    let near = others.iter().take_while(|other| other.0 <= last);
                    near.filter(|other| bounds.touches(other.2)).for_each(|other| add(other.1));
                }
                above.iter().for_each(|above| self.search_level(above, bounds.area(), &mut add));
            }
        }
        pairs.sort_unstable_by_key(|&[a, b]| u64::from(a) << 32 | u64::from(b));
        pairs
    }

    pub(super) fn cell_size(&self) -> f64 {
        self.cell_size
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Area> {
        self.levels.iter().flat_map(|level| {
            level.heads.keys().map(|cell| Area {
                min: cell.as_dvec2() * level.cell_size,
                max: (cell.as_dvec2() + 1.0) * level.cell_size,
            })
        })
    }
}

//! Finds the edges near a place.

use koma_math::{IVec2, Rect, Vec2};

/// It runs clockwise on screen around what is solid.
pub(crate) type Edge = [Vec2; 2];

/// A cell's entry is an edge's place, with whether the cells before it have that edge too.
const ALSO_LEFT: u32 = 1 << 31;
const ALSO_ABOVE: u32 = 1 << 30;
const PLACE: u32 = ALSO_ABOVE - 1;
/// How many entries are sifted at a time.
const SIFTED: usize = 64;

/// Lists of numbers, one after another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lists {
    /// Where each starts, and then where the last ends.
    pub(crate) starts: Vec<u32>,
    pub(crate) entries: Vec<u32>,
}

impl Lists {
    /// `each` is called twice, and gives every entry with the list that it is in.
    #[inline]
    pub(crate) fn fill(&mut self, count: usize, each: impl Fn(&mut Filler<'_>)) {
        self.starts.clear();
        self.starts.resize(count + 2, 0);
        each(&mut Filler { places: &mut self.starts[2..], entries: &mut [] });
        (1..count + 2).for_each(|list| self.starts[list] += self.starts[list - 1]);
        self.entries.resize(self.starts[count + 1] as usize, 0);
        each(&mut Filler { places: &mut self.starts[1..], entries: &mut self.entries });
        self.starts.pop();
    }
}

pub(crate) struct Filler<'a> {
    places: &'a mut [u32],
    entries: &'a mut [u32],
}

impl Filler<'_> {
    #[inline]
    pub(crate) fn add(&mut self, list: usize, entry: u32) {
        let place = &mut self.places[list];
        if let Some(own) = self.entries.get_mut(*place as usize) {
            *own = entry;
        }
        *place += 1;
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct EdgeGrid {
    pub(crate) edges: Vec<Edge>,
    corner: Vec2,
    cells_per_unit: Vec2,
    side: i32,
    /// The first and last cell of each edge, kept only for its room.
    spans: Vec<[IVec2; 2]>,
    cells: Lists,
}

impl EdgeGrid {
    /// Call it after changing the edges.
    pub(crate) fn index(&mut self) {
        let (min, max) =
            self.edges.as_flattened().iter().fold((Vec2::MAX, Vec2::MIN), |(min, max), &point| {
                (min.min(point), max.max(point))
            });
        // Few enough that long edges, which are in many, cannot fill memory.
        let lengths: f32 = self
            .edges
            .iter()
            .map(|[a, b]| ((*a - *b).abs() / (max - min).max(Vec2::ONE)).element_product())
            .sum();
        let most = (8.0 * self.edges.len() as f32 / lengths).sqrt();
        self.side = ((self.edges.len() as f32 / 4.0).sqrt().min(most) as i32).clamp(1, 512);
        (self.corner, self.cells_per_unit) = (min, self.side as f32 / (max - min).max(Vec2::ONE));
        let mut spans = std::mem::take(&mut self.spans);
        spans.clear();
        spans.extend(
            self.edges.iter().map(|[a, b]| [a.min(*b), a.max(*b)].map(|point| self.cell_of(point))),
        );
        self.cells.fill((self.side * self.side) as usize, |cells| {
            for ([first, last], edge) in spans.iter().zip(0..) {
                for y in first.y..last.y + 1 {
                    for x in first.x..last.x + 1 {
                        let marks = (u32::from(x > first.x) * ALSO_LEFT)
                            | (u32::from(y > first.y) * ALSO_ABOVE);
                        cells.add((y * self.side + x) as usize, edge | marks);
                    }
                }
            }
        });
        self.spans = spans;
    }

    #[inline]
    fn cell_of(&self, point: Vec2) -> IVec2 {
        ((point - self.corner) * self.cells_per_unit)
            .as_ivec2()
            .clamp(IVec2::ZERO, IVec2::splat(self.side - 1))
    }

    /// Gives each edge whose box touches an area, once, with its place.
    #[inline]
    pub(crate) fn near(&self, area: Rect, give: impl FnMut(u32, Edge)) {
        self.near_if(area, |_| true, give);
    }

    /// The same, for those that pass a test. Most do not, so they are sifted with no branch to mispredict.
    #[inline]
    pub(crate) fn near_if(
        &self,
        area: Rect,
        is_wanted: impl Fn(Edge) -> bool,
        mut give: impl FnMut(u32, Edge),
    ) {
        if self.edges.is_empty() {
            return;
        }
        let (min, max) = (area.min(), area.max());
        let (first, last) = (self.cell_of(min), self.cell_of(max));
        let mut kept = [0; SIFTED];
        for y in first.y..last.y + 1 {
            let start_of = |x: i32| self.cells.starts[(y * self.side + x) as usize] as usize;
            let (row, second) = (start_of(first.x)..start_of(last.x + 1), start_of(first.x + 1));
            for (entries, start) in
                self.cells.entries[row.clone()].chunks(SIFTED).zip(row.step_by(SIFTED))
            {
                let mut count = 0;
                for (&entry, place) in entries.iter().zip(start..) {
                    let [a, b] = self.edges[(entry & PLACE) as usize];
                    let is_first_time = ((entry & ALSO_LEFT == 0) | (place < second))
                        & ((entry & ALSO_ABOVE == 0) | (y == first.y));
                    let touches = (a.x.min(b.x) <= max.x)
                        & (a.y.min(b.y) <= max.y)
                        & (a.x.max(b.x) >= min.x)
                        & (a.y.max(b.y) >= min.y);
                    kept[count % SIFTED] = entry & PLACE;
                    count += usize::from(is_first_time & touches & is_wanted([a, b]));
                }
                kept[..count].iter().for_each(|&edge| give(edge, self.edges[edge as usize]));
            }
        }
    }
}

use koma_math::{Rect, UVec2, Vec2};

/// Points sorted into cells, to find those that are near each other.
#[derive(Clone, Debug, Default)]
pub(super) struct Grid {
    pub(super) cell_size: f32,
    pub(super) counts: UVec2,
    /// Where each cell's points begin, and then where the last one's end.
    starts: Vec<usize>,
    points: Vec<(usize, Vec2)>,
}

impl Grid {
    pub(super) fn fill(
        &mut self,
        field: Rect,
        reach: f32,
        points: impl ExactSizeIterator<Item = Vec2> + Clone,
    ) {
        // Larger cells keep a short reach in a wide field from filling memory.
        let cell_size = reach.max(field.size().max_element() / 1024.0);
        let counts =
            (field.size() / cell_size).ceil().as_uvec2().clamp(UVec2::ONE, UVec2::splat(1024));
        let cell = |point: Vec2| {
            ((point - field.min()) / cell_size)
                .as_uvec2()
                .min(counts - 1)
                .dot(UVec2::new(1, counts.x)) as usize
        };
        (self.cell_size, self.counts) = (cell_size, counts);
        self.starts.clear();
        self.starts.resize(counts.element_product() as usize + 1, 0);
        points.clone().for_each(|point| self.starts[cell(point)] += 1);
        (1..self.starts.len()).for_each(|index| self.starts[index] += self.starts[index - 1]);
        self.points.resize(points.len(), (0, Vec2::ZERO));
        for (index, point) in points.enumerate() {
            let start = &mut self.starts[cell(point)];
            *start -= 1;
            self.points[*start] = (index, point);
        }
    }

    /// Gives every two points within `reach` once. A point stops once the squares of its distances
    /// add up to `budget`.
    #[inline]
    pub(super) fn pairs(
        &self,
        reach: f32,
        budget: f32,
        mut give: impl FnMut((usize, Vec2), (usize, Vec2)),
    ) {
        let (columns, rows) = (self.counts.x as usize, self.counts.y as usize);
        for (x, y) in (0..rows).flat_map(|y| (0..columns).map(move |x| (x, y))) {
            let start = |x: usize, y: usize| {
                self.starts[(y * columns + x.min(columns)).min(columns * rows)]
            };
            let below = &self.points[start(x.saturating_sub(1), y + 1)..start(x + 2, y + 1)];
            for place in start(x, y)..start(x + 1, y) {
                let (own, mut spent) = (self.points[place], 0.0);
                for &other in self.points[place + 1..start(x + 2, y)].iter().chain(below) {
                    let square = own.1.distance_squared(other.1);
                    if spent >= budget {
                        break;
                    } else if square <= reach * reach {
                        spent += square;
                        give(own, other);
                    }
                }
            }
        }
    }
}

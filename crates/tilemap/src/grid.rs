use koma_collision::Stagger;
use koma_math::{IVec2, IntoSize, Rect, Vec2, ivec2, vec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Layout {
    Orthogonal,
    /// How far right the box of the first cell is.
    Isometric(f32),
    /// With the length of a hexagon's flat side, which is 0 for a diamond.
    Staggered(Stagger, f32),
}

/// How cells lie in the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub(crate) layout: Layout,
    size: Vec2,
}

impl Grid {
    pub(crate) fn new(layout: Layout, size: impl IntoSize) -> Self {
        Self {
            layout,
            size: size
                .into_size()
                .to_array()
                .map(|side| if side > 1e-3 { side.min(1e6) } else { 1e-3 })
                .into(),
        }
    }

    /// Rectangles in rows and columns.
    pub fn orthogonal(cell_size: impl IntoSize) -> Self {
        Self::new(Layout::Orthogonal, cell_size)
    }

    /// Diamonds, with x running down to the right and y down to the left.
    pub fn isometric(cell_size: impl IntoSize) -> Self {
        Self::new(Layout::Isometric(0.0), cell_size)
    }

    /// Diamonds in zigzag rows or columns.
    pub fn staggered(cell_size: impl IntoSize, stagger: Stagger) -> Self {
        Self::hexagonal(cell_size, stagger, 0.0)
    }

    /// Hexagons, whose two sides that meet their own row or column have this length.
    pub fn hexagonal(cell_size: impl IntoSize, stagger: Stagger, side: f32) -> Self {
        Self::new(Layout::Staggered(stagger, side.max(0.0)), cell_size)
    }

    /// The size of the box around a cell.
    pub fn cell_size(&self) -> Vec2 {
        self.size
    }

    /// The box around a cell.
    pub fn cell_rect(&self, cell: impl Into<IVec2>) -> Rect {
        let cell = cell.into();
        let (place, half) = (cell.as_vec2(), self.size / 2.0);
        let corner = match self.layout {
            Layout::Orthogonal => place * self.size,
            Layout::Isometric(shift) => {
                vec2(place.x - place.y, place.x + place.y) * half + Vec2::X * shift
            }
            Layout::Staggered(stagger, side) => {
                let (along, across, parity) = axes(stagger);
                let mut corner = place * self.size;
                corner[across] = place[across] * (half[across] + side / 2.0);
                corner[along] += if cell[across] & 1 == parity { half[along] } else { 0.0 };
                corner
            }
        };
        (corner, self.size).into()
    }

    /// The cell that a point is in.
    pub fn cell_at(&self, point: impl Into<Vec2>) -> IVec2 {
        let (point, whole) = (point.into(), |place: Vec2| {
            place.floor().as_ivec2().clamp(IVec2::splat(-1 << 30), IVec2::splat(1 << 30))
        });
        match self.layout {
            Layout::Orthogonal => whole(point / self.size),
            Layout::Isometric(shift) => {
                let from_top = (point - Vec2::X * (shift + self.size.x / 2.0)) / self.size;
                whole(vec2(from_top.y + from_top.x, from_top.y - from_top.x))
            }
            Layout::Staggered(stagger, side) => {
                let ((along, across, _), half, mut pitch) =
                    (axes(stagger), self.size / 2.0, self.size);
                pitch[across] = half[across] + side / 2.0;
                // At most 1 within a cell.
                let distance = |cell: &IVec2| {
                    let offset = (point - self.cell_rect(*cell).center()).abs() / half;
                    offset[along]
                        .max(offset[across] + offset[along] * (1.0 - side / self.size[across]))
                };
                let near = [IVec2::ZERO, ivec2(-1, 0), ivec2(0, -1), ivec2(-1, -1)]
                    .map(|step| whole(point / pitch) + step);
                near.into_iter()
                    .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                    .unwrap_or_default()
            }
        }
    }

    /// The corners of a cell, from the top left of its box.
    pub(crate) fn outline(&self) -> Vec<Vec2> {
        let (across, side) = match self.layout {
            Layout::Orthogonal => return Rect::from((Vec2::ZERO, self.size)).corners().into(),
            Layout::Isometric(_) => (1, 0.0),
            Layout::Staggered(stagger, side) => (axes(stagger).1, side),
        };
        let flat = side / self.size[across];
        let corners =
            [(0.0, -1.0), (1.0, -flat), (1.0, flat), (0.0, 1.0), (-1.0, flat), (-1.0, -flat)];
        corners
            .map(|(a, b)| {
                (if across == 1 { vec2(a, b) } else { vec2(b, a) } + 1.0) * self.size / 2.0
            })
            .into()
    }

    /// The first and last of the cells whose boxes may touch an area.
    pub(crate) fn cells_near(&self, area: Rect) -> [IVec2; 2] {
        let cells = area.corners().map(|corner| self.cell_at(corner));
        let slack = i32::from(self.layout != Layout::Orthogonal);
        [
            cells.into_iter().fold(IVec2::MAX, IVec2::min) - slack,
            cells.into_iter().fold(IVec2::MIN, IVec2::max) + slack,
        ]
    }

    /// The box around a block of cells.
    pub(crate) fn bounds(&self, [first, last]: [IVec2; 2]) -> Rect {
        let edges =
            |axis: usize| [first[axis], first[axis].saturating_add(1).min(last[axis]), last[axis]];
        let cells = edges(0).into_iter().flat_map(|x| edges(1).map(|y| ivec2(x, y)));
        let corners = cells.flat_map(|cell| self.cell_rect(cell).corners());
        Rect::from_points(corners).unwrap_or_default()
    }
}

/// The axis that cells are pushed along, the one that alternates, and the parity that is pushed.
fn axes(stagger: Stagger) -> (usize, usize, i32) {
    let along = usize::from(matches!(stagger, Stagger::OddColumns | Stagger::EvenColumns));
    (along, 1 - along, matches!(stagger, Stagger::OddRows | Stagger::OddColumns).into())
}

//! Which cells are next to which.

use koma_math::glam::DVec2;
use koma_math::{IVec2, ivec2};

use super::cost::Cost;

/// Which rows or columns of a staggered or hexagonal grid are pushed along by half a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it all")]
#[non_exhaustive]
pub enum Stagger {
    OddRows,
    EvenRows,
    OddColumns,
    EvenColumns,
}

/// How the cells of a [`PathGrid`](crate::PathGrid) meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lattice {
    /// Rows and columns, as on an orthogonal or isometric map.
    #[default]
    Squares,
    /// Diamonds in zigzag rows or columns. Each has four sides and four diagonals, like a square.
    Diamonds(Stagger),
    /// Each has six sides, and no diagonals.
    Hexagons(Stagger),
}

/// A cell that can be stepped to, and for a diagonal the two that it passes between.
pub(super) type Neighbour = (IVec2, Option<[IVec2; 2]>);

impl Stagger {
    /// A cell or a step as it would be if rows were staggered. It undoes itself.
    fn by_rows(self, cell: IVec2) -> IVec2 {
        if matches!(self, Self::OddRows | Self::EvenRows) { cell } else { ivec2(cell.y, cell.x) }
    }

    /// 1 if the cell is pushed along.
    fn shift(self, cell: IVec2) -> i32 {
        i32::from(
            self.by_rows(cell).y & 1 == i32::from(matches!(self, Self::OddRows | Self::OddColumns)),
        )
    }

    /// In half cells along its row, and in rows.
    fn place(self, cell: IVec2) -> DVec2 {
        let by_rows = self.by_rows(cell).as_dvec2();
        DVec2::new(2.0 * by_rows.x + f64::from(self.shift(cell)), by_rows.y)
    }
}

impl Lattice {
    /// The cell past one side. The first four go round a square or a diamond.
    #[inline]
    fn beside(self, cell: IVec2, side: usize) -> Option<IVec2> {
        let (Self::Diamonds(stagger) | Self::Hexagons(stagger)) = self else {
            return cell.checked_add([IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y][side]);
        };
        let (right, left) = (stagger.shift(cell), stagger.shift(cell) - 1);
        let steps = [(right, 1), (left, 1), (left, -1), (right, -1), (1, 0), (-1, 0)];
        cell.checked_add(stagger.by_rows(steps[side].into()))
    }

    #[inline]
    pub(super) fn neighbours(
        self,
        cell: IVec2,
        diagonals: bool,
    ) -> impl Iterator<Item = Neighbour> {
        let (sides, count) = match self {
            Self::Hexagons(_) => (6, 6),
            _ => (4, if diagonals { 8 } else { 4 }),
        };
        (0..count).filter_map(move |index| {
            if index < sides {
                return Some((self.beside(cell, index)?, None));
            }
            let next = (index + 1) % 4;
            let corners = [self.beside(cell, index % 4)?, self.beside(cell, next)?];
            Some((self.beside(corners[0], next)?, Some(corners)))
        })
    }

    /// The steps between two cells over open ground.
    pub(super) fn distance(self, from: IVec2, to: IVec2, diagonals: bool) -> Cost {
        let span = match self {
            Self::Squares => (to.as_dvec2() - from.as_dvec2()).abs(),
            Self::Diamonds(stagger) => {
                let span = stagger.place(to) - stagger.place(from);
                DVec2::new(span.y + span.x, span.y - span.x).abs() / 2.0
            }
            Self::Hexagons(stagger) => {
                let span = (stagger.place(to) - stagger.place(from)).abs();
                return Cost { straight: span.y.max(span.element_sum() / 2.0), diagonal: 0.0 };
            }
        };
        let diagonal = if diagonals { span.min_element() } else { 0.0 };
        Cost { straight: span.element_sum() - 2.0 * diagonal, diagonal }
    }
}

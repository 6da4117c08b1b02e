//! Unites the shapes of a layer's tiles.
//!
//! The work is done in whole steps of about 1/256 of a pixel, so that the edges of neighbours coincide
//! exactly whatever the cells' size.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;
use koma_math::glam::DVec2;
use koma_math::{IVec2, Vec2, ivec2};
use rustc_hash::FxHashMap;

use crate::grid::Layout;
use crate::{Grid, Outline, Tile};

type Point = [f64; 2];
type Line = Vec<Point>;

/// A grid's coordinates in steps.
struct Lattice<'a> {
    grid: &'a Grid,
    step: DVec2,
}

impl Lattice<'_> {
    fn snap(&self, point: Vec2) -> DVec2 {
        (point.as_dvec2() / self.step).round()
    }

    /// From the corner of cell (0, 0). Every layout repeats after two cells.
    fn corner(&self, cell: IVec2) -> DVec2 {
        let near = |cell: IVec2| {
            self.snap(self.grid.cell_rect(cell).min() - self.grid.cell_rect((0, 0)).min())
        };
        let repeats = (cell >> 1_i32).as_dvec2();
        near(cell & 1) + near(ivec2(2, 0)) * repeats.x + near(ivec2(0, 2)) * repeats.y
    }

    fn line(&self, points: &[Vec2]) -> Line {
        points.iter().map(|point| self.snap(*point).to_array()).collect()
    }
}

/// One tile's part, from the corner of its cell.
struct Piece {
    /// They all wind the same way, so that no overlap cancels.
    contours: Vec<Line>,
    lines: Vec<Line>,
    is_whole_square: bool,
}

impl Piece {
    fn new(lattice: &Lattice<'_>, mut drawn: Vec<Outline>) -> Self {
        let is_whole_square = drawn.is_empty() && lattice.grid.layout == Layout::Orthogonal;
        if drawn.is_empty() {
            drawn.push(Outline { points: lattice.grid.outline(), is_closed: true });
        }
        let (mut contours, mut lines) = (Vec::new(), Vec::new());
        for outline in drawn {
            let line = lattice.line(&outline.points);
            // The overlay needs numbers whose differences it can square.
            if line.len() < 2 || !line.as_flattened().iter().all(|number| number.abs() < 1e12) {
                continue;
            }
            match outline.is_closed {
                true => {
                    contours.extend(line.simplify_shape(FillRule::NonZero).into_iter().flatten())
                }
                false => lines.push(line),
            }
        }
        Self { contours, lines, is_whole_square }
    }
}

/// `drawn_on` gives a tile's shapes, none for a whole cell, or `None` to leave it out.
pub(crate) fn merged(
    grid: &Grid,
    offset: Vec2,
    tiles: impl Iterator<Item = (IVec2, Tile)>,
    drawn_on: impl Fn(Tile) -> Option<Vec<Outline>>,
) -> Vec<Outline> {
    let size = grid.cell_size().as_dvec2();
    let lattice = Lattice { grid, step: size / (size.round().max(DVec2::ONE) * 256.0) };
    let (mut pieces, mut contours, mut lines) =
        (FxHashMap::default(), Vec::<Line>::new(), Vec::new());
    let (width, mut after_square) = (lattice.snap(grid.cell_size()).x, None);
    for (cell, tile) in tiles {
        let make = || drawn_on(tile).map(|drawn| Piece::new(&lattice, drawn));
        let Some(piece) = pieces.entry(tile).or_insert_with(make) else { continue };
        let corner = lattice.corner(cell);
        let placed = |line: &Line| {
            line.iter().map(|&point| (DVec2::from(point) + corner).to_array()).collect()
        };
        match contours.last_mut().filter(|_| piece.is_whole_square && after_square == Some(cell)) {
            // A row of whole tiles goes in as one box, which is most of a large map.
            Some(row) => {
                row.iter_mut().filter(|[x, _]| *x == corner.x).for_each(|[x, _]| *x += width)
            }
            None => contours.extend(piece.contours.iter().map(placed)),
        }
        lines.extend(piece.lines.iter().map(placed));
        after_square = piece.is_whole_square.then_some(cell.saturating_add(IVec2::X));
    }

    let origin = (grid.cell_rect((0, 0)).min() + offset).as_dvec2();
    let outline = |line: Line, is_closed: bool| {
        let points =
            line.into_iter().map(|point| (DVec2::from(point) * lattice.step + origin).as_vec2());
        Outline { points: points.collect(), is_closed }
    };
    let solids = contours.simplify_shape(FillRule::NonZero).into_iter().flatten();
    (solids.map(|contour| outline(contour, true)))
        .chain(joined(lines).into_iter().map(|line| outline(line, false)))
        .collect()
}

/// Chains lines whose ends meet, and drops the points where a chain goes straight on.
fn joined(mut lines: Vec<Line>) -> Vec<Line> {
    let key = |point: &Point| point.map(|steps| steps as i64);
    let mut ends: FxHashMap<[i64; 2], Vec<usize>> = FxHashMap::default();
    for (index, line) in lines.iter().enumerate() {
        [&line[0], &line[line.len() - 1]]
            .into_iter()
            .for_each(|end| ends.entry(key(end)).or_default().push(index));
    }
    let mut chains = Vec::new();
    for first in 0..lines.len() {
        let mut chain = std::mem::take(&mut lines[first]);
        // Onward from one end, and then from the other.
        for _ in 0..2 {
            while let Some(index) = chain.last().and_then(|end| ends.get_mut(&key(end))?.pop()) {
                let mut next = std::mem::take(&mut lines[index]);
                if next.first() != chain.last() {
                    next.reverse();
                }
                chain.extend(next.into_iter().skip(1));
            }
            chain.reverse();
        }
        chains.extend((!chain.is_empty()).then(|| straightened(chain)));
    }
    chains
}

fn straightened(line: Line) -> Line {
    let mut kept = Line::new();
    for point in line {
        if let [.., before, middle] = kept[..] {
            let [before, middle, after] = [before, middle, point].map(DVec2::from);
            let (came, goes) = (middle - before, after - middle);
            kept.pop_if(|_| came.perp_dot(goes) == 0.0 && came.dot(goes) >= 0.0);
        }
        kept.push(point);
    }
    kept
}
